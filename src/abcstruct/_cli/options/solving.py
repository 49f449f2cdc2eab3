"""The commands and options that choose winners."""

from argparse import SUPPRESS, Action, ArgumentParser, Namespace
from functools import partial
from typing import Any

from abcstruct._cli.options.command import Command, count, seconds, steps
from abcstruct._cli.options.reading import FORMATS, add_files, add_reading

_PROVED = "pav, slav, cc, av, geomX, lexcc or adams"
_RULES = (
    "pav (default), slav, cc, av, geomX, minimaxav, lexcc, lexminimaxav, adams, monroe, or a "
    "sequential rule such as seqpav, seqphragmen or equal-shares"
)


class _LastWins(Action):
    """Stores a value. If that replaces another, the flag is listed in `repeated`."""

    def __call__(self, parser: ArgumentParser, options: Namespace, value: Any, *_: Any) -> None:
        if getattr(options, self.dest) not in (None, value):
            options.repeated = sorted({*getattr(options, "repeated", ()), self.option_strings[0]})
        setattr(options, self.dest, value)


def _add_rule(parser: ArgumentParser, title: str, size_help: str, rules: str) -> Any:
    group = parser.add_argument_group(title)
    group.add_argument(
        "-k", "--committeesize", action=_LastWins, type=count, metavar="K", help=size_help
    )
    option = partial(group.add_mutually_exclusive_group().add_argument, action=_LastWins)
    option("--rule", metavar="R", help=rules)
    option("--weights", metavar="W", help="Thiele weights such as 1,1/2,1/4; zeros follow")
    return group


def add_solving(parser: ArgumentParser, size_help: str) -> None:
    group = _add_rule(parser, "choosing winners", size_help, _RULES)
    group.add_argument("--backend", metavar="B", help="use this backend; 'status' lists them")
    group.add_argument(
        "--budget",
        type=steps,
        default=SUPPRESS,
        metavar="STEPS",
        help="limit on the search where there is no structure, or 'none'",
    )
    group.add_argument(
        "--time-limit", type=seconds, metavar="S", help="stop the search after S seconds"
    )


def _add_solve(parser: ArgumentParser) -> None:
    add_files(parser)
    add_solving(parser, "number of seats; an .abc.yaml file may state its own")
    for flag, what in (("--include", "must be elected"), ("--exclude", "must not be elected")):
        text = f"a candidate who {what}; may be repeated"
        parser.add_argument(flag, action="append", default=[], metavar="NAME", help=text)
    text = "show approvals, margins or rounds, the nearest rival, and who is represented"
    parser.add_argument("--explain", action="store_true", help=text)
    text = "like --json, with a status in each line, and a line for a failed or unproved file"
    parser.add_argument("--status", action="store_true", help=text)
    parser.add_argument("--all", action="store_true", help="list every tied committee")
    parser.add_argument("--proof", metavar="OUT", help="write a proof, for 'verify', as JSON")


def _add_verify(parser: ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE", help=FORMATS)
    parser.add_argument("proof", metavar="PROOF", help="the file of 'solve --proof'")
    add_reading(parser)
    _add_rule(parser, "what the proof must be about", "number of seats", _PROVED)
    parser.add_argument("--json", action="store_true", help="print the verdict as a JSON object")


COMMANDS = [
    Command(
        "solve",
        "compute the winning committees, exactly",
        _add_solve,
        (
            "votes.csv -k 3",
            "votes.csv -k 3 --explain --exclude Library",
            "city.pb -k 10 --rule minimaxav --all",
            "city.pb -k 10 --rule equal-shares",
            "votes.cat -k 5 --weights 1,1/2,1/4",
            "elections/ -k 3 --json --jobs 4",
        ),
    ),
    Command(
        "verify",
        "check a proof against an election",
        _add_verify,
        ("votes.csv proof.json", "votes.csv proof.json --rule pav -k 3"),
    ),
]
