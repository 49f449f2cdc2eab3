"""From what a backend returns to a `Solution`."""

import operator
from collections.abc import Callable, Iterable

from abcstruct._backends.solution import Solution
from abcstruct._backends.structured import intervals
from abcstruct._backends.ties.walk import AskedTies
from abcstruct._task.clones import Counts
from abcstruct._task.election import Election

Best = Callable[[frozenset[int], frozenset[int]], Iterable[int]]


def as_solution(best: Best | Solution, election: Election, domain: str | None) -> Solution:
    """The solution behind `best(include, exclude)`. One that is whole already passes as it is."""
    if isinstance(best, Solution):
        return best
    task, seats, everyone = election.task, election.seats, range(election.ballots.num_cand)
    clones = task.clones

    def ask(lower: Counts, upper: Counts) -> Counts:
        include, allowed = (election.whole(clones.committee(side)) for side in (lower, upper))
        exclude = frozenset(everyone) - allowed
        committee = frozenset(map(operator.index, best(include, exclude)))
        if len(committee) != seats or not include <= committee <= allowed:
            raise RuntimeError(
                f"asked for {seats} candidates with {sorted(include)} and without "
                f"{sorted(exclude)}, the backend returned {sorted(committee)}"
            )
        return clones.counts(committee)

    counts = ask([0] * len(clones.sizes), clones.sizes)
    optimum = task.value(counts)

    def find(near: Counts, lower: Counts, upper: Counts) -> Counts | None:
        found = ask(lower, upper)
        value = task.value(found)
        if value > optimum:
            raise RuntimeError("the committee that the backend found first is not optimal")
        return found if value == optimum else None

    return Solution(
        task,
        counts,
        lambda budget: AskedTies(task, counts, find),
        lambda: intervals.exact_prices(task, counts),
        domain,
    )
