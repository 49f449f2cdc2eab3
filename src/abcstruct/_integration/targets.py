"""The table of abcvoting's functions that the plugin replaces, each with its stand-in."""

from functools import partial
from typing import NamedTuple

from abcstruct._integration import optimal, properties, sequential
from abcstruct._integration.wrappers import StandIn

_RULES, _CHECKS = "abcvoting.abcrules", "abcvoting.properties"
# Functions that compute several rules in rounds, with the parameter that says which.
_FAMILIES: list[tuple[str, str, sequential.Naming]] = [
    ("compute_separable_rule", "rule_id", sequential.by_totals),
    ("compute_seq_thiele_method", "scorefct_id", partial(sequential.by_score, "seq")),
    ("compute_revseq_thiele_method", "scorefct_id", partial(sequential.by_score, "revseq")),
    ("compute_equal_shares", "completion", sequential.by_completion),
]


class Target(NamedTuple):
    module: str
    name: str
    stand_in: StandIn
    # Whether abcvoting offers an integer-program solver for it.
    has_solver: bool


TARGETS = [
    # `compute_pav`, `compute_slav` and `compute_cc` call this one, with the rule id.
    Target(_RULES, "compute_thiele_method", partial(optimal.plan, None), True),
    *(
        Target(_RULES, f"compute_{rule_id}", partial(optimal.plan, rule_id), True)
        for rule_id in ("lexcc", "adams", "minimaxav", "lexminimaxav", "monroe")
    ),
    *(
        Target(_RULES, name, partial(sequential.plan_for_family, parameter, naming), False)
        for name, parameter, naming in _FAMILIES
    ),
    *(
        Target(_RULES, f"compute_{name}", partial(sequential.plan, name.replace("_", "-")), False)
        for name in ("seqphragmen", "phragmen_enestroem", "consensus_rule", "eph", "greedy_monroe")
    ),
    Target(_RULES, "compute_maximin_support", partial(sequential.plan, "maximin-support"), True),
    *(
        Target(_CHECKS, function, partial(properties.plan, name), name not in ("jr", "ejr+"))
        for name, function in properties.FUNCTIONS.items()
    ),
    Target(_CHECKS, "full_analysis", properties.plan_analysis, False),
]
