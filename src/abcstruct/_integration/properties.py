"""The stand-ins for abcvoting's checks of properties."""

import logging
import sys
from collections.abc import Sized
from contextvars import ContextVar
from fractions import Fraction
from typing import Any

from abcstruct._axioms.audit import Audit
from abcstruct._axioms.objections import satisfies_jr
from abcstruct._axioms.properties import PROPERTIES
from abcstruct._base.numbers import exact_number
from abcstruct._integration import verdict_output
from abcstruct._integration.report import is_seen
from abcstruct._integration.wrappers import ALGORITHM, Arguments, Plan
from abcstruct._task.budget import DEFAULT_BUDGET, Budget

FUNCTIONS = {
    "pareto": "check_pareto_optimality",
    "jr": "check_JR",
    "pjr": "check_PJR",
    "ejr": "check_EJR",
    "ejr+": "check_EJR_plus",
    "fjr": "check_FJR",
    # `check_stable_priceability` calls this one.
    "priceability": "check_priceability",
    "core": "check_core",
}
_PARAMETERS = {"profile", "committee", "quota", "algorithm", "stable"}
# The audits of the `full_analysis` that is under way. They end with it, as profiles can change.
_shared: ContextVar[list[Audit] | None] = ContextVar("audits", default=None)


def plan(name: str, arguments: Arguments) -> Plan | None:
    algorithm, quota = arguments.get("algorithm", "fastest"), arguments.get("quota")
    if algorithm not in ("fastest", ALGORITHM) or not _PARAMETERS.issuperset(arguments):
        return None
    profile, committee = arguments["profile"], arguments["committee"]
    if not isinstance(committee, Sized):
        committee = tuple(committee)
    members = _members(committee, profile.num_cand)
    exact = None
    if quota is not None:
        try:
            exact = exact_number(quota)
        except (TypeError, ValueError):
            return None
        if exact == 0 and name not in ("jr", "core"):
            raise ZeroDivisionError("The quota must be greater than 0, not 0.")
        if exact <= 0 or isinstance(quota, str):
            # abcvoting has its own answers to these.
            return None
    elif PROPERTIES[name].has_quota:
        if not members:
            raise ZeroDivisionError("The committee is empty, so there is no default quota.")
        if not any(voter.weight for voter in profile):
            return None
    if arguments.get("stable"):
        name = "stable-priceability"
    limits = Budget(DEFAULT_BUDGET) if algorithm == ALGORITHM else None
    return lambda: _answer(name, profile, members, exact, quota, limits)


def plan_analysis(arguments: Arguments) -> Plan | None:
    """abcvoting's own `full_analysis`, during which the checks share what they find."""
    if _shared.get() is not None:
        return None

    def analysis() -> Any:
        committee, token = arguments["committee"], _shared.set([])
        try:
            listed = {} if isinstance(committee, Sized) else {"committee": tuple(committee)}
            return sys.modules["abcvoting.properties"].full_analysis(**arguments | listed)
        finally:
            _shared.reset(token)

    return analysis


def _members(committee: Any, num_cand: int) -> frozenset[int]:
    members = frozenset(committee)
    for member in members:
        if type(member) is not int or not 0 <= member < num_cand:
            break
    else:
        if len(members) == len(committee):
            return members
    from abcvoting.misc import CandidateSet

    return frozenset(map(int, CandidateSet(committee, num_cand=num_cand)))


def _answer(
    name: str,
    profile: Any,
    members: frozenset[int],
    quota: Fraction | None,
    given_quota: Any,
    limits: Budget | None,
) -> bool:
    output = sys.modules["abcvoting.output"].output
    if is_seen(output, logging.INFO, logging.INFO):
        verdict = _audit(profile, members).verdict(name, quota, limits)
        verdict_output.announce(verdict, profile, members, given_quota)
        return verdict.holds
    if name == "jr" and not _shared.get():
        holds = satisfies_jr(profile, members, quota)
        if holds is not None:
            return holds
    return _audit(profile, members).holds(name, quota, limits)


def _audit(profile: Any, members: frozenset[int]) -> Audit:
    if (audits := _shared.get()) is None:
        return Audit(profile, members)
    if not audits or audits[0].profile is not profile or audits[0].committee != members:
        audits[:] = [Audit(profile, members)]
    return audits[0]
