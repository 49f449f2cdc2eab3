"""The goal of a Monroe score."""

from __future__ import annotations

import numpy as np

from abcstruct._backends.search.field import Field
from abcstruct._backends.search.monroe.prices import VoterPrices
from abcstruct._backends.search.nodes import Nodes, rows_within_limit
from abcstruct._backends.search.tree import Goal
from abcstruct._base.arrays import Array
from abcstruct._base.caching import cached_property
from abcstruct._task.budget import Budget
from abcstruct._task.monroe import MonroeTask


class MonroeGoal(Goal):
    """Wants a score of at least `wanted`. Flows are charged to `budget`, once there is one."""

    def __init__(
        self, task: MonroeTask, field: Field, wanted: int = 0, budget: Budget | None = None
    ) -> None:
        self.field, self.wanted, self.budget = field, wanted, budget
        self.districts, self.fixed = task.districts, sorted(task.fixed)
        self._candidates = field.members.tolist()
        self.support = np.array([self._reach([c]).bit_count() for c in self._candidates])
        # No score is higher: the voters who approve anyone, and the room in the largest districts.
        self.ceiling = min(
            self._reach(self.fixed + self._candidates).bit_count(),
            self._room(
                self.fixed + field.members[self.support.argsort()[-field.seats :]].tolist()
            ),
        )

    @cached_property
    def _prices(self) -> VoterPrices:
        return VoterPrices(self.districts, self.field, self.fixed)

    @property
    def batch_size(self) -> int:  # type: ignore[override]
        return self._prices.batch_size

    def score(self, committee: Array) -> int:
        self._charge(1)
        return self.districts.score(self._members(committee))

    def scores(self, committees: Array) -> Array:
        """The score of each committee that meets the goal, and 0 or its score for the others."""
        self._charge(len(committees) // 10)
        return np.array([self.score(c) if self._may_meet(c) else 0 for c in committees])

    def with_one_more(self, members: Array) -> Array:
        """For each candidate, a score that these members do not exceed together with them."""
        districts = self.districts
        self._charge(1 + len(self._candidates) // (10 * districts.seats))
        score, taken = districts.assignment(self._members(members))
        bounds: Array = score + self.gains(taken)
        return bounds

    def gains(self, taken: int) -> Array:
        """How many of the other voters each candidate's district could get."""
        districts, free = self.districts, ~taken
        counts = [(districts.supporters(c) & free).bit_count() for c in self._candidates]
        gains: Array = np.minimum(counts, districts.quota + bool(districts.larger))
        return gains

    def examine(self, nodes: Nodes, budget: Budget, may_fan_out: bool) -> tuple[Nodes, Nodes]:
        is_last = (self.field.seats_left(nodes) == 1) & may_fan_out
        is_last &= is_last.cumsum() * self.field.size <= rows_within_limit(self.field.size)
        children = [self._completed(nodes.part(place)) for place in np.argwhere(is_last)]
        if (nodes := nodes.where(~is_last)).size:
            nodes = self._prices.narrowed(nodes, self.wanted, budget)
        return nodes, Nodes.joined(children) if children else nodes.part(slice(0))

    def _completed(self, node: Nodes) -> Nodes:
        """For a node with one seat left: each of its committees that may meet the goal."""
        bounds = self.with_one_more(node.lower[0])
        added = (node.open[0] & (bounds >= self.wanted)).nonzero()[0][::-1]
        committees = np.tile(node.lower, (len(added), 1))
        committees[np.arange(len(added)), added] = True
        return Nodes.cold(committees, committees.copy(), np.minimum(bounds[added], node.bound))

    def appeal(self, nodes: Nodes, shares: Array) -> Array:
        appeal: Array = np.sqrt(self.support + 1) * (shares + 0.001) * (1.2 - shares)
        return appeal

    def are_met(self, committees: Array) -> Array:
        are_met: Array = self.scores(committees) >= self.wanted
        return are_met

    def exchanges(self, committee: Array) -> Array:
        places = np.arange(len(committee))
        bounds = [self.with_one_more(committee & (places != out)) for out in places[committee]]
        keeps: Array = (np.array(bounds) >= self.wanted) & ~committee
        return keeps

    def _members(self, committee: Array) -> list[int]:
        members: list[int] = self.field.members[committee].tolist()
        return self.fixed + members

    def _may_meet(self, committee: Array) -> bool:
        return self._reach(self._members(committee)).bit_count() >= self.wanted

    def _reach(self, members: list[int]) -> int:
        voters = 0
        for member in members:
            voters |= self.districts.supporters(member)
        return voters

    def _room(self, members: list[int]) -> int:
        quota, larger = self.districts.quota, self.districts.larger
        sizes = [self.districts.supporters(member).bit_count() for member in members]
        return sum(min(size, quota) for size in sizes) + min(larger, sum(s > quota for s in sizes))

    def _charge(self, flows: int) -> None:
        if self.budget is not None:
            seats, voters = self.districts.seats, self.districts.num_voters
            self.budget.spend(flows * (1 + seats * seats // 200) * (1 + voters // 3_000))
