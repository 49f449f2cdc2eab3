"""Arrays of exact integers: int64 where that cannot overflow, Python integers elsewhere."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]

_INT64_ROOM = 1 << 62


def exact_type(largest: int) -> type:
    """The cheapest element type for a computation whose numbers stay within `largest`."""
    return np.int64 if largest < _INT64_ROOM else object


def summable(values: Sequence[int]) -> Array:
    """Non-negative integers as an array that can be summed without overflow."""
    return np.array(values, dtype=exact_type(sum(values)))


def sum_by(index: Array, values: Array, length: int) -> Array:
    """Like `numpy.bincount` with weights, which would round them to floats."""
    totals = np.zeros(length, dtype=values.dtype)
    np.add.at(totals, index, values)
    return totals


def running_total(values: Array | Sequence[int]) -> Array:
    """The sums of the first 0, 1, 2, ... values."""
    values = np.asarray(values)
    totals = np.zeros(len(values) + 1, dtype=values.dtype if len(values) else np.int64)
    np.add.accumulate(values, out=totals[1:])
    return totals


def as_shares(values: Array, whole: int) -> Array:
    """`values / whole` in floats, also where the integers are beyond the range of floats."""
    if values.dtype == object or whole >= _INT64_ROOM:
        return np.array([value / whole for value in values.tolist()], dtype=float)
    return values / whole


def frozen(array: Array) -> Array:
    """The same array, made read-only."""
    array.flags.writeable = False
    return array
