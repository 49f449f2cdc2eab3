"""Ties on a candidate axis, where a face is a system of difference constraints."""

import numpy as np

from abcstruct._arrays import running_total
from abcstruct._core import Counts, Spans, spans
from abcstruct._ties.face import Face, FaceWinners


class AxisWinners(FaceWinners):
    """Node i counts the members in the first i groups of the axis.

    Raising one node by 1 forces up its neighbour in each tight constraint. A group can gain a
    member exactly if raising its right node does not, in the end, force up its left node.
    """

    def __init__(self, face: Face, axis: Spans) -> None:
        super().__init__(face)
        order = np.argsort(axis.order)[self.origins].argsort()
        self._axis = spans(self.core.grid, order.tolist())
        self._place = order.argsort().tolist()
        self._latest: tuple[Counts, dict[int, list[int]]] = ([], {})

    def move(self, counts: Counts, group: int, lower: Counts, upper: Counts) -> Counts | None:
        order, forced = self._axis.order, self._forced_by_ballots(counts)
        left = self._place[group]
        origin, held = (left + 1, left) if counts[group] < lower[group] else (left, left + 1)
        raised, queue, end = {origin}, [origin], len(order)
        for node in queue:
            others = forced.get(node, []).copy()
            if node == end:
                others.append(0)
            elif counts[order[node]] <= lower[order[node]]:
                others.append(node + 1)
            if node == 0:
                others.append(end)
            elif counts[order[node - 1]] >= upper[order[node - 1]]:
                others.append(node - 1)
            for other in others:
                if other not in raised:
                    if other == held:
                        return None
                    raised.add(other)
                    queue.append(other)
        moved = counts.copy()
        for node in queue:
            if node > 0:
                moved[order[node - 1]] += 1
            if node < end:
                moved[order[node]] -= 1
        return moved

    def _forced_by_ballots(self, counts: Counts) -> dict[int, list[int]]:
        latest, forced = self._latest
        if latest is counts:
            return forced
        order, start, stop = self._axis
        before = running_total([counts[group] for group in order])
        satisfaction = before[stop] - before[start]
        forced = {}
        for limit, tails, heads in ((self.low, start, stop), (self.high, stop, start)):
            if limit is not None:
                tight = (satisfaction == limit).nonzero()[0]
                for tail, head in zip(tails[tight].tolist(), heads[tight].tolist(), strict=True):
                    forced.setdefault(tail, []).append(head)
        self._latest = counts, forced
        return forced
