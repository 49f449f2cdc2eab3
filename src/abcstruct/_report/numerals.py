"""Exact numbers, as a reader wants to see them."""

from decimal import MAX_EMAX, MIN_EMIN, ROUND_CEILING, ROUND_FLOOR, Context, Decimal
from fractions import Fraction
from typing import Any

from abcstruct._base.text import number_text

_MOST_DIGITS, _DIGITS_BELOW_ONE = 24, 4


def number(value: Any) -> str:
    """Rounded, with separators. A tuple is the score of a lexicographic rule."""
    if isinstance(value, tuple):
        parts = (f"({number(p)})" if isinstance(p, tuple) else number(p) for p in value)
        return "; ".join(parts)
    return _text(value, None)


def span(least: Fraction, most: Fraction) -> str:
    """Rounded outwards, so that it stays true."""
    return f"{_text(least, ROUND_FLOOR)} to {_text(most, ROUND_CEILING)}"


def exactly(value: Any) -> str:
    """The fraction, if `number` rounds it and it is short enough to read."""
    if isinstance(value, tuple) or (100 * value).denominator == 1:
        return ""
    text = number_text(value)
    return text if len(text) <= 2 * _MOST_DIGITS else ""


def plural(count: int | Fraction, noun: str) -> str:
    return noun if count == 1 else f"{noun}s"


def amount(count: int | Fraction, noun: str) -> str:
    return f"{number(count)} {plural(count, noun)}"


def _text(value: int | Fraction, rounding: str | None) -> str:
    """Two places, since many readers take a point before three digits for that of thousands."""
    whole_digits = Decimal(int(value)).adjusted() + 1
    is_plain = value >= 1 and whole_digits <= _MOST_DIGITS
    digits = whole_digits + 2 if is_plain else _DIGITS_BELOW_ONE
    context = Context(digits, rounding, MIN_EMIN, MAX_EMAX)
    rounded = context.divide(value.numerator, value.denominator)
    if abs(rounded.adjusted()) >= _MOST_DIGITS:
        return f"{rounded:.3e}"
    return f"{rounded:,.2f}" if is_plain and value.denominator > 1 else f"{rounded:,f}"
