"""The descent for minimum flips.

Pricing one candidate takes a pass over all cells. So a long order is worked on in short windows,
where most ballots have no stake, and longer moves are priced only for the candidates that an
estimate picks out. Short ballots leave blocks that are right in themselves but wrongly joined,
which no single move mends; those are cut apart and chained anew.
"""

import numpy as np

from abcstruct._axes.budget import CALL, PRODUCT_SPEED, Budget
from abcstruct._axes.local.flips import FlipMoves, Margin
from abcstruct._axes.local.guesses import chained
from abcstruct._axes.weights import weighted_sum
from abcstruct._base.arrays import Array, product
from abcstruct._base.bits import BitGrid

_WINDOW, _MAX_CUTS = 32, 64


class FlipDescent:
    """Settles orders of one election, and remembers the windows in which nothing moved."""

    def __init__(self, grid: BitGrid, weights: Array) -> None:
        self._steps, self._weights = 2 * grid.transposed.dense().astype(np.int16) - 1, weights
        self._edge = Margin(*np.zeros((2, grid.height), np.int16))
        self._quiet: set[bytes] = set()

    def __call__(self, order: Array, budget: Budget) -> Array:
        order = self._rejoined(order, budget)
        if len(order) <= _WINDOW:
            return order[self._whole(order).settled(budget)]
        order, moved = order.copy(), True
        while moved and budget.grants((len(order) // PRODUCT_SPEED + 15) * self._steps.size):
            moved = self._sweep_windows(order, budget)
            whole = self._whole(order)
            moved |= whole.sweep(whole.misplaced(_WINDOW // 4), budget)
            order = order[whole.order]
            if not moved:
                before, order = order, self._rejoined(order, budget)
                moved = order is not before
        return order

    def _rejoined(self, order: Array, budget: Budget) -> Array:
        """Cuts the order at ever more of its weakest gaps, and rejoins the blocks if it pays."""
        count, gain = 2, None
        while count <= min(len(order) // 2, _MAX_CUTS):
            work = 12 * self._steps.size + (10 * len(order) + 100 * count + 300) * CALL
            if not budget.grants(work + 2 * count**2 * len(self._weights)):
                break
            if gain is None:
                gain, ties = self._gain(order), self._whole(order).ties()
                around = np.pad(ties, 1, "edge")
                gaps = np.lexsort([ties, ties > np.minimum(around[2:], around[:-2])]) + 1
            joined = self._joined(np.split(order, np.sort(gaps[:count])))
            if self._gain(joined) > gain:
                order, gain = joined, None
            else:
                count *= 2
        return order

    def _gain(self, order: Array) -> int:
        return weighted_sum(self._weights, self._edge.past(self._steps[order]).best)

    def _joined(self, blocks: list[Array]) -> Array:
        """The blocks in a chain whose joints lengthen many best stretches."""
        toward_ends = [way for block in blocks for way in (block[::-1], block)]
        best, reaching = np.stack([self._edge.past(self._steps[way]) for way in toward_ends], 1)
        lacking = best.max(0) - reaching
        hopeful = np.flatnonzero(reaching.max(0) > lacking.min(0))
        reaching, weights = reaching.take(hopeful, 1), self._weights[hopeful].astype(float)
        gains = (np.maximum(reaching - row, 0).astype(float) for row in lacking.take(hopeful, 1))
        joints = np.array([product(rows, weights) for rows in gains], np.int64)
        # The two ends of a block are tied more tightly than any others, so they stay together.
        ends = np.arange(len(joints))
        joints[ends, ends ^ 1] = 4 * joints.max() + 1
        chain = chained(joints)
        # Each block is taken once, toward the end that comes later.
        last_ends = {end // 2: end for end in chain.tolist()}
        return np.concatenate([toward_ends[end] for end in last_ends.values()])

    def _whole(self, order: Array) -> FlipMoves:
        return FlipMoves(self._steps[order], self._weights, self._edge, self._edge)

    def _sweep_windows(self, order: Array, budget: Budget) -> bool:
        """Improves the order in windows that overlap by half, and tells whether it did."""
        if not budget.grants(12 * self._steps.size + 20 * CALL * len(order)):
            return False
        half, moved = _WINDOW // 2, False
        starts = range(0, len(order) - half, half)
        left, rights = self._edge, [self._edge]
        for start in starts[:0:-1]:
            passed = order[start + half : start + _WINDOW]
            rights.append(rights[-1].past(self._steps[passed[::-1]]))
        for start, right in zip(starts, reversed(rights), strict=True):
            inside = order[start : start + _WINDOW]
            if inside.tobytes() not in self._quiet:
                window = FlipMoves(self._steps[inside], self._weights, left, right)
                if window.sweep(window.order, budget):
                    inside[:], moved = inside[window.order], True
                else:
                    self._quiet.add(inside.tobytes())
            left = left.past(self._steps[inside[:half]])
        return moved
