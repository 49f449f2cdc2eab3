"""Ties on a voter line: by covering where ballots have only needs, otherwise by circulation."""

import numpy as np

from abcstruct._backends.graphs.circulation import Circulation, blend
from abcstruct._backends.graphs.covering import LineCover
from abcstruct._backends.ties.ranges import Ranges, RangeTies
from abcstruct._task.clones import Counts, Spans, spans


class LineTies(RangeTies):
    def __init__(self, ranges: Ranges, line: Spans) -> None:
        # Blending swaps a candidate for one with more supporters, judged on all ballots.
        super().__init__(ranges, keep_slack_ballots=True)
        order = np.argsort(line.order)[self.rows].argsort()
        self._line = spans(self.clones.grid.transposed, order.tolist())
        self._cover = LineCover(self._line)
        self._low = self.low[order].tolist()
        self._high = [] if self.high is None else self.high[order].tolist()

    def move(self, counts: Counts, group: int, lower: Counts, upper: Counts) -> Counts | None:
        if not sum(lower) <= self.seats <= sum(upper):
            return None
        if self.high is None:
            return self._cover.committee(self._low, lower, upper, self.seats)
        network = Circulation(self._line, self._gain, counts, lower, upper)
        if not network.push(group, 1 if counts[group] < lower[group] else -1, limit=1):
            return None
        first, excess = network.counts.copy(), network.size - self.seats
        if excess == 0:
            return first
        # Go towards the fewest or the most members that the ranges allow, until past the size.
        for _ in network.improvements(charge=1 if excess > 0 else -1):
            if (network.size - self.seats) * excess <= 0:
                return blend(self._line, first, network.counts, self.seats)
        return None

    def _gain(self, place: int, held: int) -> int:
        """A member's worth, such that leaving a range costs more than all charges together."""
        wall = len(self.counts) + 1
        return wall if held < self._low[place] else -wall if held >= self._high[place] else 0
