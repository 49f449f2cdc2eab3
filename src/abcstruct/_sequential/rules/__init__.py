"""The sequential rules, by abcvoting's ids."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache, partial

from abcstruct._sequential.electorate import Electorate
from abcstruct._sequential.rules import enestroem, equal_shares, thiele
from abcstruct._sequential.rules.consensus import Consensus
from abcstruct._sequential.rules.eph import PluribusHugo
from abcstruct._sequential.rules.greedy_monroe import GreedyMonroe
from abcstruct._sequential.rules.maximin_support import MaximinSupport
from abcstruct._sequential.rules.phragmen import Phragmen
from abcstruct._sequential.rules.totals import Approval, Satisfaction
from abcstruct._sequential.state import State


@dataclass(frozen=True)
class SequentialRule:
    id: str
    title: str
    start: Callable[[Electorate, int], State]
    # Whether its rounds remove candidates.
    removes: bool = False
    # False if the rule is defined for one way to break ties only.
    has_ties: bool = True
    needs_unit_weights: bool = False


_SHARES = "Equal Shares"
RULES = {
    rule.id: rule
    for rule in [
        SequentialRule("av", "Approval Voting", Approval),
        SequentialRule("sav", "Satisfaction Approval Voting", Satisfaction),
        SequentialRule("seqphragmen", "Sequential Phragmén", Phragmen),
        SequentialRule("equal-shares", _SHARES, equal_shares.ThenPhragmen),
        SequentialRule(
            "equal-shares-with-av-completion",
            f"{_SHARES} with AV completion",
            equal_shares.ThenApprovals,
        ),
        SequentialRule(
            "equal-shares-with-increment-completion",
            f"{_SHARES} with increment completion",
            equal_shares.Incremented,
            has_ties=False,
        ),
        SequentialRule(
            "equal-shares-without-completion",
            f"{_SHARES} without completion",
            equal_shares.EqualShares,
        ),
        SequentialRule("maximin-support", "Maximin Support", MaximinSupport),
        SequentialRule("phragmen-enestroem", "Phragmén-Eneström", enestroem.start),
        SequentialRule("consensus-rule", "Consensus Rule", Consensus),
        SequentialRule("eph", "E Pluribus Hugo", PluribusHugo, removes=True),
        SequentialRule(
            "greedy-monroe", "Greedy Monroe", GreedyMonroe, has_ties=False, needs_unit_weights=True
        ),
    ]
}
ALIASES = {
    "rule-x": "equal-shares",
    "equal-shares-with-seqphragmen-completion": "equal-shares",
    "rule-x-without-phragmen-phase": "equal-shares-without-completion",
    "equal-shares-without-phragmen-phase": "equal-shares-without-completion",
}
# For a message that lists the choices.
RULE_IDS = [*RULES, "seqpav", "seqslav", "seqcc", "seqgeomX", "revseqpav and other revseq..."]


def sequential_rule(rule_id: object) -> SequentialRule | None:
    """The rule with this id, or None if it is no sequential rule."""
    if not isinstance(rule_id, str):
        return None
    return RULES.get(ALIASES.get(rule_id, rule_id)) or _thiele_rule(rule_id)


@lru_cache(maxsize=64)
def _thiele_rule(rule_id: str) -> SequentialRule | None:
    direction, _, method = rule_id.partition("seq")
    if direction not in ("", "rev") or (weights := thiele.weights_of(method)) is None:
        return None
    name = method.upper() if method in ("av", "pav", "slav", "cc") else method
    if direction:
        start = partial(thiele.Reverse, weights)
        return SequentialRule(rule_id, f"Reverse Sequential {name}", start, removes=True)
    return SequentialRule(rule_id, f"Sequential {name}", partial(thiele.Forward, weights))
