"""`minimax-rows`: Minimax AV on any profile, lowering the distance until no committee can.

A distance gives each ballot a number of members that it needs, so each is a `NeedsGoal`.
"""

from __future__ import annotations

from abcstruct._backends.search.covering import serve_all
from abcstruct._backends.search.field import Field
from abcstruct._backends.search.needs_goal import NeedsGoal
from abcstruct._backends.search.nodes import Nodes
from abcstruct._backends.search.ties import SearchedTies
from abcstruct._backends.solution import Solution
from abcstruct._backends.ties.walk import Ties
from abcstruct._base.errors import logger
from abcstruct._task.budget import Budget
from abcstruct._task.clones import Clones, filled
from abcstruct._task.problem import Problem, election_of
from abcstruct._task.task import MinimaxTask


def solve(problem: Problem) -> Solution:
    election = election_of(problem)
    task = election.task
    assert isinstance(task, MinimaxTask)
    if task.tabled_winners:
        return Solution.of_all(task, task.tabled_winners)
    best = _by_support(task)
    election.budget.standing = lambda: election.standing(best, -_least_distance(task, distance))
    while (distance := -election.value(best)) > task.distances.start:
        logger.debug("minimax-rows: a committee has distance %d", distance)
        goal = _goal(task, distance - 1)
        field = goal.field
        closer = serve_all(goal, field.flags(field.clones.counts(best)), election.budget)
        if closer is None:
            break
        best = field.committee(closer)

    def ties(budget: Budget) -> Ties:
        budget.standing = lambda: election.standing(best, -distance)
        goal = _goal(task, distance)
        clones, field = goal.field.clones, goal.field
        winner, root = field.flags(clones.counts(best)), Nodes.whole(field.size)
        return SearchedTies(
            goal, root, winner, lambda counts: clones.satisfaction(counts) - goal.needs, budget
        )

    return Solution(task, task.clones.counts(best), ties, ties_are_hard=True)


def _by_support(task: MinimaxTask) -> frozenset[int]:
    """A first committee: those whom most of the longest ballots approve."""
    clones = task.clones
    longest = (task.lengths >= task.lengths.max(initial=0) * 0.7).nonzero()[0]
    order = (-clones.grid.transposed.count_in_rows(longest)).argsort(kind="stable")
    return clones.committee(filled([0] * len(order), clones.sizes, task.seats, order.tolist()))


def _goal(task: MinimaxTask, distance: int) -> NeedsGoal:
    """The goal of this distance. Candidates whom only content ballots tell apart are clones."""
    needs = task.needs(distance)
    needy = (needs > 0).nonzero()[0]
    clones = Clones(task.clones.grid.take_rows(needy), task.clones.groups)
    return NeedsGoal(Field(clones, task.seats), needs[needy])


def _least_distance(task: MinimaxTask, reached: int) -> int:
    """A bound by counting: the members must supply as many approvals as the ballots need."""
    for distance in range(reached - 1, task.distances.start - 1, -1):
        needs = task.needs(distance)
        needy = (needs > 0).nonzero()[0]
        supply = task.clones.grid.transposed.count_in_rows(needy).repeat(task.clones.sizes)
        if sum(sorted(supply.tolist())[-task.seats :]) < needs[needy].sum():
            return distance + 1
    return task.distances.start
