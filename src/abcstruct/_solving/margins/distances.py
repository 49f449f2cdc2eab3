"""Margins under Minimax AV. One swap moves a distance by at most 2, so they are 0, 1 or 2.

Swaps from the winner and from the rivals found give most of them from above. From below, a ballot
alone may rule a distance out, and a candidate who is in all winners or in none has at least 1.
"""

import numpy as np

from abcstruct._backends.solution import Solution
from abcstruct._base.arrays import Array
from abcstruct._base.bits import BitGrid
from abcstruct._solving.margins.rivals import Rivals
from abcstruct._task.budget import Budget
from abcstruct._task.clones import Counts
from abcstruct._task.task import MinimaxTask


class Distances:
    def __init__(self, rivals: Rivals, task: MinimaxTask, solution: Solution) -> None:
        self._rivals, self._task, self._solution = rivals, task, solution
        self._knows_ties = False
        self._note_swaps(rivals.counts)
        self._bound_by_ballots()

    def bound(self, group: int, budget: Budget) -> None:
        rivals = self._rivals
        if self._knows_ties or rivals.least[group]:
            return
        certain, possible = self._solution.certain_and_possible(budget)
        self._knows_ties = True
        for each in rivals.open:
            first = self._task.clones.groups[each][0]
            if first in certain or first not in possible:
                rivals.raise_least(each, 1)

    def _note_swaps(self, counts: Counts) -> None:
        task, rivals, grid = self._task, self._rivals, self._task.clones.grid
        distances = task.lengths + task.seats - 2 * task.clones.satisfaction(counts)
        has_room = np.less(counts, task.clones.sizes)
        for dropped in np.flatnonzero(counts).tolist():
            after = distances + 2 * grid.transposed.row_cells(dropped)
            worst = int(after.max(initial=0))
            helps = _on_all(grid, after == worst)
            largest = worst - helps.astype(int) - (helps & _on_all(grid, after == worst - 1))
            losses = (np.maximum(largest, task.floor) + rivals.optimum).tolist()
            for added in has_room.nonzero()[0].tolist():
                rivals.note_change(rivals.swap(dropped, added), losses[added])

    def _bound_by_ballots(self) -> None:
        """A ballot may need all of its candidates, or all seats, to be within a distance."""
        task, rivals, grid = self._task, self._rivals, self._task.clones.grid
        for loss in (0, 1):
            needs = task.needs(loss - rivals.optimum)
            may_be_in = _on_all(grid, needs >= task.seats)
            needed = np.bitwise_or.reduce(grid.packed[needs >= task.clones.lengths], axis=0)
            must_be_in = np.unpackbits(needed, count=grid.width, bitorder="little")
            for group in rivals.open:
                if must_be_in[group] if rivals.counts[group] else not may_be_in[group]:
                    rivals.raise_least(group, loss + 1)


def _on_all(grid: BitGrid, ballots: Array) -> Array:
    """Whether each group is on all of the flagged ballots."""
    common = np.bitwise_and.reduce(grid.packed[ballots], axis=0)
    return np.unpackbits(common, count=grid.width, bitorder="little").view(bool)
