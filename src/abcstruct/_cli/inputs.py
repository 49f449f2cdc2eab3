"""From the options that several commands share to elections, rules and outcomes."""

import re
from argparse import Namespace
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from typing import Any

from abcstruct._base.errors import BudgetExceededError, TooManyWinnersError, unknown
from abcstruct._base.text import number_text
from abcstruct._cli.arguments import WrongCall
from abcstruct._election.rules import OWN_RULE, WEIGHT_CHOICES, Thiele, as_rule
from abcstruct._files import formats
from abcstruct._files.decoding import check_encoding
from abcstruct._files.election import CutOff, Election
from abcstruct._files.reading import COSTS_IGNORED, load
from abcstruct._plugins.registry import registry
from abcstruct._solving.dispatch import DEFAULT_BUDGET, solve
from abcstruct._solving.outcome import MAX_LISTED, Outcome

# Building 1e999999999 as a fraction would take hours.
_HUGE_EXPONENT = re.compile(r"[eE][+-]?0*[1-9][\d_]{3}")


@contextmanager
def blaming_the_call() -> Iterator[None]:
    try:
        yield
    except ValueError as error:
        message = str(error).replace(OWN_RULE, "or your own with --weights")
        advice = "Give non-negative numbers that never increase, such as 1,1/2,1/4."
        raise WrongCall(message.replace(WEIGHT_CHOICES, advice)) from None


def choice(kind: str, name: str, choices: Iterable[str]) -> str:
    """The one of the choices that is meant, in whichever letter case it was typed."""
    listed = list(choices)
    matches = [known for known in listed if known.casefold() == name.casefold()]
    if not matches:
        raise WrongCall(str(unknown(kind, name, listed)))
    return name if name in matches else matches[0]


def check_ending(path: str, endings: Iterable[str]) -> None:
    if not formats.has_ending(path, tuple(endings)):
        raise WrongCall(f"the name of the output must end in one of {', '.join(endings)}")


def check_reading(options: Namespace) -> None:
    if options.encoding is not None:
        with blaming_the_call():
            check_encoding(options.encoding)


def check_solving(options: Namespace) -> None:
    with blaming_the_call():
        as_rule(_rule(options))
        if options.backend is not None:
            registry().backend(options.backend)


def rule_name(options: Namespace) -> str:
    if options.weights is not None:
        return f"Thiele({','.join(_weights(options))})"
    return "pav" if options.rule is None else str(options.rule).lower()


def _weights(options: Namespace) -> list[str]:
    return str(options.weights).replace(",", " ").split()


def _rule(options: Namespace) -> Thiele | str:
    if _HUGE_EXPONENT.search(rule_name(options)):
        raise ValueError("an exponent in the rule or its weights must be below 1,000")
    return rule_name(options) if options.weights is None else Thiele(_weights(options))


def read_election(path: str, options: Namespace) -> Election:
    return load(path, CutOff(options.top_ranks, options.setsize), options.encoding)


def notes_on(path: str, election: Election, solving: bool) -> list[str]:
    notes = [f"warning: {path}: {doubt}." for doubt in election.doubts]
    return [*notes, f"note: {COSTS_IGNORED}"] if solving and election.has_costs else notes


def outcome_of(election: Election, size: int, options: Namespace) -> Outcome:
    if not 1 <= size <= len(election.names):
        raise ValueError(
            f"{size:,} seats cannot be filled from {len(election.names):,} candidates."
        )
    budget = getattr(options, "budget", DEFAULT_BUDGET)
    return solve(election.matrix(), size, _rule(options), backend=options.backend, budget=budget)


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
    except BudgetExceededError:
        return outcome._some_winner
