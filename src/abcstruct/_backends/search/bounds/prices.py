"""The bound by prices, which is the linear relaxation and the best on real elections.

Give a ballot a price between the worths of its t-th and its next member. By concavity, s members
are then worth at most `utility(t) + price * (s - t)`. Summed over the ballots, this is a constant
plus, for each member, what its supporters pay.

Any such prices give a true bound, so the steps that improve them need not converge. Prices are
whole numbers between two entries of `Worths`, so every sum is exact and the bound needs no margin.
"""

from __future__ import annotations

import numpy as np

from abcstruct._backends.search.bounds.linear import Ranking, fixed
from abcstruct._backends.search.bounds.price_steps import WHOLE, Demand, Supply, stepped
from abcstruct._backends.search.cells import Cells
from abcstruct._backends.search.nodes import Nodes
from abcstruct._backends.search.worths import Worths
from abcstruct._base.arrays import Array
from abcstruct._task.budget import Budget

_STEPS = 8
# A price moves the slower, the more open candidates its ballot approves.
_STIFFNESS, _COUPLING = 0.8, 0.6
_FIRST_PROBES = 3
_FEW_NODES = 48
# From this cost of a product on, a round leaves out the candidates who are paid less than this
# share of the threshold, and the ballots that are this much of a member away from moving.
_LARGE, _FAR_BELOW, _AT_REST = 120_000, 0.85, 0.3
# With more seats to fill under CC, the ballots left out lose their one member within a round.
_MANY_SEATS = 80


