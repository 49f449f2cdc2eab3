"""Exact prices for a known winner of any profile, where float prices close the gap."""

import numpy as np

from abcstruct._backends.search.relaxation import Relaxation, Start
from abcstruct._base.arrays import Array, steers_in_floats
from abcstruct._base.bits import flags_of
from abcstruct._task.clones import Counts
from abcstruct._task.task import Prices, ThieleTask

_ROUNDS = 100
_STEPS_PER_ROUND = 20
# A price is rounded to one of this many points in its range. Ties need prices that are
# exactly right, which tend to be simple; near-ties need fine ones.
_GRIDS = (2**40, 720, 12)


@steers_in_floats
def rounded_prices(task: ThieleTask, counts: Counts) -> Prices | None:
    taken, sizes = np.array(counts), np.array(task.clones.sizes)
    relaxation = Relaxation(task, Start(taken / sizes))
    held = task.clones.satisfaction(counts)
    last = np.maximum(held - 1, 0)
    least, most = task.float_worths[held], task.float_worths[last]
    worths = np.array(task.worths, dtype=object)
    for _ in range(_ROUNDS):
        if _overlap(relaxation.values, taken, sizes) < 1e-7:
            place = ((relaxation.prices - least) / np.maximum(most - least, 1e-300)).clip(0, 1)
            for grid in _GRIDS:
                point = np.rint(place * grid).astype(np.int64).astype(object)
                totals = (worths[held] * (grid - point) + worths[last] * point) * task.weights
                values = [totals[flags_of(c, len(totals))].sum() for c in task.clones.grid.columns]
                if _overlap(np.array(values, dtype=object), taken, sizes) <= 0:
                    return Prices(totals, grid)
        relaxation.improve(_STEPS_PER_ROUND)
    return None


def _overlap(values: Array, taken: Array, sizes: Array) -> float:
    """By how much the best outsider's value exceeds that of the cheapest member."""
    overlap: float = values[taken < sizes].max(initial=0) - values[taken > 0].min()
    return overlap
