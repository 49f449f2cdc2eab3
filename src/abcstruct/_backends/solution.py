"""`Solution`: a backend's answer, from which all winners follow on demand."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import islice
from math import comb

from abcstruct._backends.ties import counting
from abcstruct._backends.ties.listed import ListedTies
from abcstruct._backends.ties.walk import Ties
from abcstruct._base.caching import cached_property
from abcstruct._base.errors import MAX_LISTED as MAX_LISTED
from abcstruct._base.errors import too_many_winners
from abcstruct._task.budget import Budget
from abcstruct._task.clones import Counts
from abcstruct._task.task import Prices, Task

_FIRST_PAGE = 256


@dataclass
class Solution:
    """One winner of the task, as `counts`. `ties` may search, within the budget it is given."""

    task: Task
    counts: Counts
    ties: Callable[[Budget], Ties]
    prices: Callable[[], Prices | None] = lambda: None
    domain: str | None = None
    # Whether finding the lexicographically first winner may take another search.
    ties_are_hard: bool = False
    # Whether every winner has these counts.
    is_sole: bool = False
    # Every winner in lexicographic order, if the backend has come upon them anyway.
    all_winners: list[frozenset[int]] | None = None

    @classmethod
    def among(cls, task: Task, listed: list[Counts]) -> Solution:
        """The solution whose winners have these counts."""
        return cls(task, listed[0], lambda budget: ListedTies(task.clones, listed, task.slack))

    @classmethod
    def of_all(cls, task: Task, winners: list[frozenset[int]]) -> Solution:
        """The solution with these winners, which are in lexicographic order."""

        def ties(budget: Budget) -> Ties:
            kinds = dict.fromkeys(map(tuple, map(task.clones.counts, winners)))
            return ListedTies(task.clones, list(map(list, kinds)), task.slack)

        return cls(task, task.clones.counts(winners[0]), ties, all_winners=winners)

    @cached_property
    def some_winner(self) -> frozenset[int]:
        return self.task.clones.committee(self.counts)

    def first(self, budget: Budget) -> frozenset[int]:
        """The lexicographically first winner."""
        return self.some_winner if self.is_sole else next(self.committees(budget))

    def committees(self, budget: Budget) -> Iterator[frozenset[int]]:
        """All winners in lexicographic order, with the whole budget for each."""
        if self._tabled:
            yield from self._tabled
            return
        for committee in _renewing(budget, self.ties(budget), 1):
            yield committee
            # What the caller does between two winners is not the search's time.
            budget.restart_clock()

    def listed(self, budget: Budget, limit: int | None) -> list[frozenset[int]]:
        """The first `limit` winners, or all; refuses early if they are more than `MAX_LISTED`."""
        if self._tabled:
            return self._tabled[:limit]
        ties = self.ties(budget)
        committees = _renewing(budget, ties, limit or _FIRST_PAGE)
        listed: list[frozenset[int]] = []
        if min(comb(sum(ties.clones.sizes), ties.seats), limit or MAX_LISTED + 1) <= MAX_LISTED:
            return list(islice(committees, limit))
        known = counting.count_at_least(ties, ties.counts, MAX_LISTED)
        while known <= MAX_LISTED:
            wanted = min(max(100, 4 * known), MAX_LISTED + 1)
            listed += islice(committees, wanted - len(listed))
            if len(listed) < wanted:
                return listed
            # The count saw only a corner of the winners, so try again from another.
            latest = ties.clones.counts(listed[-1])
            known = max(wanted, counting.count_at_least(ties, latest, MAX_LISTED))
        raise too_many_winners()

    def certain_and_possible(self, budget: Budget) -> tuple[frozenset[int], frozenset[int]]:
        if self._tabled:
            return frozenset.intersection(*self._tabled), frozenset.union(*self._tabled)
        return self.ties(budget).certain_and_possible()

    @cached_property
    def _tabled(self) -> list[frozenset[int]]:
        """All winners if they are known without a walk; otherwise empty."""
        winners = self.all_winners or self.task.tabled_winners
        if winners and self.some_winner not in winners:
            raise RuntimeError("the committee that the backend found is not optimal")
        return winners


def _renewing(budget: Budget, ties: Ties, expected: int) -> Iterator[frozenset[int]]:
    for committee in ties.committees(expected):
        yield committee
        budget.renew()
