"""`Field`: the candidates of a search, one by one and in the order of their numbers.

Clones are interchangeable, so a search looks only at committees that take the first ones of each
group. These are also the lexicographically first of their kind.
"""

from __future__ import annotations

import numpy as np

from abcstruct._backends.search.nodes import Nodes
from abcstruct._base.arrays import Array
from abcstruct._base.bits import BitGrid
from abcstruct._base.caching import cached_property
from abcstruct._task.clones import Clones, Counts


class Field:
    """A committee is a row of flags, one for each of `members`. `columns` has their supporters."""

    def __init__(self, clones: Clones, seats: int) -> None:
        self.clones, self.seats = clones, seats
        # One clone more than can be seated keeps a bound from fixing the others.
        listed = sorted(
            (member, group, rank)
            for group, members in enumerate(clones.groups)
            for rank, member in enumerate(members[: seats + 1])
        )
        self.members, self.group, self._rank = np.array(listed, np.intp).T
        self.size = len(listed)
        self.columns: BitGrid = clones.grid.transposed.take_rows(self.group)
        # The places of those who have clones, group by group.
        places = np.flatnonzero(np.bincount(self.group)[self.group] > 1)
        self._cloned = places[self.group[places].argsort(kind="stable")]
        self._is_first = self._rank[self._cloned] == 0
        self._run = self._is_first.cumsum(dtype=np.int32)

    @cached_property
    def ballots(self) -> BitGrid:
        """A row for each ballot."""
        ballots = BitGrid(self.columns.transposed.packed, self.size)
        ballots.transposed = BitGrid(self.columns.packed, self.columns.width)
        return ballots

    def flags(self, counts: Counts) -> Array:
        """The first committee with these counts."""
        flags: Array = self._rank < np.array(counts)[self.group]
        return flags

    def counts(self, flags: Array) -> Counts:
        counts: Counts = np.bincount(self.group[flags], minlength=len(self.clones.sizes)).tolist()
        return counts

    def limits(self, root: Nodes) -> tuple[Counts, Counts]:
        """The least and most counts of one node that treats all clones alike."""
        lower, upper = self.counts(root.lower[0]), self.counts(root.upper[0])
        return lower, [
            size * bool(most) for size, most in zip(self.clones.sizes, upper, strict=True)
        ]

    def are_unlike(self, committee: Array) -> Array:
        """For each member and each candidate, whether the two are no clones."""
        flags: Array = self.group[committee, None] != self.group
        return flags

    def committee(self, flags: Array) -> frozenset[int]:
        return frozenset(self.members[flags].tolist())

    def first_of_kind(self, shares: Array) -> Array:
        """The committees, whole or fractional, with each group's part on its first clones."""
        if not len(self._cloned):
            return shares
        starts = self._is_first.nonzero()[0]
        totals = np.add.reduceat(shares[:, self._cloned], starts, axis=1, dtype=np.float32)
        moved = shares.copy()
        moved[:, self._cloned] = (totals[:, self._run - 1] - self._rank[self._cloned]).clip(0, 1)
        return moved

    def in_order(self, nodes: Nodes) -> Nodes:
        """The nodes without the committees that take a clone and leave out an earlier one."""
        if not len(self._cloned):
            return nodes
        lower, upper, step = nodes.lower.copy(), nodes.upper.copy(), 2 * self._run
        taken = np.maximum.accumulate((lower[:, self._cloned] - step)[:, ::-1], axis=1)[:, ::-1]
        lower[:, self._cloned] = taken + step
        upper[:, self._cloned] = np.minimum.accumulate(upper[:, self._cloned] - step, 1) + step
        return nodes._replace(lower=lower, upper=upper).where((lower <= upper).all(axis=1))

    def seats_left(self, nodes: Nodes) -> Array:
        left: Array = self.seats - row_counts(nodes.lower)
        return left

    def rounded(self, nodes: Nodes, shares: Array) -> Array:
        """For each node, its committee of the largest shares."""
        preference = np.where(nodes.open, -shares, np.where(nodes.lower, -np.inf, np.inf))
        chosen = preference.argsort(axis=1, kind="stable")[:, : self.seats]
        committees = np.zeros_like(nodes.lower)
        committees[np.arange(nodes.size)[:, None], chosen] = True
        return committees


def row_counts(flags: Array) -> Array:
    """The true flags in each row. `sum` is slow along short rows."""
    counts: Array = np.einsum("ij->i", flags.view(np.uint8), dtype=np.int32)
    return counts
