"""Prices around a greedy committee, which settle most of a real election before any set-up.

The bound is that of `bounds/prices.py`, with each price between the worths of the ballot's next
and last member in the greedy committee. A few of Polyak's steps improve the prices.

In a small election with small weights they are whole numbers, and floats hold all their sums
exactly. Otherwise a sum of n terms is off by at most n times the precision of a float, relative
to the total, and the margin is eight times that for each seat. Those products do without BLAS,
so neither case depends on its threads.
"""

import math
from sys import float_info
from typing import NamedTuple

import numpy as np

from abcstruct._backends.search.cells import Cells, SparseCells
from abcstruct._base.arrays import EXACT_IN_FLOATS, Array
from abcstruct._task.clones import Counts, filled
from abcstruct._task.task import ThieleTask

# Beyond this many cells, sparse products are quicker.
_MOST_CELLS = 100_000
# Exact prices are counted in this many parts of the unit of worth, and others in this many.
_PARTS, _FINE_PARTS = 16, 2**40
_ROUNDS = 4
# With this many candidates open, a table is quicker than another round.
_FEW_OPEN = 10
# Found by trial on Pabulib elections: clipping swallows a part of each step.
_OVERSHOOT = 1.7


class Settled(NamedTuple):
    """A good committee, bounds that hold every one as good, and the most that any is better."""

    counts: Counts
    lower: Counts
    upper: Counts
    gap: int


class _WithoutBlas(Cells):
    def count(self, shares: Array) -> Array:
        held: Array = np.einsum("i,ij", shares, self.supporters)
        return held

    def collect(self, prices: Array) -> Array:
        sums: Array = np.einsum("ij,j", self.supporters, prices)
        return sums


def settle(task: ThieleTask, wants_ties: bool = True) -> Settled:
    """For a task that leaves some candidate out. Without ties, it stops at a proof."""
    grid, sizes, seats = task.clones.grid, task.clones.sizes, task.seats
    is_small, first = grid.height * grid.width <= _MOST_CELLS, task.worths[0]
    if is_small and _PARTS * (1 + task.total_weight) * (1 + first) * (seats + 1) < EXACT_IN_FLOATS:
        cells, margin, part = Cells(grid.transposed.dense().astype(float)), 0.0, (1, _PARTS)
        weights, worths = task.weights.astype(float), _PARTS * np.array(task.worths, float)
    else:
        cells = (
            _WithoutBlas(grid.transposed.dense().astype(float))
            if is_small
            else SparseCells.of_grid(grid.transposed, np.float64)
        )
        weights, worths = task.float_weights, _FINE_PARTS * task.float_worths
        margin = 8 * (grid.height + grid.width) * (seats + 1) * float_info.epsilon * _FINE_PARTS
        part = task.total_weight * first, _FINE_PARTS
    counts, held = _greedy(task, cells, weights, worths)
    least, most = worths.take(held, mode="clip"), worths.take(held - 1, mode="clip")
    prices, lower, upper = (least + most) / 2, [0] * len(sizes), sizes.copy()
    # No seat can add more than all ballots' first worths.
    least_gap = seats * (weights.sum() * worths[0] + margin)
    for _ in range(_ROUNDS):
        sums = cells.collect(weights * prices)
        values, ranked = sums.tolist(), sorted(sums.repeat(sizes).tolist(), reverse=True)
        gap = sum(ranked[:seats]) - sum(map(float.__mul__, values, counts))
        least_gap = min(least_gap, gap + margin)
        if not wants_ties and math.ceil(least_gap) * part[0] < part[1]:
            break
        for group, value in enumerate(values):
            if value - ranked[seats] > gap + margin:
                lower[group] = sizes[group]
            elif ranked[seats - 1] - value > gap + margin:
                upper[group] = 0
        if gap <= margin or sum(upper) - sum(lower) <= _FEW_OPEN:
            break
        # Polyak's step: ballots that prefer our committee to the best-paid one pay more.
        best_paid = filled([0] * len(sizes), sizes, seats, (-sums).argsort(kind="stable").tolist())
        lead = cells.count(np.subtract(counts, best_paid, dtype=float))
        direction = lead * (most - least)
        slope = float(np.einsum("i,i,i", direction, lead, weights))
        if slope <= margin:
            break
        prices = np.rint(prices + direction * (_OVERSHOOT * gap / slope)).clip(least, most)
    return Settled(counts, lower, upper, math.ceil(least_gap) * part[0] // part[1])


def _greedy(task: ThieleTask, cells: Cells, weights: Array, worths: Array) -> tuple[Counts, Array]:
    """The committee, and the members that it gives each ballot."""
    columns, sizes = task.clones.grid.transposed, task.clones.sizes
    counts, held, barred = [0] * len(sizes), task.base.copy(), np.zeros(len(sizes))
    for _ in range(task.seats):
        group = (cells.collect(weights * worths.take(held, mode="clip")) + barred).argmax()
        counts[group] += 1
        if counts[group] == sizes[group]:
            barred[group] = -np.inf
        held += columns.row_cells(group)
    return counts, held