class Pricing:
    """The prices of one batch, over the candidates and ballots that are open in any of its nodes.

    `Nodes.prices` holds positions: t + f stands for a price f of the way from the worth of
    member t + 1 to that of member t + 2. `Nodes.pace` holds the probes of the power method.
    """

    def __init__(self, worths: Worths, nodes: Nodes, budget: Budget | None) -> None:
        self._worths, self._nodes, self._budget = worths, nodes, budget
        dtype, is_open = worths.dtype, nodes.open
        self._seats = worths.field.seats_left(nodes)
        self._columns = np.flatnonzero(is_open.any(axis=0))
        self._cells = worths.cells.of_candidates(self._columns)
        room: Array = is_open.take(self._columns, axis=1).astype(dtype)
        held, reach = worths.cells.count(nodes.lower.astype(dtype)), self._cells.count(room)
        self._secured, self._starts = np.zeros(nodes.size), worths.starts
        self._rows: Array | slice = slice(None)
        is_live = ((held < worths.depth) & (reach > 0)).any(axis=0)
        if np.count_nonzero(is_live) < 0.85 * len(is_live):
            self._rows = rows = is_live.nonzero()[0]
            utility = worths.utility.take(worths.places(held))
            self._secured = np.einsum("ij,j->i", utility, ~is_live, dtype=float)
            self._cells, self._starts = self._cells.of_ballots(rows), self._starts[rows]
            held, reach = held.take(rows, axis=1), reach.take(rows, axis=1)
        self._size: Array = self._seats.astype(dtype)
        self._held = np.minimum(held, worths.depth)
        # No price need be lower than the worth of the last member that the ballot can get.
        more = np.maximum(np.minimum(reach, self._size[:, None]) - 1, 0)
        self._last = np.minimum(self._held + more, worths.depth)
        self._damping = _STIFFNESS / (1 - _COUPLING + _COUPLING * reach)
        self._start(room)

    def _start(self, room: Array) -> None:
        nodes, columns = self._nodes, self._columns
        if nodes.shares.size:
            shares = nodes.shares.take(columns, axis=1) * room
        else:
            shares = room * (self._size / room.sum(axis=1))[:, None]
        probe, self._probes = np.sin(columns**2 + 1.0, dtype=room.dtype), _FIRST_PROBES
        if nodes.pace.size:
            probe, self._probes = nodes.pace.take(columns, axis=1) + probe / 10, 1
        if nodes.prices.size:
            position = nodes.prices[:, self._rows].astype(room.dtype, order="C")
        else:
            position = self._held + self._cells.count(np.rint(shares * WHOLE)) / WHOLE - 0.5
        self._move_to(position, np.floor(position))
        self._supply = Supply(shares, room, self._cells.collect(self._demand.prices), probe * room)
        self._shift = self._ranking().last_in[:, None]
        self._excess: Array | None = None

    def _move_to(self, position: Array, level: Array) -> None:
        """Sets the prices, and the range within which each moves for the next steps."""
        self._level = level = np.maximum(np.minimum(level, self._last - 1), self._held)
        self._places = level.astype(np.intp) + self._starts
        ceiling = self._worths.gain.take(self._places)
        floor = self._worths.gain.take(self._places + (level < self._last))
        prices = np.rint(ceiling - (position - level).clip(0, 1) * (ceiling - floor))
        self._demand = Demand(
            prices, floor, ceiling, (level + 1 - self._held) * WHOLE, self._damping
        )

    def _position(self) -> Array:
        prices, floor, ceiling, *_ = self._demand
        position: Array = self._level + (ceiling - prices) / np.maximum(ceiling - floor, 1)
        return position

    def _ranking(self) -> Ranking:
        return Ranking.of(self._supply.values, self._supply.room > 0, self._seats)

    def improve(self, steps: int = _STEPS) -> None:
        """Takes some steps, in which each price stays between the same two worths."""
        if self._excess is not None and self._worths.depth > 1:
            # A price that was pushed a whole member beyond its range goes on in the next.
            prices, floor, ceiling, *_ = self._demand
            up = (self._excess > WHOLE + 4) & (prices == floor)
            down = (self._excess < -WHOLE - 4) & (prices == ceiling)
            self._move_to(self._position(), self._level + up - down)
        is_restless = self._worths.depth == 1 and self._size.max() > _MANY_SEATS
        if self._cells.cost < _LARGE or len(self._size) > _FEW_NODES or is_restless:
            self._excess, self._supply = self._stepped(
                self._cells, self._demand, self._supply, steps
            )
        else:
            self._improve_contested(steps)

    def _improve_contested(self, steps: int) -> None:
        """The steps on the few candidates and ballots that are likely to move."""
        (prices, floor, ceiling, kink, _), (shares, room, values, probe) = (
            self._demand,
            self._supply,
        )
        threshold = np.minimum(_FAR_BELOW * self._shift, self._ranking().first_out[:, None])
        columns = np.flatnonzero((((shares > 0) | (values >= threshold)) & (room > 0)).any(axis=0))
        cells = self._cells.of_candidates(columns)
        supply = Supply(*(side.take(columns, axis=1) for side in self._supply))
        self._excess = excess = cells.count(np.rint(supply.shares * WHOLE)) - kink
        may_fall = (prices > floor) & (excess > -_AT_REST * WHOLE)
        may_rise = (prices < ceiling) & (excess < _AT_REST * WHOLE)
        rows = np.flatnonzero((may_fall | may_rise).any(axis=0))
        demand = Demand(*(side.take(rows, axis=1) for side in self._demand))
        if self._budget:
            self._budget.work(3 * len(shares) + 8, self._cells.cost, len(self._starts), calls=60)
        excess[:, rows], supply = self._stepped(cells.of_ballots(rows), demand, supply, steps)
        prices[:, rows], shares[:, columns], probe[:, columns] = (
            demand.prices,
            supply.shares,
            supply.probe,
        )
        self._supply = Supply(shares, room, self._cells.collect(prices), probe)

    def _stepped(
        self, cells: Cells, demand: Demand, supply: Supply, steps: int
    ) -> tuple[Array, Supply]:
        if self._budget:
            products = (2 * steps + 7) * len(self._size)
            self._budget.work(products, cells.cost, cells.num_ballots, calls=25 * steps + 100)
        probes, self._probes = self._probes, 1
        return stepped(cells, demand, supply, self._size, self._shift, steps, probes)

    def shares(self) -> Array:
        """The fractional committees, with their fixed members."""
        shares = self._nodes.lower.astype(np.float32)
        shares[:, self._columns] += self._supply.shares
        return shares

    def narrowed(self, wanted: float) -> Nodes:
        """The nodes with their bounds and fixings, and the point that the steps have reached."""
        nodes, prices = self._nodes, self._demand.prices
        # From the prices alone, so that no fault in the steps can reach the bound.
        ranking = Ranking.of(self._cells.collect(prices), self._supply.room > 0, self._seats)
        # The line through the utility at `level + 1`, taken back to the members held now.
        rise = (self._demand.ceiling - prices) + self._worths.utility.take(self._places)
        constant = np.einsum("ij->i", rise - prices * (self._level - self._held), dtype=float)
        bound = self._secured + constant + ranking.best
        must, cannot = np.zeros((2, *nodes.lower.shape), bool)
        must[:, self._columns], cannot[:, self._columns] = ranking.fixings(bound - wanted)
        positions = np.zeros((nodes.size, self._worths.cells.num_ballots), np.float32)
        positions[:, self._rows] = self._position()
        probe = np.zeros(must.shape, np.float32)
        probe[:, self._columns] = self._supply.probe
        return Nodes(*fixed(nodes, must, cannot, bound)[:3], self.shares(), positions, probe)
