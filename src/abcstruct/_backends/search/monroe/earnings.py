"""What candidates earn under Monroe's rule when voters have prices.

Let each voter cost a price from 0 to 1, in place of the rule that they have only one member.
A member then takes the cheapest supporters that fit a district, and earns 1 less the price of
each. No score exceeds all prices plus the members' earnings. The few larger districts are priced
in the same way. Prices are whole levels, so all sums are exact.
"""

from __future__ import annotations

from itertools import pairwise
from typing import NamedTuple

import numpy as np

from abcstruct._base.arrays import Array
from abcstruct._election.districts import Districts

BLOCK_CELLS = 1_000_000
# Multiples of 12 hold halves, thirds and quarters, which the best prices often are.
_FEWEST_LEVELS, _MOST_LEVELS = 48, 1020


class Earnings(NamedTuple):
    """For each node and candidate: from a small district, and from one more voter.

    A district of the mean size has all supporters who earn more than `extra`, and the share
    `part` of those who earn just that.
    """

    base: Array
    extra: Array
    part: Array


class Block(NamedTuple):
    """Some columns, the ballots of their supporters in one row, and how many each has."""

    columns: Array
    ballots: Array
    sizes: Array


class Market:
    """Column i is `candidates[i]`. What a voter earns a member is counted in `levels` to the 1."""

    def __init__(self, districts: Districts, candidates: list[int]) -> None:
        self.districts, self.weights = districts, districts.ballots.weights.astype(float)
        self.columns = columns = districts.ballots.grid.transposed.take_rows(candidates)
        self._supporters = [
            columns.row_cells(column).nonzero()[0].astype(np.int32)
            for column in range(len(candidates))
        ]
        self.levels = int(columns.row_sizes.mean().clip(_FEWEST_LEVELS, _MOST_LEVELS)) // 12 * 12

    def cost(self, columns: Array) -> int:
        """The numbers that one node's earnings and demand take."""
        cells = int(self.columns.row_sizes[columns].sum()) + len(columns) * self.levels
        return cells + self.districts.seats * len(self.weights)

    def blocks(self, columns: Array, nodes: int) -> list[Block]:
        """The columns in parts of limited size."""
        sizes = self.columns.row_sizes[columns]
        part = (sizes + self.levels).cumsum() * nodes // BLOCK_CELLS
        ends = [0, *np.flatnonzero(np.diff(part)) + 1, len(columns)]
        supporters = [self._supporters[column] for column in columns.tolist()]
        return [
            Block(columns[a:b], np.concatenate(supporters[a:b]), sizes[a:b])
            for a, b in pairwise(ends)
        ]

    def earnings(self, earned: Array, blocks: list[Block]) -> Earnings:
        """`earned` has a level for each node and ballot."""
        quota, nodes, depth = self.districts.quota, len(earned), self.levels + 1
        mean = self.districts.num_voters / self.districts.seats
        found = Earnings(*np.zeros((3, nodes, self.columns.height)))
        for columns, ballots, sizes in blocks:
            # The voters of each node and column by level, from the highest down.
            ends = np.arange(1, nodes * len(columns) + 1).reshape(nodes, -1) * depth - 1
            keys = ends.repeat(sizes, axis=1) - earned[:, ballots]
            weights = np.tile(self.weights[ballots], nodes)
            voters = np.bincount(keys.ravel(), weights, ends.size * depth)
            at_least = voters.reshape(*ends.shape, depth).cumsum(axis=2)
            found.base[:, columns] = np.einsum("ijk->ij", np.minimum(at_least[..., :-1], quota))
            found.extra[:, columns] = extra = np.count_nonzero(at_least[..., :-1] > quota, axis=2)
            at_edge = voters.take(ends - extra)
            room = mean - at_least.take(ends - extra) + at_edge
            found.part[:, columns] = np.minimum(room / np.maximum(at_edge, 1), 1)
        return found

    def demand(self, earned: Array, earnings: Earnings, chosen: Array) -> Array:
        """For each node and ballot, how many of the chosen columns want its voters."""
        each, demand = np.arange(len(chosen))[:, None], np.zeros(earned.shape, np.float32)
        edges, levels = (earnings.extra - earnings.part).astype(np.float32), earned[:, None]
        size = max(1, BLOCK_CELLS // earned.size)
        for start in range(0, chosen.shape[1], size):
            members = chosen[:, start : start + size]
            wish = np.subtract(levels, edges[each, members, None], dtype=np.float32).clip(0, 1)
            demand += np.einsum("ijk,ijk->ik", wish, self.columns.row_cells(members))
        return demand
