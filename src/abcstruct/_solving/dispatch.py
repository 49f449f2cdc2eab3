"""`solve`, and the choice of backend."""

import operator
import warnings
from collections.abc import Callable
from typing import Any, TypeVar

from abcstruct._backends import ShrinkingBackend
from abcstruct._backends.ties.winners import Solution
from abcstruct._base.errors import (
    BudgetExceededError,
    Declined,
    NoBackendError,
    PluginWarning,
    TooManyWinnersError,
    logger,
)
from abcstruct._election.matrix import BallotMatrix, ballots_of
from abcstruct._election.rules import Minimax, Thiele, as_rule
from abcstruct._plugins.hooks import Backend
from abcstruct._plugins.registry import registry
from abcstruct._solving.outcome import Outcome
from abcstruct._solving.third_party import solution_of
from abcstruct._task.budget import Budget
from abcstruct._task.problem import Problem

DEFAULT_BUDGET = 1_000_000

Answer = TypeVar("Answer")


def solve(
    profile: Any,
    committeesize: int,
    rule: str | Thiele | Minimax = "pav",
    *,
    backend: str | None = None,
    budget: int | None = DEFAULT_BUDGET,
) -> Outcome:
    """The winners of an abcvoting `Profile` or a `BallotMatrix`.

    `rule` is an abcvoting rule id, a `Thiele` or a `Minimax`. `backend` is one of
    `backend_names()`; by default the cheapest that applies is chosen. On a profile without
    structure, the search for each answer stops with `BudgetExceededError` after `budget` steps,
    or never if that is None.
    """
    if budget is not None and _whole_number("budget", budget) < 0:
        raise ValueError(f"The budget must be None or a number of steps, not {budget}.")
    problem = make_problem(profile, committeesize, rule, Budget(budget))
    if backend is None:
        return first_answer(problem, _settled)
    named = registry().backend(backend)
    try:
        return _settled(_run(named, problem))
    except Declined as reason:
        others = [other.name for other in _automatic() if isinstance(problem.rule, other.rules)]
        raise NoBackendError(
            f"The backend {backend!r} does not apply: {reason}. Leave out the backend to get the "
            f"first that applies of: {', '.join(others)}."
        ) from None


def make_problem(profile: Any, committeesize: int, rule: object, budget: Budget) -> Problem:
    chosen, size = as_rule(rule), _whole_number("committeesize", committeesize)
    matrix = BallotMatrix.from_profile(profile)
    if not 1 <= size <= matrix.num_cand:
        raise ValueError(
            "Parameter `committeesize` must be a positive integer, smaller or equal to the "
            f"number of candidates ({matrix.num_cand}), not {size}."
        )
    if matrix.num_voters == 0:
        raise ValueError("The profile contains no voters.")
    chosen._check(ballots_of(matrix), size)
    return Problem(matrix, size, chosen, budget)


def first_answer(problem: Problem, read: Callable[[Outcome], Answer]) -> Answer:
    """`read(outcome)` for the first backend that neither declines nor crashes."""
    reasons = []
    exceeded = None
    for backend in _automatic():
        if not isinstance(problem.rule, backend.rules):
            continue
        try:
            return read(_run(backend, problem))
        except TooManyWinnersError:
            raise
        except BudgetExceededError as error:
            exceeded, reason = error, str(error)
        except Declined as declined:
            reason = str(declined)
        except Exception as error:
            reason = f"it crashed ({type(error).__name__}: {error})"
            message = f"The abcstruct backend {backend.name!r} is passed over: {reason}."
            warnings.warn(message, PluginWarning, stacklevel=3)
        logger.debug("%s declines: %s", backend.name, reason)
        reasons.append(f"{backend.name}: {reason}")
    raise exceeded or NoBackendError("No backend applies. " + "; ".join(reasons) + ".")


def _automatic() -> list[Backend]:
    return [backend for backend in registry().backends.values() if backend.automatic]


def _run(backend: Backend, problem: Problem) -> Outcome:
    if not isinstance(problem.rule, backend.rules):
        raise Declined("it does not take this rule")
    if backend.domain is not None and not isinstance(backend, ShrinkingBackend):
        witness = registry().domain(backend.domain).detect(problem.matrix)
        if witness is None:
            raise Declined(f"the profile is not {backend.domain}")
        problem = problem._with_witness(witness)
    solution = backend.solve(problem)
    if not isinstance(solution, Solution):
        solution = solution_of(problem._task, solution)
    logger.info("solved by %s", backend.name)
    return Outcome(problem, backend, solution)


def _settled(outcome: Outcome) -> Outcome:
    """Finds the first winner now, so that a fault shows while another backend can step in."""
    if not outcome._solution.ties_are_hard:
        _ = outcome.committee
    return outcome


def _whole_number(name: str, value: Any) -> int:
    try:
        return operator.index(value)
    except TypeError:
        raise TypeError(f"Parameter `{name}` must be an integer, not {value!r}.") from None
