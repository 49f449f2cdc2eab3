"""A packed 0/1 matrix, and sets as integer bit masks."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from typing import Any

import numpy as np

from abcstruct._base.arrays import Array, frozen, kinds_of_rows
from abcstruct._base.caching import cached_property

# Up to this many cells, unpacking to bytes is the quickest way to transpose.
_FEW_CELLS = 1 << 15
# No more cells than these are unpacked for counting.
_MOST_CELLS = 1 << 23
# With fewer than one byte in this many in use, it is quickest to move the bits one by one.
_SPARSE = 64
# Shifts and masks of the three swaps that transpose an 8 x 8 block held in 64 bits.
_BLOCK_SWAPS = ((7, 0x00AA00AA00AA00AA), (14, 0x0000CCCC0000CCCC), (28, 0x00000000F0F0F0F0))


def members(mask: int) -> Iterator[int]:
    """The positions of the set bits, in increasing order."""
    while mask:
        lowest = mask & -mask
        yield lowest.bit_length() - 1
        mask ^= lowest


def mask_of(positions: Iterable[int]) -> int:
    """The mask with these bits set."""
    mask = 0
    for position in positions:
        mask |= 1 << position
    return mask


def flags_of(mask: int, length: int) -> Array:
    """The first `length` bits as booleans."""
    packed = np.frombuffer(mask.to_bytes(bytes_for(length), "little"), np.uint8)
    return np.unpackbits(packed, count=length, bitorder="little").view(bool)


def mask_of_flags(flags: Array) -> int:
    return int.from_bytes(np.packbits(flags, bitorder="little").tobytes(), "little")


def bytes_for(width: int) -> int:
    """The bytes in a packed row; never 0, so that an empty row can still be viewed."""
    return max(1, (width + 7) // 8)


def row_bytes(packed: Array) -> list[bytes]:
    """Each row of a byte matrix as a hashable value."""
    rows: list[bytes] = np.ascontiguousarray(packed).view(f"V{packed.shape[1]}").ravel().tolist()
    return rows


class BitGrid:
    """An immutable 0/1 matrix. Bit j of `rows[i]` and bit i of `columns[j]` are cell (i, j)."""

    def __init__(self, packed: Array, width: int) -> None:
        self.packed = frozen(packed)
        self.height = len(packed)
        self.width = width

    @classmethod
    def from_rows(cls, rows: Sequence[int], width: int) -> BitGrid:
        size = bytes_for(width)
        grid = cls.from_bytes([row.to_bytes(size, "little") for row in rows], width)
        grid.rows = tuple(rows)
        return grid

    @classmethod
    def from_bytes(cls, rows: Iterable[bytes], width: int) -> BitGrid:
        return cls(np.frombuffer(b"".join(rows), np.uint8).reshape(-1, bytes_for(width)), width)

    @classmethod
    def from_dense(cls, cells: Array) -> BitGrid:
        height, width = cells.shape
        if width == 0:
            return cls(np.zeros((height, 1), np.uint8), 0)
        return cls(np.packbits(cells, axis=1, bitorder="little"), width)

    @cached_property
    def rows(self) -> tuple[int, ...]:
        from_bytes = int.from_bytes
        return tuple([from_bytes(row, "little") for row in row_bytes(self.packed)])

    @property
    def columns(self) -> tuple[int, ...]:
        return self.transposed.rows

    @cached_property
    def row_sizes(self) -> Array:
        # `sum` is slow along short rows.
        return frozen(np.einsum("ij->i", np.bitwise_count(self.packed), dtype=np.int64))

    @cached_property
    def transposed(self) -> BitGrid:
        return self._transpose()

    def _transpose(self) -> BitGrid:
        if self.height * self.width <= _FEW_CELLS:
            return BitGrid.from_dense(np.ascontiguousarray(self.dense().T))
        if np.count_nonzero(self.packed) * _SPARSE < self.packed.size:
            return self._transpose_sparse()
        bands, size = bytes_for(self.height), self.packed.shape[1]
        padded = np.zeros((bands * 8, size), np.uint8)
        padded[: self.height] = self.packed
        blocks = np.ascontiguousarray(padded.T).view("<u8")
        for shift, mask in _BLOCK_SWAPS:
            moved = (blocks ^ (blocks >> shift)) & mask
            blocks ^= moved ^ (moved << shift)
        turned = blocks.view(np.uint8).reshape(size, bands, 8).transpose(0, 2, 1)
        return BitGrid(turned.reshape(size * 8, bands)[: self.width], self.height)

    def _transpose_sparse(self) -> BitGrid:
        rows, places = np.divmod(np.flatnonzero(self.packed != 0), self.packed.shape[1])
        used, bits = np.unpackbits(self.packed[rows, places, None], 1, bitorder="little").nonzero()
        rows, columns = rows[used], 8 * places[used] + bits
        turned = np.zeros((self.width, bytes_for(self.height)), np.uint8)
        np.add.at(turned, (columns, rows >> 3), (1 << (rows & 7)).astype(np.uint8))
        return BitGrid(turned, self.height)

    def dense(self) -> Array:
        """The cells as booleans."""
        return np.unpackbits(self.packed, axis=1, count=self.width, bitorder="little").view(bool)

    def row_cells(self, rows: Any) -> Array:
        """One row, or a sequence of them, as bytes that are 0 or 1."""
        packed = self.packed.take(rows, axis=0)
        return np.unpackbits(packed, axis=-1, count=self.width, bitorder="little")

    def take_rows(self, rows: Array | Sequence[int]) -> BitGrid:
        return BitGrid(self.packed.take(np.asarray(rows, dtype=np.intp), axis=0), self.width)

    def take_columns(self, columns: Array | Sequence[int]) -> BitGrid:
        taken = self.transposed.take_rows(columns)
        grid = taken._transpose()
        grid.transposed = taken
        return grid

    def count_in_rows(self, columns: Array | Sequence[int]) -> Array:
        """How many of these columns each row has; a column listed twice counts twice."""
        if len(columns) > 1 and len(columns) * self.height > _MOST_CELLS:
            half = len(columns) // 2
            return np.add(self.count_in_rows(columns[:half]), self.count_in_rows(columns[half:]))
        cells = self.transposed.row_cells(np.asarray(columns, np.intp))
        # Adding bytes is several times quicker than widening each of them.
        counts: Array = np.add.reduce(cells, 0, np.uint8 if len(cells) < 256 else np.int64)
        return counts.astype(np.int64, copy=False)

    def kinds_of_rows(self, labels: Array | int = 0) -> tuple[Array, Array]:
        """One row of each kind, and each row's kind. Rows with different labels are different."""
        size = self.packed.shape[1]
        keyed = np.zeros((self.height, (size + 11) // 8 * 8), np.uint8)
        keyed[:, :size] = self.packed
        keyed.view(np.uint32)[:, -1] = labels
        return kinds_of_rows(keyed.view(np.uint64))
