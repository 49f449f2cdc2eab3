"""Exact prices around a greedy committee, which settle most of a small real election.

Prices are integers, and floats hold all their sums exactly. So no margin is needed, and BLAS
gives the same result on any number of threads.
"""

from operator import mul
from typing import NamedTuple

import numpy as np

from abcstruct._base.arrays import EXACT_IN_FLOATS, Array, product
from abcstruct._task.clones import Counts, filled
from abcstruct._task.task import ThieleTask

# Beyond this many cells, the sparse products of the relaxation are quicker.
_MOST_CELLS = 100_000
# Prices are counted in this many parts of the unit of worth.
_PARTS = 16
_ROUNDS = 4
# With this many candidates open, a table is quicker than another round.
_FEW_OPEN = 10
# Found by trial on Pabulib elections: clipping swallows a part of each step.
_OVERSHOOT = 1.7


class Settled(NamedTuple):
    """A good committee, and bounds that hold every committee that is at least as good."""

    counts: Counts
    lower: Counts
    upper: Counts


def settle(task: ThieleTask) -> Settled | None:
    """For a task that leaves some candidate out. None if it is too large or too heavy."""
    grid, sizes, seats = task.clones.grid, task.clones.sizes, task.seats
    largest = _PARTS * (1 + task.total_weight) * (1 + task.worths[0])
    if grid.height * grid.width > _MOST_CELLS or largest >= EXACT_IN_FLOATS:
        return None
    cells = grid.transposed.dense().astype(float)
    weights, worths = task.weights.astype(float), _PARTS * np.array(task.worths, float)
    counts, held = _greedy(task, cells, weights, worths)
    # A price lies between the worths of the ballot's next and last member.
    least, most = worths.take(held, mode="clip"), worths.take(held - 1, mode="clip")
    prices, lower, upper = (least + most) / 2, [0] * len(sizes), sizes.copy()
    for _ in range(_ROUNDS):
        sums = product(cells, weights * prices).astype(np.int64)
        values, ranked = sums.tolist(), sorted(sums.repeat(sizes).tolist(), reverse=True)
        gap = sum(ranked[:seats]) - sum(map(mul, values, counts))
        for group, value in enumerate(values):
            if value - ranked[seats] > gap:
                lower[group] = sizes[group]
            elif ranked[seats - 1] - value > gap:
                upper[group] = 0
        if not gap or sum(upper) - sum(lower) <= _FEW_OPEN:
            break
        # Polyak's step: ballots that prefer our committee to the best-paid one pay more.
        best_paid = filled([0] * len(sizes), sizes, seats, (-sums).argsort(kind="stable").tolist())
        lead = product(np.subtract(counts, best_paid, dtype=float), cells)
        direction = lead * (most - least)
        slope = float(np.einsum("i,i,i", direction, lead, weights))
        if not slope:
            break
        prices = np.rint(prices + direction * (_OVERSHOOT * gap / slope)).clip(least, most)
    return Settled(counts, lower, upper)


def _greedy(task: ThieleTask, cells: Array, weights: Array, worths: Array) -> tuple[Counts, Array]:
    """The committee, and the members that it gives each ballot."""
    columns, sizes = task.clones.grid.transposed.dense(), task.clones.sizes
    counts, held, barred = [0] * len(sizes), task.base.copy(), np.zeros(len(sizes))
    for _ in range(task.seats):
        group = (product(cells, weights * worths.take(held, mode="clip")) + barred).argmax()
        counts[group] += 1
        if counts[group] == sizes[group]:
            barred[group] = -np.inf
        held += columns[group]
    return counts, held
