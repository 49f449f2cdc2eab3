"""`Count`: one election under one sequential rule, with its rounds and its winners."""

from __future__ import annotations

import heapq
from collections.abc import Iterable, Iterator
from contextlib import suppress
from fractions import Fraction
from functools import partial
from itertools import islice
from typing import Any

from abcstruct._base.errors import MAX_LISTED, TooManyWinnersError, too_many_winners
from abcstruct._election.matrix import BallotMatrix
from abcstruct._election.profiles import Profile
from abcstruct._sequential import ties
from abcstruct._sequential.electorate import electorate_of
from abcstruct._sequential.order import ends_in_order
from abcstruct._sequential.rules import SequentialRule
from abcstruct._sequential.rules.equal_shares import ByApprovals
from abcstruct._sequential.state import Spend, State, resolute_rounds

# The name of this algorithm, where backends are named.
BACKEND = "rounds"
# With so few, to look for symmetry takes longer than to try the orders.
FEW_ROUNDS, FEW_WINNERS = 6, 40


def unlimited(steps: int) -> None:
    """Spends nothing."""


class Step:
    """One round. `tied` has all who had its value, `candidate` among them."""

    def __init__(self, state: State, cost: Any, tied: list[int]) -> None:
        self.candidate, self.tied, self.measure = tied[0], frozenset(tied), state.measure
        self.value: Fraction | None = state.value(cost)
        self.is_exact = state.has_exact_value(cost)


class Count:
    """The caller has checked that there are voters, and from 1 to `num_cand` seats."""

    def __init__(self, rule: SequentialRule, profile: Profile | BallotMatrix, seats: int) -> None:
        self.rule, self.seats = rule, seats
        # AV reads each ballot once, which is quicker than merging them.
        self._electorate, unit_weights = electorate_of(profile, merges=rule.id != "av")
        if rule.needs_unit_weights and not unit_weights:
            raise ValueError(f"{rule.title} is only defined for unit weights (weight=1)")

    def rounds(self, spend: Spend = unlimited) -> list[Step]:
        """The rounds of the resolute count."""
        return [Step(*each) for each in resolute_rounds(self._start(spend), spend)]

    def committee(self, spend: Spend = unlimited) -> frozenset[int]:
        """The resolute winner."""
        start, taken = self._start(spend), 0
        if choice := start.shortcut(spend):
            return self._committee(choice.first())
        for _, _, tied in resolute_rounds(start, spend):
            taken |= 1 << tied[0]
        return self._committee(taken)

    def committees(self, spend: Spend = unlimited) -> Iterator[frozenset[int]]:
        """The winners of all ways to break ties, lazily and depth first from the resolute one."""
        start = self._start(spend)
        if not (self.rule.has_ties and start.todo):
            return iter([self.committee(spend)])
        return map(self._committee, ends_in_order(start, set(), spend))

    def listed(
        self, limit: int | None = None, spend: Spend = unlimited, cuts_late: bool = False
    ) -> list[frozenset[int]]:
        """All winners, or those that abcvoting's `max_num_of_committees` keeps, in no order.

        With `cuts_late`, they are chosen among all winners of `eph` or of a completion, as in
        older versions. Raises `TooManyWinnersError` for more than `MAX_LISTED`.
        """
        start = self._start(spend)
        if not (self.rule.has_ties and start.todo):
            return [self.committee(spend)]
        if not cuts_late and (choice := start.shortcut(spend)):
            if choice.size == len(choice.pool):
                return [self._committee(choice.first())]
            if (count := min(choice.count(), limit or MAX_LISTED + 1)) > MAX_LISTED:
                raise too_many_winners()
            return list(map(self._committee, islice(choice.ends(), count)))
        if limit is None and start.todo <= FEW_ROUNDS:
            ends = list(islice(ends_in_order(start, set(), spend), FEW_WINNERS))
            if len(ends) < FEW_WINNERS:
                return list(map(self._committee, ends))
        if limit is None or limit > MAX_LISTED:
            return list(map(self._committee, ties.all_ends(start, spend)))
        # abcvoting finds all winners of a reverse rule before it keeps some.
        committees = map(self._committee, _kept(start, limit, spend, start.removes, cuts_late))
        return heapq.nsmallest(limit, committees, key=as_text)

    def number(self, spend: Spend = unlimited) -> int:
        """The number of winners."""
        start = self._start(spend)
        if not (self.rule.has_ties and start.todo):
            return 1
        choice = start.shortcut(spend)
        return choice.count() if choice else ties.number_of_ends(start, spend)

    def certain_and_possible(
        self, spend: Spend = unlimited
    ) -> tuple[frozenset[int], frozenset[int]]:
        """The candidates who are in every winner, and those who are in some."""
        start = self._start(spend)
        if not (self.rule.has_ties and start.todo):
            return (only := self.committee(spend)), only
        always, ever = map(self._committee, ties.always_and_ever_taken(start, spend))
        return (ever, always) if self.rule.removes else (always, ever)

    def _start(self, spend: Spend) -> State:
        """States keep notes, so each question gets its own, and threads can share a count."""
        return self.rule.start(self._electorate, self.seats).opening(spend)

    def _committee(self, taken: int) -> frozenset[int]:
        if self.rule.removes:
            taken ^= (1 << self._electorate.num_cand) - 1
        chosen = []
        while taken:
            chosen.append(last := taken.bit_length() - 1)
            taken ^= 1 << last
        return frozenset(chosen)


def _kept(start: State, limit: int, spend: Spend, lists_all: bool, cuts_late: bool) -> set[int]:
    """There can be more than `limit`, as abcvoting gives each completion that limit anew."""
    if lists_all:
        with suppress(TooManyWinnersError):
            return ties.all_ends(start, spend)
    if isinstance(start, ByApprovals):
        return start.first_ends(limit)
    found: set[int] = set()
    complete = partial(_kept, limit=limit, spend=spend, lists_all=cuts_late, cuts_late=False)
    for _ in ends_in_order(start, found, spend, complete):
        if len(found) >= limit:
            break
    return found


def as_text(committee: Iterable[int]) -> str:
    """What abcvoting sorts committees by."""
    return ", ".join(sorted(map(str, committee))) + "}"
