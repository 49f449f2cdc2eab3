"""`ci-cover` and `vi-cover`: Minimax AV by bisection on the distance and a greedy cover.

A distance gives each ballot a number of members that it needs, and on an axis or a line the usual
greedy rule for intervals meets these needs with the fewest candidates. It takes O(log m) covers,
each close to linear in the ballots and candidates.
"""

from bisect import bisect_left
from collections.abc import Callable
from functools import cache

from abcstruct._backends.graphs.covering import AxisCover, LineCover
from abcstruct._base.arrays import Array
from abcstruct._task.clones import Counts, Spans
from abcstruct._task.task import MinimaxTask


def on_axis(task: MinimaxTask, axis: Spans) -> Counts:
    cover = AxisCover(axis, task.clones.sizes)
    return _closest(task, lambda needs: cover.committee(needs, task.seats))


def on_line(task: MinimaxTask, line: Spans) -> Counts:
    cover, sizes = LineCover(line), task.clones.sizes
    nobody = [0] * len(sizes)
    return _closest(
        task, lambda needs: cover.committee(needs[line.order].tolist(), nobody, sizes, task.seats)
    )


def _closest(task: MinimaxTask, serve: Callable[[Array], Counts | None]) -> Counts:
    @cache
    def within(distance: int) -> Counts | None:
        return serve(task.needs(distance))

    least = bisect_left(task.distances, True, key=lambda distance: within(distance) is not None)
    counts = within(task.distances[least])
    assert counts is not None
    return counts
