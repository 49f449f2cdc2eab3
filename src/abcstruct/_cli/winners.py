"""From the options for solving to a rule, and from an outcome to what is shown."""

import re
from argparse import Namespace

from abcstruct._base.errors import BudgetExceededError
from abcstruct._base.names import Names
from abcstruct._base.text import counted, shortened
from abcstruct._cli.inputs import blaming_the_call
from abcstruct._cli.messages import say
from abcstruct._election.rules import Thiele
from abcstruct._files.contents import Contents
from abcstruct._solving.outcome import Outcome
from abcstruct._solving.rule_ids import any_rule
from abcstruct._solving.solve import check_options

# Building 1e999999999 as a fraction would take hours.
_HUGE_EXPONENT = re.compile(r"[eE][+-]?0*[1-9][\d_]{3}")


def check_solving(options: Namespace) -> None:
    with blaming_the_call():
        has_constraints = any(getattr(options, name, ()) for name in ("include", "exclude"))
        check_options(rule_of(options), options.backend, has_constraints)
    for flag in getattr(options, "repeated", ()):
        say(f"note: only the last {flag} counts; 'abcstruct compare' takes several.")


def check_rule(rule_id: str) -> None:
    with blaming_the_call():
        any_rule(_within_reach(rule_id))


def rule_name(options: Namespace) -> str:
    if options.weights is not None:
        return f"Thiele({','.join(_weights(options))})"
    return "pav" if options.rule is None else str(options.rule).lower()


def _weights(options: Namespace) -> list[str]:
    return str(options.weights).replace(",", " ").split()


def rule_of(options: Namespace) -> Thiele | str:
    name = _within_reach(rule_name(options))
    return name if options.weights is None else Thiele(_weights(options))


def _within_reach(name: str) -> str:
    if _HUGE_EXPONENT.search(name):
        raise ValueError("an exponent in the rule or its weights must be below 1,000")
    return name


def winner_of(outcome: Outcome) -> frozenset[int]:
    """The first winner, or any proved one if the budget does not reach to the first."""
    try:
        return outcome.committee
    except BudgetExceededError as error:
        # The search for ties starts from a proved winner.
        return error.committee


def winner_rows(
    committees: list[frozenset[int]], size: int, contents: Contents
) -> list[tuple[str, str]]:
    """A row for each committee; or for each member of the only one, if ids need their titles."""
    first, titles = sorted(committees[0]), contents.titles
    names = Names(contents.names, titles)
    if titles and len(committees) == 1 and first:
        ids = names.ids(first)
        width = max(map(len, ids))
        pairs = zip(ids, map(titles.__getitem__, first), strict=True)
        texts = [f"{name:<{width}}  {shortened(title, 70)}".rstrip() for name, title in pairs]
    else:
        texts = [names.listed(committee) or "nobody" for committee in committees]
    rows = [("" if place else "Winners", text) for place, text in enumerate(texts)]
    if len(committees) == 1 and len(first) < size:
        rows.append(("Unfilled", f"{counted(size - len(first), 'seat')}, as no more are paid for"))
    return rows
