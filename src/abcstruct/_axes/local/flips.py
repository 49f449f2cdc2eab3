"""Moves for minimum flips.

A ballot saves its best stretch, in which an approval counts 1 and a hole -1. Putting a candidate
back into an order gains a supporter 1 if it touches a best stretch, and loses anyone else 1 if it
falls inside all best stretches. Pricing all places of a candidate takes a pass over all cells.
"""

from typing import NamedTuple

import numpy as np

from abcstruct._axes.budget import CALL
from abcstruct._axes.local.moves import Moves, shift
from abcstruct._axes.weights import float_type
from abcstruct._base.arrays import Array, product, sum_by


class Margin(NamedTuple):
    """Each ballot's best stretch on one side of a window, and its best that reaches the window."""

    best: Array
    reaching: Array

    def past(self, steps: Array) -> "Margin":
        best, reaching = self
        for step in steps:
            reaching = np.maximum(reaching + step, 0)
            best = np.maximum(best, reaching)
        return Margin(best, reaching)


class FlipMoves(Moves):
    """Moves within a window. `steps` has a row for each place, with 1 or -1 for each ballot."""

    def __init__(self, steps: Array, weights: Array, left: Margin, right: Margin) -> None:
        approved, outside = (steps > 0).sum(0), np.maximum(left.best, right.best)
        at_stake = left.reaching + approved + right.reaching > outside
        kept = np.flatnonzero(at_stake & (approved > 0) & (approved < len(steps)))
        self.order, self._steps = np.arange(len(steps)), steps.take(kept, 1)
        self._weights, self._outside = weights[kept], outside[kept]
        self._kind = float_type(4 * int(self._weights.sum()))
        self._left, self._right = left.reaching[kept], right.reaching[kept]
        self._heights = np.zeros((len(steps) + 1, len(kept)), np.int16)
        self._add_up(0, len(steps))
        # Heights, their lowest so far and their highest to come, at each gap between candidates.
        self._scratch = np.empty((3, *self._heights.shape), np.int16)
        self._rows = [list(table) for table in self._scratch]
        self._gaps = np.arange(1, len(steps) + 2, dtype=np.int16)[:, None]

    def _add_up(self, start: int, stop: int) -> None:
        for place in range(start, stop):
            np.add(self._heights[place], self._steps[place], self._heights[place + 1])

    def costs(self, place: int) -> Array:
        gaps = len(self.order)
        self._scratch[0, :place] = self._heights[:place]
        np.subtract(self._heights[place + 1 :], self._steps[place], self._scratch[0, place:gaps])
        touching, first, stop = self._best_stretches(gaps)
        approving = self._steps[place] > 0
        supporters = np.flatnonzero(approving)
        weights = self._weights[supporters].astype(self._kind)
        gains = product(touching.take(supporters, 1).astype(self._kind), weights)
        losses = self._weights * ~approving
        changes = sum_by(first, losses, gaps + 1) - sum_by(stop, losses, gaps + 1)
        costs: Array = changes.cumsum()[:-1] - gains
        return costs

    def _best_stretches(self, gaps: int) -> tuple[Array, Array, Array]:
        """Which gaps touch a best stretch of each ballot, and the range that is inside all."""
        heights, lowest, highest = (rows[:gaps] for rows in self._rows)
        # Row by row is several times quicker than `accumulate`.
        low, high = -self._left, heights[-1] + self._right
        for height, row in zip(heights, lowest, strict=True):
            low = np.minimum(low, height, out=row)
        for height, row in zip(heights[::-1], highest[::-1], strict=True):
            high = np.maximum(high, height, out=row)
        level, low, high = self._scratch[:, :gaps]
        through, numbers = high - low, self._gaps[:gaps]
        best = np.maximum(through.max(0), self._outside)
        # The range runs from after the last start of a best stretch until before the first end.
        first = ((high - level == best) * numbers).max(0)
        stop = gaps - ((level - low == best) * numbers[::-1]).max(0)
        return through == best, first, np.where(best > self._outside, stop.clip(first), first)

    def misplaced(self, distance: int) -> Array:
        """The candidates who seem to gain by a move of more than this distance.

        All are priced at once, from the stretches as they are with everyone in place.
        """
        self._scratch[0] = self._heights
        touching, first, stop = self._best_stretches(len(self._heights))
        inside = (first < self._gaps) & (self._gaps <= stop)
        weights, approving = self._weights.astype(self._kind), self._steps > 0
        _, low, high = self._scratch
        best = (high - low).max(0)
        # An approval is needed if all best stretches have it, and a hole harms if any has it.
        needed = approving & (first <= self._gaps[:-1]) & (self._gaps[:-1] <= stop)
        harming = ~approving & (high[1:] - low[:-1] == best)
        held = product(needed.astype(self._kind) - harming, weights)
        gains = product(approving * weights, np.add(touching, inside, dtype=self._kind).T)
        # Without a needed approval, the second best stretches are among the best.
        gains += product(needed * weights, (high - low == best - 1).astype(self._kind).T)
        gains -= product(inside.astype(self._kind), weights)
        far = abs(self._gaps[:-1] - self._gaps.T) > distance
        promise = np.where(far, gains - held[:, None], -1).max(1)
        ranked = np.argsort(-promise, kind="stable")
        hopeful: Array = self.order[ranked[promise[ranked] > 0]]
        return hopeful

    def ties(self) -> Array:
        """For each gap between two candidates, the weight whose best stretches all cross it."""
        self._scratch[0] = self._heights
        _, first, stop = self._best_stretches(len(self._heights))
        size = len(self._heights) + 1
        changes = sum_by(first, self._weights, size) - sum_by(stop, self._weights, size)
        return changes.cumsum()[1:-2]

    def move(self, place: int, target: int) -> None:
        shift(self.order, place, target)
        shift(self._steps, place, target)
        self._add_up(min(place, target), max(place, target))

    def work(self, place: int) -> int:
        return (60 + len(self.order)) * CALL + 2 * self._steps.size + 20 * len(self._weights)
