"""The options that say how files are read."""

from argparse import ArgumentParser

from abcstruct._cli.options.command import Command, count

FORMATS = "PrefLib (.cat .soc .soi .toc .toi), Pabulib (.pb), .abc.yaml or CSV"


def add_files(parser: ArgumentParser) -> None:
    option = parser.add_argument
    option("files", nargs="+", metavar="FILE", help=f"{FORMATS}; or a folder of them")
    option("--json", action="store_true", help="print one JSON object for each file")
    option("-j", "--jobs", type=count, default=1, metavar="N", help="work on N files at a time")
    add_reading(parser)


def add_reading(parser: ArgumentParser) -> None:
    group = parser.add_argument_group("reading files")
    group.add_argument("--encoding", metavar="NAME", help="code page, such as cp1250")
    option = group.add_mutually_exclusive_group().add_argument
    option("--top-ranks", type=count, metavar="N", help="approve a ranking's first N ranks")
    option("--setsize", type=count, metavar="N", help="approve its first N candidates, with ties")


COMMANDS: list[Command] = []
