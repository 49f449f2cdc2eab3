"""Can some committee give every ballot the members it needs? The question behind Minimax AV.

Local search raises the weight of each ballot that it keeps failing. It may find a committee, or
its weights may prove that there is none. Otherwise the heaviest ballots are the ones that bind,
and HiGHS decides on those alone; we add the ballots that its answer fails, and repeat.
"""

import numpy as np

from abcstruct import _table
from abcstruct._arrays import Array, product
from abcstruct._backends.search import highs
from abcstruct._bits import BitGrid
from abcstruct._budget import Budget
from abcstruct._core import Core, Counts, filled
from abcstruct._errors import logger

_MAX_SWAPS = 2000
_SETUP_STEPS = 4
# A candidate that has just been moved stays where it is for this many swaps.
_REST = 2
_FIRST_BALLOTS_PER_GROUP = 4


def serve_all(
    core: Core, needs: Array, near: Counts, lower: Counts, upper: Counts, budget: Budget
) -> Counts | None:
    """A committee within the bounds, of the size of `near`, that meets all needs; or None."""
    budget.spend(_SETUP_STEPS)
    seats, room = sum(near) - sum(lower), np.subtract(upper, lower)
    needs = needs - core.satisfaction(lower)
    rows, groups = np.flatnonzero(needs > 0), np.flatnonzero(room)
    if len(rows) == 0:
        return filled(lower, upper, sum(near))
    if needs.max() > seats:
        return None
    start = np.subtract(near, lower).clip(0, room)[groups].tolist()
    start = filled(filled([0] * len(groups), start, seats), room[groups].tolist(), seats)
    grid = core.grid.take_rows(rows).take_columns(groups)
    found = _Needs(grid, needs[rows], room[groups], seats, budget).serve(np.array(start))
    if found is None:
        return None
    counts = np.array(lower)
    counts[groups] += found
    served: Counts = counts.tolist()
    return served


class _Needs:
    """Floats only speed up the products here: all numbers are integers far below 2 ** 53."""

    def __init__(self, grid: BitGrid, needs: Array, room: Array, seats: int, budget: Budget):
        self._grid, self._needs, self._room, self._seats = grid, needs, room, seats
        self._budget = budget
        self._supporters = grid.transposed.dense().astype(float)
        self._weights = np.zeros(len(needs))
        self._is_refuted = False

    def serve(self, start: Array) -> Array | None:
        if (product(self._room, self._supporters) < self._needs).any():
            return None
        if _table.is_small(self._grid.height, int(self._room.sum()), self._seats):
            return self._by_table()
        found = self._by_swaps(start)
        binding = np.zeros(len(self._needs), bool)
        while found is None and not self._is_refuted:
            count = max(_FIRST_BALLOTS_PER_GROUP * len(self._room), np.count_nonzero(binding) // 2)
            binding[np.where(binding, 1, -self._weights).argsort(kind="stable")[:count]] = True
            logger.info("minimax-rows: asking HiGHS about %d ballots", np.count_nonzero(binding))
            cells, needs = self._supporters[:, binding].T, self._needs[binding]
            counts = highs.serve(cells, needs, self._room, self._seats, self._budget)
            if counts is None:
                return None
            binding[np.flatnonzero(product(counts, self._supporters) < self._needs)[:count]] = True
            found = self._by_swaps(counts)
        return found

    def _by_table(self) -> Array | None:
        groups = np.arange(len(self._room)).repeat(self._room)
        places, chosen = _table.all_committees(len(groups), self._seats)
        serves = (product(chosen, self._supporters[groups]) >= self._needs).all(axis=1)
        if not serves.any():
            return None
        return np.bincount(groups[places[serves.argmax()]], minlength=len(self._room))

    def _by_swaps(self, counts: Array) -> Array | None:
        supporters, weights, room = self._supporters, self._weights, self._room
        surplus = product(counts, supporters) - self._needs
        moved_at = np.full(len(room), -_REST - 1)
        for swap in range(min(_MAX_SWAPS, 2 * len(room) + len(weights))):
            failed = surplus < 0
            if not failed.any():
                return counts
            self._budget.spend()
            weights += failed
            if swap % 4 == 0:
                most = np.sort(product(supporters, weights).repeat(room))[-self._seats :].sum()
                if most < product(weights, self._needs):
                    self._is_refuted = True
                    break
            gains = product(supporters, weights * failed) * (moved_at < swap - _REST)
            added = np.where(counts < room, gains, -1).argmax()
            counts[added] += 1
            surplus += supporters[added]
            moved_at[added] = swap
            losses = product(supporters, weights * (surplus <= 0)) + 1e18 * (
                moved_at > swap - _REST
            )
            dropped = np.where(counts > 0, losses, np.inf).argmin()
            counts[dropped] -= 1
            surplus -= supporters[dropped]
            moved_at[dropped] = swap
        return None
