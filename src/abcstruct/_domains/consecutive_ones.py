"""The consecutive-ones problem: order the columns so that every row is an interval.

Two rows overlap when they meet and neither contains the other. A connected set of overlapping
rows admits one ordered partition of its columns, up to reversal, and every other row lies
within one block, outside them all, or around them all. So the largest row starts a component,
each row that a new block boundary cuts joins it, and what lies within a block is ordered later.
Rows that a boundary cuts are found from its smaller side, so that a row or column is looked at
only log(width) times.

The cost is close to linear in the cells. Elkind and Lackner reduce CI and VI to this problem.
"""

from bisect import bisect_left
from collections.abc import Iterator, Sequence
from itertools import pairwise

import numpy as np

from abcstruct._base.bits import BitGrid, flags_of, members

_FIRST_SAMPLE = 64


def consecutive_order(grid: BitGrid) -> list[int] | None:
    """An order of the columns in which every row is an interval, if there is one."""
    return order_or_conflict(grid)[0]


def order_or_conflict(grid: BitGrid) -> tuple[list[int] | None, list[int]]:
    """The order or None, and the rows that decided it, which have the same answer on their own.

    A few rows usually settle the matter, and checking all rows against an order is far cheaper
    than inserting them. So we solve a sample, add rows that the result breaks, and repeat.
    """
    size, solved = _FIRST_SAMPLE, 0
    sample = list(range(0, grid.height, max(1, grid.height // size)))
    while True:
        order = _order_of_all(grid.take_rows(sample))
        if order is None or len(sample) == grid.height:
            return order, sample
        broken = _broken_rows(grid.columns, order)
        if not broken:
            return order, sample
        solved += len(sample)
        if solved > 2 * grid.height:
            # On a long chain each order breaks only a few more rows, so sampling would not end.
            sample = list(range(grid.height))
            continue
        # Many of the rows break in the same place, so a few of them tell as much as all.
        size = max(size + size // 4, grid.width // 2)
        rows = np.flatnonzero(flags_of(broken, grid.height))
        sample += rows[:: max(1, len(rows) // size)].tolist()


def _broken_rows(columns: Sequence[int], order: list[int]) -> int:
    broken = seen = previous = 0
    for column in map(columns.__getitem__, order):
        broken |= column & (seen ^ previous)
        seen |= column
        previous = column
    return broken


def _order_of_all(grid: BitGrid) -> list[int] | None:
    largest_first = grid.take_rows((-grid.row_sizes).argsort(kind="stable"))
    rows, columns = largest_first.rows, largest_first.columns
    order: list[int] = []
    needs_care = int(np.count_nonzero(grid.row_sizes > 1))
    stack = [((1 << grid.width) - 1, (1 << needs_care) - 1)]
    while stack:
        block, inside = stack.pop()
        if not inside:
            order += members(block)
            continue
        component = _Component(rows, columns, block, inside)
        if not component.grow():
            return None
        stack += reversed(list(component.blocks()))
    return order


class _Component:
    """One overlap component within the columns `scope`, whose rows are the mask `inside`.

    The columns between boundaries i and j are `cuts[i] ^ cuts[j]`, so adding a boundary anywhere
    changes no other. `within[i]` has the unused rows that lie within the block after cut i.
    """

    def __init__(self, rows: Sequence[int], columns: Sequence[int], scope: int, inside: int):
        self.rows, self.columns = rows, columns
        self.waiting = 0
        first = inside & -inside
        largest = rows[first.bit_length() - 1]
        self.outside = scope ^ largest
        within, self.within_outside = self._divide(inside ^ first, largest, self.outside)
        self.cuts, self.within = [0, largest], [within]

    def blocks(self) -> Iterator[tuple[int, int]]:
        for (before, after), within in zip(pairwise(self.cuts), self.within, strict=True):
            yield before ^ after, within
        yield self.outside, self.within_outside

    def grow(self) -> bool:
        while self.waiting:
            row = self.waiting.bit_length() - 1
            self.waiting ^= 1 << row
            if not self._insert(self.rows[row]):
                return False
        return True

    def _insert(self, row: int) -> bool:
        cuts = self.cuts
        origin, new = cuts[0], row & self.outside
        known = row ^ new
        # The row meets the blocks from `first` to `last`.
        first = bisect_left(cuts, True, key=lambda cut: (cut ^ origin) & known != 0) - 1
        last = bisect_left(cuts, True, key=lambda cut: (cut ^ origin) & known == known) - 1

        def covers(start: int, stop: int) -> bool:
            return start >= stop or not (cuts[start] ^ cuts[stop]) & ~row

        end = len(cuts) - 1
        if not new:
            if not covers(first + 1, last):
                return False
            self._split(last, row)
            self._split(first, ~row)
            return True
        if covers(first + 1, end):
            self._split(first, ~row)
            cuts.append(cuts[-1] ^ new)
            self.within.append(self._admit(new))
        elif covers(0, last):
            self._split(last, row)
            cuts.insert(0, origin ^ new)
            self.within.insert(0, self._admit(new))
        else:
            return False
        return True

    def _split(self, place: int, goes_left: int) -> None:
        block = self.cuts[place] ^ self.cuts[place + 1]
        left = block & goes_left
        if left and left != block:
            self.cuts.insert(place + 1, self.cuts[place] ^ left)
            self.within[place : place + 1] = self._divide(self.within[place], left, block ^ left)

    def _admit(self, new: int) -> int:
        self.outside ^= new
        within, self.within_outside = self._divide(self.within_outside, new, self.outside)
        return within

    def _divide(self, inside: int, one: int, other: int) -> tuple[int, int]:
        """The rows within either part of a block. Rows that meet both wait for insertion."""
        if not inside:
            return 0, 0
        swapped = one.bit_count() > other.bit_count()
        small, large = (other, one) if swapped else (one, other)
        touching = 0
        for column in members(small):
            touching |= self.columns[column]
        touching &= inside
        across = 0
        for row in members(touching):
            if self.rows[row] & large:
                across |= 1 << row
        self.waiting |= across
        in_small, in_large = touching ^ across, inside ^ touching
        return (in_large, in_small) if swapped else (in_small, in_large)
