"""The commands, their options and their help. Imports nothing heavy, so that help is instant."""

import argparse
import sys
from collections.abc import Callable
from typing import Any, NoReturn

from abcstruct._base.text import printable

_FORMATS = "PrefLib (.cat .soc .soi .toc .toi), Pabulib (.pb), .abc.yaml or CSV"


class WrongCall(Exception):
    """The arguments are at fault, whatever the files hold."""


class _Parser(argparse.ArgumentParser):
    def __init__(self, *, examples: list[str], **settings: Any) -> None:
        # An abbreviation that works today would break with the next option that is added.
        super().__init__(
            epilog="examples:" + "".join(f"\n  abcstruct {example}" for example in examples),
            formatter_class=argparse.RawDescriptionHelpFormatter,
            allow_abbrev=False,
            **settings,
        )

    def error(self, message: str) -> NoReturn:
        self.exit(2, f"{self.prog}: error: {printable(message)}\nTry '{self.prog} --help'.\n")


class _ShowVersion(argparse.Action):
    def __call__(self, parser: argparse.ArgumentParser, *_: Any, **__: Any) -> None:
        from importlib.metadata import version

        print("abcstruct", version("abcstruct"))
        parser.exit()


def _at_least(least: int) -> Callable[[str], int]:
    def convert(text: str) -> int:
        if not text.isdecimal() or len(text) > 100 or int(text) < least:
            cause = f"expected a whole number, {least} or more, not {text!r}"
            raise argparse.ArgumentTypeError(cause)
        return int(text)

    return convert


_count, _natural = _at_least(1), _at_least(0)


def _budget(text: str) -> int | None:
    return None if text.lower() == "none" else _natural(text)


def _add_files(parser: _Parser) -> None:
    option = parser.add_argument
    option("files", nargs="+", metavar="FILE", help=f"{_FORMATS}; or a folder of them")
    option("--json", action="store_true", help="print one JSON object for each file")
    option("-j", "--jobs", type=_count, default=1, metavar="N", help="work on N files at a time")
    _add_reading(parser)


def _add_reading(parser: _Parser) -> None:
    group = parser.add_argument_group("reading files")
    group.add_argument("--encoding", metavar="NAME", help="code page, such as cp1250")
    option = group.add_mutually_exclusive_group().add_argument
    option("--top-ranks", type=_count, metavar="N", help="approve a ranking's first N ranks")
    option("--setsize", type=_count, metavar="N", help="approve its first N candidates, with ties")


def _add_solving(parser: _Parser, size_help: str) -> None:
    group = parser.add_argument_group("choosing winners")
    group.add_argument("-k", "--committeesize", type=_count, metavar="K", help=size_help)
    option = group.add_mutually_exclusive_group().add_argument
    rules = "pav (default), slav, cc, av, geomX, minimaxav, lexcc, lexminimaxav or adams"
    option("--rule", metavar="R", help=rules)
    option("--weights", metavar="W", help="Thiele weights such as 1,1/2,1/4; zeros follow")
    group.add_argument("--backend", metavar="B", help="use this backend; 'status' lists them")
    group.add_argument(
        "--budget",
        type=_budget,
        default=argparse.SUPPRESS,
        metavar="STEPS",
        help="limit on the search where there is no structure, or 'none'",
    )


def _add_detect(parser: _Parser) -> None:
    _add_files(parser)
    parser.add_argument(
        "--domain",
        action="append",
        metavar="D",
        help="show the witness or the reason for this domain; may be repeated",
    )


def _add_solve(parser: _Parser) -> None:
    _add_files(parser)
    _add_solving(parser, "number of seats; an .abc.yaml file may state its own")
    parser.add_argument("--all", action="store_true", help="list every tied committee")


def _add_sample(parser: _Parser) -> None:
    option = parser.add_argument
    option("domain", metavar="DOMAIN", help="2PART PART VEI VI CEI CI DUE DE PSP PSC PE SSC WSC")
    option("-n", "--num-voters", type=_count, required=True, metavar="N", help="voters")
    option("-m", "--num-candidates", type=_count, required=True, metavar="M", help="candidates")
    option("--seed", type=_natural, metavar="S", help="the same seed gives the same file")
    option("-o", "--output", required=True, metavar="FILE", help=".cat, .abc.yaml or .csv")


def _add_plot(parser: _Parser) -> None:
    parser.add_argument("file", metavar="FILE", help=_FORMATS)
    parser.add_argument("-o", "--output", required=True, metavar="OUT", help=".png, .svg or .pdf")
    _add_reading(parser)
    _add_solving(parser, "mark the winners of K seats")


def _add_run(parser: _Parser) -> None:
    parser.usage = "%(prog)s [-h] SCRIPT [ARG ...]"
    parser.add_argument(
        "script", nargs=argparse.REMAINDER, metavar="SCRIPT", help="the script and its arguments"
    )


_COMMANDS: dict[str, tuple[str, Callable[[_Parser], None] | None, list[str]]] = {
    "detect": (
        "find the domains that an election lies in",
        _add_detect,
        ["votes.csv", "votes.csv --domain CEI", "elections/ --json --jobs 4"],
    ),
    "solve": (
        "compute the winning committees, exactly",
        _add_solve,
        [
            "votes.csv -k 3",
            "city.pb -k 10 --rule minimaxav --all",
            "votes.cat -k 5 --weights 1,1/2,1/4",
            "elections/ -k 3 --json --jobs 4",
        ],
    ),
    "sample": (
        "write a random election from a domain",
        _add_sample,
        ["CI -n 1000 -m 20 --seed 1 -o random.cat"],
    ),
    "plot": (
        "draw the ballots before and after sorting by their structure",
        _add_plot,
        ["votes.csv -k 3 -o votes.png"],
    ),
    "run": ("run an unchanged abcvoting script with the plugin on", _add_run, ["study.py 10"]),
    "enable": ("switch the plugin on for this whole Python environment", None, [""]),
    "disable": ("undo enable", None, [""]),
    "status": ("show whether the plugin is enabled, the versions and the plugins", None, [""]),
}


def parse(arguments: list[str]) -> argparse.Namespace:
    """The options, with the `command` and its `parser`. Exits on a wrong call, and after help."""
    parser = _Parser(
        prog="abcstruct",
        description="Exact winners of approval-based committee elections, and their structure.",
        examples=[f"{name} {calls[0]}" for name, (_, add, calls) in _COMMANDS.items() if add],
    )
    parser.add_argument("--version", action=_ShowVersion, nargs=0, help="show the version")
    commands = parser.add_subparsers(title="commands", metavar="COMMAND")
    for name, (purpose, add_options, calls) in _COMMANDS.items():
        examples = [f"{name} {call}".strip() for call in calls]
        description = f"{purpose[0].upper()}{purpose[1:]}."
        command = commands.add_parser(
            name, help=purpose, description=description, examples=examples
        )
        command.set_defaults(command=name, parser=command)
        if add_options:
            add_options(command)
    if arguments[:1] in (["detect"], ["solve"]):
        # Files may stand on both sides of an option, which argparse allows only without commands.
        options: argparse.Namespace = commands.choices[arguments[0]].parse_intermixed_args(
            arguments[1:]
        )
        return options
    options = parser.parse_args(arguments)
    if "command" not in options:
        parser.print_help(sys.stderr)
        parser.exit(2)
    return options
