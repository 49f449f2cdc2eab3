"""The package's exceptions and warnings, and its logger."""

import logging
from collections.abc import Iterable
from fractions import Fraction
from typing import Any

logger = logging.getLogger("abcstruct")

MAX_LISTED = 1_000_000


class Declined(Exception):
    """Raised by a backend that does not take an election. The message says why.

    Examples
    --------
    >>> def solve(problem):
    ...     raise abcstruct.Declined("it takes only single seats")
    >>> backend = abcstruct.Backend("choosy", solve, rules=(abcstruct.Thiele,))
    """


class NoBackendError(ValueError):
    """No backend answers this election. The message gives the reason of each.

    Examples
    --------
    >>> cycle = abcstruct.BallotMatrix.from_ballots(3, [{0, 1}, {1, 2}, {0, 2}])
    >>> try:
    ...     abcstruct.solve(cycle, 2, backend="ci-cut")
    ... except abcstruct.NoBackendError as error:
    ...     print(error)
    The backend 'ci-cut' does not apply: the profile is not CI. ...
    """


class BudgetExceededError(NoBackendError):
    """The search ran out of steps or time before it had proved a winner.

    `committee` is the best one found, which need not be a winner, and `score` is its score.
    No committee scores better than `bound`, which is None for the lexicographic rules. Raised by
    a question about ties, it has a proved winner.

    Examples
    --------
    >>> ballots = [{c, (c + 1) % 40, (c + 7) % 40} for c in range(40)]
    >>> try:
    ...     abcstruct.solve(abcstruct.BallotMatrix.from_ballots(40, ballots), 13, budget=0)
    ... except abcstruct.BudgetExceededError as error:
    ...     len(error.committee), error.score < error.bound
    (13, True)
    """

    def __init__(
        self, message: str, committee: frozenset[int], score: Any, bound: Fraction | None
    ) -> None:
        super().__init__(message)
        self.committee, self.score, self.bound = committee, score, bound

    def __reduce__(self) -> tuple[type, tuple[Any, ...]]:
        return type(self), (str(self), self.committee, self.score, self.bound)


class TooManyWinnersError(ValueError):
    """A list of winning committees was asked for that is too long to build.

    Examples
    --------
    >>> outcome = abcstruct.solve(abcstruct.BallotMatrix.from_ballots(60, [range(50)]), 10)
    >>> try:
    ...     outcome.list_committees()
    ... except abcstruct.TooManyWinnersError:
    ...     len(outcome.list_committees(5))
    5
    """


class PluginWarning(UserWarning):
    """A plugin failed to load, or a backend or detector crashed, and was passed over.

    Examples
    --------
    To make such faults raise:

    >>> import warnings
    >>> with warnings.catch_warnings():
    ...     warnings.simplefilter("error", abcstruct.PluginWarning)
    ...     outcome = abcstruct.solve(abcstruct.BallotMatrix.from_ballots(2, [{1}]), 1)
    """


def unknown(kind: str, name: object, choices: Iterable[str]) -> ValueError:
    return ValueError(f"Unknown {kind} {name!r}. The choices are: {', '.join(choices)}.")


def too_many_winners() -> TooManyWinnersError:
    return TooManyWinnersError(
        f"There are more than {MAX_LISTED:,} winning committees. Ask for one with "
        "resolute=True or for some with max_num_of_committees, or go through them "
        "lazily with abcstruct.solve(...) and Outcome.committees()."
    )
