"""The options that say how files are read."""

from argparse import ArgumentParser

from abcstruct._cli.options.command import Command, count

FORMATS = "CSV, .xlsx, .ods, PrefLib (.cat .soc .soi .toc .toi), Pabulib (.pb) or .abc.yaml"


def add_files(parser: ArgumentParser) -> None:
    option = parser.add_argument
    option("files", nargs="+", metavar="FILE", help=f"{FORMATS}; or a folder of them")
    option("--json", action="store_true", help="print one JSON object for each file")
    option("-j", "--jobs", type=count, default=1, metavar="N", help="work on N files at a time")
    add_reading(parser)


def add_reading(parser: ArgumentParser) -> None:
    group = parser.add_argument_group("reading files")
    option = group.add_argument
    for name, value, purpose in (
        ("--column", "PATTERN", "only these columns hold ballots: a name, or a pattern with *"),
        ("--ignore", "NAME", "leave out this column or candidate"),
        ("--approve", "MARK", "only these marks or PrefLib categories approve"),
    ):
        option(name, action="append", metavar=value, help=f"{purpose}; may be repeated")
    option("--voter", metavar="COLUMN", help="this column says who votes")
    option(
        "--header-rows",
        type=int,
        metavar="N",
        help="the first N rows, after any title, are the header; 0 means none",
    )
    option("--transpose", action="store_true", help="rows are candidates, and columns voters")
    option(
        "--repeats",
        choices=("first", "last", "all"),
        help="which rows count where a voter's id occurs twice",
    )
    option("--voter-weights", metavar="FILE", help="PrefLib's .dat file of weights")
    option("--sheet", metavar="NAME", help="the sheet of a workbook")
    option("--encoding", metavar="NAME", help="code page, such as cp1250")
    option = group.add_mutually_exclusive_group().add_argument
    option("--top-ranks", type=count, metavar="N", help="approve a ranking's first N ranks")
    option("--setsize", type=count, metavar="N", help="approve its first N candidates, with ties")


COMMANDS = [
    Command(
        "show",
        "show what is read from a file: candidates, voters, and what is left out",
        add_files,
        ("votes.csv", "survey.xlsx --column 'Projects*' --ignore Pool", "elections/ --json"),
    ),
]
