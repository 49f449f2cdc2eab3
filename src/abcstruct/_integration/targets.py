"""The table of abcvoting's functions that the plugin replaces, each with its stand-in."""

from functools import partial
from typing import NamedTuple

from abcstruct._integration import optimal
from abcstruct._integration.wrappers import StandIn

_RULES = "abcvoting.abcrules"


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
]
