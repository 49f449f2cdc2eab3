"""`vi-flow`: Thiele rules on a voter line, by circulations with a charge for each member.

The best score is concave in the size, so some charge makes a committee of the right size
optimal. We narrow it down between a committee that is too small and one that is too large.

It takes O(m^2) shortest paths on n nodes, and O(k) in practice. Sources: arXiv 2604.05953 for
the concavity, and arXiv 2605.03067 for blending the two committees.
"""

from itertools import accumulate, count, pairwise
from typing import NamedTuple

import numpy as np

from abcstruct._backends.graphs.circulation import Circulation, blend
from abcstruct._base.arrays import Array, running_total, steers_in_floats
from abcstruct._task.clones import Counts, Spans
from abcstruct._task.task import Prices, ThieleTask

# How often the charge is guessed from the size, before only slopes are used.
_GUESSES = 4


class _Optimum(NamedTuple):
    counts: Counts
    size: int
    value: int


@steers_in_floats
def greedy_start(task: ThieleTask, line: Spans) -> Counts:
    """A good committee, by adding the candidate that gains most."""
    order, start, stop = line
    weights, held = task.float_weights[order], task.base[order]
    room = np.array(task.clones.sizes)
    for _ in range(task.seats):
        gains = running_total(weights * task.float_worths.take(held, mode="clip"))
        group = np.where(room > 0, gains[stop] - gains[start], -1).argmax()
        room[group] -= 1
        held[start[group] : stop[group]] += 1
    counts: Counts = (task.clones.sizes - room).tolist()
    return counts


def group_values(line: Spans, totals: Array) -> Array:
    """The sum of `totals` over each group's supporters."""
    before = running_total(totals[line.order])
    values: Array = before[line.stop] - before[line.start]
    return values


def optimise(task: ThieleTask, line: Spans, counts: Counts) -> tuple[Counts, Prices]:
    """A winner, found from a committee of the right size, and prices that prove all winners."""
    sizes, seats = task.clones.sizes, task.seats
    # On this scale a slope that is rounded down still lies strictly between unequal gains.
    scale = sum(sizes) + 1
    weights = [weight * scale for weight in task.weights[line.order].tolist()]
    base, worths = task.base[line.order].tolist(), task.worths + [0] * scale

    def gain(place: int, held: int) -> int:
        worth: int = weights[place] * worths[base[place] + held]
        return worth

    nobody = [0] * len(sizes)
    network = Circulation(line, gain, counts, nobody, sizes)
    halfway = zip(network.next_gain, network.last_gain, strict=True)
    network.potential = [0, *accumulate((low + high) // 2 for low, high in halfway)]
    first_value = task.value(counts) * scale
    small = _Optimum(nobody, 0, task.value(nobody) * scale)
    large = _Optimum(sizes, sum(sizes), task.value(sizes) * scale)
    charge = -1 if seats == large.size else _first_charge(network)
    for attempt in count(1):
        for _ in network.improvements(charge):
            pass
        found = _Optimum(network.counts.copy(), network.size, first_value + network.gained)
        if found.size == seats:
            counts = found.counts
            break
        if small.size <= found.size < seats:
            small = found
        elif seats < found.size <= large.size:
            large = found
        net_values = {end.value - charge * end.size for end in (small, found, large)}
        if len(net_values) == 1:
            counts = blend(line, small.counts, large.counts, seats)
            break
        if attempt <= _GUESSES and (small.size == 0 or large.size == sum(sizes)):
            # Under PAV the gain from one more seat falls about in proportion to the size.
            charge = charge * found.size // seats
        else:
            charge = (large.value - small.value) // (large.size - small.size)
    # A ballot without members may have been priced above what a first one is worth.
    prices = [
        min(right - left, gain(place, 0))
        for place, (left, right) in enumerate(pairwise(network.potential))
    ]
    return counts, Prices(np.array(prices, dtype=object)[np.argsort(line.order)], scale)


def _first_charge(network: Circulation) -> int:
    pairs = zip(network.values(), network.counts, strict=True)
    members = sorted(value for value, held in pairs if held)
    return members[len(members) // 4]
