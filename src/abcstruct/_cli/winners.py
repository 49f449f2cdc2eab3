"""From the options for solving to a rule, and from an outcome to what is shown."""

import re
from argparse import Namespace
from typing import Any

from abcstruct._base.errors import BudgetExceededError
from abcstruct._base.text import number_text
from abcstruct._cli.inputs import blaming_the_call
from abcstruct._election.rules import Thiele, as_rule
from abcstruct._plugins.registry import registry
from abcstruct._solving.outcome import Outcome

# Building 1e999999999 as a fraction would take hours.
_HUGE_EXPONENT = re.compile(r"[eE][+-]?0*[1-9][\d_]{3}")


def check_solving(options: Namespace) -> None:
    with blaming_the_call():
        as_rule(rule_of(options))
        if options.backend is not None:
            registry().backend(options.backend)


def rule_name(options: Namespace) -> str:
    if options.weights is not None:
        return f"Thiele({','.join(_weights(options))})"
    return "pav" if options.rule is None else str(options.rule).lower()


def _weights(options: Namespace) -> list[str]:
    return str(options.weights).replace(",", " ").split()


def rule_of(options: Namespace) -> Thiele | str:
    if _HUGE_EXPONENT.search(rule_name(options)):
        raise ValueError("an exponent in the rule or its weights must be below 1,000")
    return rule_name(options) if options.weights is None else Thiele(_weights(options))


def score_text(score: Any) -> str:
    if isinstance(score, tuple):
        return f"({', '.join(map(score_text, score))})"
    return number_text(score)


def winner_of(outcome: Outcome) -> frozenset[int]:
    """The first winner, or any proved one if the budget does not reach to the first."""
    try:
        return outcome.committee
    except BudgetExceededError as error:
        # The search for ties starts from a proved winner.
        return error.committee
