"""Exact numbers, short enough for a summary or a title."""

from decimal import ROUND_HALF_EVEN, Context
from fractions import Fraction

_MOST_DIGITS, _LEAST_DIGITS = 24, 3


def amount(number: Fraction, rounding: str = ROUND_HALF_EVEN) -> str:
    """All digits before the point, and three at least; with an exponent if they are very many."""
    if number >= 10**_MOST_DIGITS:
        return f"{Context(6, rounding).divide(number.numerator, number.denominator):e}"
    context = Context(max(len(str(int(number))), _LEAST_DIGITS), rounding)
    rounded = context.divide(number.numerator, number.denominator)
    return f"{rounded:,f}" if number >= 1 else f"{rounded:g}"


def percent(share: Fraction) -> str:
    """To a tenth of a percent, but never 0% or 100% for a share that is neither."""
    tenths = round(1000 * share)
    if share in (0, 1):
        return f"{tenths // 10}%"
    return {0: "under 0.1%", 1000: "over 99.9%"}.get(tenths, f"{tenths / 10}%")
