"""Moves for voter deletion.

Only the ballots that are intervals without a candidate care where it goes, so its places are
priced in one pass over those. Single moves cannot mend a ballot with several holes. For that, the
consecutive-ones test is asked for an order that keeps all intervals and adds the ballot.
"""

import numpy as np

from abcstruct._axes.budget import CALL, Budget
from abcstruct._axes.costs import MINIMUM_FLIPS, VOTER_DELETION
from abcstruct._axes.local.moves import Moves, shift
from abcstruct._base.arrays import Array, sum_by
from abcstruct._base.bits import BitGrid
from abcstruct._domains.consecutive_ones import consecutive_order

_MAX_REFUSALS = 100


class DeletionMoves(Moves):
    def __init__(self, grid: BitGrid, weights: Array, order: Array) -> None:
        self.order, self._weights, self._sizes = order.copy(), weights, grid.row_sizes
        # A row for each place, between two that nobody approves.
        self._cells = np.pad(grid.transposed.row_cells(order), ((1, 1), (0, 0))).view(np.int8)
        self._runs = (self._cells[1:] > self._cells[:-1]).sum(0, dtype=np.int16)

    def _runs_made_by(self, place: int) -> Array:
        """1 where this place stands alone between its neighbours, approved or not."""
        before, own, after = self._cells[place : place + 3]
        made: Array = (before ^ own) & (after ^ own)
        return made

    def costs(self, place: int) -> Array:
        caring = np.flatnonzero(self._runs - self._runs_made_by(place) == 1)
        cells = self._cells.take(caring, 1)
        approving = cells[place + 1].copy()
        cells[place + 1] = 0
        first = cells.argmax(0) - 1
        first -= first > place
        stop = first + self._sizes[caring] - approving
        # A supporter needs a place from `first` to `stop`; anyone else, none strictly between.
        weights = self._weights[caring] * (1 - 2 * approving)
        steps = sum_by(first + 1 - approving, weights, len(self.order) + 1)
        steps -= sum_by(stop + approving, weights, len(self.order) + 1)
        return steps.cumsum()[:-1]

    def move(self, place: int, target: int) -> None:
        self._runs -= self._runs_made_by(place)
        shift(self.order, place, target)
        shift(self._cells, place + 1, target + 1)
        self._runs += self._runs_made_by(target)

    def work(self, place: int) -> int:
        return 40 * CALL + 2 * len(self._runs) + 30 * len(self.order)


def with_more_intervals(grid: BitGrid, weights: Array, order: Array, budget: Budget) -> Array:
    """Adds ballots to those that are intervals, the heavy and nearly mended ones first."""
    flips = MINIMUM_FLIPS.of_rows(grid.take_columns(order))
    broken, kept = np.flatnonzero(flips), flips == 0
    refusals = 0
    for ballot in broken[np.argsort(flips[broken] / weights[broken], kind="stable")].tolist():
        if kept[ballot]:
            continue
        rows = np.append(np.flatnonzero(kept), ballot)
        if refusals == _MAX_REFUSALS or not budget.grants(
            (100 + 5 * (len(rows) + len(order))) * CALL
        ):
            break
        wider = consecutive_order(grid.take_rows(rows).take_columns(order))
        refusals = 0 if wider else refusals + 1
        if wider:
            order = order[wider]
            kept = VOTER_DELETION.of_rows(grid.take_columns(order)) == 0
    return order
