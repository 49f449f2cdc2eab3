"""`ci-cut`: Thiele rules on a candidate axis, by minimum cuts.

Let node i count the members in the first i groups of the axis. The score is a sum of concave
functions of differences of nodes, so a committee is optimal exactly if raising no set of nodes
by 1 improves it. The best such set is a minimum cut. When there is none, the flow gives prices.

It takes polynomially many cuts on m nodes, and a few from a greedy start. That the problem is
polynomial is due to Peters, Single-Peakedness and Total Unimodularity (AAAI 2018).
"""

from math import gcd

import numpy as np

from abcstruct._backends.graphs.routing import Arcs, route
from abcstruct._base.arrays import Array, exact_type, running_total, steers_in_floats, sum_by
from abcstruct._task.clones import Counts, Spans, by_group
from abcstruct._task.task import Prices, ThieleTask


@steers_in_floats
def greedy_start(task: ThieleTask, axis: Spans) -> Counts:
    """A good committee, by adding the candidate that gains most."""
    order, start, stop = axis
    weights, worths, held = task.float_weights, task.float_worths, task.base.copy()
    room = np.array(task.clones.sizes)[order]
    gains = weights * worths.take(held, mode="clip")
    nodes = len(order) + 1
    slopes = np.bincount(start, gains, nodes) - np.bincount(stop, gains, nodes)
    counts = [0] * len(order)
    drops = np.append(worths[:-1] - worths[1:], 0)
    for _ in range(task.seats):
        place = int(np.where(room > 0, slopes.cumsum()[:-1], -1).argmax())
        room[place] -= 1
        counts[order[place]] += 1
        served = ((start <= place) & (place < stop)).nonzero()[0]
        lost = weights[served] * drops.take(held[served], mode="clip")
        slopes += np.bincount(stop[served], lost, nodes) - np.bincount(start[served], lost, nodes)
        held[served] += 1
    return counts


def group_values(axis: Spans, totals: Array) -> Array:
    """The sum of `totals` over each group's supporters."""
    values: Array = _along(axis, totals)[np.argsort(axis.order)]
    return values


def _along(axis: Spans, totals: Array) -> Array:
    nodes = len(axis.order) + 1
    return (sum_by(axis.start, totals, nodes) - sum_by(axis.stop, totals, nodes)).cumsum()[:-1]


def optimise(task: ThieleTask, axis: Spans, counts: Counts) -> tuple[Counts, Prices]:
    """A winner and prices that prove it. A winner that is passed in is returned unchanged."""
    taken, sizes = np.array(counts)[axis.order], np.array(task.clones.sizes)[axis.order]
    while True:
        before = running_total(taken)
        held = np.minimum(task.base + before[axis.stop] - before[axis.start], len(task.worths) - 1)
        # Leaving out the worths that no ballot is near keeps the numbers short.
        near = task.worths[: held.max(initial=0) + 1]
        unit = gcd(*near) or 1
        exact = exact_type(4 * (1 + task.total_weight) * (1 + near[0] // unit) * len(sizes))
        worths: Array = np.array([worth // unit for worth in near], dtype=exact)
        weights: Array = task.weights.astype(exact, copy=False)
        least = weights * worths[held]
        leeway = weights * (worths[np.maximum(np.arange(len(near)) - 1, 0)] - worths)[held]
        totals, raised = _prices_or_cut(axis, taken, sizes, least, leeway)
        if raised is None:
            totals = totals.astype(task.weights.dtype, copy=False) * unit
            return by_group(axis.order, taken.tolist(), len(sizes)), Prices(totals)
        taken = taken + np.append(raised[1:], raised[0]) - raised


def _prices_or_cut(
    axis: Spans, taken: Array, sizes: Array, least: Array, leeway: Array
) -> tuple[Array, Array | None]:
    """Prices within `least` and `least + leeway` that prove the committee, or nodes to raise.

    Prices start halfway, so that only the few groups that are then on the wrong side of the
    threshold have anything to route. The last node is the first, since the size is fixed.
    """
    half = leeway >> 1
    totals = least + half
    values = _along(axis, totals)
    shortfall = np.sort(values.repeat(np.minimum(sizes, taken.sum())))[-taken.sum()] - values
    empty, full = taken == 0, taken == sizes
    allowed = np.where(empty & (shortfall > 0) | full & (shortfall < 0), shortfall, 0)
    wrong = allowed - shortfall
    excess = np.append(wrong[-1:], wrong[:-1]) - wrong
    if not excess.any():
        return totals, None
    nodes, endless = len(sizes), sum(excess[excess > 0].tolist())
    flexible = ((leeway > 0) & (axis.stop - axis.start < nodes)).nonzero()[0]
    bounded = (empty | full).nonzero()[0]
    slack, forward = np.minimum(abs(allowed[bounded]), endless), empty[bounded]
    endless_arcs = np.full(len(bounded), endless, dtype=slack.dtype)
    arcs = Arcs(
        np.concatenate([axis.start[flexible], bounded]),
        np.concatenate([axis.stop[flexible], bounded + 1]) % nodes,
        np.concatenate([(leeway - half)[flexible], np.where(forward, endless_arcs, slack)]),
        np.concatenate([half[flexible], np.where(forward, slack, endless_arcs)]),
    )
    flow, raised = route(arcs, excess)
    totals[flexible] += flow[: len(flexible)]
    return totals, raised
