"""Good committees, by exchanging members. Nothing here proves anything."""

from __future__ import annotations

import numpy as np

from abcstruct._backends.search.worths import Worths
from abcstruct._base.arrays import Array
from abcstruct._task.budget import Budget

# Walkers times ballots, and the most walkers.
_CELLS, _MOST_WALKERS = 16_000, 16
# Gains count as up to this share larger at random, and a move is not undone for some swaps.
_NOISE = 0.02
_REST = 3


class Walkers:
    """Tabu search by several walkers at once. Each adds a candidate and then drops a member."""

    def __init__(self, worths: Worths, start: Array, is_open: Array) -> None:
        count = min(max(_CELLS // max(1, worths.cells.num_ballots), 2), _MOST_WALKERS)
        self._worths, self._is_open = worths, is_open
        self._random = np.random.default_rng(0)
        self._committees = np.tile(start, (count, 1))
        self._held = worths.cells.count(self._committees.astype(worths.dtype))
        self._values = worths.sum_at(worths.places(self._held))
        self._rests_until = np.zeros(self._committees.shape, np.int64)
        self._clock = 0

    def walk(self, starts: Array, swaps: int, budget: Budget) -> Array:
        """The best committee that each walker meets. Every other begins at one of the `starts`."""
        worths, committees, held = self._worths, self._committees, self._held
        if len(starts):
            values = worths.values(starts)
            chosen = (-values).argsort(kind="stable")[: len(held) // 2]
            starts, moved = starts[chosen], slice(0, 2 * len(chosen), 2)
            committees[moved], self._values[moved] = starts, values[chosen]
            held[moved] = worths.cells.count(starts.astype(worths.dtype))
            self._rests_until[moved] = 0
        budget.work(3 * swaps * len(held), worths.cells.cost, held.shape[1], 60 * swaps)
        best, best_values = committees.copy(), self._values.copy()
        each = np.arange(len(held))
        longest = min(_REST + 1, max(2, worths.field.seats // 2))
        for _ in range(swaps):
            self._clock += 1
            # Small differences are broken at random, and each walker has its own temper.
            noise = (
                1
                + self._random.random(committees.shape)
                * (_NOISE * each / len(each) + 1e-6)[:, None]
            )
            rests = self._random.integers(1, longest + 1, (2, len(each)))
            gains = worths.cells.collect(worths.gain.take(worths.places(held)))
            appeal = (gains + 1) * noise * (self._rests_until < self._clock)
            added = np.where(self._is_open & ~committees, appeal, -1).argmax(axis=1)
            held += worths.cells.rows(added)
            losses = worths.cells.collect(worths.gain.take(worths.places(np.maximum(held - 1, 0))))
            appeal = noise / (losses + 1) * (self._rests_until < self._clock)
            dropped = np.where(self._is_open & committees, appeal, -1).argmax(axis=1)
            held -= worths.cells.rows(dropped)
            committees[each, added], committees[each, dropped] = True, False
            self._rests_until[each, added] = self._clock + rests[0] - 1
            self._rests_until[each, dropped] = self._clock + 2 * rests[1]
            self._values += gains[each, added] - losses[each, dropped].astype(float)
            is_better = self._values > best_values
            best[is_better], best_values[is_better] = (
                committees[is_better],
                self._values[is_better],
            )
        return best
