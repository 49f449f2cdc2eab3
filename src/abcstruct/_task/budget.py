"""A limit on search, counted in steps so that it ends at the same point on every machine."""

from collections.abc import Callable
from decimal import Context
from fractions import Fraction
from typing import Any, NamedTuple

from abcstruct._base.errors import BudgetExceededError

DEFAULT_BUDGET = 1_000_000


class OutOfSteps(Exception):
    """The budget is spent. The backend that searched turns this into a public error."""


class Standing(NamedTuple):
    """The best committee found, its score, and a score that none beats, if scores are numbers."""

    committee: frozenset[int]
    score: Any
    bound: Fraction | None


class Budget:
    """One step is about one pass over the distinct ballots that are still in question.

    The search that spends it sets `standing`. `watch` is called whenever steps are spent.
    """

    standing: Callable[[], Standing]

    def __init__(self, limit: int | None, watch: "Callable[[Budget], None] | None" = None) -> None:
        self.limit, self.watch = limit, watch
        self.spent = 0

    def fresh(self) -> "Budget":
        """An unspent budget with the same limit, so that no answer depends on an earlier one."""
        return Budget(self.limit, self.watch)

    def spend(self, steps: int = 1) -> None:
        if not self.allows(steps):
            raise OutOfSteps
        self.spent += steps
        if self.watch:
            self.watch(self)

    def allows(self, steps: int) -> bool:
        return self.limit is None or self.spent + steps <= self.limit

    def renew(self) -> None:
        """Starts afresh: the limit holds for each answer, not for a whole list of them."""
        self.spent = 0

    def error(self) -> BudgetExceededError:
        now = self.standing()
        text = "" if now.bound is None else f" It {standing_text(now.score, now.bound)}."
        return BudgetExceededError(
            f"The search used its budget of {self.limit:,} steps before it had settled the "
            f"winners. The best committee found is {sorted(now.committee)}.{text} "
            "Call abcstruct.solve with a larger budget, or with budget=None.",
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
