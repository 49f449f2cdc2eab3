"""The table of abcvoting's functions that the plugin replaces, each with its stand-in."""

from functools import partial
from typing import NamedTuple

from abcstruct._integration import optimal, properties
from abcstruct._integration.wrappers import StandIn

_RULES, _CHECKS = "abcvoting.abcrules", "abcvoting.properties"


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
        for rule_id in ("lexcc", "adams", "minimaxav", "lexminimaxav")
    ),
    *(
        Target(_CHECKS, function, partial(properties.plan, name), name not in ("jr", "ejr+"))
        for name, function in properties.FUNCTIONS.items()
    ),
    Target(_CHECKS, "full_analysis", properties.plan_analysis, False),
]
