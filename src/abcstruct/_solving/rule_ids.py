"""From what a user gives as a rule to one of the two families."""

from abcstruct._base.errors import unknown
from abcstruct._election.rules import OWN_RULE, SCORED_IDS, Rule, scored_rule
from abcstruct._sequential.rules import RULE_IDS, SequentialRule, sequential_rule


def any_rule(rule: object) -> Rule | SequentialRule:
    """Approval Voting is in both families, and is taken with its score."""
    found = scored_rule(rule) or sequential_rule(rule)
    if found is None:
        raise unknown("rule", rule, [*dict.fromkeys([*SCORED_IDS, *RULE_IDS]), OWN_RULE])
    return found


def with_score(rule: object, lacks: str) -> Rule:
    """The rule, unless it goes in rounds and so `lacks` what is asked for."""
    found = any_rule(rule)
    if isinstance(found, SequentialRule):
        raise ValueError(f"The rule {found.id!r} goes in rounds and has no score, so {lacks}.")
    return found
