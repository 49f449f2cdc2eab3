"""From a plugin's `best(include, exclude)` to a full solution."""

import operator
from collections.abc import Callable, Iterable

from abcstruct._backends.structured import intervals
from abcstruct._backends.ties.winners import SearchedWinners, Solution
from abcstruct._task.clones import Counts
from abcstruct._task.task import Task

Best = Callable[[frozenset[int], frozenset[int]], Iterable[int]]


def solution_of(task: Task, best: Best) -> Solution:
    core = task.core
    everyone = core.committee(core.sizes)

    def ask(lower: Counts, upper: Counts) -> Counts:
        include, allowed = core.committee(lower), core.committee(upper)
        committee = frozenset(map(operator.index, best(include, everyone - allowed)))
        if len(committee) != task.seats or not include <= committee <= allowed:
            raise RuntimeError(
                f"asked for {task.seats} candidates with {sorted(include)} and without "
                f"{sorted(everyone - allowed)}, the backend returned {sorted(committee)}"
            )
        return core.counts(committee)

    counts = ask([0] * len(core.sizes), core.sizes)
    optimum = task.value(counts)

    def find(near: Counts, lower: Counts, upper: Counts) -> Counts | None:
        found = ask(lower, upper)
        value = task.value(found)
        if value > optimum:
            raise RuntimeError("the committee that the backend found first is not optimal")
        return found if value == optimum else None

    return Solution(
        counts,
        lambda: SearchedWinners(frozenset(), task, counts, find),
        lambda: intervals.exact_prices(task, counts),
    )
