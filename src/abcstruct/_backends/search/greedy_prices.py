"""The exact prices of a greedy committee, which settle most of a small real election.

All numbers are integers that floats hold exactly. So no margin is needed, and BLAS gives the same
sums on any number of threads.
"""

from operator import mul
from typing import NamedTuple

import numpy as np

from abcstruct._arrays import EXACT_IN_FLOATS, product
from abcstruct._core import Counts
from abcstruct._tasks import ThieleTask

# Beyond this many cells, the sparse products of the relaxation are quicker.
_MOST_CELLS = 100_000


class Settled(NamedTuple):
    """A good committee, and bounds that hold every committee that is at least as good."""

    counts: Counts
    lower: Counts
    upper: Counts


def settle(task: ThieleTask) -> Settled | None:
    """For a task that leaves some candidate out. None if it is too large or too heavy."""
    grid, sizes, seats = task.core.grid, task.core.sizes, task.seats
    largest = 2 * (1 + task.total_weight) * (1 + task.worths[0])
    if grid.height * grid.width > _MOST_CELLS or largest >= EXACT_IN_FLOATS:
        return None
    columns = grid.transposed.dense()
    supporters = columns * task.weights.astype(float)
    worths = np.array(task.worths, float)
    counts, held = [0] * len(sizes), task.base.copy()
    barred = np.zeros(len(sizes))
    for _ in range(seats):
        group = (product(supporters, worths.take(held, mode="clip")) + barred).argmax()
        counts[group] += 1
        if counts[group] == sizes[group]:
            barred[group] = -np.inf
        held += columns[group]

    # Twice the middle between the worths of a ballot's next and last member.
    prices = worths.take(held, mode="clip") + worths.take(held - 1, mode="clip")
    sums = product(supporters, prices).astype(np.int64)
    values, ranked = sums.tolist(), sorted(sums.repeat(sizes).tolist(), reverse=True)
    gap = sum(ranked[:seats]) - sum(map(mul, values, counts))
    pairs = list(zip(values, sizes, strict=True))
    lower = [size if value - ranked[seats] > gap else 0 for value, size in pairs]
    upper = [0 if ranked[seats - 1] - value > gap else size for value, size in pairs]
    return Settled(counts, lower, upper)
