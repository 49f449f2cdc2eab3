"""From the options for solving to a rule and an outcome."""

import re
from argparse import Namespace
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from abcstruct._backends.solution import MAX_LISTED
from abcstruct._base.errors import BudgetExceededError, TooManyWinnersError
from abcstruct._base.text import number_text
from abcstruct._cli.inputs import blaming_the_call
from abcstruct._election.rules import Thiele, as_rule
from abcstruct._files.contents import Contents
from abcstruct._plugins.registry import registry
from abcstruct._solving.outcome import Outcome
from abcstruct._solving.solve import solve
from abcstruct._task.budget import DEFAULT_BUDGET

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


def outcome_of(election: Contents, size: int, options: Namespace) -> Outcome:
    if not 1 <= size <= len(election.names):
        raise ValueError(
            f"{size:,} seats cannot be filled from {len(election.names):,} candidates."
        )
    budget = getattr(options, "budget", DEFAULT_BUDGET)
    return solve(election.matrix(), size, rule_of(options), backend=options.backend, budget=budget)


def score_text(score: Any) -> str:
    if isinstance(score, tuple):
        return f"({', '.join(map(score_text, score))})"
    return number_text(score)


@contextmanager
def in_command_line_terms() -> Iterator[None]:
    """Rewords the errors whose advice is for Python callers."""
    try:
        yield
    except TooManyWinnersError:
        raise ValueError(
            f"More than {MAX_LISTED:,} committees are tied. Leave out --all to see the first, "
            "and who is in all or some of them."
        ) from None
    except BudgetExceededError as error:
        bound = "" if error.bound is None else f", and none can beat {score_text(error.bound)}"
        raise ValueError(
            "The search ran out of steps. The best committee found scores "
            f"{score_text(error.score)}{bound}. Raise --budget, or give --budget none."
        ) from None


def winner_of(outcome: Outcome) -> frozenset[int]:
    """The first winner, or any proved one if the budget does not reach to the first."""
    try:
        return outcome.committee
    except BudgetExceededError as error:
        # The search for ties starts from a proved winner.
        return error.committee
