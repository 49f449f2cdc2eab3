"""From sets of candidates to distinct rows of packed bits: the one pass over the ballots."""

import struct
from collections.abc import Callable, Collection, Iterable, Sequence
from functools import partial
from itertools import chain

import numpy as np

from abcstruct._base.arrays import Array, kinds_of_rows
from abcstruct._base.bits import BitGrid, bytes_for

Ballot = Collection[int]

# Work arrays of this many cells stay in the processor's cache.
_BLOCK_CELLS = 1 << 19
# Rows are merged whenever they fill this many bytes, which bounds the memory of the pass.
_MERGE_BYTES = 1 << 20


def merge_ballots(num_cand: int, batches: Iterable[Sequence[Ballot]]) -> tuple[BitGrid, Array]:
    """The distinct ballots in order of first appearance, and each voter's row among them."""
    words = (num_cand + 63) // 64
    step = max(1, _BLOCK_CELLS // (64 * words))
    distinct: list[Array] = []
    row_of_voter: list[Array] = []
    pending = [np.zeros((0, words), np.uint64)]
    num_pending = num_rows = 0

    def merge_pending() -> int:
        rows = np.concatenate(pending)
        first, kind = kinds_of_rows(rows)
        distinct.append(rows.take(first, axis=0))
        row_of_voter.append(kind + num_rows)
        del pending[1:]
        return len(first)

    for batch in batches:
        for start in range(0, len(batch), step):
            if 8 * words * num_pending >= _MERGE_BYTES:
                num_rows, num_pending = num_rows + merge_pending(), 0
            pending.append(_pack(batch[start : start + step], num_cand, words))
            num_pending += len(pending[-1])
    merge_pending()
    rows, kind = distinct[0], row_of_voter[0]
    if len(distinct) > 1:
        rows, kind = np.concatenate(distinct), np.concatenate(row_of_voter)
        distinct.clear()
        first, merged = kinds_of_rows(rows)
        rows, kind = rows[first], merged[kind]
    packed = np.ascontiguousarray(rows.view(np.uint8)[:, : bytes_for(num_cand)])
    return BitGrid(packed, num_cand), kind


def merge_choices(num_cand: int, choices: Sequence[int]) -> tuple[BitGrid, Array]:
    """Like `merge_ballots`, from the one candidate that each voter approves."""
    candidates = _candidates(lambda: choices, num_cand)
    first, kind = kinds_of_rows(candidates.astype(np.uint64)[:, None])
    distinct = candidates[first]
    packed = np.zeros((len(first), bytes_for(num_cand)), np.uint8)
    packed[np.arange(len(first)), distinct >> 3] = 1 << (distinct & 7)
    return BitGrid(packed, num_cand), kind


def _pack(ballots: Sequence[Ballot], num_cand: int, words: int) -> Array:
    """The ballots as rows of bits, without even a tuple for each, which would double the time."""
    candidates = _candidates(partial(chain.from_iterable, ballots), num_cand)
    lengths = _as_array(map(len, ballots), num_cand)
    # Few candidates fit into a shorter integer, which leaves fewer cells to clear and pack.
    word = np.min_scalar_type((1 << min(num_cand, 64)) - 1)
    width = 8 * word.itemsize * words
    cells = np.zeros(len(ballots) * width, bool)
    places = np.arange(0, len(cells), width).repeat(lengths)
    places += candidates
    cells[places] = True
    packed = np.packbits(cells, bitorder="little").view(word)
    return packed.astype(np.uint64, copy=False).reshape(-1, words)


def _candidates(approvals: Callable[[], Iterable[int]], num_cand: int) -> Array:
    """The approvals as an array. They are read a second time only to name a wrong one."""
    try:
        candidates = _as_array(approvals(), num_cand - 1)
        if candidates.max(initial=0) < num_cand:
            return candidates
    except (ValueError, TypeError, struct.error):
        pass
    stranger = next(
        candidate
        for candidate in approvals()
        if not isinstance(candidate, int | np.integer) or not 0 <= candidate < num_cand
    )
    raise ValueError(
        f"A ballot approves {stranger!r}, but the candidates are 0 to {num_cand - 1}."
    )


def _as_array(numbers: Iterable[int], largest: int) -> Array:
    """The numbers as an array, by way of bytes, which is quicker than `np.fromiter`."""
    if largest < 256:
        return np.frombuffer(bytearray(numbers), np.uint8)
    listed = tuple(numbers)
    return np.frombuffer(struct.Struct(f"{len(listed)}I").pack(*listed), np.uint32)
