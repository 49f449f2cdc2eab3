"""From the options for reading to what a file holds."""

from argparse import Namespace

from abcstruct._cli.inputs import blaming_the_call
from abcstruct._files.contents import COSTS_IGNORED, Contents, CutOff
from abcstruct._files.options import Options, several
from abcstruct._files.reading import load


def _for_reading(options: Namespace) -> Options:
    return Options(
        CutOff(options.top_ranks, options.setsize),
        options.encoding,
        several(options.column),
        several(options.ignore),
        several(options.approve),
        options.transpose,
        options.repeats,
        options.voter_weights,
        options.sheet,
    )


def check_reading(options: Namespace) -> None:
    with blaming_the_call():
        _for_reading(options)


def read_election(path: str, options: Namespace) -> Contents:
    return load(path, _for_reading(options))


def words_for_reading(options: Namespace) -> list[str]:
    """The options for reading that were given, as words of a command."""
    return _for_reading(options).words()


def notes_on(path: str, election: Contents, solving: bool) -> list[str]:
    notes = [f"warning: {path}: {doubt}." for doubt in election.doubts]
    return [*notes, f"note: {COSTS_IGNORED}"] if solving and election.has_costs else notes
