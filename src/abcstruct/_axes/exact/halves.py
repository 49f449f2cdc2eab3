"""The best order under any cost, by meeting in the middle.

Once it is settled which candidates form the left half, the costs of all orders are a matrix, with
a row for each order of the left half and a column for each of the right. Few of its rows and
columns determine the others (see `arrangements`), so it is a cheap matrix product, whatever the
number of ballots. That takes about 130 multiplications for each order of 12 candidates.

Most rows and columns are never computed. A ballot pays at least a share that depends on the order
of the left half plus one that depends on the right, which bounds every row, column and split.

Floats only ever hold integers here. Weights too large for that are taken digit by digit, each time
for the entries that can still be the least.
"""

from functools import cache
from itertools import combinations, pairwise

import numpy as np

from abcstruct._axes.budget import CALL, PRODUCT_SPEED, Budget
from abcstruct._axes.costs import Cost
from abcstruct._axes.exact.arrangements import Arrangements, arrangements, bits_of_all
from abcstruct._axes.parts import Found, Part
from abcstruct._axes.weights import digits_of, float_type, weighted_sum
from abcstruct._base.arrays import EXACT_IN_FLOATS, Array, product, sum_by
from abcstruct._base.errors import logger

MAX_CANDIDATES = 14
_SPLITS_AT_ONCE = 128


def by_halves(cost: Cost, part: Part, budget: Budget) -> Found:
    """An optimal order and its cost, or the best order and bound within the budget."""
    if part.num_cand > MAX_CANDIDATES:
        return Found(None, 0)
    tables = _tables(cost, part.num_cand)
    if not budget.grants(tables.work_of_bounds):
        return Found(None, 0)
    logger.info("axis of %d candidates by halves", part.num_cand)
    return _Search(tables, part, budget).run()


class _Tables:
    """What depends only on the cost and on the number of candidates."""

    def __init__(self, cost: Cost, num_cand: int) -> None:
        low, high = num_cand // 2, num_cand - num_cand // 2
        self.left, self.right = arrangements(low), arrangements(high)
        self.growth = self.right.growth
        self.scores = cost.scores(num_cand)
        self.most = int(self.scores.max())
        # A score exceeds the cost by this much, by the size of the ballot.
        self.surplus = self.scores[(1 << np.arange(num_cand + 1)) - 1]
        self.splits = _splits(num_cand, low)
        # The ballot that each pair of a left and a right mask stands for, is the sum of these.
        self.left_masks = product(1 << self.splits[:, :low], bits_of_all(low).T)
        self.right_masks = product(1 << self.splits[:, low:], bits_of_all(high).T)
        by_halves = self.scores.reshape(-1, 1 << low).T
        # Left patterns with the same row of scores are of one kind.
        self.by_kind, kinds = np.unique(by_halves, axis=0, return_inverse=True)
        self.kinds = kinds.ravel()[self.left.patterns]
        self.left_sizes, self.right_sizes = _sizes(low), _sizes(high)
        # Two ways to share out the scores: either half takes all that it can.
        left_most, right_rest = _shares(by_halves)
        right_most, left_rest = _shares(by_halves.T)
        self.left_shares = _by_order(self.left, left_most, left_rest)
        self.right_shares = _by_order(self.right, right_rest, right_most)
        shares = self.left_shares.size + self.right_shares.size
        self.work_of_bounds = len(self.splits) * shares // PRODUCT_SPEED


_tables = cache(_Tables)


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


