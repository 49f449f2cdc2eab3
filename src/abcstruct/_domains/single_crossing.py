"""SSC and PSC: the order of the ballots, and single-crossing rankings along it.

A profile is SSC exactly when its transpose is. Take the first ranking of a single-crossing
refinement as an axis: of two ballots, all that only the earlier one approves lies left of all that
only the later one approves, so no two ballots alternate along the axis. Conversely, sorting the
ballots as words over such an axis gives an SSC order. So we may solve the shorter side.
"""

from collections.abc import Sequence
from weakref import WeakKeyDictionary

import numpy as np

from abcstruct._base.bits import BitGrid
from abcstruct._domains.betweenness import order_without_alternation
from abcstruct._domains.orders import ci_order, vi_order

_FIRST_SAMPLE = 8

# The answer and the witnesses of SSC and PSC share one run of the cubic method.
_solved: WeakKeyDictionary[BitGrid, list[int] | None] = WeakKeyDictionary()


def ssc_order(grid: BitGrid) -> list[int] | None:
    """An order of the ballots in which no two candidates alternate."""
    if grid not in _solved:
        _solved[grid] = _find_order(grid)
    return _solved[grid]


def _find_order(grid: BitGrid) -> list[int] | None:
    # The first ranking has width + 1 prefixes, and each pair that crosses adds one.
    if grid.height > grid.width * (grid.width + 1) // 2 + 1:
        return None
    if (order := vi_order(grid)) is not None:
        return order
    if (axis := ci_order(grid)) is not None:
        return _rows_as_words(grid, axis)
    unlike = list({column: candidate for candidate, column in enumerate(grid.columns)}.values())
    if grid.height <= len(unlike):
        return _order_rows(grid)
    axis = _order_rows(grid.transposed.take_rows(unlike))
    return None if axis is None else _rows_as_words(grid, [unlike[place] for place in axis])


def _order_rows(grid: BitGrid) -> list[int] | None:
    """Rows that are half full conflict most, so growing samples of them are tried first."""
    telling = np.abs(2 * grid.row_sizes - grid.width).argsort(kind="stable")
    size = _FIRST_SAMPLE
    while 2 * size <= grid.height:
        if order_without_alternation(grid.take_rows(telling[:size]).rows) is None:
            return None
        size *= 2
    return order_without_alternation(grid.rows)


def _rows_as_words(grid: BitGrid, columns: Sequence[int]) -> list[int]:
    """The rows sorted by the first of these columns, ones first, then by the second, and so on."""
    words = grid.take_columns(columns[::-1]).rows
    return sorted(range(grid.height), key=words.__getitem__, reverse=True)


def crossing_rankings(grid: BitGrid, order: Sequence[int]) -> list[tuple[int, ...]]:
    """A ranking for each ballot. Along the SSC order, a pair swaps only when a ballot demands."""
    ranking = _rows_as_words(grid.transposed, order)
    cells = grid.dense()
    rankings: list[tuple[int, ...]] = [()] * grid.height
    for ballot in order:
        ranking.sort(key=cells[ballot].tolist().__getitem__, reverse=True)
        rankings[ballot] = tuple(ranking)
    return rankings
