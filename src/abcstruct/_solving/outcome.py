"""`Outcome`: the score, the winners and their ties, the same for every backend."""

from __future__ import annotations

from collections.abc import Iterator
from fractions import Fraction
from functools import cached_property
from itertools import islice
from math import comb
from typing import Any

from abcstruct._backends.ties import counting
from abcstruct._backends.ties.winners import Solution, Winners
from abcstruct._base.bits import members
from abcstruct._base.errors import TooManyWinnersError
from abcstruct._election.rules import Additive, LexMinimax, Thiele
from abcstruct._plugins.hooks import Backend
from abcstruct._solving.proof import Proof
from abcstruct._task.problem import Problem

MAX_LISTED = 1_000_000


class Outcome:
    """The result of `solve`. Whatever is not needed for one winner is computed on demand."""

    def __init__(self, _problem: Problem, _backend: Backend, _solution: Solution) -> None:
        self._problem, self._backend, self._solution = _problem, _backend, _solution

    @property
    def backend(self) -> str:
        """The name of the backend that solved the election."""
        return self._backend.name

    @property
    def domain(self) -> str | None:
        """The domain that the backend relied on; None for one that takes any profile."""
        return self._backend.domain

    @cached_property
    def score(self) -> Any:
        """The winners' exact score: a Fraction, or a tuple for a lexicographic rule."""
        return self._problem.score(self._some_winner)

    @cached_property
    def committee(self) -> frozenset[int]:
        """The lexicographically first winner."""
        return self._some_winner if self._solution.is_sole else next(self.committees())

    def committees(self) -> Iterator[frozenset[int]]:
        """Every winner, lazily, in lexicographic order of the sorted members."""
        for committee in self._table or self._winners.committees():
            self._problem._budget.renew()
            yield committee

    def list_committees(self, limit: int | None = None) -> list[frozenset[int]]:
        """The first `limit` winners, or all. Refuses early a list of more than 1,000,000."""
        if limit is not None and limit < 1:
            raise ValueError(f"The limit must be None or at least 1, not {limit}.")
        committees = self.committees()
        if self._table or (limit is not None and limit <= MAX_LISTED):
            return list(islice(committees, limit))
        if comb(sum(self._winners.core.sizes), self._winners.seats) <= MAX_LISTED:
            return list(committees)
        winners, listed = self._winners, list[frozenset[int]]()
        known = counting.count_at_least(winners, winners.counts, MAX_LISTED)
        while known <= MAX_LISTED:
            wanted = min(max(100, 4 * known), MAX_LISTED + 1)
            listed += islice(committees, wanted - len(listed))
            if len(listed) < wanted:
                return listed
            # The count saw only a corner of the winners, so try again from another.
            latest = winners.core.counts(listed[-1])
            known = max(wanted, counting.count_at_least(winners, latest, MAX_LISTED))
        raise TooManyWinnersError(
            f"There are more than {MAX_LISTED:,} winning committees. Ask for one with "
            "resolute=True or for some with max_num_of_committees, or go through them "
            "lazily with abcstruct.solve(...) and Outcome.committees()."
        )

    @property
    def certain(self) -> frozenset[int]:
        """The candidates in every winning committee."""
        return self._certain_and_possible[0]

    @property
    def possible(self) -> frozenset[int]:
        """The candidates in some winning committee."""
        return self._certain_and_possible[1]

    @cached_property
    def proof(self) -> Proof | None:
        """Exact prices that prove `committee` optimal, where there are any."""
        problem, rule = self._problem, self._problem.rule
        if not isinstance(rule, Additive) or isinstance(rule, LexMinimax):
            return None
        found = self._solution.prices()
        if found is None:
            return None
        matrix, size, form = problem.matrix, problem.committeesize, problem._form
        ballots = [frozenset(members(ballot)) for ballot in matrix.ballots]
        prices = dict.fromkeys(ballots, Fraction(0))
        unit = found.scale * form.denominator
        for row, total in zip(problem._ballots.tolist(), found.totals.tolist(), strict=True):
            prices[ballots[row]] = Fraction(total, unit * matrix.weights[row])
        support = {
            ballot: Fraction(weight, matrix.denominator)
            for ballot, weight in zip(ballots, matrix.weights, strict=True)
        }
        if not isinstance(rule, Thiele):
            rule = Thiele([Fraction(worth, form.denominator) for worth in form.worths])
        return Proof(self.committee, size, matrix.num_cand, rule.weights(size), support, prices)

    @cached_property
    def _some_winner(self) -> frozenset[int]:
        return self._problem._task.core.committee(self._solution.counts)

    @cached_property
    def _winners(self) -> Winners:
        return self._solution.winners()

    @cached_property
    def _table(self) -> list[frozenset[int]]:
        """All winners if they come from a table of committees; otherwise empty."""
        winners = self._solution.all_winners or self._problem._task.tabled_winners
        if winners and self._some_winner not in winners:
            raise RuntimeError("the committee that the backend found is not optimal")
        return winners

    @cached_property
    def _certain_and_possible(self) -> tuple[frozenset[int], frozenset[int]]:
        if self._table:
            return frozenset.intersection(*self._table), frozenset.union(*self._table)
        self._problem._budget.renew()
        return self._winners.certain_and_possible()

    def __repr__(self) -> str:
        return f"<Outcome: score {self.score}, by {self.backend}>"
