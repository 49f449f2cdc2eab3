"""`minimax-rows`: Minimax AV on any profile, lowering the distance until no committee can."""

from fractions import Fraction
from typing import NoReturn

from abcstruct._backends.search.needs import serve_all
from abcstruct._backends.ties.face import Face, FaceWinners
from abcstruct._backends.ties.winners import Solution
from abcstruct._base.errors import logger
from abcstruct._task.budget import OutOfSteps
from abcstruct._task.clones import Counts, filled
from abcstruct._task.problem import Problem
from abcstruct._task.task import MinimaxTask


def solve(problem: Problem) -> Solution:
    task = problem._task
    assert isinstance(task, MinimaxTask)
    core, nobody = task.core, [0] * len(task.core.sizes)
    if listed := task.tabled_winners:
        counts = core.counts(listed[0])
    else:
        counts = filled(nobody, core.sizes, task.seats)
        while (distance := -task.value(counts)) > task.distances.start:
            logger.debug("minimax-rows: a committee has distance %d", distance)
            try:
                needs = task.needs(distance - 1)
                closer = serve_all(core, needs, counts, nobody, core.sizes, problem._budget)
            except OutOfSteps:
                _give_up(problem, counts, _least_distance(task, distance))
            if closer is None:
                break
            counts = closer
    return Solution(counts, lambda: _Winners(problem, task, counts), ties_are_hard=not listed)


def _least_distance(task: MinimaxTask, reached: int) -> int:
    """A bound by counting: the members must supply as many approvals as the ballots need."""
    for distance in range(reached - 1, task.distances.start - 1, -1):
        needs = task.needs(distance)
        needy = (needs > 0).nonzero()[0]
        supply = task.core.grid.transposed.count_in_rows(needy).repeat(task.core.sizes)
        if sum(sorted(supply.tolist())[-task.seats :]) < needs[needy].sum():
            return distance + 1
    return task.distances.start


def _give_up(problem: Problem, counts: Counts, bound: int) -> NoReturn:
    best = problem._task.core.committee(counts)
    raise problem._budget.error(best, problem.score(best), Fraction(bound)) from None


class _Winners(FaceWinners):
    def __init__(self, problem: Problem, task: MinimaxTask, winner: Counts) -> None:
        super().__init__(Face.of_distance(task, winner))
        self._problem, self._winner = problem, winner

    def move(self, counts: Counts, group: int, lower: Counts, upper: Counts) -> Counts | None:
        if not sum(lower) <= self.seats <= sum(upper):
            return None
        try:
            return serve_all(self.core, self.low, counts, lower, upper, self._problem._budget)
        except OutOfSteps:
            _give_up(self._problem, self._winner, -self._problem._task.value(self._winner))
