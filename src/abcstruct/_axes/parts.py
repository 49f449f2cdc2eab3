"""Splits an election into groups of candidates that can be ordered apart.

Under each cost, leaving out candidates never makes an order dearer. So groups that share no
ballot are best put one after the other. A ballot with one approval, or with all of a group, is an
interval in any such order and ties nobody together.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from abcstruct._base.arrays import Array, product
from abcstruct._base.bits import BitGrid

_CELLS_AT_ONCE = 1 << 22


class Part(NamedTuple):
    """Ballots with positive integer weights. Column c of `grid` stands for `candidates[c]`."""

    grid: BitGrid
    weights: Array
    candidates: Array

    @property
    def num_cand(self) -> int:
        return self.grid.width

    def masks(self) -> Array:
        """Each ballot as the bits of one number, which needs fewer than 64 candidates."""
        return np.array(self.grid.rows, np.int64)

    def restricted(self, columns: Array) -> "Part":
        """These candidates alone, with the ballots that some order of them breaks."""
        grid = self.grid.take_columns(columns)
        rows = np.flatnonzero((grid.row_sizes > 1) & (grid.row_sizes < grid.width))
        return Part(grid.take_rows(rows), self.weights[rows], self.candidates[columns])


class Found(NamedTuple):
    """An order of a part's columns, if there is one yet, and a cost that no order is below."""

    order: Array | None
    bound: int


class Layout:
    """The `parts` of an election that cannot be split further, and a stretch of places for each.

    A group may fall apart once its full ballots are gone. Its parts still stay side by side.
    """

    def __init__(self, whole: Part) -> None:
        self._place_of = np.arange(whole.num_cand)
        self.parts: list[Part] = []
        waiting = [whole.restricted(np.arange(whole.num_cand))]
        while waiting:
            part = waiting.pop()
            groups = sorted(_connected_groups(part.grid), key=len, reverse=True)
            if len(groups) == 1 and len(groups[0]) == part.num_cand:
                self.parts.append(part)
            else:
                alone = np.flatnonzero(part.grid.transposed.row_sizes == 0)
                self.arrange(part.candidates[np.concatenate([*groups, alone])])
                waiting += map(part.restricted, groups)

    def arrange(self, candidates: Array) -> None:
        """Puts these candidates in this order, within the places that they have."""
        self._place_of[candidates] = np.sort(self._place_of[candidates])

    def order(self) -> Array:
        return np.argsort(self._place_of)


def _connected_groups(grid: BitGrid) -> Iterator[Array]:
    """The sets of approved columns that chains of rows connect."""
    columns = grid.transposed
    unseen_rows, unseen = np.ones(grid.height, bool), columns.row_sizes > 0
    for first in np.flatnonzero(unseen).tolist():
        if unseen[first]:
            unseen[first], layers = False, [np.array([first])]
            while len(layers[-1]):
                layers.append(_reach(grid, _reach(columns, layers[-1], unseen_rows), unseen))
            yield np.sort(np.concatenate(layers))


def _reach(grid: BitGrid, rows: Array, unseen: Array) -> Array:
    """The unseen columns that these rows have, which are seen from now on."""
    union = np.bitwise_or.reduce(grid.packed[rows], axis=0)
    reached = np.flatnonzero(np.unpackbits(union, count=grid.width, bitorder="little") & unseen)
    unseen[reached] = False
    return reached


def batches(grid: BitGrid) -> Iterator[tuple[slice, BitGrid]]:
    """The rows in stretches that are small enough to unpack."""
    size = max(1, _CELLS_AT_ONCE // grid.width)
    for start in range(0, max(1, grid.height), size):
        rows = slice(start, start + size)
        yield rows, BitGrid(grid.packed[rows], grid.width)


def approvals(grid: BitGrid) -> tuple[Array, Array]:
    """The row and the column of each approval, row by row from the left."""
    cells = [
        np.flatnonzero(batch.dense()) + rows.start * grid.width for rows, batch in batches(grid)
    ]
    rows, columns = np.divmod(np.concatenate(cells), grid.width)
    return rows, columns


def together(grid: BitGrid, weights: Array) -> Array:
    """For each two candidates, the weight that approves both. The weights sum to below 2 ** 53."""
    totals = np.zeros((grid.width, grid.width))
    for rows, batch in batches(grid):
        cells = batch.dense().astype(float)
        totals += product(cells.T * weights[rows], cells)
    np.fill_diagonal(totals, 0)
    return totals.astype(np.int64)
