"""The limits of a check, which has no best committee to report."""

from fractions import Fraction

from abcstruct._base.errors import BudgetExceededError
from abcstruct._task.budget import Budget, Standing, rounded_text


class CheckBudget(Budget):
    """`known` is the interval in which a critical quota lies, if that is what is sought."""

    def __init__(self, limits: Budget | None, title: str, committee: frozenset[int]) -> None:
        limits = limits or Budget(None)
        super().__init__(limits.limit, limits.seconds, limits.watch)
        self._title, self._committee = title, committee
        self.known: tuple[Fraction, Fraction] | None = None

    def progress(self) -> str:
        if self.known is None:
            return f"{self._title} is not settled"
        low, high = map(rounded_text, self.known)
        return f"the critical quota for {self._title} is between {low} and {high}"

    def _error(self, limit: str, parameter: str) -> BudgetExceededError:
        return BudgetExceededError(
            f"The check used its {limit}, and {self.progress()}. Call it with a larger "
            f"{parameter}, or with {parameter}=None.",
            *Standing(self._committee, *(self.known or (None, None))),
        )
