"""The shape of an election once clones are merged, and its orders where it has them."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from itertools import chain, filterfalse
from typing import NamedTuple

import numpy as np

from abcstruct._base.arrays import Array
from abcstruct._base.bits import BitGrid
from abcstruct._base.caching import cached_property
from abcstruct._domains import orders

# A committee up to clones: how many members it has from each group.
Counts = list[int]


class Spans(NamedTuple):
    """Intervals `[start, stop)` of places in `order`.

    On a candidate axis, `order` lists groups and each ballot has an interval. On a voter line,
    `order` lists ballots and each group has one.
    """

    order: list[int]
    start: Array
    stop: Array


def spans(grid: BitGrid, order: list[int]) -> Spans:
    """Where each row lies, for an order of the columns that makes all rows intervals."""
    rows = grid.take_columns(order).rows
    stop = np.fromiter(map(int.bit_length, rows), np.int64, len(rows))
    return Spans(order, stop - np.fromiter(map(int.bit_count, rows), np.int64, len(rows)), stop)


class Clones:
    """Ballots by groups of clones. The group that no ballot approves, if any, comes last.

    `sources` lists, for each group, the columns of the given grid that were merged into it.
    The ballots must be distinct unless `has_repeats`.
    """

    def __init__(
        self, grid: BitGrid, groups: Sequence[tuple[int, ...]], has_repeats: bool = False
    ) -> None:
        self._has_repeats = has_repeats
        merged: dict[int, list[int]] = {}
        for place, column in enumerate(grid.columns):
            merged.setdefault(column, []).append(place)
        self.has_spare = 0 in merged
        if self.has_spare:
            merged[0] = merged.pop(0)
        self.sources = list(merged.values())
        self.groups = [
            groups[source[0]]
            if len(source) == 1
            else tuple(sorted(chain.from_iterable(map(groups.__getitem__, source))))
            for source in self.sources
        ]
        self.sizes = list(map(len, self.groups))
        kept = [source[0] for source in self.sources]
        self.grid = grid if kept == list(range(grid.width)) else grid.take_columns(kept)
        self.grid.transposed.rows = tuple(merged)

    @cached_property
    def approved(self) -> BitGrid:
        """The grid without the group that no ballot approves."""
        return self.grid.take_columns(range(self.grid.width - 1)) if self.has_spare else self.grid

    @cached_property
    def without_repeats(self) -> Clones:
        """The same groups in the same order, with each ballot once."""
        return Clones(self._distinct[0], self.groups) if self._has_repeats else self

    @cached_property
    def lengths(self) -> Array:
        """The number of candidates on each ballot."""
        further = [size - 1 for size in self.sizes]
        lengths: Array = self.grid.row_sizes + self.satisfaction(further)
        return lengths

    @cached_property
    def axis(self) -> Spans | None:
        order = orders.ci_order(self._distinct[0])
        return None if order is None else spans(self.grid, order)

    @cached_property
    def line(self) -> Spans | None:
        distinct, kind = self._distinct
        order = orders.vi_order(distinct)
        if order is None:
            return None
        return spans(self.grid.transposed, np.argsort(order)[kind].argsort(kind="stable").tolist())

    @cached_property
    def _distinct(self) -> tuple[BitGrid, Array]:
        if not self._has_repeats:
            return self.grid, np.arange(self.grid.height)
        examples, kind = self.grid.kinds_of_rows()
        return self.grid.take_rows(examples), kind

    def satisfaction(self, counts: Sequence[int] | Array) -> Array:
        """The number of members on each ballot."""
        return self.grid.count_in_rows(np.arange(len(counts)).repeat(counts))

    def committee(self, counts: Sequence[int]) -> frozenset[int]:
        """The first committee with these counts."""
        pairs = zip(self.groups, counts, strict=True)
        return frozenset([member for group, count in pairs if count for member in group[:count]])

    def counts(self, committee: frozenset[int]) -> Counts:
        return list(map(len, map(committee.intersection, self.groups)))

    def remainder(
        self, include: frozenset[int], exclude: frozenset[int]
    ) -> tuple[Array, BitGrid, list[tuple[int, ...]]]:
        """Each ballot's members in `include`; and the grid and groups of the undecided."""
        decided = include | exclude
        groups = [tuple(filterfalse(decided.__contains__, group)) for group in self.groups]
        kept = [place for place, group in enumerate(groups) if group]
        held = self.satisfaction(self.counts(include))
        return held, self.grid.take_columns(kept), list(filter(None, groups))


def by_group(order: Iterable[int], counts: Iterable[int], num_groups: int) -> Counts:
    """Counts that are listed in `order`, by group number instead; 0 for any other group."""
    result = [0] * num_groups
    for group, count in zip(order, counts, strict=True):
        result[group] = count
    return result


def filled(
    counts: Counts, upper: Sequence[int], seats: int, order: Iterable[int] | None = None
) -> Counts:
    """The counts with the remaining seats given to the first groups that have room."""
    counts = counts.copy()
    seats -= sum(counts)
    for group in range(len(counts)) if order is None else order:
        if seats <= 0:
            break
        extra = min(seats, upper[group] - counts[group])
        counts[group] += extra
        seats -= extra
    return counts
