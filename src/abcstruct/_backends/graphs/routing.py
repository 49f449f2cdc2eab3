"""Routing every node's excess to the nodes in deficit: an exact maximum flow of any magnitude.

SciPy's flows have 32-bit capacities, so they run in phases on the leading bits of the residual.
"""

from typing import NamedTuple

import numpy as np

from abcstruct._backends.graphs.digraph import Digraph
from abcstruct._base.arrays import Array

# Below this, plain Python beats the cost of setting up SciPy's solver.
FEW_ARCS = 120
# SciPy's capacities are 32-bit, and an arc's residual can be the sum of two of them.
_PHASE_BITS = 29


class Arcs(NamedTuple):
    """Arc i can carry from `-backward[i]` to `forward[i]` in the direction of its head."""

    tails: Array
    heads: Array
    forward: Array
    backward: Array


def route(arcs: Arcs, excess: Array) -> tuple[Array, Array | None]:
    """The flow on each arc that cancels all excess, with None; or else a set that prevents it.

    That set of nodes, as flags, has more excess than can leave it, by at least half as much as
    any other set.
    """
    return (_by_paths if len(arcs.tails) <= FEW_ARCS else _by_phases)(arcs, excess)


def _by_paths(arcs: Arcs, excess_array: Array) -> tuple[Array, Array | None]:
    """Edmonds and Karp's method. Of m arcs, number i + m is the reverse of number i."""
    excess, count = excess_array.tolist(), len(arcs.tails)
    tails = arcs.tails.tolist() + arcs.heads.tolist()
    residual = arcs.forward.tolist() + arcs.backward.tolist()
    leaving: list[list[int]] = [[] for _ in excess]
    for arc, tail in enumerate(tails):
        leaving[tail].append(arc)
    while queue := [node for node, amount in enumerate(excess) if amount > 0]:
        came: dict[int, int | None] = dict.fromkeys(queue)
        for node in queue:
            if excess[node] < 0:
                break
            for arc in leaving[node]:
                if residual[arc] and (head := tails[arc - count]) not in came:
                    came[head] = arc
                    queue.append(head)
        else:
            return arcs.forward, np.array([node in came for node in range(len(excess))])
        path, origin = [], node
        while (step := came[origin]) is not None:
            path.append(step)
            origin = tails[step]
        amount = min(excess[origin], -excess[node], *(residual[arc] for arc in path))
        excess[origin] -= amount
        excess[node] += amount
        for arc in path:
            residual[arc] -= amount
            residual[arc - count] += amount
    return arcs.forward - np.array(residual[:count], dtype=arcs.forward.dtype), None


def _by_phases(arcs: Arcs, excess: Array) -> tuple[Array, Array | None]:
    """Sends the leading bits of the exact residual through SciPy, again and again."""
    from scipy.sparse import csr_array
    from scipy.sparse.csgraph import maximum_flow

    network, size = _simple_network(arcs, excess)
    source, sink, count = size - 2, size - 1, len(network.tails)
    tails = np.concatenate([network.tails, network.heads])
    heads = np.concatenate([network.heads, network.tails])
    residual = np.concatenate([network.forward, network.backward])
    # Every phase has the same layout, in which entry i is the arc `listed[i]`.
    layout = csr_array((np.arange(1, 2 * count + 1), (tails, heads)), shape=(size, size))
    listed = layout.data - 1
    pattern = layout.indices.astype(np.int32), layout.indptr.astype(np.int32)
    unrouted = routable = int(excess[excess > 0].sum())
    while unrouted:
        shift = max(0, routable.bit_length() - _PHASE_BITS)
        # An arc that is cut down to more than can be routed never fills up.
        leading = np.minimum(residual >> shift, (routable >> shift) + 1).astype(np.int32)
        graph = csr_array((leading[listed], *pattern), shape=(size, size))
        result = maximum_flow(graph, source, sink)
        # Before SciPy 1.15 the flow is a matrix, whose entries come as a row of one.
        sent = np.asarray(result.flow.tocsr()[tails, heads]).ravel()
        used = sent.nonzero()[0]
        residual[used] -= sent[used].astype(residual.dtype) << shift
        routed = int(result.flow_value) << shift
        unrouted, routable = unrouted - routed, routable - routed
        if not unrouted:
            break
        unfilled = listed[(leading > sent)[listed]]
        inside = Digraph(size, tails[unfilled], heads[unfilled]).reached_from(source)
        can_leave = sum(residual[inside[tails] & ~inside[heads]].tolist())
        if 2 * can_leave <= unrouted:
            return arcs.forward, inside[: len(excess)]
        routable = min(routable, can_leave)
    return arcs.forward - residual[: len(arcs.tails)], None


def _simple_network(arcs: Arcs, excess: Array) -> tuple[Arcs, int]:
    """The arcs with a source and a sink as last nodes, and the number of nodes.

    SciPy allows one arc between two nodes, so every further one gets a node in its middle.
    """
    size = len(excess)
    pair = np.minimum(arcs.tails, arcs.heads) * size + np.maximum(arcs.tails, arcs.heads)
    further = np.ones(len(pair), bool)
    further[np.unique(pair, return_index=True)[1]] = False
    middles = size + np.arange(np.count_nonzero(further))
    source = size + len(middles)
    heads = arcs.heads.copy()
    heads[further] = middles
    supply, demand = (excess > 0).nonzero()[0], (excess < 0).nonzero()[0]
    none = np.zeros(len(supply) + len(demand), excess.dtype)
    network = Arcs(
        np.concatenate([arcs.tails, middles, np.full(len(supply), source), demand]),
        np.concatenate([heads, arcs.heads[further], supply, np.full(len(demand), source + 1)]),
        np.concatenate([arcs.forward, arcs.forward[further], excess[supply], -excess[demand]]),
        np.concatenate([arcs.backward, arcs.backward[further], none]),
    )
    return network, source + 2
