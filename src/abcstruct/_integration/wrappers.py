"""What stands in for abcvoting's `compute_*` functions while the plugin is on."""

import functools
import inspect
import operator
from collections.abc import Callable
from dataclasses import dataclass
from types import ModuleType
from typing import Any

from abcstruct._backends.solution import Solution
from abcstruct._base.errors import BudgetExceededError, NoBackendError, logger
from abcstruct._election.rules import as_rule
from abcstruct._integration import report, switch
from abcstruct._solving.dispatch import DEFAULT_BUDGET, first_answer
from abcstruct._task.budget import Budget
from abcstruct._task.election import Election

ALGORITHM = "abcstruct"

# `compute_pav`, `compute_slav` and `compute_cc` call the first of these, with the rule id.
_RULE_OF_FUNCTION = {
    "compute_thiele_method": None,
    "compute_lexcc": "lexcc",
    "compute_adams": "adams",
    "compute_minimaxav": "minimaxav",
    "compute_lexminimaxav": "lexminimaxav",
}
_GUROBI_SIZE_LIMIT_EXCEEDED = 10010

Compute = Callable[..., Any]

_patches: dict[str, tuple[Compute, Compute]] = {}


def wrap_all(abcrules: ModuleType) -> None:
    for name, rule_id in _RULE_OF_FUNCTION.items():
        original = getattr(abcrules, name)
        _patches[name] = original, _wrapped(original, rule_id)
        setattr(abcrules, name, _patches[name][1])


def unwrap_all(abcrules: ModuleType) -> None:
    for name, (original, wrapper) in _patches.items():
        # Someone else's later patch stays; our wrapper beneath it passes calls through.
        if getattr(abcrules, name) is wrapper:
            setattr(abcrules, name, original)


@dataclass
class _Call:
    """The arguments of one call, under abcvoting's names."""

    scorefct_id: Any
    profile: Any
    committeesize: Any
    algorithm: Any
    resolute: Any
    max_num_of_committees: Any
    lexicographic_tiebreaking: Any = False

    def verify(self) -> None:
        """Raises what abcvoting raises for these arguments."""
        from abcvoting.abcrules import Rule

        rule = Rule(self.scorefct_id)
        rule.verify_compute_parameters(
            self.profile,
            self.committeesize,
            rule.algorithms[0],
            self.resolute,
            self.max_num_of_committees,
        )

    def answer(self, election: Election) -> list[Any]:
        from abcvoting.misc import CandidateSet, sorted_committees

        backend, winners = first_answer(election, functools.partial(self._read, election.budget))
        # Sorting turns each committee into text, even a single one.
        committees = sorted_committees(winners) if len(winners) > 1 else [CandidateSet(*winners)]
        report.announce(self.scorefct_id, self.profile, committees, self.resolute, backend)
        return committees

    def _read(
        self, budget: Budget, backend: str, solution: Solution
    ) -> tuple[str, list[frozenset[int]]]:
        if not self.resolute:
            return backend, solution.listed(budget.fresh(), self.max_num_of_committees)
        # abcvoting's default breaks lexminimaxav's ties lexicographically even when not asked.
        needs_first = self.lexicographic_tiebreaking or self.scorefct_id == "lexminimaxav"
        any_will_do = solution.ties_are_hard and not needs_first
        return backend, [solution.some_winner if any_will_do else solution.first(budget.fresh())]


def _wrapped(original: Compute, rule_id: str | None) -> Compute:
    signature = inspect.signature(original)

    @functools.lru_cache
    def defaults_for(num_args: int, *keywords: str) -> dict[str, Any]:
        """The arguments that a call of this shape leaves out; cached, as binding is slow."""
        given = signature.bind(*range(num_args), **dict.fromkeys(keywords)).arguments
        rest = [parameter for name, parameter in signature.parameters.items() if name not in given]
        return {"scorefct_id": rule_id} | {parameter.name: parameter.default for parameter in rest}

    @functools.wraps(original)
    def wrapper(*args: Any, **kwargs: Any) -> Any:
        def pass_on() -> Any:
            return original(*args, **kwargs)

        if not switch.is_installed():
            return pass_on()
        try:
            named = dict(zip(signature.parameters, args, strict=False), **kwargs)
            call = _Call(**(defaults_for(len(args), *kwargs) | named))
        except TypeError:
            # A wrong call, or a parameter of a later abcvoting that we do not know.
            return pass_on()
        if call.algorithm not in ("fastest", ALGORITHM):
            return pass_on()
        is_ours = rule_id is not None or _is_thiele_rule(call.scorefct_id)
        if call.algorithm == ALGORITHM:
            return _ours_only(call, is_ours)
        return _ours_first(call, pass_on) if is_ours and _is_whole(call) else pass_on()

    return wrapper


def _is_thiele_rule(rule_id: object) -> bool:
    if not str(rule_id).startswith("geom"):
        return rule_id in ("pav", "slav", "cc")
    try:
        as_rule(rule_id)
    except ValueError:
        return False
    return True


def _is_whole(call: _Call) -> bool:
    try:
        operator.index(call.committeesize)
    except TypeError:
        return False
    return True


def _ours_only(call: _Call, is_ours: bool) -> list[Any]:
    call.verify()
    if not is_ours:
        raise NoBackendError(
            f"abcstruct does not compute {call.scorefct_id!r} as a Thiele method. "
            "The choices are: pav, slav, cc, geomX for a number X > 1."
        )
    budget = Budget(DEFAULT_BUDGET)
    return call.answer(Election(call.profile, call.committeesize, call.scorefct_id, budget))


def _ours_first(call: _Call, pass_on: Callable[[], Any]) -> Any:
    call.verify()
    budget = Budget(automatic_budget(len(call.profile)))
    election = Election(call.profile, call.committeesize, call.scorefct_id, budget)
    try:
        return call.answer(election)
    except NoBackendError as reasons:
        logger.info("handing over to abcvoting: %s", reasons)
        can_go_on = isinstance(reasons, BudgetExceededError)
    try:
        return pass_on()
    except Exception as error:
        if not (can_go_on and _is_size_refusal(error)):
            raise
    logger.info("the model is too large for abcvoting's solver; searching on without a budget")
    budget.limit = None
    return call.answer(election)


def automatic_budget(num_voters: int) -> int:
    """The steps to try before abcvoting, whose model costs it time for every voter."""
    return 100 + num_voters


def _is_size_refusal(error: Exception) -> bool:
    return (
        type(error).__name__ == "GurobiError"
        and getattr(error, "errno", None) == _GUROBI_SIZE_LIMIT_EXCEEDED
    )
