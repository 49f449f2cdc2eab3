"""Margins: how much worse the best committee is that decides one candidate the other way.

Cheap steps that serve all candidates at once come first. Each finds rivals, which limit a margin
from above, and bounds, which limit it from below. Only where the two differ is the election
solved again, with the candidate and all that the bounds have fixed.
"""

from __future__ import annotations

from contextlib import suppress
from fractions import Fraction
from threading import Lock
from typing import NamedTuple

from abcstruct._backends.solution import Solution
from abcstruct._base.errors import BudgetExceededError, logger
from abcstruct._solving.dispatch import first_answer
from abcstruct._solving.margins.rivals import Rivals
from abcstruct._solving.margins.steps import step_for
from abcstruct._task.budget import Budget, Standing, rounded_text
from abcstruct._task.election import Election


class Margin(NamedTuple):
    """The margin is from `least` to `most`. `rival` is `most` behind, and scores `score`."""

    least: Fraction
    most: Fraction
    rival: frozenset[int]
    score: Fraction

    @property
    def is_exact(self) -> bool:
        return self.least == self.most


class Margins:
    """The margins against one winner of an election whose scores are single numbers."""

    def __init__(self, election: Election, solution: Solution, winner: frozenset[int]) -> None:
        unit = election.scoring.score_per_unit(election.ballots, election.depth)
        assert unit is not None
        self.winner, self._election, self._unit = winner, election, unit
        self._score: Fraction = election.score(winner)
        self._rivals = Rivals(election.task, winner - election.fixed)
        self._step = step_for(self._rivals, solution)
        self._lock = Lock()

    def of(self, candidate: int) -> Fraction | None:
        """The exact margin. Raises `BudgetExceededError` with what is known."""
        try:
            self._settle(candidate, self._election.budget.fresh())
        except BudgetExceededError:
            known = self._known(candidate)
            assert known is not None
            if known.is_exact:
                return known.most
            raise BudgetExceededError(
                f"The search reached its limit before it had settled the margin of candidate "
                f"{candidate}, which is from {rounded_text(known.least)} to "
                f"{rounded_text(known.most)}. The best committee found that decides it the other "
                f"way is {sorted(known.rival)}. Call abcstruct.solve with a larger budget or "
                "time_limit.",
                known.rival,
                known.score,
                self._score_behind(known.least),
            ) from None
        margin = self._known(candidate)
        return margin and margin.most

    def all(self) -> list[Margin | None]:
        """What one budget shows of each margin. None where no committee decides otherwise."""
        everyone = range(self._election.ballots.num_cand)
        self._settle_all(sorted(everyone, key=lambda candidate: candidate not in self.winner))
        return list(map(self._known, everyone))

    def nearest(self) -> Margin | None:
        """The best committee other than the winner, which must lack one of its members."""
        self._settle_all(members := sorted(self.winner), only_nearest=True)
        known = list(filter(None, map(self._known, members)))
        if not known:
            return None
        best = min(known, key=lambda margin: (margin.most, sorted(margin.rival)))
        return best._replace(least=min(margin.least for margin in known))

    def _settle_all(self, candidates: list[int], only_nearest: bool = False) -> None:
        rivals, budget = self._rivals, self._election.budget.fresh()
        groups = list(dict.fromkeys(g for g in map(rivals.group_of, candidates) if g is not None))
        with self._lock, suppress(BudgetExceededError):
            for group in groups:
                self._bound(group, budget)
            for group in sorted(groups, key=rivals.most):
                if not only_nearest or rivals.least[group] < min(map(rivals.most, groups)):
                    self._solve(group, budget)

    def _settle(self, candidate: int, budget: Budget) -> None:
        if (group := self._rivals.group_of(candidate)) is not None:
            with self._lock:
                self._bound(group, budget)
                self._solve(group, budget)

    def _bound(self, group: int, budget: Budget) -> None:
        if not self._rivals.is_settled(group):
            self._heed(budget)
            self._step(group, budget)

    def _solve(self, group: int, budget: Budget) -> None:
        rivals = self._rivals
        if rivals.is_settled(group):
            return
        self._heed(budget)
        logger.debug("a margin takes a solve of its own")
        election = self._election.constrained(*rivals.constraints(group))
        election.budget, election.wants_ties = budget, False
        try:
            best = first_answer(election, lambda name, found: election.whole(found.some_winner))
        except BudgetExceededError as error:
            rivals.note(rivals.task.clones.counts(error.committee))
            if error.bound is not None:
                # The bound leaves out only committees that are worse than the rival known.
                behind = int((self._score - error.bound) / self._unit)
                rivals.raise_least(group, min(behind, rivals.most(group)))
            raise
        rivals.note(rivals.task.clones.counts(best))
        rivals.settle(group)

    def _heed(self, budget: Budget) -> None:
        """Minds the clock and the live line. Only a search spends steps."""
        budget.standing = lambda: Standing(self.winner, self._score, self._score)
        budget.spend(0)

    def _known(self, candidate: int) -> Margin | None:
        rivals, size = self._rivals, abs(self._unit)
        if (group := rivals.group_of(candidate)) is None:
            return None
        most, rival = size * rivals.most(group), self._election.whole(rivals.rival(candidate))
        return Margin(size * rivals.least[group], most, rival, self._score_behind(most))

    def _score_behind(self, margin: Fraction) -> Fraction:
        return self._score - margin if self._unit > 0 else self._score + margin
