"""`abcstruct plot`."""

import os
import warnings
from argparse import Namespace

from abcstruct._axes.axis import AxisSearch
from abcstruct._base.atomic import atomically
from abcstruct._base.text import counted, printable, shortened
from abcstruct._cli import axis, inputs, reading, winners
from abcstruct._cli.arguments import WrongCall
from abcstruct._cli.many import heading
from abcstruct._cli.messages import say
from abcstruct._cli.outputs import check_output, only_election
from abcstruct._cli.searching import Search
from abcstruct._files.contents import Contents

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
    from abcstruct._plot.figure import draw, panels_on
    from abcstruct._plot.panel import Painter

    options.file = only_election(options.file)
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
    for_axis = AxisSearch(painter.matrix, *axis.search_of(options), None)
    closest = AlongClosestAxis(lambda: axis.run_live(for_axis))
    figure = Figure()
    title = _heading(election, options)
    figure.suptitle(title, x=0.005, ha="left", fontsize=11, weight="bold", parse_math=False)
    draw(painter, panels_on(figure, painter), Obstructions() if options.obstruction else closest)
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


def _heading(election: Contents, options: Namespace) -> str:
    """The file and its size, and below that the question and the rule, where there are any."""
    from abcstruct._plot.labels import without_question

    lines = [heading(shortened(os.path.basename(options.file), 50), election)]
    lines.append(without_question(election.names)[0])
    if options.committeesize is not None:
        rule = shortened(winners.rule_name(options), 40)
        lines.append(f"Winners under {rule}, {counted(options.committeesize, 'seat')}")
    return "\n".join(shortened(printable(line), 100) for line in lines if line)


def _check(options: Namespace) -> None:
    check_output(options.output, options)
    inputs.check_ending(options.output, _METADATA)
    reading.check_reading(options)
    winners.check_solving(options)
    axis.search_of(options)
    if options.obstruction and (options.cost or "axis_budget" in options):
        raise WrongCall("--obstruction draws no axis, so leave out --cost and --axis-budget")
    choices = (options.rule, options.weights, options.backend, options.time_limit)
    if options.committeesize is None and (any(choices) or "budget" in options):
        raise WrongCall("give the number of seats with -k to mark the winners")
