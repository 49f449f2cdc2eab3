"""The bound by gains: no candidate adds more later than it would add now.

Each ballot's worths fall, so a committee is worth at most its fixed members plus what each other
member would add to them alone. This costs two products for a batch, and is the best bound near
the leaves and on short random ballots. It only adds up entries of `Worths`, so it needs no margin.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from abcstruct._backends.search.bounds.linear import Ranking
from abcstruct._backends.search.field import row_counts
from abcstruct._backends.search.nodes import Nodes, rows_within_limit
from abcstruct._backends.search.worths import Worths
from abcstruct._base.arrays import Array

# With this few seats left, gains are quickest whatever the election. With more, they are if the
# whole tree, unpruned, takes this many multiplications, where a node's overhead counts as some.
_FEW_SEATS, _LITTLE_WORK, _OVERHEAD = 2, 5e8, 20_000
_FACTORIALS = np.append(1, np.arange(1, 9).cumprod())


class Gains(NamedTuple):
    """For each node, the value of its fixed members, and what each candidate would add."""

    secured: Array
    values: Array

    @classmethod
    def of(cls, worths: Worths, members: Array) -> Gains:
        used = np.flatnonzero(members.any(axis=0))
        held = worths.cells.of_candidates(used).count(
            members.take(used, axis=1).astype(worths.dtype)
        )
        if worths.depth == 1:
            gain = worths.gain[:, 0].copy()
            unserved = (held == 0) * gain
            secured = gain.sum(dtype=float) - np.einsum("ij->i", unserved, dtype=float)
            return cls(secured, worths.cells.collect(unserved))
        places = worths.places(held)
        return cls(worths.sum_at(places), worths.cells.collect(worths.gain.take(places)))

    def bounds(self, nodes: Nodes, seats: Array) -> Array:
        bounds: Array = self.secured + Ranking.of(self.values, nodes.open, seats).best
        return bounds

    def children(self, nodes: Nodes, seats: Array, wanted: float) -> Nodes:
        """Child i takes the candidate of the i-th highest gain, and none of a higher one.

        Where the children would be too many, a node's last child stands for all later ones too.
        """
        values = np.where(nodes.open, self.values, -1)
        # Most nodes have no child, and a plain sort shows that sooner.
        alive = (self.bounds(nodes, seats) >= wanted).nonzero()[0]
        nodes, seats, secured = nodes.part(alive), seats[alive], self.secured[alive]
        values, each, width = values[alive], np.arange(nodes.size)[:, None], values.shape[1]
        order = (-values).argsort(axis=1, kind="stable")
        sums = np.zeros((nodes.size, width + 1))
        values[each, order].cumsum(axis=1, dtype=float, out=sums[:, 1:])
        stop = np.arange(width) + seats[:, None]
        bounds = sums[each, np.minimum(stop, width)] - sums[:, :-1] + secured[:, None]
        fits = stop <= row_counts(nodes.open)[:, None]
        # Bounds fall with the rank, so the children of a node are its first ranks.
        is_child, most = (bounds >= wanted) & fits, width
        if np.count_nonzero(is_child) > rows_within_limit(width):
            most = max(2, rows_within_limit(width) // nodes.size)
        parent, rank = is_child[:, :most][:, ::-1].nonzero()
        rank = min(most, width) - 1 - rank
        ranks = np.empty(order.shape, np.int32)
        ranks[each, order] = np.arange(width)
        # The last seat needs this much, even beside the best candidates for the other seats.
        others = sums[parent, rank + seats[parent] - 1] - sums[parent, rank]
        least = np.maximum(wanted - secured[parent] - others, 0)
        lower = nodes.lower[parent]
        lower[np.arange(len(parent)), order[parent, rank]] = rank < most - 1 if most < width else 1
        upper = lower | ((ranks[parent] >= rank[:, None]) & (values[parent] >= least[:, None]))
        return Nodes.cold(lower, upper, np.minimum(bounds[parent, rank], nodes.bound[parent]))


def is_quick(worths: Worths, nodes: Nodes, seats: Array) -> Array:
    """For each node, whether gains finish it sooner than another bound would get going."""
    levels = np.minimum(seats, len(_FACTORIALS)) - 1
    subtrees = row_counts(nodes.open).astype(float) ** levels / _FACTORIALS[levels]
    work = subtrees * nodes.size * (worths.cells.cost + _OVERHEAD)
    is_quick: Array = (seats <= _FEW_SEATS) | (work <= _LITTLE_WORK) & (seats < len(_FACTORIALS))
    return is_quick
