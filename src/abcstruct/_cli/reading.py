"""From the options for reading to what a file holds."""

from argparse import Namespace

from abcstruct._cli.inputs import blaming_the_call
from abcstruct._files.contents import Contents, CutOff
from abcstruct._files.decoding import check_encoding
from abcstruct._files.reading import COSTS_IGNORED, load


def check_reading(options: Namespace) -> None:
    if options.encoding is not None:
        with blaming_the_call():
            check_encoding(options.encoding)


def read_election(path: str, options: Namespace) -> Contents:
    return load(path, CutOff(options.top_ranks, options.setsize), options.encoding)


def notes_on(path: str, election: Contents, solving: bool) -> list[str]:
    notes = [f"warning: {path}: {doubt}." for doubt in election.doubts]
    return [*notes, f"note: {COSTS_IGNORED}"] if solving and election.has_costs else notes
