"""The command that checks a committee."""

from argparse import ArgumentParser

from abcstruct._axioms.properties import PROPERTIES
from abcstruct._cli.options.command import Command
from abcstruct._cli.options.reading import add_files
from abcstruct._cli.options.solving import add_solving


def _add_check(parser: ArgumentParser) -> None:
    add_files(parser)
    add_solving(parser, "number of seats; the rule's winner is checked")
    group = parser.add_argument_group("checking; the limits hold for each check anew")
    group.add_argument(
        "--member",
        action="append",
        metavar="NAME",
        help="a member of the committee to check, in place of -k; repeat it",
    )
    group.add_argument(
        "--property",
        action="append",
        type=str.lower,
        choices=PROPERTIES,
        metavar="P",
        help=f"{', '.join(PROPERTIES)}; repeat it for several (default: all)",
    )


COMMANDS = [
    Command(
        "check",
        "check whether a committee is proportional",
        _add_check,
        (
            "votes.csv -k 3",
            "votes.csv --member Park --member Pool --property ejr+",
            "elections/ -k 10 --rule av --json",
        ),
    )
]