class _Search:
    """Goes through the splits from the lowest bound up, until none can beat the best order."""

    def __init__(self, tables: _Tables, part: Part, budget: Budget) -> None:
        self._tables, self._part, self._budget = tables, part, budget
        self._cells = part.grid.dense()
        spread = tables.most * tables.growth
        self._digits = digits_of(part.weights, EXACT_IN_FLOATS // spread)
        self._kind = float_type(max(int(d.values.sum()) for d in self._digits) * spread)
        self._by_mask = [
            sum_by(part.masks(), digit.values, 1 << part.num_cand).astype(self._kind)
            for digit in self._digits
        ]
        self._basic = self._factors(tables.left.basis, tables.right.basis)
        self._order = np.arange(part.num_cand)
        self._score = self._score_of(self._order)

    def run(self) -> Found:
        tables, shift = self._tables, self._digits[0].shift
        surplus = weighted_sum(self._part.weights, tables.surplus[self._part.grid.row_sizes])
        numbers = np.arange(len(tables.splits))
        batches = np.split(numbers, numbers[_SPLITS_AT_ONCE::_SPLITS_AT_ONCE])
        of_rows, of_columns = map(np.vstack, zip(*map(self._bounds, batches), strict=True))
        bounds = np.maximum(of_rows.min(1), of_columns.min(1))
        for split in np.argsort(bounds, kind="stable").tolist():
            if bounds[split] >= self._to_beat():
                break
            rows = np.flatnonzero(of_rows[split] < self._to_beat())
            columns = np.flatnonzero(of_columns[split] < self._to_beat())
            if not self._budget.grants(self._work(len(rows), len(columns))):
                return Found(self._order, (int(bounds[split]) << shift) - surplus)
            self._try(split, rows, columns)
        return Found(self._order, self._score - surplus)

    def _to_beat(self) -> int:
        """A better order scores less than this by the leading digit of the weights."""
        return -(-self._score >> self._digits[0].shift)

    def _score_of(self, order: Array) -> int:
        patterns = product(self._cells, 1 << np.argsort(order))
        return weighted_sum(self._part.weights, self._tables.scores[patterns])

    def _weights(self, digit: int, splits: Array | int) -> Array:
        """The weight of each ballot, by its masks in the left and in the right half."""
        left, right = self._tables.left_masks[splits], self._tables.right_masks[splits]
        return self._by_mask[digit].take(left[..., :, None] + right[..., None, :])

    def _bounds(self, splits: Array) -> tuple[Array, Array]:
        """For each of these splits, a lower bound on each row and on each column."""
        tables, weights = self._tables, self._weights(0, splits)
        by_left = product(weights, tables.right_sizes).reshape(len(splits), -1)
        by_right = product(weights.transpose(0, 2, 1), tables.left_sizes).reshape(len(splits), -1)
        left, right = product(by_left, tables.left_shares), product(by_right, tables.right_shares)
        of_rows, of_columns = left + right.min(2)[..., None], right + left.min(2)[..., None]
        return of_rows.max(0), of_columns.max(0)

    def _try(self, split: int, rows: Array, columns: Array) -> None:
        """Keeps the best order among these rows and columns, if it is the best so far."""
        scores = self._matrix(self._weights(0, split), rows, columns)
        if scores.min() >= self._to_beat():
            return
        # All later digits together add less than this to an entry.
        doubt = len(self._cells) * self._tables.most
        for number, (last, digit) in enumerate(pairwise(self._digits), 1):
            excess = (scores - scores.min()).astype(np.int64)
            in_rows, in_columns = excess.min(1) < doubt, excess.min(0) < doubt
            rows, columns = rows[in_rows], columns[in_columns]
            scores = excess[in_rows][:, in_columns].clip(max=2 * doubt) << last.shift - digit.shift
            if scores.size > 1:
                scores += self._matrix(self._weights(number, split), rows, columns).astype(
                    np.int64
                )
        row, column = divmod(int(scores.argmin()), len(columns))
        left, right = (
            self._tables.left.orders[rows[row]],
            self._tables.right.orders[columns[column]],
        )
        order = self._tables.splits[split][np.concatenate([left, right + len(left)])]
        if (score := self._score_of(order)) < self._score:
            self._order, self._score = order, score

    def _matrix(self, weights: Array, rows: Array, columns: Array) -> Array:
        """The scores of these orders of the left half with these of the right."""
        left, right = self._tables.left, self._tables.right
        if self._direct_work(len(rows), len(columns)) < self._mixed_work(len(rows), len(columns)):
            return _contract(weights, *self._factors(rows, columns))
        basic = _contract(weights, *self._basic)
        return product(product(left.mix[rows], basic), right.mix[columns].T)

    def _factors(self, rows: Array, columns: Array) -> tuple[Array, Array]:
        """Which left masks are of each kind in each row; what kinds score in each column."""
        tables = self._tables
        is_kind = tables.kinds[rows, None, :] == np.arange(len(tables.by_kind))[:, None]
        scores = tables.by_kind.astype(self._kind).take(tables.right.patterns[columns].T, 1)
        return is_kind.astype(self._kind), scores.reshape(-1, len(columns))

    def _work(self, rows: int, columns: int) -> int:
        work = min(self._direct_work(rows, columns), self._mixed_work(rows, columns))
        return 2 * work // 3 + rows * columns // 4 + 40 * CALL

    def _direct_work(self, rows: int, columns: int) -> int:
        return self._contraction_work(rows, columns) + (rows + columns) * self._tables.by_kind.size

    def _mixed_work(self, rows: int, columns: int) -> int:
        left, right = len(self._tables.left.basis), len(self._tables.right.basis)
        mixing = rows * right * (left + columns) // PRODUCT_SPEED
        return self._contraction_work(left, right) + mixing

    def _contraction_work(self, rows: int, columns: int) -> int:
        masks = len(self._tables.left_sizes)
        return rows * self._tables.by_kind.size * (masks + columns) // PRODUCT_SPEED


def _contract(weights: Array, is_kind: Array, scores: Array) -> Array:
    by_kind = product(is_kind.reshape(-1, len(weights)), weights)
    return product(by_kind.reshape(len(is_kind), -1), scores)
