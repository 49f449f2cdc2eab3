"""Margins on a candidate axis: one minimum cut each, in a network that is built once.

As in `ci_cut`, node i counts the members in the first i groups. By concavity, the best rival
raises a set of nodes by 1. Under the winner's prices, its loss is a sum of parts that are never
negative: one for each ballot, and one for each group, that has just one end in the set.
"""

import numpy as np

from abcstruct._backends.graphs.routing import Arcs, route
from abcstruct._backends.structured import ci_cut
from abcstruct._base.arrays import Array, exact_type, sum_by
from abcstruct._solving.margins.rivals import Rivals
from abcstruct._task.budget import Budget
from abcstruct._task.clones import Spans
from abcstruct._task.task import ThieleTask

# SciPy's capacities are 32-bit, and an arc's residual can be the sum of two of them.
_FLOW_BITS = 29


class Cuts:
    def __init__(self, rivals: Rivals, task: ThieleTask, axis: Spans) -> None:
        self._rivals, self._order = rivals, np.array(axis.order)
        self._place = np.argsort(self._order)
        self._taken = np.array(rivals.counts)[self._order]
        self._tails, self._heads, losses, self._is_barred = _network(task, axis, rivals.counts)
        self._unit = int(np.gcd.reduce(losses)) or 1
        self._endless = sum(losses.tolist()) // self._unit + 1
        self._losses: Array = (losses // self._unit).astype(exact_type(4 * self._endless))
        self._losses[self._is_barred] = self._endless

    def bound(self, group: int, budget: Budget) -> None:
        rivals, place = self._rivals, int(self._place[group])
        ends = place, (place + 1) % len(self._order)
        source, sink = ends if rivals.counts[group] else ends[::-1]
        most = rivals.most(group) // self._unit
        shift = max(0, most.bit_length() - _FLOW_BITS)
        capacities = np.minimum(self._losses >> shift, (most >> shift) + 1).astype(np.int32)
        self._note(self._minimum_cut(capacities, source, sink))
        # Where the capacities were rounded, an exact flow confirms the cut or finds a better.
        while shift and (raised := self._better_cut(rivals.most(group), source, sink)) is not None:
            self._note(raised)
        rivals.settle(group)

    def _minimum_cut(self, capacities: Array, source: int, sink: int) -> Array:
        from scipy.sparse import csr_array
        from scipy.sparse.csgraph import breadth_first_order, maximum_flow

        nodes = len(self._order)
        starts = np.searchsorted(self._tails, np.arange(nodes + 1)).astype(np.int32)
        graph = csr_array((capacities, self._heads, starts), shape=(nodes, nodes))
        # Subtracting drops the entries that become 0, which are the full arcs.
        residual = graph - maximum_flow(graph, source, sink).flow
        raised = np.zeros(nodes, bool)
        raised[breadth_first_order(residual, source, return_predecessors=False)] = True
        return raised

    def _better_cut(self, loss: int, source: int, sink: int) -> Array | None:
        excess = np.zeros(len(self._order), self._losses.dtype)
        excess[source], excess[sink] = loss // self._unit, -(loss // self._unit)
        arcs = Arcs(self._tails, self._heads, self._losses, np.zeros_like(self._losses))
        return route(arcs, excess)[1]

    def _note(self, raised: Array) -> None:
        loss = self._losses[raised[self._tails] & ~raised[self._heads]].sum()
        steps = np.roll(raised, -1).astype(int) - raised
        moved = steps.nonzero()[0]
        groups, counts = self._order[moved].tolist(), (self._taken + steps)[moved].tolist()
        self._rivals.note_change(dict(zip(groups, counts, strict=True)), int(loss) * self._unit)


def _network(task: ThieleTask, axis: Spans, counts: list[int]) -> tuple[Array, ...]:
    """Tails, heads and losses of the arcs, sorted, and whether no committee can cut each."""
    taken, sizes = np.array(counts)[axis.order], np.array(task.clones.sizes)[axis.order]
    totals = ci_cut.optimise(task, axis, counts)[1].totals
    held, worths = (
        task.base + task.clones.satisfaction(counts),
        np.array(task.worths, totals.dtype),
    )
    least, most = (task.weights * worths.take(t, mode="clip") for t in (held, held - 1))
    values = ci_cut.group_values(axis, totals)[axis.order]
    surplus, places = values - values[taken > 0].min(), np.arange(len(taken))
    # An arc from the start to the stop is cut if that ballot or group loses a member.
    starts, stops = np.append(axis.start, places), np.append(axis.stop, places + 1) % len(taken)
    keys = np.append(starts * len(taken) + stops, stops * len(taken) + starts)
    losses = np.concatenate([most - totals, surplus, totals - least, -surplus])
    never = np.zeros(len(totals), bool)
    is_barred = np.concatenate([never, taken == 0, never, taken == sizes])
    keys, arc = np.unique(keys, return_inverse=True)
    losses = sum_by(arc, np.where(is_barred, 0, losses), len(keys))
    is_barred = np.bincount(arc, is_barred) > 0
    tails, heads = np.divmod(keys, len(taken))
    used = (tails != heads) & (is_barred | (losses > 0))
    return tails[used], heads[used].astype(np.int32), losses[used], is_barred[used]
