"""`minimax-rows`: Minimax AV on any profile, by closing in on the distance from both sides.

A distance gives each ballot a number of members that it needs. The search asks for a committee
that is closer than the best one. On the side it refutes smaller distances, which is far easier,
so that a search that reaches its limit can say how far off it may be.
"""

from __future__ import annotations

import numpy as np

from abcstruct._backends.search.covering import Covering, by_tree
from abcstruct._backends.search.field import Field
from abcstruct._backends.search.needs_goal import NeedsGoal
from abcstruct._backends.search.nodes import Nodes
from abcstruct._backends.search.ties import SearchedTies
from abcstruct._backends.search.turns import GaveUp, Method, Side, answer_of, in_turns
from abcstruct._backends.solution import Solution
from abcstruct._backends.ties.walk import Ties
from abcstruct._base.arrays import Array
from abcstruct._base.errors import logger
from abcstruct._task.budget import Budget, Standing
from abcstruct._task.problem import Problem, election_of
from abcstruct._task.task import MinimaxTask

# The turns of the refutations, which begin after about 1,000 steps; see `Side`.
_FROM_BELOW = (-30, 0.12, 0.8)


def solve(problem: Problem) -> Solution:
    election = election_of(problem)
    task, budget = election.task, election.budget
    assert isinstance(task, MinimaxTask)
    if task.tabled_winners:
        return Solution.of_all(task, task.tabled_winners)
    gap = _Gap(task, budget)

    def standing() -> Standing:
        return election.standing(gap.field.committee(gap.best), -gap.counted_least())

    budget.standing = standing
    while gap.least < gap.distance:
        answer_of(in_turns(budget, gap.from_above(), Side(gap.from_below(), *_FROM_BELOW)))
    best, distance = gap.field.committee(gap.best), gap.distance

    def ties(budget: Budget) -> Ties:
        budget.standing = lambda: election.standing(best, -distance)
        goal = NeedsGoal.merged(task.clones, task.seats, task.needs(distance))
        clones, field = goal.field.clones, goal.field
        winner, root = field.flags(clones.counts(best)), Nodes.whole(field.size)
        return SearchedTies(
            goal, root, winner, lambda counts: clones.satisfaction(counts) - goal.needs, budget
        )

    return Solution(task, task.clones.counts(best), ties, ties_are_hard=True)


class _Gap:
    """The committee `best` has this `distance`, and none has less than `least`."""

    def __init__(self, task: MinimaxTask, budget: Budget) -> None:
        self._task, self._budget = task, budget
        self.field, self.least = Field(task.clones, task.seats), task.distances.start
        # The first committee is of those whom most of the longest ballots approve.
        support = self._support(task.lengths >= task.lengths.max(initial=0) * 0.7)
        first = np.zeros(self.field.size, bool)
        first[(-support).argsort(kind="stable")[: task.seats]] = True
        self._take(first)

    def from_above(self) -> Method[None]:
        covering = Covering(self.field, self.best, self._budget)
        while self.least < self.distance:
            closer = yield from covering.serve(self._task.needs(self.distance - 1))
            if closer is None:
                self.least = self.distance
            else:
                self._take(closer)

    def from_below(self) -> Method[None]:
        """Halves the gap, until only the question from above is left or is outdated."""
        self.least = self.counted_least()
        while self.least < self.distance - 1:
            asked = (self.least + self.distance - 2) // 2
            closer = yield from by_tree(self.field, self._task.needs(asked), self._budget)
            if closer is None:
                logger.debug("minimax-rows: no committee has distance %d", asked)
                self.least = asked + 1
            elif asked < self.distance:
                self._take(closer)
                return
            yield
        raise GaveUp

    def counted_least(self) -> int:
        """`least`, or more by counting: the members must supply all approvals that are needed."""
        for distance in range(self.distance - 1, self.least - 1, -1):
            needs = self._task.needs(distance)
            if np.sort(self._support(needs > 0))[-self._task.seats :].sum() < needs.clip(0).sum():
                return distance + 1
        return self.least

    def _support(self, is_counted: Array) -> Array:
        return self.field.columns.count_in_rows(is_counted.nonzero()[0])

    def _take(self, committee: Array) -> None:
        held = self.field.ballots.count_in_rows(committee.nonzero()[0])
        self.best, self.distance = committee, -int(self._task.values(held[None])[0])
        logger.debug("minimax-rows: a committee has distance %d", self.distance)
