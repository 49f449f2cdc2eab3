"""The commands that compare results and write them up."""

from argparse import SUPPRESS, ArgumentParser

from abcstruct._cli.options.command import Command, count, seconds, steps
from abcstruct._cli.options.reading import FORMATS, add_files, add_reading
from abcstruct._cli.options.solving import add_solving
from abcstruct._cli.options.structure import add_closest

DEFAULT_RULES = ("av", "pav", "seqphragmen", "equal-shares")


def _add_compare(parser: ArgumentParser) -> None:
    add_files(parser)
    parser.add_argument("--csv", metavar="OUT", help="also write a tidy table to the file OUT")
    option = parser.add_argument_group("what to compare; each may be repeated").add_argument
    size_help = "number of seats; an .abc.yaml file may state its own"
    option("-k", "--committeesize", action="append", type=count, metavar="K", help=size_help)
    rule_help = f"a rule of 'solve'; by default {', '.join(DEFAULT_RULES)}"
    option("--rule", action="append", metavar="R", help=rule_help)
    option("--weights", action="append", metavar="W", help="Thiele weights such as 1,1/2,1/4")
    option(
        "--property", action="append", metavar="P", help="a property of 'check'; by default all"
    )
    option = parser.add_argument_group("limits, for each result and each check").add_argument
    option("--budget", type=steps, default=SUPPRESS, metavar="STEPS", help="steps, or 'none'")
    option("--time-limit", type=seconds, metavar="S", help="seconds")
    parser.set_defaults(backend=None)


def _add_report(parser: ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE", help=f"{FORMATS}; or a Polis folder")
    parser.add_argument("-o", "--output", required=True, metavar="OUT", help="the .html file")
    parser.add_argument("--title", metavar="TEXT", help="the heading of the page")
    add_reading(parser)
    add_solving(parser, "number of seats; an .abc.yaml file may state its own")
    add_closest(parser, "--axis-budget")


COMMANDS = [
    Command(
        "compare",
        "set the winners of several rules and sizes side by side",
        _add_compare,
        (
            "votes.csv -k 3 --rule av --rule pav",
            "city.pb -k 5 -k 10 --property ejr+",
            "elections/ -k 3 --csv table.csv --jobs 4",
        ),
    ),
    Command(
        "report",
        "write a page that explains a result to anybody",
        _add_report,
        (
            "votes.csv -k 3 -o report.html",
            "city.pb -k 10 --rule equal-shares --title 'Our ten projects' -o report.html",
        ),
    ),
]
