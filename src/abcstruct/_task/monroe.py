"""`MonroeTask`: a committee's value is its Monroe score."""

from __future__ import annotations

from collections.abc import Sequence
from math import comb

import numpy as np

from abcstruct._base.arrays import Array
from abcstruct._base.caching import cached_property
from abcstruct._election.districts import Districts
from abcstruct._task import all_committees
from abcstruct._task.clones import Clones, Counts
from abcstruct._task.task import Task

# A table of all subsets is quickest up to this many for each cell of another rule's table, and
# for each committee.
_SUBSETS_PER_CELL, _SUBSETS_PER_FLOW = 14, 500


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

    def value_given(self, counts: Sequence[int], satisfaction: Array) -> int:
        return self.value(counts)

    @cached_property
    def tabled_winners(self) -> list[frozenset[int]]:
        candidates = sorted(self.clones.committee(self.clones.sizes))
        count, subsets = (
            comb(len(candidates), self.seats),
            2 ** (len(candidates) + len(self.fixed)),
        )
        if count == 1:
            return [frozenset(candidates)]
        if subsets > min(_SUBSETS_PER_CELL * all_committees.MAX_CELLS, _SUBSETS_PER_FLOW * count):
            return []
        # The fixed members are the highest bits, so their supersets come last.
        scores = self.districts.all_scores([*candidates, *self.fixed])[-(2 ** len(candidates)) :]
        masks = np.flatnonzero(np.bitwise_count(np.arange(len(scores))) == self.seats)
        best = masks[scores[masks] == scores[masks].max()]
        places = (best[:, None] >> np.arange(len(candidates)) & 1).nonzero()[1]
        winners = np.array(candidates)[places].reshape(len(best), -1).tolist()
        return list(map(frozenset, sorted(winners)))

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
