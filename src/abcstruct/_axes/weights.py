"""Integer weights of any size, brought within the range of machine numbers."""

from fractions import Fraction
from typing import Any, NamedTuple

import numpy as np

from abcstruct._base.arrays import EXACT_IN_FLOAT32, Array, summable

_MOST_MULTIPLES = 1 << 16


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


class Lighter(NamedTuple):
    """Multiples of `step`, plus remainders. The original weights have a step longer by `cut`."""

    weights: Array
    step: int = 1
    cut: int = 0
    # The most that the remainders can add to a cost.
    surplus: int = 0

    def heavy_bound(self, bound: int) -> int:
        """A bound under the original weights, from one under these."""
        return bound + max(0, -((self.surplus - bound) // self.step)) * self.cut


def lighter(weights: Array, most: int) -> Lighter:
    """Small weights for ballots that cost at most `most`, if all are near multiples of one step.

    Such weights tie in their leading digits, which is the slowest case for the exact methods. If
    the remainders together cannot make up for one step, any other such step does as well.
    Euclid's algorithm looks for the step.
    """
    step = largest = int(weights.max())
    while step > most and step * _MOST_MULTIPLES > largest:
        multiples = (weights + step // 2) // step
        rests = weights - multiples * step
        enough = most * int(abs(rests).sum()) + 1
        if enough < step:
            light = summable((multiples * enough + rests).tolist())
            return Lighter(light, enough, step - enough, most * int(rests[rests > 0].sum()))
        step = int(abs(rests).max())
    return Lighter(weights)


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
