"""`solve`, and the choice of backend."""

import warnings
from collections.abc import Callable
from typing import TypeVar

from abcstruct._backends.solution import Solution
from abcstruct._base.errors import (
    BudgetExceededError,
    Declined,
    NoBackendError,
    PluginWarning,
    TooManyWinnersError,
    logger,
)
from abcstruct._election.matrix import BallotMatrix
from abcstruct._election.profiles import Profile
from abcstruct._election.rules import Minimax, Thiele
from abcstruct._plugins.hooks import Backend
from abcstruct._plugins.registry import registry
from abcstruct._solving.answers import as_solution
from abcstruct._solving.outcome import Outcome
from abcstruct._task.budget import Budget
from abcstruct._task.election import Election, whole_number
from abcstruct._task.problem import Problem

DEFAULT_BUDGET = 1_000_000

Answer = TypeVar("Answer")


def solve(
    profile: Profile | BallotMatrix,
    committeesize: int,
    rule: str | Thiele | Minimax = "pav",
    *,
    backend: str | None = None,
    budget: int | None = DEFAULT_BUDGET,
) -> Outcome:
    """The winning committees of an approval election, exactly and with all ties.

    Where voters or candidates lie on a line or form party lists, this takes about as long as
    reading the ballots. Any other profile gets an exact search.

    Parameters
    ----------
    profile
        An abcvoting `Profile` or a `BallotMatrix`. It is not changed.
    committeesize
        The number of seats, from 1 to the number of candidates.
    rule
        "pav", "slav", "cc", "av", "geomX" for a number X > 1, "lexcc", "adams", "minimaxav",
        "lexminimaxav", a `Thiele` or a `Minimax`.
    backend
        One of `backend_names()`; by default the cheapest that applies.
    budget
        The steps that the search may take for each answer, or None for no limit.

    Returns
    -------
    Outcome
        The `score`, the first winning `committee`, all `committees()`, the `certain` and
        `possible` members, and a `proof`.

    Raises
    ------
    BudgetExceededError
        If the search ran out before it had proved a winner. It has the best committee found.
    NoBackendError
        If the named backend does not take the election.
    TypeError, ValueError
        For a bad rule, weight, committee size or name, or a profile without voters.

    Examples
    --------
    >>> from abcvoting.preferences import Profile
    >>> profile = Profile(4)
    >>> profile.add_voters([{0, 1}, {0, 1}, {0, 1}, {1, 2}, {3}, {3}])
    >>> outcome = abcstruct.solve(profile, 2)
    >>> sorted(outcome.committee), outcome.score
    ([1, 3], Fraction(6, 1))
    """
    if budget is not None and whole_number("budget", budget) < 0:
        raise ValueError(f"The budget must be None or a number of steps, not {budget}.")
    return outcome_of(Election(profile, committeesize, rule, Budget(budget)), backend)


def outcome_of(election: Election, backend: str | None) -> Outcome:
    """The outcome by the named backend, or else by the first that answers."""

    def settled(name: str, solution: Solution) -> Outcome:
        outcome = Outcome(election, name, solution)
        # Finding the first winner now shows a fault while another backend can step in.
        if not solution.ties_are_hard:
            _ = outcome.committee
        return outcome

    if backend is None:
        return first_answer(election, settled)
    try:
        return settled(backend, _run(registry().backend(backend), election))
    except Declined as reason:
        others = ", ".join(other.name for other in _automatic(election))
        raise NoBackendError(
            f"The backend {backend!r} does not apply: {reason}. Leave out the backend to get the "
            f"first that applies of: {others}."
        ) from None


def first_answer(election: Election, read: Callable[[str, Solution], Answer]) -> Answer:
    """`read(name, solution)` for the first backend that neither declines nor crashes."""
    reasons = []
    exceeded = None
    for backend in _automatic(election):
        try:
            return read(backend.name, _run(backend, election))
        except TooManyWinnersError:
            raise
        except BudgetExceededError as error:
            exceeded, reason = error, str(error)
        except Declined as declined:
            reason = str(declined)
        except Exception as error:
            reason = f"it crashed ({type(error).__name__}: {error})"
            message = f"The abcstruct backend {backend.name!r} is passed over: {reason}."
            warnings.warn(message, PluginWarning, stacklevel=4)
        logger.debug("%s declines: %s", backend.name, reason)
        reasons.append(f"{backend.name}: {reason}")
    raise exceeded or NoBackendError("No backend applies. " + "; ".join(reasons) + ".")


def _automatic(election: Election) -> list[Backend]:
    backends = registry().backends.values()
    return [each for each in backends if each.automatic and isinstance(election.rule, each.rules)]


def _run(backend: Backend, election: Election) -> Solution:
    if not isinstance(election.rule, backend.rules):
        raise Declined("it does not take this rule")
    witness = None
    if backend.domain is not None:
        witness = registry().domain(backend.domain).detect(election.matrix)
        if witness is None:
            raise Declined(f"the profile is not {backend.domain}")
    solution = as_solution(
        backend.solve(Problem(election, witness)), election.task, backend.domain
    )
    logger.info("solved by %s", backend.name)
    return solution
