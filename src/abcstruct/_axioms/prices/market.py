"""The ways in which voters can spend, and the cheapest of them at given tolls.

A member's *load* is what they are paid. An outsider's is what their supporters could offer: what
is left to each or, in the stable kind, their largest payment if that is more. The committee is
priceable if no load exceeds the price, which is the members' mean load.

Every way to spend is a mixture of *plans*. In a plan, a voter pays equal parts to some members,
and keeps nothing or one more such part.
"""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from abcstruct._base.arrays import Array, exact_type, sum_by
from abcstruct._election.ballots import Ballots


class Plan(NamedTuple):
    """For each ballot: the `slots` that it pays, and the number of parts of its weight."""

    pays: Array
    parts: Array


class Market:
    """Ballots, merged by what matters. Members count from 0, and the outsiders follow them.

    Row b of `slots` lists the members whom ballot b approves, filled up with `seats`.
    """

    def __init__(
        self, ballots: Ballots, members: Sequence[int], outsiders: Sequence[int], is_stable: bool
    ) -> None:
        self.members, self.is_stable = members, is_stable
        self.seats, self.width = len(members), len(members) + len(outsiders)
        grid = ballots.grid.take_columns([*members, *outsiders])
        first, self.row_of_ballot = grid.kinds_of_rows()
        self.height, self.weights = (
            len(first),
            sum_by(self.row_of_ballot, ballots.weights, len(first)),
        )
        self.total = int(self.weights.sum())
        rows, places = grid.packed[first].nonzero()
        used, bits = np.unpackbits(
            grid.packed[first[rows], places, None], 1, bitorder="little"
        ).nonzero()
        rows, columns = rows[used], 8 * places[used] + bits
        is_member = columns < self.seats
        self.rows, self.outsiders = rows[~is_member], columns[~is_member]
        rows, columns = rows[is_member], columns[is_member]
        slot = np.arange(len(rows)) - rows.searchsorted(rows)
        self.slots = np.full((self.height, slot.max() + 1), self.seats)
        self.slots[rows, slot] = columns
        self.sizes = np.bincount(rows, None, self.height)
        most_parts = self.slots.shape[1] + 1 if is_stable else 1
        # A weight in units of 1 / `scale` splits evenly into any number of parts.
        self.scale = math.lcm(*range(1, most_parts + 1))
        self._counts = np.arange(1, most_parts + 1)

    def part_sizes(self, is_exact: bool) -> Array:
        """For each number of parts, from 0, how much one is of the whole."""
        if not is_exact:
            return np.append(0, 1 / self._counts)
        sizes = [0] + [self.scale // count for count in self._counts.tolist()]
        return np.array(sizes, exact_type(self.scale * self.total * self.seats))

    def cheapest(self, tolls: Array) -> Plan:
        """The plan with the least sum of toll times (load - price). Exact for integer tolls."""
        seats, is_exact = self.seats, tolls.dtype != float
        costs = np.append(seats * tolls[:seats] - tolls.sum(), 0)
        offering = seats * sum_by(self.rows, tolls[self.outsiders], self.height)
        order = np.append(np.argsort(costs[:seats], kind="stable"), seats)
        ranks = np.argsort(order)[self.slots]
        if not self.is_stable:
            best = ranks.min(axis=1)
            pays = (costs[order[best]] <= offering) & (best < seats)
            return Plan((ranks == best[:, None]) & pays[:, None], np.ones(self.height, int))
        # A voter pays their cheapest members, and keeps a part unless the sum is a gain.
        ranked = np.sort(ranks, axis=1)
        sums = np.hstack([offering[:, None], costs[order[ranked]]]).cumsum(axis=1)
        counts = np.minimum(np.arange(sums.shape[1]), self.sizes[:, None])
        parts = counts + ((sums > 0) | (counts == 0))
        rows, paid = np.arange(self.height), (sums * self.part_sizes(is_exact)[parts]).argmin(1)
        last = np.where(paid > 0, ranked[rows, paid - 1], -1)
        return Plan(ranks <= last[:, None], parts[rows, paid])

    def loads(self, plan: Plan, weights: Array, block: Array, num_blocks: int) -> Array:
        """The loads that each block of ballots causes; in units of 1 / `scale` if exact."""
        part = weights * self.part_sizes(weights.dtype != float)[plan.parts]
        offer = part if self.is_stable else part * ~plan.pays.any(axis=1)
        rows, slots = plan.pays.nonzero()
        start = block * self.width
        places = np.append(
            start[rows] + self.slots[rows, slots], start[self.rows] + self.outsiders
        )
        amounts = np.append(part[rows], offer[self.rows])
        return sum_by(places, amounts, num_blocks * self.width).reshape(num_blocks, -1)

    def overloads(self, plan: Plan) -> list[int]:
        """For each candidate, load less price, in integers of a fixed unit."""
        loads = self.loads(plan, self.weights, np.zeros(self.height, int), 1)[0].tolist()
        spent = sum(loads[: self.seats])
        return [self.seats * load - spent for load in loads]

    def spend(self, amounts: Array, unit: int) -> "Spending | None":
        """The payments, cut to the least that a member gets, if then no outsider exceeds that."""
        received = sum_by(self.slots.ravel(), amounts.ravel(), self.seats + 1)[:-1]
        price = int(received.min())
        for member in np.flatnonzero(received > price):
            payers = self.slots == member
            kept = np.minimum(amounts[payers].cumsum(), price)
            amounts[payers] = np.diff(kept, prepend=0)
        offers = self.weights.astype(amounts.dtype) * unit - amounts.sum(axis=1)
        if price <= 0 or offers.min() < 0:
            return None
        if self.is_stable:
            offers = np.maximum(offers, amounts.max(axis=1))
        if sum_by(self.outsiders, offers[self.rows], self.width).max() > price:
            return None
        payees = np.append(self.members, -1)[self.slots]
        return Spending(price, unit, payees, amounts, self.weights, self.row_of_ballot)


class Spending(NamedTuple):
    """Row r, of weight `weights[r]`, pays `amounts[r] / unit` to `payees[r]`."""

    price: int
    unit: int
    payees: Array
    amounts: Array
    weights: Array
    row_of_ballot: Array


def unspent(ballots: Ballots, price: int) -> Spending:
    """Nobody pays anything."""
    nothing = np.zeros((ballots.grid.height, 0), int)
    return Spending(price, 1, nothing, nothing, ballots.weights, np.arange(len(nothing)))
