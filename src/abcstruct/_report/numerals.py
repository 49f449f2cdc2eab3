"""Exact numbers, as a reader wants to see them."""

from decimal import ROUND_CEILING, ROUND_FLOOR, Context, Decimal
from fractions import Fraction
from typing import Any

from abcstruct._base.text import decimal_text, number_text

_MOST_DIGITS = 24


def number(value: Any) -> str:
    """Rounded, with separators. A tuple is the score of a lexicographic rule."""
    if isinstance(value, tuple):
        parts = (f"({number(p)})" if isinstance(p, tuple) else number(p) for p in value)
        return "; ".join(parts)
    return _separated(Decimal(decimal_text(value)))


def span(least: Fraction, most: Fraction) -> str:
    """Rounded outwards, so that it stays true."""

    def rounded(value: Fraction, rounding: str) -> str:
        context = Context(max(4, Decimal(int(value)).adjusted() + 1), rounding)
        return _separated(context.divide(value.numerator, value.denominator))

    return f"{rounded(least, ROUND_FLOOR)} to {rounded(most, ROUND_CEILING)}"


def _separated(rounded: Decimal) -> str:
    return f"{rounded:,f}" if abs(rounded.adjusted()) < _MOST_DIGITS else f"{rounded:.3e}"


def exactly(value: Any) -> str:
    """The fraction, if `number` rounds it and it is short enough to read."""
    if isinstance(value, tuple) or Fraction(Decimal(decimal_text(value))) == value:
        return ""
    text = number_text(value)
    return text if len(text) <= 2 * _MOST_DIGITS else ""


def plural(count: int | Fraction, noun: str) -> str:
    return noun if count == 1 else f"{noun}s"


def amount(count: int | Fraction, noun: str) -> str:
    return f"{number(count)} {plural(count, noun)}"
