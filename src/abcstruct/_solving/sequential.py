"""The `Outcome` of a rule that goes in rounds."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from itertools import islice
from typing import Any

from abcstruct._base.caching import cached_property
from abcstruct._base.errors import MAX_LISTED, BudgetExceededError, logger
from abcstruct._election.matrix import BallotMatrix
from abcstruct._sequential.count import BACKEND, Count
from abcstruct._sequential.rules import SequentialRule, sequential_rule
from abcstruct._solving.outcome import Outcome, Round
from abcstruct._task.budget import Budget, Standing


class SequentialOutcome(Outcome):
    """The count always ends, so only the time limit holds for it. Ties spend steps too."""

    def __init__(
        self, rule: SequentialRule, matrix: BallotMatrix, seats: int, budget: Budget
    ) -> None:
        self._count, self._matrix, self._budget = Count(rule, matrix, seats), matrix, budget

    @property
    def backend(self) -> str:
        return BACKEND

    @property
    def domain(self) -> None:
        return None

    @cached_property
    def score(self) -> None:
        return None

    @cached_property
    def proof(self) -> None:
        return None

    @cached_property
    def committee(self) -> frozenset[int]:
        with self._limits(frozenset(), "ended the count") as budget:
            committee = self._count.committee(lambda steps: budget.spend(0))
        logger.info("solved by %s", BACKEND)
        return committee

    @cached_property
    def rounds(self) -> tuple[Round, ...]:
        with self._limits(self.committee, "listed the rounds") as budget:
            steps = self._count.rounds(lambda steps: budget.spend(0))
        removes = self._count.rule.removes
        return tuple(
            Round(s.candidate, s.value, s.tied, s.measure, removes, s.is_exact) for s in steps
        )

    def committees(self) -> Iterator[frozenset[int]]:
        with self._limits(self.committee) as budget:
            for committee in self._count.committees(budget.spend):
                yield committee
                budget.renew()
                budget.restart_clock()

    def _listed(self, limit: int | None) -> list[frozenset[int]]:
        with self._limits(self.committee) as budget:
            if limit is not None and limit <= MAX_LISTED:
                winners = []
                for committee in islice(self._count.committees(budget.spend), limit):
                    winners.append(committee)
                    budget.renew()
                return winners
            # This refuses too many far sooner than the walk in order would.
            count = len(self._count.listed(None, budget.spend))
        return self._listed(count)

    @cached_property
    def _certain_and_possible(self) -> tuple[frozenset[int], frozenset[int]]:
        with self._limits(self.committee) as budget:
            return self._count.certain_and_possible(budget.spend)

    @property
    def _some_winner(self) -> frozenset[int]:
        return self.committee

    @contextmanager
    def _limits(self, winner: frozenset[int], aim: str = "followed all ties") -> Iterator[Budget]:
        budget = self._budget.fresh()
        budget.standing = lambda: Standing(winner, None, None)
        try:
            yield budget
        except BudgetExceededError:
            raise BudgetExceededError(
                f"{self._count.rule.title} reached its limit before it had {aim}. Call "
                "abcstruct.solve with a larger budget or time_limit, or with None.",
                *budget.standing(),
            ) from None

    def __reduce__(self) -> tuple[Any, ...]:
        count, budget = self._count, self._budget
        record = count.rule.id, self._matrix, count.seats, budget.limit, budget.seconds
        return _restored, record, self._answers_known()

    def __repr__(self) -> str:
        return f"<Outcome: {sorted(self.committee)}, by {self._count.rule.id}>"


def _restored(
    rule_id: str, matrix: BallotMatrix, seats: int, steps: int | None, seconds: float | None
) -> SequentialOutcome:
    rule = sequential_rule(rule_id)
    assert rule is not None
    return SequentialOutcome(rule, matrix, seats, Budget(steps, seconds))
