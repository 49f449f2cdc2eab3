"""abcvoting's account of each round, with a number for every voter. It prints that itself."""

import logging
from typing import Any

from abcstruct._base.numbers import exact_number
from abcstruct._integration.call import Call
from abcstruct._integration.report import is_seen
from abcstruct._sequential.rules import SequentialRule

# abcvoting prints little or nothing about their rounds, and its own algorithms would be too slow.
_TOLD_BY_US = ("phragmen-enestroem", "consensus-rule", "eph", "maximin-support")
_WITH_LOADS = ("seqphragmen", "equal-shares", "equal-shares-with-increment-completion")


def is_wanted(rule: SequentialRule) -> bool:
    from abcvoting.output import DETAILS, output

    return is_seen(output, DETAILS, logging.DEBUG) and rule.id not in _TOLD_BY_US


def print_rounds(call: Call, rule: SequentialRule) -> None:
    """Runs abcvoting's exact algorithm for its output."""
    from abcvoting.abcrules import Rule

    theirs = Rule(rule.id)
    theirs.compute(
        _exact_copy(call.profile, call.committeesize, rule.id in _WITH_LOADS),
        call.committeesize,
        algorithm="standard" if "standard" in theirs.algorithms else "standard-fractions",
        resolute=call.resolute,
        max_num_of_committees=call.max_num_of_committees,
    )


def _exact_copy(profile: Any, seats: int, has_loads: bool) -> Any:
    """The profile with fractions for weights, since abcvoting rounds or refuses floats.

    abcvoting takes `seats + 1` for an infinite load. Where a load could reach that, the weights
    are multiplied so that every approved candidate has at least 1.
    """
    from abcvoting.preferences import Profile, Voter

    voters = [(each.approved, exact_number(each.weight)) for each in profile if each.weight]
    approvals: dict[int, Any] = {}
    for approved, weight in voters if has_loads else ():
        for candidate in approved:
            approvals[candidate] = approvals.get(candidate, 0) + weight
    least = min(approvals.values(), default=1)
    unit = least if least * (seats + 1) <= seats else 1
    copy = Profile(profile.num_cand, profile.cand_names)
    for approved, weight in voters or [((), exact_number(1))]:
        copy.add_voter(Voter(approved, weight / unit))
    return copy
