"""What a weight means, exactly."""

import math
import numbers
from collections.abc import Sequence
from decimal import Decimal
from fractions import Fraction
from typing import Any

import numpy as np

from abcstruct._base.arrays import Array

MAX_GUESSED_DENOMINATOR = 1000


def exact_number(value: Any) -> Fraction:
    """The fraction that a number, or a text such as "1/3", stands for.

    A float that is the float nearest to a fraction with a denominator up to 1,000 means that
    fraction. Any other float means its shortest decimal.
    """
    if isinstance(value, numbers.Rational):
        return Fraction(int(value.numerator), int(value.denominator))
    if isinstance(value, float | np.floating):
        return _meaning_of_float(value)
    if isinstance(value, numbers.Real):
        return _meaning_of_float(float(value))
    if isinstance(value, str | Decimal):
        try:
            return Fraction(value)
        except (ValueError, ArithmeticError):
            raise ValueError(f"{value!r} is not a finite number") from None
    raise TypeError(f"{value!r} is not a number; use an int, a Fraction or a float")


def _meaning_of_float(value: Any) -> Fraction:
    if not math.isfinite(value):
        raise ValueError(f"{value} is not a finite number; use an int, a Fraction or a float")
    shortest = Fraction(str(value))
    # Large floats are nearest to several such fractions; the one that was typed goes first.
    if shortest.denominator <= MAX_GUESSED_DENOMINATOR:
        return shortest
    simple = Fraction(*value.as_integer_ratio()).limit_denominator(MAX_GUESSED_DENOMINATOR)
    return simple if type(value)(simple.numerator / simple.denominator) == value else shortest


def on_common_denominator(ratios: Sequence[tuple[int, int]]) -> tuple[list[int], int]:
    """The numerators of (numerator, denominator) pairs over their least common denominator."""
    denominators = {denominator for _, denominator in ratios}
    common = math.lcm(*denominators)
    factor = {denominator: common // denominator for denominator in denominators}
    return [numerator * factor[denominator] for numerator, denominator in ratios], common


def integer_weights(weights: list[Any], allow_zero: bool) -> tuple[list[int], int]:
    """Voter weights as integers, and the denominator that they share."""
    kinds = set(map(type, weights))
    if kinds <= {int} and min(weights, default=1) > 0:
        return weights, 1
    if np.float64 in kinds:
        weights = [float(weight) if type(weight) is np.float64 else weight for weight in weights]
        kinds = kinds - {np.float64} | {float}
    # Equal numbers of different types can mean different things: 0.1 == Fraction(0.1).
    keys = weights if len(kinds) == 1 else list(zip(map(type, weights), weights, strict=True))
    distinct = dict(zip(keys, weights, strict=True))
    values = list(distinct.values())
    decimal = None
    if float in kinds:
        decimal = _surely_decimal(
            np.array([v if type(v) is float else 0.0 for v in values])
        ).tolist()
    ratios = []
    for place, value in enumerate(values):
        try:
            if decimal and decimal[place]:
                ratios.append(Decimal(repr(value)).as_integer_ratio())
            else:
                ratios.append(_weight(value, allow_zero).as_integer_ratio())
        except (ValueError, TypeError) as error:
            voter = next(voter for voter, weight in enumerate(weights) if weight is value)
            raise type(error)(f"The weight of voter {voter} is refused: {error}.") from None
    numerators, denominator = on_common_denominator(ratios)
    numerator_of = dict(zip(distinct, numerators, strict=True))
    return [numerator_of[key] for key in keys], denominator


def _weight(value: Any, allow_zero: bool) -> Fraction:
    number = exact_number(value)
    if number < 0 or not (number or allow_zero):
        raise ValueError(f"{value} is not greater than 0")
    return number


def _surely_decimal(values: Array) -> Array:
    """Marks positive floats that are far from every fraction with a small denominator.

    This only spares most floats the slow exact test. It walks the best rational approximations
    q * value - p, which shrink to rounding noise if the value is such a fraction.
    """
    sure: Array = (values > 0) & (values < 1e6)
    error = np.where(sure, values, 0.0) % 1.0
    noise = 1e-12 * (1.0 + values)
    places = np.arange(len(values))
    last_error, denominator = np.ones((2, len(values)))
    last_denominator: Array = np.zeros(len(values))
    while len(places):
        close = error <= noise[places]
        sure[places[close]] = False
        step = np.floor(last_error / np.maximum(error, 1e-13))
        error, last_error = np.abs(last_error - step * error), error
        denominator, last_denominator = last_denominator + step * denominator, denominator
        going = ~close & (denominator <= MAX_GUESSED_DENOMINATOR)
        places, error, last_error = places[going], error[going], last_error[going]
        denominator, last_denominator = denominator[going], last_denominator[going]
    return sure
