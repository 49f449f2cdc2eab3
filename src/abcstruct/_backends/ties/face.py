"""All winners as the committees that give each ballot a number of members within a range."""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from dataclasses import dataclass
from operator import neg

import numpy as np

from abcstruct._backends.ties.winners import Winners
from abcstruct._base.arrays import Array
from abcstruct._task.clones import Core, Counts, by_group
from abcstruct._task.task import MinimaxTask, Prices, ThieleTask


@dataclass(frozen=True)
class Face:
    """The winners keep `counts` outside `open_groups`, and ballot b has `low[b]` to `high[b]`.

    Without `high`, there is no upper limit.
    """

    core: Core
    counts: Counts
    open_groups: list[int]
    low: Array
    high: Array | None

    @classmethod
    def of_distance(cls, task: MinimaxTask, counts: Counts) -> Face:
        low = task.needs(-task.value(counts))
        return cls(task.core, counts, list(range(len(counts))), low, None)

    @classmethod
    def of_prices(cls, task: ThieleTask, counts: Counts, prices: Prices, values: Array) -> Face:
        """By complementary slackness, from prices that prove `counts` and the groups' values.

        A winner has all groups that are worth more than its cheapest member and none that is
        worth less, and a ballot gains or loses only members that are worth exactly its price.
        """
        threshold = values[np.array(counts) > 0].min()
        open_groups = (values == threshold).nonzero()[0].tolist()
        if len(open_groups) == 1:
            return cls(task.core, counts, open_groups, np.zeros_like(task.base), None)
        worths = task.worths
        held = np.minimum(task.base + task.core.satisfaction(counts), len(worths) - 1)
        run_start = np.array([bisect_left(worths, -worth, key=neg) for worth in worths])
        run_stop = np.array([bisect_right(worths, -worth, key=neg) for worth in worths])
        run_stop[task.depth :] = len(worths) + task.seats
        scaled = np.array([worth * prices.scale for worth in worths], dtype=prices.totals.dtype)
        last = np.maximum(held - 1, 0)
        may_lose = (held > 0) & (task.weights * scaled[last] == prices.totals)
        may_gain = task.weights * scaled[held] == prices.totals
        low = np.where(may_lose, run_start[last], held)
        high = np.where(may_gain, run_stop[held] + task.base, held)
        return cls(task.core, counts, open_groups, low - task.base, high - task.base)


class FaceWinners(Winners):
    """The part of a face that is in question: the open groups and the ballots that bind them.

    `rows` are these ballots' numbers in the face, and `origins` a face's group for each of ours.
    """

    def __init__(self, face: Face, keep_slack_ballots: bool = False) -> None:
        whole, open_groups = face.core, face.open_groups
        closed = face.counts.copy()
        for group in open_groups:
            closed[group] = 0
        seats = sum(face.counts) - sum(closed)
        served = whole.satisfaction(closed)
        low, high = face.low - served, None
        binding = low > 0
        if face.high is not None:
            open_sizes = [whole.sizes[group] for group in open_groups]
            reach = whole.satisfaction(by_group(open_groups, open_sizes, len(closed)))
            capped = face.high - served < np.minimum(reach, seats)
            if capped.any():
                high = face.high - served
                binding |= reach > 0 if keep_slack_ballots else capped
        self.rows = binding.nonzero()[0]
        self.low = low[self.rows]
        self.high = None if high is None else high[self.rows]
        grid = whole.grid.take_rows(self.rows).take_columns(open_groups)
        core = Core(grid, [whole.groups[group] for group in open_groups])
        self.origins = [open_groups[source[0]] for source in core.sources]
        counts = [
            sum(face.counts[open_groups[place]] for place in source) for source in core.sources
        ]
        super().__init__(whole.committee(closed), core, counts)

    def slack(self, counts: Counts) -> tuple[Array, Array | None]:
        satisfaction = self.core.satisfaction(counts)
        return satisfaction - self.low, None if self.high is None else self.high - satisfaction
