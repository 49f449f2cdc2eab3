"""The weight of every cut of the candidates, for the costs that add up by hole.

The cut of a set S weighs what the ballots would pay for a hole between S and the rest. Along an
order, a ballot's number l of approvals on the left passes through each value once, and once more
for each hole. So the cuts of an order's prefixes add up to its cost and a constant.

Each table is indexed by the mask of S. It takes about 2 ** m operations for forbidden triples,
m * 2 ** m for ballot completion, and a matrix product with 2 ** m entries for minimum switches.
"""

from abc import ABC, abstractmethod

import numpy as np

from abcstruct._axes.budget import PRODUCT_SPEED
from abcstruct._axes.costs import BALLOT_COMPLETION, FORBIDDEN_TRIPLES, MINIMUM_SWITCHES, HoleCost
from abcstruct._axes.parts import Part, together
from abcstruct._axes.weights import float_type
from abcstruct._base.arrays import Array, product, sum_by

_TERMS_AT_ONCE, _CELLS_AT_ONCE = 2048, 1 << 20


class Cuts(ABC):
    """The cuts of one part. Weights are passed in, since large ones come digit by digit."""

    cost: HoleCost

    def __init__(self, part: Part) -> None:
        self._grid, self._masks, self._num_cand = part.grid, part.masks(), part.num_cand
        # No ballot of weight 1 adds more than this along a whole order.
        self.most = part.num_cand * int(self.cost.by_left(int(part.grid.row_sizes.max())).max())

    @abstractmethod
    def table(self, weights: Array) -> Array:
        """The cut of every set, in a type that holds the sum along any order."""

    def work(self) -> int:
        """An estimate of what `table` takes."""
        return 4 << self._num_cand

    def of_sets(self, sets: Array, weights: Array) -> Array:
        """The cuts of some sets, with a row for each row of weights."""
        if 8 * len(sets) * len(self._masks) > len(weights) * self.work():
            return np.array([self.table(row)[sets] for row in weights], np.int64)
        cuts = []
        for some in np.array_split(sets, len(sets) * len(self._masks) // _CELLS_AT_ONCE + 1):
            left = np.bitwise_count(self._masks[:, None] & some).astype(np.int64)
            paid = self.cost.of_hole(left, self._grid.row_sizes[:, None] - left)
            cuts.append(product(weights.astype(float), paid.astype(float)))
        return np.hstack(cuts).astype(np.int64)

    def _zeros(self, weights: Array) -> Array:
        fits = int(weights.sum()) * self.most < 1 << 30
        return np.zeros(1 << self._num_cand, np.int32 if fits else np.int64)


class TripleCuts(Cuts):
    """l * r counts the approved pairs that the cut separates, so pairs can replace the ballots."""

    cost = FORBIDDEN_TRIPLES

    def table(self, weights: Array) -> Array:
        table = self._zeros(weights)
        for candidate, pairs in enumerate(together(self._grid, weights).tolist()):
            # First what the candidate adds to each set of earlier ones, then the set's own cut.
            added = table[1 << candidate : 2 << candidate]
            added[0] = sum(pairs)
            for other in range(candidate):
                np.subtract(added[: 1 << other], 2 * pairs[other], added[1 << other : 2 << other])
            added += table[: 1 << candidate]
        return table


class CompletionCuts(Cuts):
    """A ballot is cut unless it lies within one side, which a sum over subsets tells."""

    cost = BALLOT_COMPLETION

    def table(self, weights: Array) -> Array:
        within, low = self._zeros(weights), self._num_cand // 2
        # Short strides are slow, so the low bits are summed apart, only in the rows with ballots.
        rows, row_of = np.unique(self._masks >> low, return_inverse=True)
        slots = (self._masks & (1 << low) - 1) * len(rows) + row_of
        used = sum_by(slots, weights.astype(within.dtype), len(rows) << low)
        _sum_over_subsets(used, low, len(rows))
        within.reshape(-1, 1 << low)[rows] = used.reshape(-1, len(rows)).T
        _sum_over_subsets(within, self._num_cand - low, 1 << low)
        first, second = np.split(within, 2)
        first += second[::-1]
        np.subtract(int(weights.sum()), first, first)
        second[:] = first[::-1]
        return within

    def work(self) -> int:
        return 10 << self._num_cand


def _sum_over_subsets(table: Array, bits: int, stride: int) -> None:
    for bit in range(bits):
        pairs = table.reshape(-1, 2, stride << bit)
        pairs[:, 1] += pairs[:, 0]


class SwitchCuts(Cuts):
    """l is a count among the low candidates plus one among the high ones.

    That makes the table a matrix product, with a term for each low half of a ballot and each
    count that this half can have.
    """

    cost = MINIMUM_SWITCHES

    def table(self, weights: Array) -> Array:
        table, low = self._zeros(weights), self._num_cand // 2
        first, second = np.split(table, 2)
        sums = first.reshape(-1, 1 << low)
        kind = float_type(int(weights.sum()) * self._num_cand)
        halves, low_sets = self._masks & (1 << low) - 1, np.arange(1 << low)
        distinct = np.unique(halves)
        for some in np.array_split(distinct, len(distinct) * low // (2 * _TERMS_AT_ONCE) + 1):
            counts, paid = [], []
            for half in some.tolist():
                possible = np.arange(half.bit_count() + 1, dtype=np.int8)[:, None]
                counts.append(np.bitwise_count(low_sets & half) == possible)
                paid.append(self._paid(halves == half, weights, possible, len(sums)))
            has_count, by_high = np.vstack(counts, dtype=kind), np.vstack(paid, dtype=kind).T
            for start in range(0, len(sums), _TERMS_AT_ONCE):
                rows = slice(start, start + _TERMS_AT_ONCE)
                sums[rows] += product(by_high[rows], has_count).astype(table.dtype)
        second[:] = first[::-1]
        return table

    def _paid(self, chosen: Array, weights: Array, low_counts: Array, high_sets: int) -> Array:
        """What the chosen ballots pay, by their count among the low candidates and high set."""
        high = self._masks[chosen, None] >> self._num_cand // 2
        left = np.bitwise_count(high & np.arange(high_sets)).view(np.int8) + low_counts[:, None]
        sizes = self._grid.row_sizes[chosen, None].astype(np.int8)
        paid = self.cost.of_hole(left, sizes - left)
        return product(weights[chosen].astype(float), paid.astype(float))

    def work(self) -> int:
        low, ballots = self._num_cand // 2, len(self._masks)
        counts = int(self._grid.row_sizes.sum()) // (2 * ballots) + 2
        products = min(ballots, 1 << low) * counts << self._num_cand - 2
        return products // PRODUCT_SPEED + (ballots * counts << self._num_cand - low)
