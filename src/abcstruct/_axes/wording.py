"""Exact numbers, short enough for a summary or a title."""

from decimal import ROUND_HALF_EVEN, Context
from fractions import Fraction

_DIGITS_IN_FULL, _MOST_DIGITS, _LEAST_DIGITS = 24, 9, 3


def amount(number: Fraction, rounding: str = ROUND_HALF_EVEN) -> str:
    """All digits before the point, and three at least; with an exponent if they are many."""
    if number >= 10**_MOST_DIGITS:
        context = Context(_LEAST_DIGITS + 1, rounding)
        return f"{context.divide(number.numerator, number.denominator):e}"
    context = Context(max(len(str(int(number))), _LEAST_DIGITS), rounding)
    rounded = context.divide(number.numerator, number.denominator)
    return f"{rounded:,f}" if number >= 1 else f"{rounded:g}"


def in_full(number: Fraction, rounding: str = ROUND_HALF_EVEN) -> str:
    """The exact number if it is short, and otherwise a rounded one that says so."""
    if number.denominator == 1 and number < 10**_DIGITS_IN_FULL:
        return f"{number.numerator:,}"
    if max(number.numerator, number.denominator) < 10**6:
        return str(number)
    return f"about {amount(number, rounding)}"


def percent(share: Fraction) -> str:
    """To a tenth of a percent, but never 0% or 100% for a share that is neither."""
    tenths = round(1000 * share)
    if share in (0, 1):
        return f"{tenths // 10}%"
    return {0: "under 0.1%", 1000: "over 99.9%"}.get(tenths, f"{tenths / 10}%")
