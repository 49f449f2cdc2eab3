"""The stand-in for the rules that go in rounds."""

import math
import time
from collections.abc import Callable
from functools import cache, partial
from importlib.metadata import version
from operator import itemgetter
from typing import Any

from abcstruct._base.errors import NoBackendError, logger
from abcstruct._integration import report, tracing
from abcstruct._integration.call import Call
from abcstruct._integration.safety_net import LONG_SECONDS
from abcstruct._integration.wrappers import ALGORITHM, Arguments, Plan
from abcstruct._sequential.count import BACKEND, Count
from abcstruct._sequential.rules import SequentialRule, sequential_rule
from abcstruct._sequential.state import Spend
from abcstruct._task.election import whole_number

# Gives the rule id from the one argument that a function has beyond the usual ones, or None for
# a value that is abcvoting's to refuse.
Naming = Callable[[Any], str | None]
_USUAL = ("profile", "committeesize", "algorithm", "resolute", "max_num_of_committees")
_usual = itemgetter(*_USUAL)
_COMPLETIONS = {
    "seqphragmen": "equal-shares",
    "av": "equal-shares-with-av-completion",
    "increment": "equal-shares-with-increment-completion",
}


def by_totals(rule_id: Any) -> str | None:
    return rule_id if rule_id in ("av", "sav") else None


def by_score(prefix: str, scorefct_id: Any) -> str | None:
    is_score = isinstance(scorefct_id, str) and scorefct_id != "phragmen"
    return prefix + scorefct_id if is_score else None


def by_completion(completion: Any) -> str | None:
    if not completion:
        return "equal-shares-without-completion"
    return _COMPLETIONS.get(completion) if isinstance(completion, str) else None


def plan_for_family(parameter: str, naming: Naming, arguments: Arguments) -> Plan | None:
    rule_id = naming(arguments[parameter])
    return None if rule_id is None else plan(rule_id, arguments, 1)


def plan(rule_id: str, arguments: Arguments, further: int = 0) -> Plan | None:
    # Yet another parameter would be one of a later abcvoting, which we do not know.
    if len(arguments) != len(_USUAL) + further or arguments["algorithm"] not in (
        "fastest",
        ALGORITHM,
    ):
        return None
    call, rule = Call(rule_id, *_usual(arguments)), sequential_rule(rule_id)
    if call.algorithm == "fastest" and (rule is None or not call.has_whole_size):
        return None
    call.verify()
    if rule is None:
        raise NoBackendError(
            f"abcstruct does not compute {rule_id!r}. It takes geomX for a number X > 1."
        )
    return partial(_answer, call, rule, whole_number("committeesize", call.committeesize))


def _answer(call: Call, rule: SequentialRule, seats: int) -> list[Any]:
    count, spend = Count(rule, call.profile, seats), _with_notice()
    cuts_late = rule.id.startswith(("eph", "equal-shares")) and _lists_all_before_cutting()
    if call.resolute and not (cuts_late and rule.id in ("eph", _COMPLETIONS["av"])):
        winners = [count.committee(spend)]
    else:
        winners = count.listed(call.limit, spend, cuts_late)
    committees = report.as_committees(winners)
    logger.info("solved by %s", BACKEND)
    if report.is_silent():
        return committees
    if tracing.is_wanted(rule):
        tracing.print_rounds(call, rule)
    else:
        report.announce_rounds(call, count, committees)
    return committees


@cache
def _lists_all_before_cutting() -> bool:
    """Before 2.18, abcvoting keeps other winners of `eph` and of Equal Shares' completions."""
    return tuple(map(int, version("abcvoting").split(".")[:2])) < (2, 18)


def _with_notice() -> Spend:
    notice_at = time.monotonic() + LONG_SECONDS

    def spend(steps: int) -> None:
        nonlocal notice_at
        if time.monotonic() >= notice_at:
            notice_at = math.inf
            logger.warning(
                "abcstruct is still counting after %d s. You can wait, press Ctrl-C, ask for one "
                "winner with resolute=True, or set a limit with "
                "abcstruct.solve(..., time_limit=...).",
                LONG_SECONDS,
            )

    return spend
