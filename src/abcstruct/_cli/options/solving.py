"""The commands and options that choose winners."""

from argparse import SUPPRESS, ArgumentParser

from abcstruct._cli.options.command import Command, count, natural
from abcstruct._cli.options.reading import add_files


def _budget(text: str) -> int | None:
    return None if text.lower() == "none" else natural(text)


def add_solving(parser: ArgumentParser, size_help: str) -> None:
    group = parser.add_argument_group("choosing winners")
    group.add_argument("-k", "--committeesize", type=count, metavar="K", help=size_help)
    option = group.add_mutually_exclusive_group().add_argument
    rules = "pav (default), slav, cc, av, geomX, minimaxav, lexcc, lexminimaxav or adams"
    option("--rule", metavar="R", help=rules)
    option("--weights", metavar="W", help="Thiele weights such as 1,1/2,1/4; zeros follow")
    group.add_argument("--backend", metavar="B", help="use this backend; 'status' lists them")
    group.add_argument(
        "--budget",
        type=_budget,
        default=SUPPRESS,
        metavar="STEPS",
        help="limit on the search where there is no structure, or 'none'",
    )


def _add_solve(parser: ArgumentParser) -> None:
    add_files(parser)
    add_solving(parser, "number of seats; an .abc.yaml file may state its own")
    parser.add_argument("--all", action="store_true", help="list every tied committee")


COMMANDS = [
    Command(
        "solve",
        "compute the winning committees, exactly",
        _add_solve,
        (
            "votes.csv -k 3",
            "city.pb -k 10 --rule minimaxav --all",
            "votes.cat -k 5 --weights 1,1/2,1/4",
            "elections/ -k 3 --json --jobs 4",
        ),
    ),
]
