"""Can some committee give every ballot the members it needs? The question behind Minimax AV.

Three methods take turns, since each is quick where the others are not. Local search finds most
committees. Splitting refutes most needs. HiGHS, on the ballots that bind, sees through short
ballots that fall into separate cliques, where splitting would try every combination.
"""

from contextlib import suppress

import numpy as np

from abcstruct._backends.search import highs
from abcstruct._backends.search.local_search import LocalSearch
from abcstruct._backends.search.splitting import Splitting
from abcstruct._base.arrays import Array, product
from abcstruct._base.bits import BitGrid
from abcstruct._base.errors import logger
from abcstruct._task import all_committees
from abcstruct._task.budget import Budget, OutOfSteps
from abcstruct._task.clones import Clones, Counts, filled

_SETUP_STEPS = 4
_FIRST_SWAPS = 20
# Local search gets one swap for this many steps of splitting.
_STEPS_PER_SWAP = 4
# The steps before HiGHS first gets a turn.
_FIRST_TURN = 4000
_FIRST_BALLOTS_PER_GROUP = 4


def serve_all(
    clones: Clones, needs: Array, near: Counts, lower: Counts, upper: Counts, budget: Budget
) -> Counts | None:
    """A committee within the bounds, of the size of `near`, that meets all needs; or None."""
    budget.spend(_SETUP_STEPS)
    seats, room = sum(near) - sum(lower), np.subtract(upper, lower)
    needs = needs - clones.satisfaction(lower)
    rows, groups = np.flatnonzero(needs > 0), np.flatnonzero(room)
    if len(rows) == 0:
        return filled(lower, upper, sum(near))
    if needs.max() > seats:
        return None
    start = np.subtract(near, lower).clip(0, room)[groups].tolist()
    start = filled(filled([0] * len(groups), start, seats), room[groups].tolist(), seats)
    grid = clones.grid.take_rows(rows).take_columns(groups)
    found = _Needs(grid, needs[rows], room[groups], seats, budget).serve(np.array(start))
    if found is None:
        return None
    counts = np.array(lower)
    counts[groups] += found
    return filled(counts.tolist(), upper, sum(near))


class _Needs:
    """`serve` gives counts up to `room`, of at most `seats` members, or None."""

    def __init__(self, grid: BitGrid, needs: Array, room: Array, seats: int, budget: Budget):
        self._grid, self._needs, self._room, self._seats = grid, needs, room, seats
        self._budget = budget
        self._binding = np.zeros(len(needs), bool)

    def serve(self, start: Array) -> Array | None:
        groups = np.arange(len(self._room)).repeat(self._room)
        if (self._grid.count_in_rows(groups) < self._needs).any():
            return None
        if all_committees.is_small(self._grid.height, len(groups), self._seats):
            return self._by_table(groups)
        search = LocalSearch(self._grid, self._needs, self._room, start)
        if search.succeeds(_FIRST_SWAPS, self._budget):
            return search.counts
        return self._in_turns(search)

    def _by_table(self, groups: Array) -> Array | None:
        places, chosen = all_committees.choices(len(groups), self._seats)
        serves = (product(chosen, self._grid.dense().T[groups]) >= self._needs).all(axis=1)
        if not serves.any():
            return None
        return np.bincount(groups[places[serves.argmax()]], minlength=len(self._room))

    def _in_turns(self, search: LocalSearch) -> Array | None:
        budget, turn = self._budget, _FIRST_TURN
        splitting = Splitting(self._grid.dense(), self._needs, self._room, self._seats, budget)
        while True:
            end = budget.spent + turn
            while (spent := budget.spent) < end:
                found = splitting.step()
                if found is not None or splitting.is_refuted:
                    return found
                if search.succeeds((budget.spent - spent) // _STEPS_PER_SWAP, budget):
                    return search.counts
            # The longer the ballots, the less the solver's cuts help.
            trial = turn * self._grid.height // int(self._grid.row_sizes.sum())
            budget.spend(trial)
            with suppress(OutOfSteps):
                return self._by_highs(search, Budget(trial))
            turn *= 4

    def _by_highs(self, search: LocalSearch, budget: Budget) -> Array | None:
        """Solves on the heaviest ballots, adds those that the answer fails, and repeats."""
        binding, count = self._binding, _FIRST_BALLOTS_PER_GROUP * len(self._room)
        binding[(-search.weights).argsort(kind="stable")[:count]] = True
        while len(search.failed):
            logger.info("minimax-rows: asking HiGHS about %d ballots", np.count_nonzero(binding))
            cells, needs = self._grid.dense()[binding], self._needs[binding]
            counts = highs.serve(cells, needs, self._room, self._seats, budget)
            if counts is None:
                return None
            search.move_to(counts)
            binding[search.failed[:count]] = True
        return search.counts
