"""Integer weights of any size, brought within the range of machine numbers."""

from fractions import Fraction
from typing import Any, NamedTuple

import numpy as np

from abcstruct._base.arrays import EXACT_IN_FLOAT32, Array


class Digit(NamedTuple):
    """Some bits of each weight, which stand for `values << shift`."""

    values: Array
    shift: int


def digits_of(weights: Array, room: int) -> list[Digit]:
    """Digits that add up to the weights, the leading one first. None sums to more than `room`."""
    if int(weights.sum()) <= room:
        return [Digit(weights.astype(np.int64), 0)]
    width = (room // len(weights)).bit_length() - 1
    shift, digits = int(weights.max()).bit_length(), []
    while shift:
        shift = max(shift - width, 0)
        leading = weights >> shift
        digits.append(Digit(leading.astype(np.int64), shift))
        weights = weights - (leading << shift)
    return digits


def rounded_down(weights: Array, divisors: Array, room: int) -> tuple[Array, Fraction]:
    """Integers that sum to at most `room`, and a unit in which none exceeds `weight / divisor`."""
    unit = Fraction(2) ** (int(weights.sum()).bit_length() - room.bit_length() + 1)
    scaled = weights.astype(object) * unit.denominator // unit.numerator
    return scaled.astype(np.int64) // divisors, unit


def rounded_up(weights: Array, room: int) -> Array:
    """Positive integers in nearly the same proportions, whose sum is about `room` at most."""
    shift = (int(weights.sum()) // room).bit_length()
    rounded: Array = (((weights - 1) >> shift) + 1).astype(np.int64)
    return rounded


def weighted_sum(weights: Array, values: Array) -> int:
    """The exact sum of the products of two arrays of non-negative integers."""
    if int(weights.sum()) * int(values.max(initial=1)) >> 63:
        weights = weights.astype(object)
    return int((weights * values).sum())


def float_type(largest: int) -> type[np.floating[Any]]:
    """The quickest type whose products are exact while every partial sum is within `largest`."""
    return np.float32 if largest < EXACT_IN_FLOAT32 else np.float64
