"""What meeting in the middle needs to know of a cost and a number of candidates."""

from functools import lru_cache
from itertools import combinations

import numpy as np

from abcstruct._axes.budget import PRODUCT_SPEED
from abcstruct._axes.costs import Cost
from abcstruct._axes.exact.arrangements import Arrangements, arrangements, bits_of_all
from abcstruct._base.arrays import Array, product


class Tables:
    """The splits, the orders of each half, and the scores of ballots by their two halves."""

    def __init__(self, cost: Cost, num_cand: int) -> None:
        low, high = num_cand // 2, num_cand - num_cand // 2
        self.left, self.right = arrangements(low), arrangements(high)
        self.growth = self.right.growth
        self.scores = cost.scores(num_cand)
        self.most = int(self.scores.max())
        # A score exceeds the cost by this much, by the size of the ballot.
        self.surplus = self.scores[(1 << np.arange(num_cand + 1)) - 1]
        self.splits = _splits(num_cand, low)
        # In each split, a left and a right mask stand for the ballot that is the sum of these.
        self.left_masks = product(1 << self.splits[:, :low], bits_of_all(low).T)
        self.right_masks = product(1 << self.splits[:, low:], bits_of_all(high).T)
        by_halves = self.scores.reshape(-1, 1 << low).T
        # Left patterns with the same row of scores are of one kind.
        by_kind, kinds = np.unique(by_halves.astype(np.uint8), axis=0, return_inverse=True)
        # For each order of its half: which left masks are of each kind, and what each kind scores
        # with each right mask.
        self.is_kind = (
            kinds.ravel()[self.left.patterns][:, None] == np.arange(len(by_kind))[:, None]
        )
        self.with_kind = np.hstack([row[self.right.patterns] for row in by_kind])
        self.left_sizes, self.right_sizes = _sizes(low), _sizes(high)
        # Two ways to share out the scores: either half takes all that it can.
        left_most, right_rest = _shares(by_halves)
        right_most, left_rest = _shares(by_halves.T)
        self.left_shares = _by_order(self.left, left_most, left_rest)
        self.right_shares = _by_order(self.right, right_rest, right_most)
        shares = self.left_shares.size + self.right_shares.size
        self.work_of_bounds = len(self.splits) * shares // PRODUCT_SPEED

    def works(self, rows: int, columns: int) -> tuple[int, int]:
        """Estimates for so many rows and columns: directly, and by way of the basic orders."""
        masks, terms = len(self.left_sizes), self.with_kind.shape[1]
        left, right = len(self.left.basis), len(self.right.basis)
        direct = rows * terms * (masks + columns) // PRODUCT_SPEED + (rows + columns) * terms // 2
        mixed = left * terms * (masks + right) + rows * right * (left + columns)
        return direct, mixed // PRODUCT_SPEED


tables_for = lru_cache(maxsize=8)(Tables)


def _splits(num_cand: int, low: int) -> Array:
    """Each left half, followed by its right half. An order costs the same as its mirror image."""
    halves = [h for h in combinations(range(num_cand), low) if 2 * low < num_cand or h[0] == 0]
    return np.array([[*half, *sorted(set(range(num_cand)) - set(half))] for half in halves])


def _sizes(bits: int) -> Array:
    """For each mask, a row that marks its size."""
    return np.eye(bits + 1, dtype=np.float32)[np.bitwise_count(np.arange(1 << bits))]


def _shares(scores: Array) -> tuple[Array, Array]:
    """Tables a and b for which `scores[x, y] >= a[x, size of y] + b[y, size of x]`."""

    def least_by_size(table: Array) -> Array:
        sizes = np.bitwise_count(np.arange(table.shape[1]))
        return np.stack([table[:, sizes == size].min(1) for size in range(sizes[-1] + 1)], 1)

    first = least_by_size(scores)
    rest = scores - first[:, np.bitwise_count(np.arange(scores.shape[1]))]
    return first, least_by_size(rest.T)


def _by_order(half: Arrangements, *shares: Array) -> Array:
    """For each way of sharing, a matrix from a half's weights to the share of each order."""
    tables = np.array(shares, np.float32)[:, half.patterns]
    return tables.reshape(len(shares), len(half.orders), -1).transpose(0, 2, 1)
