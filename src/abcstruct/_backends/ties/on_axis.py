"""Ties on a candidate axis, where the ranges are a system of difference constraints."""

import numpy as np

from abcstruct._backends.graphs.digraph import Digraph
from abcstruct._backends.ties.ranges import Ranges, RangeTies
from abcstruct._base.arrays import Array, running_total
from abcstruct._task.clones import Counts, Spans, spans

# Among fewer groups, trying them one by one is quicker than finding components.
MANY_GROUPS = 24


class AxisTies(RangeTies):
    """Node i counts the members in the first i groups of the axis.

    Every limit on a ballot, a group or the size reads `head - tail >= least`. Raising a node by
    1 forces up the head of each tight limit of which it is the tail. So a group can gain a member
    exactly if raising its right node does not, in the end, force up its left node.
    """

    def __init__(self, ranges: Ranges, axis: Spans) -> None:
        super().__init__(ranges)
        self._order = np.argsort(axis.order)[self.origins].argsort()
        self._left = left = self._order.argsort()
        _, start, stop = spans(self.clones.grid, self._order.tolist())
        end = len(left)
        limits = [
            _strongest(start, stop, self.low),
            ([0, end], [end, 0], [self.seats, -self.seats]),
        ]
        if self.high is not None:
            limits.append(_strongest(stop, start, -self.high))
        tails, heads, self._least = (np.concatenate(part) for part in zip(*limits, strict=True))
        tails, heads = (
            np.concatenate([tails, left, left + 1]),
            np.concatenate([heads, left + 1, left]),
        )
        self._by_tail = tails.argsort(kind="stable")
        self._tails, self._heads = tails[self._by_tail], heads[self._by_tail]

    def move(self, counts: Counts, group: int, lower: Counts, upper: Counts) -> Counts | None:
        left = int(self._left[group])
        origin, held = (left + 1, left) if counts[group] < lower[group] else (left, left + 1)
        taken = np.fromiter(counts, np.int64)
        raised = self._forcing(taken, lower, upper).reached_from(origin)
        if raised[held]:
            return None
        moved: Counts = (taken + raised[self._left + 1] - raised[self._left]).tolist()
        return moved

    def settled(self, counts: Counts, lower: Counts, upper: Counts) -> list[int]:
        if len(counts) < MANY_GROUPS:
            return []
        labels = self._forcing(np.fromiter(counts, np.int64), lower, upper).strong_components()
        groups: list[int] = (labels[self._left] == labels[self._left + 1]).nonzero()[0].tolist()
        return groups

    def steady(self) -> set[int]:
        sizes = self.clones.sizes
        if len(sizes) < MANY_GROUPS:
            return super().steady()
        # A tight bound on a group joins its nodes one way. So it is stuck if they share a cycle.
        return self.extreme(self.settled(self.counts, [0] * len(sizes), sizes))

    def _forcing(self, taken: Array, lower: Counts, upper: Counts) -> Digraph:
        before = running_total(taken[self._order])
        bounds = np.fromiter(lower, np.int64), -np.fromiter(upper, np.int64)
        least = np.concatenate([self._least, *bounds])[self._by_tail]
        tight = before[self._heads] - before[self._tails] <= least
        return Digraph(len(before), self._tails[tight], self._heads[tight])


def _strongest(tails: Array, heads: Array, least: Array) -> tuple[Array, Array, Array]:
    """Drops each limit that follows from one with the same `least`, a tail no further left
    and a head no further right.
    """
    order = np.lexsort((heads, -tails, least))
    # Within one `least`, a limit stays if its head is further left than all before it.
    key = heads[order] - least[order] * (heads.max(initial=0) + 1)
    stays = np.ones(len(order), bool)
    stays[1:] = key[1:] < np.minimum.accumulate(key)[:-1]
    return tails[order[stays]], heads[order[stays]], least[order[stays]]
