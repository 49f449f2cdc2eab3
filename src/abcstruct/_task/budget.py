"""A limit on search, counted in steps so that it ends at the same point on every machine."""

from decimal import Context
from fractions import Fraction
from typing import Any, NamedTuple

from abcstruct._base.errors import BudgetExceededError


class OutOfSteps(Exception):
    """The budget is spent. The backend that searched turns this into a public error."""


class Standing(NamedTuple):
    """The best committee found, its score, and a score that none beats, if scores are numbers."""

    committee: frozenset[int]
    score: Any
    bound: Fraction | None


class Budget:
    """One step is about one pass over the distinct ballots that are still in question."""

    def __init__(self, limit: int | None) -> None:
        self.limit = limit
        self.spent = 0

    def fresh(self) -> "Budget":
        """An unspent budget with the same limit, so that no answer depends on an earlier one."""
        return Budget(self.limit)

    def spend(self, steps: int = 1) -> None:
        if not self.allows(steps):
            raise OutOfSteps
        self.spent += steps

    def allows(self, steps: int) -> bool:
        return self.limit is None or self.spent + steps <= self.limit

    def renew(self) -> None:
        """Starts afresh: the limit holds for each answer, not for a whole list of them."""
        self.spent = 0

    def error(self, now: Standing) -> BudgetExceededError:
        text = "" if now.bound is None else f" It {standing_text(now.score, now.bound)}."
        return BudgetExceededError(
            f"The search used its budget of {self.limit:,} steps before it had settled the "
            f"winners. The best committee found is {sorted(now.committee)}.{text} "
            "Call abcstruct.solve with a larger budget, or with budget=None.",
            *now,
        )


def standing_text(score: Fraction, bound: Fraction) -> str:
    """Exact scores can have thousands of digits, and can be beyond the range of floats."""
    short = Context(prec=10)
    shown = [short.divide(number.numerator, number.denominator) for number in (score, bound)]
    return "scores {}, and no committee is better than {}".format(*shown)
