"""`abcstruct plot`."""

import os
import warnings
from argparse import Namespace

from abcstruct._base.atomic import atomically
from abcstruct._cli import axis, inputs, reading, winners
from abcstruct._cli.arguments import WrongCall
from abcstruct._cli.messages import say
from abcstruct._cli.searching import Search

# Without a date, the same election gives the same file.
_METADATA: dict[str, dict[str, None]] = {
    ".png": {},
    ".svg": {"Date": None},
    ".pdf": {"CreationDate": None},
}


def plot(options: Namespace) -> int:
    _check(options)
    from matplotlib import rc_context
    from matplotlib.figure import Figure

    from abcstruct._plot.fallbacks import AlongClosestAxis, Obstructions
    from abcstruct._plot.figure import FIGURE_SIZE, SIZE_WITH_TITLES, draw
    from abcstruct._plot.panel import Painter

    election = reading.read_election(options.file, options)
    size = options.committeesize
    for note in reading.notes_on(options.file, election, solving=size is not None):
        say(note)
    marked: frozenset[int] = frozenset()
    if size is not None:
        with Search(election, options) as search:
            marked = winners.winner_of(search.outcome(size))
    weights = election.weights if set(election.weights or [1]) != {1} else None
    painter = Painter(election.matrix(), election.names, marked, weights, election.titles)
    closest = AlongClosestAxis(*axis.search_of(options))
    figure = Figure(SIZE_WITH_TITLES if election.titles else FIGURE_SIZE, layout="constrained")
    draw(painter, list(figure.subplots(1, 2)), Obstructions() if options.obstruction else closest)
    kind = options.output[-3:].lower()
    with (
        atomically(options.output) as file,
        rc_context({"svg.hashsalt": "abcstruct"}),
        warnings.catch_warnings(record=True) as caught,
    ):
        figure.savefig(file, format=kind, dpi=150, metadata=_METADATA[f".{kind}"])
    # matplotlib warns once for each letter that its font lacks.
    no_glyph = "the font lacks letters of some names; set font.family in your matplotlibrc"
    messages = [str(warning.message) for warning in caught]
    for message in dict.fromkeys(no_glyph if "Glyph" in text else text for text in messages):
        say(f"warning: {message}")
    return 0


def _check(options: Namespace) -> None:
    if os.path.exists(options.output) and os.path.samefile(options.file, options.output):
        raise WrongCall("the output is the input file, which is never written over")
    inputs.check_ending(options.output, _METADATA)
    reading.check_reading(options)
    winners.check_solving(options)
    axis.search_of(options)
    if options.obstruction and (options.cost or "axis_budget" in options):
        raise WrongCall("--obstruction draws no axis, so leave out --cost and --axis-budget")
    choices = (options.rule, options.weights, options.backend, options.time_limit)
    if options.committeesize is None and (any(choices) or "budget" in options):
        raise WrongCall("give the number of seats with -k to mark the winners")
