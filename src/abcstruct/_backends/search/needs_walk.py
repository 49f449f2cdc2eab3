"""Looking for a committee that meets all needs, by exchanging one member at a time.

A ballot gets heavier for as long as it is failed, which leads the search out of dead ends.
"""

from random import Random

import numpy as np

from abcstruct._base.arrays import Array, product
from abcstruct._base.bits import BitGrid
from abcstruct._task.budget import Budget

# A candidate that has just been moved stays where it is for this many swaps.
_REST = 2


class NeedsWalk:
    """The weights are floats only for speed: all sums are integers far below 2 ** 53."""

    def __init__(self, grid: BitGrid, needs: Array, committee: Array) -> None:
        self._ballots, self._supporters = grid.dense(), grid.transposed.dense()
        self._needs = needs
        self._random = Random(0)
        self._swaps, self._moved_at = 0, np.full(len(committee), -_REST - 1)
        self.weights = np.ones(len(needs))
        self.move_to(committee)

    def move_to(self, committee: Array) -> None:
        self.committee = committee.copy()
        self._surplus = self._supporters[committee].sum(axis=0, dtype=np.int32) - self._needs
        self.failed = (self._surplus < 0).nonzero()[0]

    def succeeds(self, swaps: int, budget: Budget) -> bool:
        """Whether `committee` meets all needs after at most this many more swaps."""
        for _ in range(swaps):
            if not len(self.failed):
                break
            budget.spend()
            self._swap()
        return not len(self.failed)

    def _swap(self) -> None:
        """Adds a candidate of some failed ballot, and drops the member that is missed least."""
        self._swaps += 1
        self.weights[self.failed] += 1
        ballot = self._ballots[self.failed[self._random.randrange(len(self.failed))]]
        gains = self._weight_by_candidate(self.failed) * self._has_rested()
        self._move(int(np.where(ballot & ~self.committee, gains, -1).argmax()), 1)
        losses = self._weight_by_candidate((self._surplus <= 0).nonzero()[0])
        losses += 1e18 * ~self._has_rested()
        self._move(int(np.where(self.committee, losses, np.inf).argmin()), -1)
        self.failed = (self._surplus < 0).nonzero()[0]

    def _weight_by_candidate(self, ballots: Array) -> Array:
        return product(self.weights[ballots], self._ballots.take(ballots, axis=0).astype(float))

    def _has_rested(self) -> Array:
        return self._moved_at < self._swaps - _REST

    def _move(self, candidate: int, step: int) -> None:
        self.committee[candidate] = step > 0
        (np.add if step > 0 else np.subtract)(
            self._surplus, self._supporters[candidate], self._surplus
        )
        self._moved_at[candidate] = self._swaps
