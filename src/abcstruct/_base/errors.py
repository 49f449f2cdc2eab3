"""The package's exceptions and warnings, and its logger."""

import logging
from collections.abc import Iterable
from fractions import Fraction
from typing import Any

logger = logging.getLogger("abcstruct")


class Declined(Exception):
    """Raised by a backend that does not take an election. The message says why."""


class NoBackendError(ValueError):
    """No backend answers this election. The message gives the reason of each."""


class BudgetExceededError(NoBackendError):
    """The search ran out of steps before it had proved a winner.

    `committee` is the best one found, which need not be a winner, and `score` is its score.
    No committee scores better than `bound`, which is None for the lexicographic rules.
    """

    def __init__(
        self, message: str, committee: frozenset[int], score: Any, bound: Fraction | None
    ) -> None:
        super().__init__(message)
        self.committee, self.score, self.bound = committee, score, bound

    def __reduce__(self) -> tuple[type, tuple[Any, ...]]:
        return type(self), (str(self), self.committee, self.score, self.bound)


class TooManyWinnersError(ValueError):
    """A list of winning committees was asked for that is too long to build."""


class PluginWarning(UserWarning):
    """A plugin failed to load, or a backend or detector crashed, and was passed over."""


def unknown(kind: str, name: object, choices: Iterable[str]) -> ValueError:
    return ValueError(f"Unknown {kind} {name!r}. The choices are: {', '.join(choices)}.")
