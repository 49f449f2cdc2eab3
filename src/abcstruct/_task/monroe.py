"""`MonroeTask`: a committee's value is its Monroe score."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import combinations
from math import comb

import numpy as np

from abcstruct._base.arrays import Array
from abcstruct._base.caching import cached_property
from abcstruct._election.districts import Districts
from abcstruct._task import all_committees
from abcstruct._task.clones import Clones, Counts
from abcstruct._task.task import Task

# A member's part in a flow takes as long as this many cells of another rule's table.
_CELLS_PER_MEMBER = 30


class MonroeTask(Task):
    """`seats` go to candidates of `clones`, who join the members `fixed`.

    The districts have all voters, since empty and full ballots count towards their size.
    """

    def __init__(
        self, clones: Clones, seats: int, districts: Districts, fixed: frozenset[int] = frozenset()
    ) -> None:
        super().__init__(clones, seats)
        self.districts, self.fixed = districts, fixed

    def value(self, counts: Sequence[int]) -> int:
        return self.districts.score(self.fixed | self.clones.committee(counts))

    @cached_property
    def tabled_winners(self) -> list[frozenset[int]]:
        candidates = sorted(self.clones.committee(self.clones.sizes))
        count = comb(len(candidates), self.seats)
        if (
            count > 1
            and count * self.districts.seats * _CELLS_PER_MEMBER > all_committees.MAX_CELLS
        ):
            return []
        committees = list(map(frozenset, combinations(candidates, self.seats)))
        scores = [self.districts.score(self.fixed | committee) for committee in committees]
        best = max(scores)
        return [each for each, score in zip(committees, scores, strict=True) if score == best]

    def slack(self, counts: Counts) -> Array:
        return np.zeros(self.clones.grid.height, np.int64)

    def restricted(self, include: frozenset[int], exclude: frozenset[int]) -> MonroeTask:
        _, grid, groups = self.clones.remainder(include, exclude)
        clones, seats = Clones(grid, groups, has_repeats=True), self.seats - len(include)
        return MonroeTask(clones, seats, self.districts, self.fixed | include)

    # The score is no sum over ballots, so the structured backends that ask these never take it.

    def values(self, satisfaction: Array) -> Array:
        raise NotImplementedError

    def ballot_values(self, ballot: int, satisfaction: Array) -> Array:
        raise NotImplementedError

    def urgency(self, ballot: int, satisfaction: int) -> int:
        raise NotImplementedError
