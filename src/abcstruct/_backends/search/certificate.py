"""Exact prices for a known winner of any profile, where the steps of `Pricing` close the gap."""

import numpy as np

from abcstruct._backends.search.bounds.prices import Pricing
from abcstruct._backends.search.field import Field
from abcstruct._backends.search.nodes import Nodes
from abcstruct._backends.search.worths import Worths, table_of
from abcstruct._base.arrays import Array, steers_in_floats
from abcstruct._base.bits import flags_of
from abcstruct._task.clones import Counts
from abcstruct._task.task import Prices, ThieleTask

_ROUNDS, _STEPS_PER_ROUND = 100, 20
# A price is rounded to one of this many points in its range. Ties need prices that are
# exactly right, which tend to be simple; near-ties need fine ones.
_GRIDS = (2**40, 720, 12)


@steers_in_floats
def rounded_prices(task: ThieleTask, counts: Counts) -> Prices | None:
    taken, sizes = np.array(counts), np.array(task.clones.sizes)
    held, worths = task.clones.satisfaction(counts), np.array(task.worths, dtype=object)
    last = np.maximum(held - 1, 0)
    least, most = worths[held] * task.weights, worths[last] * task.weights
    if task.seats == sizes.sum():
        return Prices(least)
    field = Field(task.clones, task.seats)
    scaled, winner = Worths(field, table_of(task), np.float64), field.flags(counts)[None]
    start = Nodes.whole(field.size)._replace(shares=winner.astype(np.float32))
    pricing, value = Pricing(scaled, start, None), scaled.values(winner)[0]
    for _ in range(_ROUNDS):
        priced = pricing.narrowed(value)
        if priced.bound[0] - value <= 1e-6 * value:
            place = (held - priced.prices[0].astype(float)).clip(0, 1)
            for grid in _GRIDS:
                point = np.rint(place * grid).astype(np.int64).astype(object)
                totals = least * (grid - point) + most * point
                values = [totals[flags_of(c, len(totals))].sum() for c in task.clones.grid.columns]
                if _overlap(np.array(values, dtype=object), taken, sizes) <= 0:
                    return Prices(totals, grid)
        pricing.improve(_STEPS_PER_ROUND)
    return None


def _overlap(values: Array, taken: Array, sizes: Array) -> int:
    """By how much the best outsider's value exceeds that of the cheapest member."""
    overlap: int = values[taken < sizes].max(initial=0) - values[taken > 0].min()
    return overlap
