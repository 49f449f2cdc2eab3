"""The commands that find, draw and sample structure."""

from argparse import SUPPRESS, ArgumentParser

from abcstruct._cli.options.command import Command, count, natural, steps
from abcstruct._cli.options.reading import FORMATS, add_files, add_reading
from abcstruct._cli.options.solving import add_solving

_COSTS = (
    "forbidden-triples (default), minimum-switches, ballot-completion, minimum-flips or "
    "voter-deletion"
)


def add_closest(parser: ArgumentParser, budget_flag: str) -> None:
    option = parser.add_argument_group("finding the closest axis").add_argument
    option("--cost", metavar="C", help=_COSTS)
    option(
        budget_flag,
        dest="axis_budget",
        type=steps,
        default=SUPPRESS,
        metavar="STEPS",
        help="limit on the search for the axis, or 'none'",
    )


def _add_axis(parser: ArgumentParser) -> None:
    add_files(parser)
    add_closest(parser, "--budget")


def _add_detect(parser: ArgumentParser) -> None:
    add_files(parser)
    parser.add_argument(
        "--domain",
        action="append",
        metavar="D",
        help="show the witness or the reason for this domain; may be repeated",
    )


def _add_sample(parser: ArgumentParser) -> None:
    option = parser.add_argument
    option("domain", metavar="DOMAIN", help="2PART PART VEI VI CEI CI DUE DE PSP PSC PE SSC WSC")
    option("-n", "--num-voters", type=count, required=True, metavar="N", help="voters")
    option("-m", "--num-candidates", type=count, required=True, metavar="M", help="candidates")
    option("--seed", type=natural, metavar="S", help="the same seed gives the same file")
    option("--noise", type=float, default=0, metavar="P", help="flip each approval with chance P")
    option("-o", "--output", required=True, metavar="FILE", help=".cat, .abc.yaml or .csv")


def _add_plot(parser: ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE", help=FORMATS)
    parser.add_argument("-o", "--output", required=True, metavar="OUT", help=".png, .svg or .pdf")
    parser.add_argument(
        "--obstruction",
        action="store_true",
        help="where no order fits, show why not, in place of the closest axis",
    )
    add_reading(parser)
    add_closest(parser, "--axis-budget")
    add_solving(parser, "mark the winners of K seats")


COMMANDS = [
    Command(
        "detect",
        "find the domains that an election lies in",
        _add_detect,
        ("votes.csv", "votes.csv --domain CEI", "elections/ --json --jobs 4"),
    ),
    Command(
        "axis",
        "order the candidates so that the ballots are closest to intervals",
        _add_axis,
        ("votes.csv", "votes.csv --cost voter-deletion", "elections/ --json --jobs 4"),
    ),
    Command(
        "sample",
        "write a random election from a domain",
        _add_sample,
        ("CI -n 1000 -m 20 --seed 1 -o random.cat", "CI -n 1000 -m 20 --noise 0.05 -o noisy.cat"),
    ),
    Command(
        "plot",
        "draw the ballots before and after sorting by their structure",
        _add_plot,
        ("votes.csv -k 3 -o votes.png", "votes.csv --obstruction -o why-not.png"),
    ),
]
