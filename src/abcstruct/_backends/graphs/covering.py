"""Giving every ballot the members it needs with as few candidates as possible.

On an axis or a line, taking the candidate that reaches farthest is never wrong, so one greedy pass
does it, in time close to linear.
"""

from bisect import bisect_left, bisect_right
from heapq import heappop, heappush

import numpy as np

from abcstruct._base.arrays import Array, running_total
from abcstruct._task.clones import Counts, Spans, by_group, filled


class AxisCover:
    """Ballots by right end; each takes the rightmost free candidates until it is served."""

    def __init__(self, axis: Spans, sizes: Counts) -> None:
        self._order, self._sizes = axis.order, sizes
        before = running_total([sizes[group] for group in axis.order])
        self._edges = before.tolist()
        self._by_end = axis.stop.argsort(kind="stable")
        self._start, self._stop = before[axis.start[self._by_end]], before[axis.stop[self._by_end]]

    def committee(self, needs: Array, seats: int) -> Counts | None:
        """`needs` is listed by ballot, and no ballot may need more than it approves."""
        needs = needs[self._by_end]
        needy = np.flatnonzero(needs > 0)
        chosen: list[int] = []
        ballots = (column[needy].tolist() for column in (self._start, self._stop, needs))
        for start, stop, need in zip(*ballots, strict=True):
            while need > len(chosen) or chosen[-need] < start:
                if len(chosen) == seats:
                    return None
                _take_rightmost_free(chosen, stop)
        counts = [0] * len(self._order)
        for place in chosen:
            counts[bisect_right(self._edges, place) - 1] += 1
        return filled(by_group(self._order, counts, len(counts)), self._sizes, seats)


def _take_rightmost_free(chosen: list[int], stop: int) -> None:
    gapless = stop - len(chosen)
    first = bisect_left(range(len(chosen)), gapless, key=lambda index: chosen[index] - index)
    chosen.insert(first, gapless + first - 1)


class LineCover:
    """Ballots in line; each takes the free candidates that reach farthest until it is served."""

    def __init__(self, line: Spans) -> None:
        self._stop = line.stop.tolist()
        self._starting: list[list[int]] = [[] for _ in range(len(line.order) + 1)]
        for group, start in enumerate(line.start.tolist()):
            self._starting[start].append(group)

    def committee(
        self, needs: list[int], lower: Counts, upper: Counts, seats: int
    ) -> Counts | None:
        """`needs` is listed along the line."""
        counts, stop = lower.copy(), self._stop
        free = seats - sum(counts)
        ending = [0] * len(self._starting)
        farthest: list[tuple[int, int]] = []
        held = 0
        for place, need in enumerate(needs):
            for group in self._starting[place]:
                if count := counts[group]:
                    held += count
                    ending[stop[group]] += count
                if count < upper[group]:
                    heappush(farthest, (-stop[group], group))
            held -= ending[place]
            while held < need:
                if free < need - held or not farthest or -farthest[0][0] <= place:
                    return None
                group = farthest[0][1]
                extra = min(need - held, upper[group] - counts[group])
                counts[group] += extra
                ending[stop[group]] += extra
                held, free = held + extra, free - extra
                if counts[group] == upper[group]:
                    heappop(farthest)
        return filled(counts, upper, seats)
