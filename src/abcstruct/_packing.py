"""From sets of candidates to distinct rows of packed bits: the one pass over the ballots."""

import struct
from collections import defaultdict
from collections.abc import Collection, Iterable, Sequence
from functools import lru_cache
from itertools import count

import numpy as np

from abcstruct._arrays import Array
from abcstruct._bits import BitGrid, bytes_for, row_bytes

Ballot = Collection[int]

# Spellings are forgotten beyond this number, which bounds the memory of the pass.
_MAX_SPELLINGS = 1 << 16
# Work arrays of this many cells stay in the processor's cache.
_BLOCK_CELLS = 1 << 19


def merge_ballots(num_cand: int, batches: Iterable[Sequence[Ballot]]) -> tuple[BitGrid, Array]:
    """The distinct ballots in order of first appearance, and each voter's row among them.

    A ballot is first spelled as bytes in its set's own order, which is the cheapest way to
    read it. Equal sets can be spelled differently, so spellings are merged again on the bits.
    """
    code = "B" if num_cand <= 1 << 8 else "H" if num_cand <= 1 << 16 else "I"
    row_of: defaultdict[bytes, int] = defaultdict(count().__next__)
    spellings: defaultdict[bytes, int] = defaultdict(count().__next__)
    pending: list[int] = []
    rows_of_voters = []

    def settle() -> None:
        packed = _pack(list(spellings), np.dtype(code), num_cand)
        rows = np.fromiter(map(row_of.__getitem__, packed), np.intp, len(packed))
        rows_of_voters.append(rows[np.fromiter(pending, np.intp, len(pending))])

    for batch in batches:
        if len(spellings) > _MAX_SPELLINGS:
            settle()
            spellings, pending = defaultdict(count().__next__), []
        pending += map(spellings.__getitem__, _spell(batch, code, num_cand))
    settle()
    return BitGrid.from_bytes(row_of, num_cand), np.concatenate(rows_of_voters)


@lru_cache(maxsize=4096)
def _layout(size: int, code: str) -> struct.Struct:
    return struct.Struct(f"{size}{code}")


def _spell(ballots: Sequence[Ballot], code: str, num_cand: int) -> list[bytes]:
    try:
        if code == "B":
            return list(map(bytes, map(tuple, ballots)))
        return [_layout(len(ballot), code).pack(*ballot) for ballot in ballots]
    except (ValueError, TypeError, struct.error):
        for ballot in ballots:
            for candidate in ballot:
                if not isinstance(candidate, int | np.integer) or not 0 <= candidate < num_cand:
                    raise _stranger(candidate, num_cand) from None
        raise


def _stranger(candidate: object, num_cand: int) -> ValueError:
    return ValueError(
        f"A ballot approves {candidate!r}, but the candidates are 0 to {num_cand - 1}."
    )


def _pack(spellings: list[bytes], element: np.dtype[np.generic], num_cand: int) -> list[bytes]:
    size = bytes_for(num_cand)
    step = max(1, _BLOCK_CELLS // (8 * size))
    packed: list[bytes] = []
    for first in range(0, len(spellings), step):
        block = spellings[first : first + step]
        candidates: Array = np.frombuffer(b"".join(block), element)
        if candidates.max(initial=0) >= num_cand:
            raise _stranger(int(candidates.max()), num_cand)
        lengths = np.fromiter(map(len, block), np.intp, len(block)) // element.itemsize
        cells = np.zeros(len(block) * 8 * size, bool)
        places = np.arange(0, len(cells), 8 * size).repeat(lengths)
        places += candidates
        cells[places] = True
        packed += row_bytes(np.packbits(cells, bitorder="little").reshape(-1, size))
    return packed
