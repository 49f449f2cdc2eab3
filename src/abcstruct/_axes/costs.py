"""The five costs of an order: what a ballot pays on it, and what on a random one.

A hole is an unapproved candidate with approved ones on both sides. The costs are those of
Delemazure, Dong, Peters and Tydrichova, "Comparing Ways of Obtaining Candidate Orderings from
Approval Ballots".
"""

from abc import ABC, abstractmethod
from collections.abc import Callable
from fractions import Fraction
from functools import lru_cache
from math import comb

import numpy as np

from abcstruct._axes.parts import approvals, batches
from abcstruct._axes.weights import weighted_sum
from abcstruct._base.arrays import Array, running_total, sum_by
from abcstruct._base.bits import BitGrid

# Up to this many candidates, every ballot can be listed. Beyond, so many cells are drawn.
_MAX_LISTED, _CELLS_DRAWN = 16, 1 << 17


class Cost(ABC):
    """What ballots pay for not being intervals."""

    @abstractmethod
    def of_rows(self, grid: BitGrid) -> Array:
        """What each ballot pays if the candidates stand as the columns do."""

    @abstractmethod
    def at_random(self, size: int, num_cand: int) -> Fraction:
        """What a ballot of this size pays on average over all orders."""

    @abstractmethod
    def most(self, num_cand: int) -> int:
        """No ballot pays more than this."""

    def of_order(self, grid: BitGrid, weights: Array, order: Array) -> int:
        """The weighted sum over the ballots."""
        ordered = batches(grid.take_columns(order))
        return sum(weighted_sum(weights[rows], self.of_rows(batch)) for rows, batch in ordered)

    def of_patterns(self, num_cand: int) -> Array:
        """What each possible ballot pays, by its bit mask."""
        return self.of_rows(BitGrid.from_rows(range(1 << num_cand), num_cand))

    def scores(self, num_cand: int) -> Array:
        """Like `of_patterns`, plus any term that depends on the ballot's size alone."""
        return self.of_patterns(num_cand)


class HoleCost(Cost):
    """A hole costs `of_hole(l, r)`, with l approved candidates to its left and r to its right.

    The function is symmetric, and 0 where l or r is.
    """

    def __init__(self, of_hole: Callable[[Array, Array], Array]) -> None:
        self.of_hole = of_hole

    def of_rows(self, grid: BitGrid) -> Array:
        rows, places = approvals(grid)
        left = np.arange(1, len(rows) + 1) - running_total(grid.row_sizes)[rows]
        holes = np.diff(places, append=0) - 1
        return sum_by(rows, holes * self.of_hole(left, grid.row_sizes[rows] - left), grid.height)

    def at_random(self, size: int, num_cand: int) -> Fraction:
        # An unapproved candidate is as likely to fall into one gap as into another.
        return Fraction((num_cand - size) * int(self.by_left(size).sum()), size + 1)

    def most(self, num_cand: int) -> int:
        return num_cand * int(self.by_left(num_cand).max())

    def by_left(self, size: int) -> Array:
        """What a hole in a ballot of this size costs, for l from 0 to the size."""
        left = np.arange(size + 1)
        return self.of_hole(left, size - left)


class VoterDeletion(Cost):
    """A ballot with a hole costs 1."""

    def of_rows(self, grid: BitGrid) -> Array:
        cells = grid.dense()
        runs = cells[:, 0] + np.count_nonzero(cells[:, 1:] > cells[:, :-1], axis=1)
        broken: Array = (runs > 1).astype(np.int64)
        return broken

    def at_random(self, size: int, num_cand: int) -> Fraction:
        return 1 - Fraction(num_cand - size + 1 if size else 1, comb(num_cand, size))

    def most(self, num_cand: int) -> int:
        return 1


class MinimumFlips(Cost):
    """A ballot costs the fewest approvals to add or remove to make it an interval.

    That is its size less its best stretch, in which an approval counts 1 and a hole -1.
    """

    def of_rows(self, grid: BitGrid) -> Array:
        rows, places = approvals(grid)
        # Each row starts lower than all before it, so that no stretch spans two.
        heights = 2 * np.arange(len(rows)) - places - rows * (3 * grid.width)
        best = np.zeros(grid.height, np.int64)
        np.maximum.at(best, rows, heights - np.minimum.accumulate(heights) + 1)
        flips: Array = grid.row_sizes - best
        return flips

    def at_random(self, size: int, num_cand: int) -> Fraction:
        """The mean over all ballots of this size, or beyond 16 candidates over a fixed sample."""
        grid = BitGrid.from_dense(_ballots_of_size(size, num_cand))
        return Fraction(int(self.of_rows(grid).sum()), grid.height)

    def most(self, num_cand: int) -> int:
        return num_cand // 2

    def scores(self, num_cand: int) -> Array:
        # Without the size, many more halves of ballots behave alike.
        unapproved = num_cand - np.bitwise_count(np.arange(1 << num_cand))
        scores: Array = self.of_patterns(num_cand) + unapproved
        return scores


def _ballots_of_size(size: int, num_cand: int) -> Array:
    if num_cand > _MAX_LISTED:
        return _shuffles(num_cand) < size
    masks = np.arange(1 << num_cand)
    cells: Array = masks[np.bitwise_count(masks) == size, None] >> np.arange(num_cand) & 1
    return cells


@lru_cache(maxsize=1)
def _shuffles(num_cand: int) -> Array:
    places = np.tile(np.arange(num_cand), (_CELLS_DRAWN // num_cand + 1, 1))
    return np.random.default_rng(0).permuted(places, axis=1)


VOTER_DELETION = VoterDeletion()
MINIMUM_FLIPS = MinimumFlips()
BALLOT_COMPLETION = HoleCost(lambda left, right: np.minimum(left * right, 1))
MINIMUM_SWITCHES = HoleCost(np.minimum)
FORBIDDEN_TRIPLES = HoleCost(np.multiply)
