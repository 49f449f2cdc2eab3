"""Monroe's ties, which are often countless: many committees serve every voter."""

from __future__ import annotations

from dataclasses import dataclass
from math import comb

import numpy as np

from abcstruct._backends.search.monroe import multitude
from abcstruct._backends.search.monroe.goal import MonroeGoal
from abcstruct._backends.search.monroe.swaps import improved
from abcstruct._backends.search.nodes import Nodes
from abcstruct._backends.search.ties import SearchedTies
from abcstruct._backends.solution import Solution
from abcstruct._backends.ties.listed import Slack
from abcstruct._base.arrays import Array
from abcstruct._base.errors import MAX_LISTED, too_many_winners
from abcstruct._task.budget import Budget
from abcstruct._task.clones import Counts

# With this many winners, samples are asked whether there are too many.
_MANY = 200


class MonroeTies(SearchedTies):
    def __init__(self, goal: MonroeGoal, winner: Array, slack: Slack, budget: Budget) -> None:
        super().__init__(goal, Nodes.whole(goal.field.size), winner, slack, budget)
        self.goal = goal

    def move(self, counts: Counts, group: int, lower: Counts, upper: Counts) -> Counts | None:
        """Swaps mostly find another winner sooner than the search."""
        goal, field = self.goal, self.goal.field
        node = Nodes.cold(field.flags(lower)[None], field.flags(upper)[None])
        if node.lower.sum() <= field.seats <= node.upper.sum():
            start = field.rounded(node, field.flags(counts)[None].astype(float))[0]
            for committee, score in improved(goal, start, node.open[0]):
                if score >= goal.wanted:
                    return field.counts(committee)
        return super().move(counts, group, lower, upper)


@dataclass
class MonroeSolution(Solution):
    def listed(self, budget: Budget, limit: int | None) -> list[frozenset[int]]:
        committees = comb(sum(self.task.clones.sizes), self.task.seats)
        if min(committees, limit or committees) > MAX_LISTED:
            if len(first := super().listed(budget, _MANY)) < _MANY:
                return first
            ties = self.ties(budget)
            assert isinstance(ties, MonroeTies)
            field = ties.goal.field
            winners = np.array([field.flags(field.clones.counts(each)) for each in first])
            if multitude.exceeds(ties.goal, winners, MAX_LISTED):
                raise too_many_winners()
        return super().listed(budget, limit)
