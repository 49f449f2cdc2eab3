"""Looking for a committee that meets all needs, by tabu search. Nothing here proves anything.

Each step takes the best of all exchanges of one member, which one product over the ballots without
slack prices. A ballot gets heavier while no exchange helps it, which leads out of dead ends.
"""

from random import Random

import numpy as np

from abcstruct._base.arrays import Array, product
from abcstruct._base.bits import BitGrid
from abcstruct._task.budget import Budget

# A candidate that has just been moved stays where it is for up to this many swaps.
_REST = 3
# Weights are halved at this total, so that float32 adds them exactly.
_HEAVIEST = 1 << 22


class NeedsWalk:
    def __init__(self, grid: BitGrid, needs: Array, committee: Array) -> None:
        self._ballots, self._supporters = grid.dense(), grid.transposed.dense()
        self._needs, self._random = needs, Random(0)
        self._swaps, self._rests_until = 0, np.zeros(len(committee))
        self.weights = np.ones(len(needs), np.float32)
        self.move_to(committee)

    def move_to(self, committee: Array) -> None:
        self.committee = committee.copy()
        self._surplus = self._supporters[committee].sum(axis=0, dtype=np.int32) - self._needs

    @property
    def failed(self) -> Array:
        return np.flatnonzero(self._surplus < 0)

    def succeeds(self, steps: int, budget: Budget) -> bool:
        """Whether `committee` meets all needs after about this many more steps of the budget."""
        end = budget.spent + steps
        while self._surplus.min(initial=0) < 0:
            if budget.spent >= end:
                return False
            self._swap(budget)
        return True

    def _swap(self, budget: Budget) -> None:
        self._swaps += 1
        tight, members = (self._surplus <= 0).nonzero()[0], self.committee.nonzero()[0]
        cells, weights = self._ballots.take(tight, axis=0).astype(np.float32), self.weights[tight]
        budget.work(len(members) + 30, cells.size, 0, calls=0)
        is_failed, held = self._surplus[tight] < 0, cells[:, members].T
        # A ballot with just enough members loses nothing if it approves the new one too.
        gains = product(held * (weights * ~is_failed), cells)
        barred = np.where(self._rests_until > self._swaps, np.float32(2 * _HEAVIEST), 0)
        gains += np.where(self.committee, -np.inf, product(weights * is_failed, cells) - barred)
        gains -= (product(held, weights) + barred[members])[:, None]
        place, added = divmod(int(gains.argmax()), len(self.committee))
        if gains[place, added] <= 0:
            self.weights[tight[is_failed]] += 1
            if weights.sum() > _HEAVIEST:
                self.weights = np.ceil(self.weights / 2)
        dropped = members[place]
        self.committee[dropped], self.committee[added] = False, True
        self._surplus += self._supporters[added]
        self._surplus -= self._supporters[dropped]
        self._rests_until[dropped] = self._swaps + 1 + self._random.randint(1, _REST)
        self._rests_until[added] = self._swaps + 1 + self._random.randint(0, 1)
