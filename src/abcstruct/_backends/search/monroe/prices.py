"""The bound by prices for Monroe: Polyak's steps, which only steer the prices of a `Market`."""

from __future__ import annotations

import numpy as np

from abcstruct._backends.search.bounds.linear import Ranking, fixed
from abcstruct._backends.search.field import Field
from abcstruct._backends.search.monroe.earnings import Earnings, Market
from abcstruct._backends.search.nodes import Nodes
from abcstruct._base.arrays import Array
from abcstruct._election.districts import Districts
from abcstruct._task.budget import Budget

_BATCH_CELLS, _MOST_NODES, _CELLS_PER_STEP = 200_000, 64, 6_000
# Found by trial. The steps at the first node and at later ones; the share of
# the direction that a step keeps; its length at first, and the factors after a gain and a loss.
_FIRST_STEPS, _STEPS = 60, 14
_MOMENTUM, _FIRST_PACE, _FASTER, _SLOWER = 0.7, 0.4, 1.2, 0.85


class VoterPrices:
    """The market's columns are the field's candidates, and then the members who are fixed."""

    def __init__(self, districts: Districts, field: Field, members: list[int]) -> None:
        self._field, self._districts = field, districts
        self._market = Market(districts, [*field.members.tolist(), *members])
        # Nodes without prices start from a half at first, and later from where that led.
        self._first_prices: Array = np.full(1, 0.5, np.float32)
        cost = self._market.cost(np.arange(field.size))
        self.batch_size = min(max(_BATCH_CELLS // cost, 1), _MOST_NODES)

    def narrowed(self, nodes: Nodes, wanted: float, budget: Budget) -> Nodes:
        """The nodes with their bounds and fixings, their best prices, and a mean committee."""
        market, size, levels = self._market, self._field.size, self._market.levels
        further = np.ones((nodes.size, market.columns.height - size), bool)
        lower, upper = (np.hstack([side, further]) for side in (nodes.lower, nodes.upper))
        columns = np.flatnonzero(upper.any(axis=0))
        blocks, cost = market.blocks(columns, nodes.size), market.cost(columns)
        start = nodes.prices if nodes.prices.size else self._first_prices
        walk = _Walk(np.broadcast_to(start, (nodes.size, len(market.weights))), market.weights)
        is_open, seats, rows = nodes.open, self._field.seats_left(nodes), np.arange(nodes.size)
        shares = np.zeros(lower.shape, np.float32)
        must, cannot = np.zeros((2, *is_open.shape), bool)
        for step in range(_STEPS if start.ndim > 1 else _FIRST_STEPS):
            budget.spend(3 + len(rows) * cost // _CELLS_PER_STEP)
            earned = np.rint(levels * (1 - walk.prices[rows])).astype(np.intp)
            earnings = market.earnings(earned, blocks)
            values, total = self._values(earnings, lower[rows], upper[rows])
            ranking = Ranking.of(values[:, :size], is_open[rows], seats[rows])
            total += ((levels - earned) * market.weights).sum(axis=1)
            total += (values * lower[rows]).sum(axis=1) + ranking.best
            is_in, is_out = ranking.fixings(total - wanted * levels)
            must[rows] |= is_in
            cannot[rows] |= is_out
            chosen = self._best_paid(values, lower[rows], upper[rows])
            # Later committees count for more.
            shares[rows] *= step / (step + 2)
            shares[rows[:, None], chosen] += 2 / (step + 2)
            walk.step(rows, total / levels, market.demand(earned, earnings, chosen) - 1, wanted)
            rows = rows[walk.best[rows] >= wanted]
            if not len(rows):
                break
        if start.ndim == 1:
            self._first_prices = walk.best_prices[:1].copy()
        bound = np.where((must & cannot & is_open).any(axis=1), wanted - 1, np.floor(walk.best))
        narrowed = fixed(nodes, must, cannot & ~must, bound)
        return narrowed._replace(shares=shares[:, :size], prices=walk.best_prices)

    def _values(self, earnings: Earnings, lower: Array, upper: Array) -> tuple[Array, Array]:
        """What each candidate earns once larger districts have a price, and what these cost."""
        base, extra, larger = earnings.base, earnings.extra, self._districts.larger
        if not larger:
            return base, np.zeros(len(base))
        chosen = self._best_paid(base + extra * (larger / self._districts.seats), lower, upper)
        price = np.sort(np.take_along_axis(extra, chosen, axis=1), axis=1)[:, -larger]
        return base + np.maximum(extra - price[:, None], 0), larger * price

    def _best_paid(self, values: Array, lower: Array, upper: Array) -> Array:
        ranked = np.where(lower, -np.inf, np.where(upper, -values, np.inf))
        return ranked.argsort(axis=1, kind="stable")[:, : self._districts.seats]


class _Walk:
    """The prices of each node, and those that gave its `best` bound."""

    def __init__(self, prices: Array, weights: Array) -> None:
        self.prices, self.best_prices = prices.copy(), prices.copy()
        self.best, self._weights = np.full(len(prices), np.inf), weights
        self._pace = np.full(len(prices), _FIRST_PACE)
        self._course = np.zeros_like(self.prices)

    def step(self, rows: Array, bounds: Array, excess: Array, wanted: float) -> None:
        """Takes note of the bounds, and raises prices where the demand is in excess."""
        prices, is_better = self.prices[rows], bounds < self.best[rows]
        kept = _MOMENTUM if self.best[rows[0]] < np.inf else 0
        self.best[rows[is_better]] = bounds[is_better]
        self.best_prices[rows[is_better]] = prices[is_better]
        self._pace[rows] *= np.where(is_better, _FASTER, _SLOWER)
        self._course[rows] = course = kept * self._course[rows] + (1 - kept) * excess
        direction = course * np.where(course > 0, prices < 1, prices > 0)
        slope = np.maximum(np.einsum("ij,ij,j->i", direction, direction, self._weights), 0.1)
        length = self._pace[rows] * (self.best[rows] - wanted + 1) / slope
        self.prices[rows] = (prices + direction * length[:, None]).clip(0, 1)
