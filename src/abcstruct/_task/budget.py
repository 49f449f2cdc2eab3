"""Limits on search: steps, which end at the same point on every machine, and seconds."""

from __future__ import annotations

import logging
import math
import time
from collections.abc import Callable
from decimal import Context
from fractions import Fraction
from numbers import Real
from typing import Any, NamedTuple

from abcstruct._base.errors import BudgetExceededError, logger

DEFAULT_BUDGET = 1_000_000
_STEPS_PER_REPORT = 50_000


class Standing(NamedTuple):
    """The best committee found, its score, and a score that none beats, if scores are numbers."""

    committee: frozenset[int]
    score: Any
    bound: Fraction | None


class Budget:
    """One step is about a tenth of a millisecond of work.

    The search that spends it sets `standing`. `watch` is called whenever steps are spent.
    """

    standing: Callable[[], Standing]

    def __init__(
        self,
        limit: int | None,
        seconds: float | None = None,
        watch: Callable[[Budget], None] | None = None,
    ) -> None:
        self.limit, self.seconds, self.watch = limit, seconds, watch
        self.spent = 0
        self.restart_clock()

    @classmethod
    def from_arguments(cls, budget: Any, time_limit: Any) -> Budget:
        """The limits that a user has given to a public function."""
        if budget is not None and not hasattr(budget, "__index__"):
            raise TypeError(f"Parameter `budget` must be an integer, not {budget!r}.")
        if budget is not None and budget < 0:
            raise ValueError(f"The budget must be None or a number of steps, not {budget}.")
        if time_limit is not None and not isinstance(time_limit, Real):
            raise TypeError(
                f"Parameter `time_limit` must be a number of seconds, not {time_limit!r}."
            )
        if time_limit is not None and not float(time_limit) >= 0:
            raise ValueError(
                f"The time limit must be None or a number of seconds, not {time_limit}."
            )
        return cls(budget, None if time_limit is None else float(time_limit))

    def restart_clock(self) -> None:
        self.deadline = math.inf if self.seconds is None else time.monotonic() + self.seconds

    def fresh(self) -> Budget:
        """An unspent budget with the same limits, so that no answer depends on an earlier one."""
        return Budget(self.limit, self.seconds, self.watch)

    def renew(self) -> None:
        """Starts the steps afresh: their limit holds for each winner, not for a whole list."""
        self.spent = 0

    def spend(self, steps: int = 1) -> None:
        """Raises `BudgetExceededError` if the steps or the time are used up."""
        if self.limit is not None and self.spent + steps > self.limit:
            raise self._error(f"budget of {self.limit:,} steps", "budget")
        if time.monotonic() > self.deadline:
            raise self._error(f"time limit of {self.seconds:g} s", "time_limit")
        self.spent += steps
        if self.spent % _STEPS_PER_REPORT < steps and logger.isEnabledFor(logging.INFO):
            logger.info("after %d steps %s", self.spent, self.progress())
        if self.watch:
            self.watch(self)

    def progress(self) -> str:
        _, score, bound = self.standing()
        if score is None:
            return "ties are still being followed"
        return f"the best committee {standing_text(score, bound)}"

    def work(self, products: int, cost: int, length: int, calls: int) -> None:
        """Spends what rows of products of this cost and length, and calls of numpy, come to."""
        self.spend(1 + (products * (cost + 100 * length) + 50_000 * calls) // 4_000_000)

    def _error(self, limit: str, parameter: str) -> BudgetExceededError:
        now = self.standing()
        text = "" if now.bound is None else f" It {standing_text(now.score, now.bound)}."
        return BudgetExceededError(
            f"The search used its {limit} before it had settled the winners. The best committee "
            f"found is {sorted(now.committee)}.{text} Call abcstruct.solve with a larger "
            f"{parameter}, or with {parameter}=None.",
            *now,
        )


def standing_text(score: Any, bound: Fraction | None) -> str:
    """The best score and the bound, for a sentence about the best committee."""
    limit = "" if bound is None else f", and no committee is better than {rounded_text(bound)}"
    return f"scores {rounded_text(score)}{limit}"


def rounded_text(score: Any) -> str:
    """A score in ten digits. Exact ones can have thousands, and be beyond the range of floats."""
    if isinstance(score, tuple):
        return f"({', '.join(map(rounded_text, score))})"
    return str(Context(prec=10).divide(score.numerator, score.denominator))
