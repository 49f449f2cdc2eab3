"""The best order under voter deletion or minimum flips, by meeting in the middle.

Once it is settled which candidates form the left half, the costs of all orders are a matrix, with
a row for each order of the left half and a column for each of the right. Few of its rows and
columns determine the others (see `arrangements`), so it is a cheap matrix product, whatever the
number of ballots. That takes about 130 multiplications for each order of 12 candidates.

Most rows and columns are never computed. A ballot pays at least a share that depends on the order
of the left half plus one that depends on the right, which bounds every row, column and split.

Floats only ever hold integers here. Weights too large for that are taken digit by digit, each time
for the entries that can still be the least.
"""

from itertools import pairwise

import numpy as np

from abcstruct._axes.budget import CALL, Budget
from abcstruct._axes.costs import Cost
from abcstruct._axes.exact.half_tables import Tables, tables_for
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
    tables = tables_for(cost, part.num_cand)
    if not budget.grants(tables.work_of_bounds):
        return Found(None, 0)
    logger.info("axis of %d candidates by halves", part.num_cand)
    return _Search(tables, part, budget).run()


class _Search:
    """Goes through the splits from the lowest bound up, until none can beat the best order."""

    def __init__(self, tables: Tables, part: Part, budget: Budget) -> None:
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
        self._keep(np.arange(part.num_cand))

    def run(self) -> Found:
        tables, shift = self._tables, self._digits[0].shift
        surplus = weighted_sum(self._part.weights, tables.surplus[self._part.grid.row_sizes])
        numbers = np.arange(len(tables.splits))
        batches = np.split(numbers, numbers[_SPLITS_AT_ONCE::_SPLITS_AT_ONCE])
        of_rows, of_columns = map(np.vstack, zip(*map(self._bounds, batches), strict=True))
        bounds = np.maximum(of_rows.min(1), of_columns.min(1))
        for bound, split in sorted(zip(bounds.tolist(), numbers.tolist(), strict=True)):
            if bound >= self._to_beat:
                break
            (rows,) = (of_rows[split] < self._to_beat).nonzero()
            (columns,) = (of_columns[split] < self._to_beat).nonzero()
            work = min(tables.works(len(rows), len(columns))) + len(rows) * len(columns) // 3
            if not self._budget.grants(2 * work // 3 + 40 * CALL):
                return Found(self._order, (int(bound) << shift) - surplus)
            self._try(split, rows, columns)
        return Found(self._order, self._score - surplus)

    def _keep(self, order: Array) -> None:
        self._order, self._score = order, self._score_of(order)
        self._budget.keep(order)
        # A better order scores less than this by the leading digit of the weights.
        self._to_beat = -(-self._score >> self._digits[0].shift)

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
        if scores.min() >= self._to_beat:
            return
        # All later digits together add less than this to an entry.
        doubt = len(self._cells) * self._tables.most
        # Entries further than that above the least are out, and are capped so as not to overflow.
        for number, (last, digit) in enumerate(pairwise(self._digits), 1):
            excess = (scores - scores.min()).astype(np.int64)
            in_rows, in_columns = excess.min(1) < doubt, excess.min(0) < doubt
            rows, columns = rows[in_rows], columns[in_columns]
            scores = excess[in_rows][:, in_columns].clip(max=2 * doubt) << last.shift - digit.shift
            if scores.size > 1:
                weights = self._weights(number, split)
                scores += self._matrix(weights, rows, columns).astype(np.int64)
        row, column = divmod(int(scores.argmin()), len(columns))
        left = self._tables.left.orders[rows[row]]
        right = self._tables.right.orders[columns[column]]
        order = self._tables.splits[split][np.concatenate([left, right + len(left)])]
        if self._score_of(order) < self._score:
            self._keep(order)

    def _matrix(self, weights: Array, rows: Array, columns: Array) -> Array:
        """The scores of these orders of the left half with these of the right."""
        tables = self._tables
        direct, mixed = tables.works(len(rows), len(columns))
        if direct < mixed:
            return _contract(weights, *self._factors(rows, columns))
        basic = _contract(weights, *self._basic)
        return product(product(tables.left.mix[rows], basic), tables.right.mix[columns].T)

    def _factors(self, rows: Array, columns: Array) -> tuple[Array, Array]:
        return (
            self._tables.is_kind.take(rows, 0).astype(self._kind),
            self._tables.with_kind.take(columns, 0).astype(self._kind).T,
        )


def _contract(weights: Array, is_kind: Array, scores: Array) -> Array:
    by_kind = product(is_kind.reshape(-1, len(weights)), weights)
    return product(by_kind.reshape(len(is_kind), -1), scores)
