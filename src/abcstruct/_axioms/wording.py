"""Verdicts in plain words."""

from collections.abc import Callable, Iterable
from fractions import Fraction

from abcstruct._axioms.properties import PROPERTIES
from abcstruct._axioms.verdict import Verdict
from abcstruct._base.text import counted

# From candidates to their names on one line.
Named = Callable[[Iterable[int]], str]

_FAILURES = {
    "pareto": "{group} would have more members, and no voter fewer, with: {names}",
    "jr": "{group}, enough for a seat, have no member, yet all approve {names}",
    "pjr": "{group}, enough for {seats}, have fewer members among them, yet all approve {names}",
    "ejr": "{group}, enough for {seats}, each have fewer members, yet all approve {names}",
    "ejr+": "{group}, enough for {seats}, each have fewer members, yet all approve {names}",
    "fjr": "{group}, enough for {seats}, would each have more members than any of them has now, "
    "with: {names}",
    "core": "{group}, enough for {seats}, would each have more members with: {names}",
    "priceability": "No matter how the voters, with equal money, pay one price for each member, "
    "some loser's supporters have more than that price left",
    "stable-priceability": "No matter how the voters, with equal money, pay one price for each "
    "member, some loser's supporters could offer more by giving up a member each",
}


def sentence(verdict: Verdict, named: Named, is_weighted: bool = False) -> str:
    """What the property means if it holds, and else who objects and what they could have had."""
    if verdict:
        return PROPERTIES[verdict.name].meaning
    is_single = verdict.seats == 1 and verdict.name != "pareto"
    return (
        _FAILURES["jr" if is_single else verdict.name].format(
            group=f"{percent(verdict.share)} of the voters{' by weight' * is_weighted}",
            seats=counted(verdict.seats, "seat"),
            names=named(verdict.candidates),
        )
        + "."
    )


def percent(share: Fraction) -> str:
    """To one decimal, but never 0% for somebody or 100% for less than all."""
    if 0 < share < Fraction(1, 1000):
        return "Under 0.1%"
    return f"{min(float(share), 1 if share == 1 else 0.999):.1%}"
