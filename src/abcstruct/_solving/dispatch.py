"""The choice of backend."""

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
from abcstruct._plugins.hooks import Backend, takes
from abcstruct._plugins.registry import registry
from abcstruct._solving.answers import as_solution
from abcstruct._task.election import Election
from abcstruct._task.problem import Problem

Answer = TypeVar("Answer")


def named_solution(election: Election, backend: str) -> Solution:
    """The solution by this backend, whose faults reach the caller."""
    try:
        return _run(registry().backend(backend), election)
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
    return [each for each in backends if each.automatic and takes(each, election.rule)]


def _run(backend: Backend, election: Election) -> Solution:
    if not takes(backend, election.rule):
        raise Declined("it does not take this rule")
    witness = None
    if backend.domain is not None:
        witness = registry().domain(backend.domain).detect(election.matrix)
        if witness is None:
            raise Declined(f"the profile is not {backend.domain}")
    solution = as_solution(backend.solve(Problem(election, witness)), election, backend.domain)
    logger.info("solved by %s", backend.name)
    return solution
