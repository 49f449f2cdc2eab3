"""`minimax-rows`: Minimax AV on any profile, lowering the distance until no committee can."""

from abcstruct._backends.search.needs import serve_all
from abcstruct._backends.solution import Solution
from abcstruct._backends.ties.ranges import Ranges, RangeTies
from abcstruct._base.errors import logger
from abcstruct._task.budget import Budget, OutOfSteps
from abcstruct._task.clones import Counts, filled
from abcstruct._task.election import Election
from abcstruct._task.problem import Problem, election_of
from abcstruct._task.task import MinimaxTask


def solve(problem: Problem) -> Solution:
    election = election_of(problem)
    task = election.task
    assert isinstance(task, MinimaxTask)
    clones, nobody = task.clones, [0] * len(task.clones.sizes)
    if listed := task.tabled_winners:
        counts = clones.counts(listed[0])
    else:
        counts = filled(nobody, clones.sizes, task.seats)
        election.budget.standing = lambda: election.standing(
            clones.committee(counts), -_least_distance(task, distance)
        )
        while (distance := -task.value(counts)) > task.distances.start:
            logger.debug("minimax-rows: a committee has distance %d", distance)
            try:
                needs = task.needs(distance - 1)
                closer = serve_all(clones, needs, counts, nobody, clones.sizes, election.budget)
            except OutOfSteps:
                raise election.budget.error() from None
            if closer is None:
                break
            counts = closer
    return Solution(
        task,
        counts,
        lambda budget: _Winners(election, task, counts, budget),
        ties_are_hard=not listed,
    )


def _least_distance(task: MinimaxTask, reached: int) -> int:
    """A bound by counting: the members must supply as many approvals as the ballots need."""
    for distance in range(reached - 1, task.distances.start - 1, -1):
        needs = task.needs(distance)
        needy = (needs > 0).nonzero()[0]
        supply = task.clones.grid.transposed.count_in_rows(needy).repeat(task.clones.sizes)
        if sum(sorted(supply.tolist())[-task.seats :]) < needs[needy].sum():
            return distance + 1
    return task.distances.start


class _Winners(RangeTies):
    def __init__(
        self, election: Election, task: MinimaxTask, winner: Counts, budget: Budget
    ) -> None:
        super().__init__(Ranges.of_distance(task, winner))
        self._budget = budget
        budget.standing = lambda: election.standing(
            task.clones.committee(winner), task.value(winner)
        )

    def move(self, counts: Counts, group: int, lower: Counts, upper: Counts) -> Counts | None:
        if not sum(lower) <= self.seats <= sum(upper):
            return None
        try:
            return serve_all(self.clones, self.low, counts, lower, upper, self._budget)
        except OutOfSteps:
            raise self._budget.error() from None
