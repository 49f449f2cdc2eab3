"""Moves for the costs that add up by hole.

Such a cost is a constant plus the weights of the cuts after each place (see `exact.cuts`). So all
places of a candidate can be priced from what it adds to each cut by crossing it. That takes m
operations for forbidden triples, and one more for each supporter for the other two costs.
"""

from abc import abstractmethod

import numpy as np

from abcstruct._axes.budget import CALL
from abcstruct._axes.local.moves import Moves, shift, without
from abcstruct._axes.parts import approvals
from abcstruct._base.arrays import Array, running_total, sum_by
from abcstruct._base.bits import BitGrid


class _CutMoves(Moves):
    def __init__(self, order: Array, steps: Array) -> None:
        """`steps` are what each place adds to the cut before it."""
        self.order, self._cuts = order.copy(), running_total(steps)

    @abstractmethod
    def _crossing(self, place: int) -> Array:
        """What this candidate adds to the cut of each prefix of the others by joining it."""

    def costs(self, place: int) -> Array:
        crossing = self._crossing(place)
        self._apart = without(self._cuts, place + 1)
        self._apart[place + 1 :] -= crossing[place + 1 :]
        self._joined = self._apart + crossing
        return running_total(self._apart[1:] - self._joined[:-1])

    def move(self, place: int, target: int) -> None:
        self._cuts = np.concatenate([self._apart[: target + 1], self._joined[target:]])
        shift(self.order, place, target)


class TripleMoves(_CutMoves):
    """For forbidden triples, from the weight that approves each two candidates."""

    def __init__(self, pairs: Array, order: Array) -> None:
        self._pairs, self._totals = pairs, pairs.sum(1)
        earlier = np.tril(pairs[order][:, order]).sum(1)
        super().__init__(order, self._totals[order] - 2 * earlier)

    def _crossing(self, place: int) -> Array:
        candidate = self.order[place]
        passed = running_total(self._pairs[candidate].take(without(self.order, place)))
        crossing: Array = self._totals[candidate] - 2 * passed
        return crossing

    def work(self, place: int) -> int:
        return 20 * CALL + 10 * len(self.order)


class CappedMoves(_CutMoves):
    """For a hole that costs min(l, r, cap), with a cap for each ballot from 1 to half its size.

    A ballot's cut then rises over its first `cap` approvals and falls over its last `cap`.
    """

    def __init__(self, grid: BitGrid, weights: Array, caps: Array, order: Array) -> None:
        rows, places = approvals(grid.take_columns(order))
        self._grid, self._weights, self._caps = grid, weights, caps
        self._starts = running_total(grid.row_sizes)
        # The candidates of each ballot, from left to right.
        self._members, self._place_of = order[places], np.argsort(order)
        self._supporters = [
            np.flatnonzero(grid.transposed.row_cells(c)) for c in range(len(order))
        ]
        self._typical_size = int((grid.row_sizes**2).sum()) // len(rows)
        ranks = np.arange(len(rows)) - self._starts[rows]
        signs = (ranks < caps[rows]).astype(int) - (ranks >= (grid.row_sizes - caps)[rows])
        super().__init__(order, sum_by(places, signs * weights[rows], len(order)))

    def _crossing(self, place: int) -> Array:
        rows = self._supporters[self.order[place]]
        weights, caps = self._weights[rows], self._caps[rows]
        turns = np.concatenate([self._starts[rows] + caps, self._starts[rows + 1] - caps])
        # The places of the other approvals at which the rise ends and the fall begins.
        before, after = (self._place_of[self._members[at]] for at in (turns - 1, turns))
        passed = np.where(before < place, before + 1, after)
        drops = sum_by(passed, np.concatenate([weights, weights]), len(self.order))
        crossing: Array = weights.sum() - drops.cumsum()
        return crossing

    def move(self, place: int, target: int) -> None:
        rows = self._supporters[self.order[place]]
        super().move(place, target)
        self._place_of[self.order] = np.arange(len(self.order))
        sizes = self._grid.row_sizes[rows]
        entries = np.repeat(self._starts[rows] - running_total(sizes)[:-1], sizes)
        entries += np.arange(len(entries))
        offsets = np.repeat(np.arange(len(rows), dtype=np.int32) * len(self.order), sizes)
        keys = np.add(offsets, self._place_of[self._members[entries]], dtype=np.int32)
        keys.sort()
        self._members[entries] = self.order.take(keys - offsets)

    def work(self, place: int) -> int:
        supporters = len(self._supporters[self.order[place]])
        return 45 * CALL + 10 * len(self.order) + supporters * (60 + 3 * self._typical_size)
