"""`monroe-flow`: Monroe's rule on any profile.

Swaps give a good committee, which often serves every voter who approves anyone. Otherwise the
search asks for one more voter, until no committee has that many.
"""

from __future__ import annotations

import numpy as np

from abcstruct._backends.search.field import Field
from abcstruct._backends.search.monroe.goal import MonroeGoal
from abcstruct._backends.search.monroe.swaps import greedy, improved
from abcstruct._backends.search.monroe.ties import MonroeSolution, MonroeTies
from abcstruct._backends.search.nodes import Nodes
from abcstruct._backends.search.tree import Tree
from abcstruct._backends.solution import Solution
from abcstruct._backends.ties.walk import Ties
from abcstruct._base.arrays import Array
from abcstruct._task.budget import Budget, Standing
from abcstruct._task.monroe import MonroeTask
from abcstruct._task.problem import Problem, election_of


def solve(problem: Problem) -> Solution:
    election = election_of(problem)
    task = election.task
    assert isinstance(task, MonroeTask)
    if task.tabled_winners:
        return Solution.of_all(task, task.tabled_winners)
    field = Field(task.clones, task.seats)
    ascent = _Ascent(MonroeGoal(task, field), election.budget)

    def standing() -> Standing:
        return election.standing(field.committee(ascent.best), ascent.ceiling)

    election.budget.standing = standing
    ascent.run()
    counts = field.counts(ascent.best)

    def ties(budget: Budget) -> Ties:
        budget.standing = standing
        goal = MonroeGoal(task, field, ascent.score, budget)
        return MonroeTies(goal, field.flags(counts), task.slack, budget)

    return MonroeSolution(task, counts, ties, ties_are_hard=True)


class _Ascent(Tree):
    """Keeps the best committee, and raises the goal above it."""

    goal: MonroeGoal

    def __init__(self, goal: MonroeGoal, budget: Budget) -> None:
        super().__init__(goal, Nodes.whole(goal.field.size), budget)
        self._take(*greedy(goal))
        self._swapped = 0

    @property
    def ceiling(self) -> int:
        """No committee scores more."""
        return int(max(self.score, min(self.goal.ceiling, self.bound)))

    def run(self) -> None:
        self.goal.budget = self.budget
        if self.score < self.ceiling:
            self._climb(self.best)
        while self.score < self.ceiling:
            self.step()

    def offer(self, committees: Array) -> Array:
        scores = self.goal.scores(committees)
        if scores.max() > self.score:
            self._climb(committees[scores.argmax()])
        return np.zeros(len(committees), bool)

    def split(self, nodes: Nodes, shares: Array, rounded: Array, are_met: Array) -> None:
        super().split(nodes, shares, rounded, are_met)
        # Swaps from the most promising node get a share of the steps that slowly falls.
        if self._swapped <= (self.budget.spent - self._swapped) ** 0.8:
            before = self.budget.spent
            self._climb(rounded[nodes.bound.argmax()])
            self._swapped += self.budget.spent - before

    def _climb(self, start: Array) -> None:
        for committee, score in improved(self.goal, start):
            if score > self.score:
                self._take(committee, score)

    def _take(self, committee: Array, score: int) -> None:
        self.best, self.score, self.goal.wanted = committee, score, score + 1
