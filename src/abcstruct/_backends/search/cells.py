"""The approvals as a matrix of floats, for products with a whole batch of rows.

Only whole numbers enter these products, and callers keep every sum within `exact_below`. So no
product rounds, whatever the order in which BLAS or its threads add.
"""

from __future__ import annotations

from typing import Any

import numpy as np

from abcstruct._backends.search.nodes import in_batches
from abcstruct._base.arrays import EXACT_IN_FLOAT32, EXACT_IN_FLOATS, Array, product
from abcstruct._base.bits import BitGrid

# A sparse product pays where the matrix is this large and has at most one approval in so many.
_LARGE, _SPARSE = 1_000_000, 25
# From this size on, memory counts too, and one approval in so many is sparse enough.
_HUGE, _SPARSE_IF_HUGE = 16_000_000, 4


def exact_below(dtype: type) -> int:
    """Floats of this type hold every whole number below this."""
    return EXACT_IN_FLOAT32 if dtype is np.float32 else EXACT_IN_FLOATS


class Cells:
    """`supporters` has a row for each candidate and a column for each ballot."""

    def __init__(self, supporters: Any) -> None:
        self.supporters = supporters
        self.num_cand, self.num_ballots = supporters.shape
        # What a product costs for each row of a batch, in multiplications.
        self.cost = self.num_cand * self.num_ballots

    @staticmethod
    def of(columns: BitGrid, dtype: type) -> Cells:
        """The cells of a grid that has a row for each candidate."""
        size = columns.height * columns.width
        sparse = _SPARSE if size < _HUGE else _SPARSE_IF_HUGE
        if size < _LARGE or columns.row_sizes.sum() * sparse > size:
            return Cells(columns.dense().astype(dtype))
        return SparseCells.of_grid(columns, dtype)

    def count(self, shares: Array) -> Array:
        """For each row of `shares` and each ballot, the sum over the candidates it approves."""
        return product(shares, self.supporters)

    def collect(self, prices: Array) -> Array:
        """For each row of `prices` and each candidate, the sum over its supporters."""
        return product(prices, self.supporters.T)

    def rows(self, candidates: Array) -> Array:
        """The supporters of these candidates, as a dense array."""
        rows: Array = self.supporters.take(candidates, axis=0)
        return rows

    def of_candidates(self, candidates: Array) -> Cells:
        return (
            self if len(candidates) == self.num_cand else type(self)(self.supporters[candidates])
        )

    def of_ballots(self, ballots: Array) -> Cells:
        return Cells(self.supporters.take(ballots, axis=1))


class SparseCells(Cells):
    def __init__(self, supporters: Any) -> None:
        super().__init__(supporters)
        self._ballots = supporters.T
        self.cost = _SPARSE * supporters.nnz

    @classmethod
    def of_grid(cls, columns: BitGrid, dtype: type) -> SparseCells:
        from scipy.sparse import csr_array

        places = np.concatenate(
            [
                (np.flatnonzero(columns.row_cells(rows).view(bool)) % columns.width).astype(
                    np.int32
                )
                for rows in in_batches(np.arange(columns.height), columns.width)
            ]
        )
        starts = np.append(0, columns.row_sizes.cumsum()).astype(np.int32)
        entries: tuple[Array, ...] = np.ones(len(places), dtype), places, starts
        return cls(csr_array(entries, shape=(columns.height, columns.width)))

    def count(self, shares: Array) -> Array:
        return np.ascontiguousarray((self._ballots @ shares.T).T)

    def collect(self, prices: Array) -> Array:
        return np.ascontiguousarray((self.supporters @ prices.T).T)

    def rows(self, candidates: Array) -> Array:
        rows: Array = self.supporters[candidates.ravel()].toarray()
        return rows.reshape(*candidates.shape, -1)

    def of_ballots(self, ballots: Array) -> Cells:
        return SparseCells(self.supporters[:, ballots])
