"""Arrays of exact integers: int64 where that cannot overflow, Python integers elsewhere."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]

# Floats hold every integer below this, so that no sum of them is rounded.
EXACT_IN_FLOATS = 1 << 53
EXACT_IN_FLOAT32 = 1 << 24
_INT64_ROOM = 1 << 62
_FEW_ROWS = 64
# Rows that are numbers below this need no hashing.
_FEW_SLOTS = 1 << 16
# An odd number with well-mixed bits: 2 ** 64 divided by the golden ratio.
_MIXER = 0x9E3779B97F4A7C15

# Decorates work in floats that only steers: a share too small for them may count as 0, whatever
# the user has told numpy to do about that.
steers_in_floats = np.errstate(under="ignore")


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


@np.errstate(all="ignore")
def product(left: Array, right: Array) -> Array:
    """The matrix product. Use it in place of `@`.

    Some BLAS kernels compute on padding that they then discard. The result is right, but numpy
    sees the processor's error flags and warns.
    """
    result: Array = np.matmul(left, right)
    return result


def frozen(array: Array) -> Array:
    """The same array, made read-only."""
    array.setflags(write=False)
    return array


def kinds_of_rows(words: Array) -> tuple[Array, Array]:
    """For a matrix of uint64: the first row of each kind, in order, and each row's kind."""
    rows = np.arange(len(words))
    largest = int(words.max(initial=0)) if words.shape[1] == 1 else _FEW_SLOTS
    if largest < _FEW_SLOTS:
        first_equal = _first_in_slot(rows, words.ravel(), largest + 1)
    else:
        first_equal = _first_equal(words)
    first = (first_equal == rows).nonzero()[0]
    kind = np.empty(len(rows), np.intp)
    kind[first] = rows[: len(first)]
    return first, kind[first_equal]


def _first_in_slot(rows: Array, slots: Array, num_slots: int) -> Array:
    """For each row, the first one that has the same slot."""
    slots, table = slots.view(np.int64), np.empty(num_slots, np.intp)
    table[slots] = rows
    np.minimum.at(table, slots, rows)
    first: Array = table[slots]
    return first


def _first_equal(words: Array) -> Array:
    """For each row, the first one that equals it.

    Rows meet in a hash table, and those that differ from the first in their slot go round again,
    until they are few enough for a dict.
    """
    count, width = words.shape
    first_equal, rows = np.arange(count), np.arange(count)
    multiplier = _MIXER
    while len(rows) > _FEW_ROWS:
        waiting = words if len(rows) == count else words.take(rows, axis=0)
        multiplier = multiplier * _MIXER % 2**64
        bits = min(len(rows).bit_length() + 2, 20)
        leaders = _first_in_slot(rows, _hashes(waiting, multiplier) >> (64 - bits), 1 << bits)
        unequal = waiting != words.take(leaders, axis=0)
        differs = (unequal.ravel() if width == 1 else unequal @ np.ones(width, bool)).nonzero()[0]
        first_equal[rows], rows = leaders, rows[differs]
    if len(rows):
        seen: dict[tuple[int, ...], int] = {}
        keys = map(tuple, words.take(rows, axis=0).tolist())
        first_equal[rows] = [*map(seen.setdefault, keys, rows.tolist())]
    return first_equal


def _hashes(words: Array, multiplier: int) -> Array:
    """A number for each row, whose leading bits depend on all of the row."""
    mixed, width = words ^ (words >> 32), words.shape[1]
    if width == 1:
        hashes: Array = mixed.ravel() * np.uint64(multiplier)
    else:
        hashes = mixed @ np.full(width, multiplier, np.uint64).cumprod()
    return hashes
