"""All winners as the committees that give each ballot a number of members within a range."""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from dataclasses import dataclass
from operator import neg

import numpy as np

from abcstruct._backends.ties.walk import Ties
from abcstruct._base.arrays import Array
from abcstruct._task.clones import Clones, Counts, by_group
from abcstruct._task.task import MinimaxTask, Prices, ThieleTask


@dataclass(frozen=True)
class Ranges:
    """The winners keep `counts` outside `open_groups`, and ballot b has `low[b]` to `high[b]`.

    Without `high`, there is no upper limit.
    """

    clones: Clones
    counts: Counts
    open_groups: list[int]
    low: Array
    high: Array | None

    @classmethod
    def of_distance(cls, task: MinimaxTask, counts: Counts) -> Ranges:
        low = task.needs(-task.value(counts))
        return cls(task.clones, counts, list(range(len(counts))), low, None)

    @classmethod
    def of_prices(cls, task: ThieleTask, counts: Counts, prices: Prices, values: Array) -> Ranges:
        """By complementary slackness, from prices that prove `counts` and the groups' values.

        A winner has all groups that are worth more than its cheapest member and none that is
        worth less, and a ballot gains or loses only members that are worth exactly its price.
        """
        threshold = values[np.array(counts) > 0].min()
        open_groups = (values == threshold).nonzero()[0].tolist()
        if len(open_groups) == 1:
            return cls(task.clones, counts, open_groups, np.zeros_like(task.base), None)
        worths = task.worths
        held = np.minimum(task.base + task.clones.satisfaction(counts), len(worths) - 1)
        run_start = np.array([bisect_left(worths, -worth, key=neg) for worth in worths])
        run_stop = np.array([bisect_right(worths, -worth, key=neg) for worth in worths])
        run_stop[task.depth :] = len(worths) + task.seats
        scaled = np.array([worth * prices.scale for worth in worths], dtype=prices.totals.dtype)
        last = np.maximum(held - 1, 0)
        may_lose = (held > 0) & (task.weights * scaled[last] == prices.totals)
        may_gain = task.weights * scaled[held] == prices.totals
        low = np.where(may_lose, run_start[last], held)
        high = np.where(may_gain, run_stop[held], held)
        return cls(task.clones, counts, open_groups, low - task.base, high - task.base)


class RangeTies(Ties):
    """The ties within ranges, over the open groups and the ballots that bind them.

    `rows` are these ballots' numbers in the task, and `origins` a task's group for each of ours.
    """

    def __init__(self, ranges: Ranges, keep_slack_ballots: bool = False) -> None:
        whole, open_groups = ranges.clones, ranges.open_groups
        closed = ranges.counts.copy()
        for group in open_groups:
            closed[group] = 0
        seats = sum(ranges.counts) - sum(closed)
        served = whole.satisfaction(closed)
        low, high = ranges.low - served, None
        binding = low > 0
        if ranges.high is not None:
            open_sizes = [whole.sizes[group] for group in open_groups]
            reach = whole.satisfaction(by_group(open_groups, open_sizes, len(closed)))
            capped = ranges.high - served < np.minimum(reach, seats)
            if capped.any():
                high = ranges.high - served
                binding |= reach > 0 if keep_slack_ballots else capped
        self.rows = binding.nonzero()[0]
        self.low = low[self.rows]
        self.high = None if high is None else high[self.rows]
        grid = whole.grid.take_rows(self.rows).take_columns(open_groups)
        clones = Clones(grid, [whole.groups[group] for group in open_groups])
        self.origins = [open_groups[source[0]] for source in clones.sources]
        counts = [
            sum(ranges.counts[open_groups[place]] for place in source) for source in clones.sources
        ]
        super().__init__(whole.committee(closed), clones, counts)

    def slack(self, counts: Counts) -> tuple[Array, Array | None]:
        satisfaction = self.clones.satisfaction(counts)
        return satisfaction - self.low, None if self.high is None else self.high - satisfaction
