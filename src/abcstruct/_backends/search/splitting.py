"""Deciding whether a committee can meet all needs, by prices and splitting, many cases at once.

Give each ballot a price, and each candidate the sum of its supporters' prices. If the best
candidates are together worth less than the needs at these prices, no committee meets them. The
prices come from primal-dual steps on the few ballots that bind. A case that they do not refute
is split in two. Cases are rows of matrices, so that one product serves a whole batch.

Everything that enters a product is an integer held in a float32. Sums below 2 ** 24 are then
exact in any order, and no verdict rests on a larger one.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from abcstruct._base.arrays import Array, product
from abcstruct._task.budget import Budget

_EXACT_BELOW = 1 << 24
_MAX_BATCH, _MIN_BATCH, _BATCH_CELLS = 96, 4, 600_000
_STEPS_PER_ROUND, _ROUNDS, _FIRST_ROUNDS = 10, 2, 12
# Beyond its own step, a product counts one more for this many multiplications.
_PRODUCTS_PER_STEP = 2_000_000
# Found by trial on Pabulib elections. The steps converge while the product of the two paces
# is below 1. Ballots that lack less than `_SLIGHT` of a member are not taken up.
_PRICE_PACE, _SHARE_PACE, _SLIGHT = 0.23, 4, 0.25
# A group's share moves the slower the more of its ballots are in play, or lately were.
_LEAST_LOAD, _MEMORY = 4, 0.8


class _Cases(NamedTuple):
    """For each case and group: bounds, a fractional count, and how many ballots are in play.

    `prices` has a column for each of some ballots.
    """

    lower: Array
    upper: Array
    shares: Array
    load: Array
    prices: Array

    def part(self, chosen: Array | slice) -> _Cases:
        return _Cases(*(matrix[chosen] for matrix in self))


class _Batch(NamedTuple):
    """`unserved` are the ballots that some case may still fail; `priced` are those with prices."""

    cases: _Cases
    unserved: Array
    priced: Array


class Splitting:
    """`step` until it gives counts of at most `seats` members, or `is_refuted`."""

    def __init__(self, cells: Array, needs: Array, room: Array, seats: int, budget: Budget):
        self._cells, self._needs = cells.astype(np.float32), needs.astype(np.float32)
        self._seats, self._budget = seats, budget
        upper = room[None].astype(np.float32)
        # `_member` is the share of a whole member, and a candidate's price is `_cost`.
        longest = float(product(self._cells, upper[0]).max())
        self._member = int(np.clip(_EXACT_BELOW / 8 * _PRICE_PACE / longest, 1, 1024))
        self._cost = int(self._member * cells.sum(axis=1).max() / _PRICE_PACE)
        shares = np.rint(upper * (self._member * seats / int(room.sum())))
        whole = _Cases(0 * upper, upper, shares, 0 * upper, np.zeros((1, 0), np.float32))
        self._pending = [_Batch(whole, np.arange(len(needs)), np.arange(0))]
        self._rounds = _FIRST_ROUNDS

    @property
    def is_refuted(self) -> bool:
        return not self._pending

    def step(self) -> Array | None:
        cases, rows, priced = self._next_batch()
        cells, needs = self._cells.take(rows, axis=0), self._needs[rows]
        self._spend(4, cases, cells)
        lacking = needs - product(cases.lower, cells.T)
        most_lacking = lacking.max(axis=1)
        if most_lacking.min() <= 0:
            served: Array = cases.lower[most_lacking.argmin()].astype(np.int64)
            return served
        is_open = most_lacking <= self._seats - cases.lower.sum(axis=1)
        is_open &= (product(cases.upper, cells.T) >= needs).all(axis=1)
        prices = np.zeros_like(lacking)
        prices[:, rows.searchsorted(priced)] = cases.prices
        cases = cases._replace(prices=prices * (lacking > 0)).part(is_open)
        unserved = lacking[is_open] > 0
        kept = np.flatnonzero(unserved.any(axis=0))
        rows, cells, needs = rows[kept], cells.take(kept, axis=0), needs[kept]
        cases, unserved = cases._replace(prices=cases.prices.take(kept, 1)), unserved.take(kept, 1)

        rounds, self._rounds = self._rounds, _ROUNDS
        for _ in range(rounds):
            if not len(cases.lower):
                return None
            cases, is_open = self._priced(cases, cells, needs)
            if not is_open.all():
                cases, unserved = cases.part(is_open), unserved[is_open]
        if len(cases.lower):
            priced = np.flatnonzero(cases.prices.any(axis=0))
            cases = cases._replace(prices=cases.prices.take(priced, axis=1))
            halves = self._halves(cases, product(unserved.astype(np.float32), cells))
            self._pending.append(_Batch(halves, rows, rows[priced]))
        return None

    def _next_batch(self) -> _Batch:
        batch = self._pending.pop()
        count = len(batch.cases.lower)
        if count <= max(_MIN_BATCH, min(_MAX_BATCH, _BATCH_CELLS // len(batch.unserved))):
            return batch
        self._pending.append(batch._replace(cases=batch.cases.part(slice(count // 2))))
        return batch._replace(cases=batch.cases.part(slice(count // 2, None)))

    def _spend(self, products: int, cases: _Cases, cells: Array) -> None:
        multiplications = products * (len(cases.lower) + 8) * cells.size
        self._budget.spend(products // 2 + multiplications // _PRODUCTS_PER_STEP)

    def _priced(self, cases: _Cases, cells: Array, needs: Array) -> tuple[_Cases, Array]:
        """The cases after one round of Chambolle and Pock's method, and which are not refuted."""
        member, cost = self._member, self._cost
        least, most = cases.lower * member, cases.upper * member
        shares = ahead = np.minimum(np.maximum(cases.shares, least), most)
        self._spend(1, cases, cells)
        short = needs * member - product(shares, cells.T)
        binding = ((short.max(axis=0) > _SLIGHT * member) | cases.prices.any(axis=0)).nonzero()[0]
        cells, needs = cells.take(binding, axis=0), needs[binding]
        prices, wanted = cases.prices.take(binding, axis=1), needs * member
        self._spend(2 * _STEPS_PER_ROUND + 2, cases, cells)
        is_active = (prices > 0) | (short.take(binding, axis=1) > 0)
        load = np.maximum(product(is_active.astype(np.float32), cells), _MEMORY * cases.load)
        pace = (_SHARE_PACE * member / cost) / (load + _LEAST_LOAD)
        for _ in range(_STEPS_PER_ROUND):
            prices += wanted
            prices -= product(ahead, cells.T)
            np.maximum(prices, 0, out=prices)
            values = np.minimum(product(prices, cells), _EXACT_BELOW)
            moved = np.minimum(np.maximum(shares + np.rint(pace * (values - cost)), least), most)
            shares, ahead = moved, 2 * moved - shares
        cases.prices[:, binding] = prices
        owed = np.einsum("ij,j->i", prices, needs, dtype=float)
        return self._narrowed(cases._replace(shares=shares, load=load), values.astype(float), owed)

    def _narrowed(self, cases: _Cases, values: Array, owed: Array) -> tuple[_Cases, Array]:
        """Fixes the groups on which going against the prices costs more than a case can spare."""
        lower, upper = cases.lower, cases.upper
        order = np.arange(len(values))[:, None], (-values).argsort(axis=1)
        ranked, room = values[order], (upper - lower)[order]
        seats = self._seats - lower.sum(axis=1, keepdims=True)
        taken = np.minimum(np.maximum(seats - room.cumsum(axis=1) + room, 0), room)
        spare = (taken * ranked + lower * values).sum(axis=1) - owed
        spare[ranked[:, 0] >= _EXACT_BELOW] = np.inf
        last_in = np.where(taken > 0, ranked, np.inf).min(axis=1)
        first_out = np.where(taken < room, ranked, 0).max(axis=1)
        must = values - first_out[:, None] > spare[:, None]
        cannot = last_in[:, None] - values > spare[:, None]
        lower, upper = np.where(must, upper, lower), np.where(cannot, lower, upper)
        return cases._replace(lower=lower, upper=upper), spare >= 0

    def _halves(self, cases: _Cases, support: Array) -> _Cases:
        """Each case twice, split at a well-supported group that its committee takes in part."""
        counts = cases.shares / self._member
        cuts = np.maximum(np.minimum(np.floor(counts), cases.upper - 1), cases.lower)
        part = (counts - cuts).clip(0, 1)
        appeal = np.where(
            cases.lower < cases.upper, (part + 0.01) * (1.1 - part) * (support + 1), -1
        )
        each, group = np.arange(len(counts)), appeal.argmax(axis=1)
        halves = cases.part(each.repeat(2))
        halves.upper[2 * each, group] = cuts[each, group]
        halves.lower[2 * each + 1, group] = cuts[each, group] + 1
        fits = (halves.lower <= halves.upper).all(axis=1)
        return halves.part(fits & (halves.lower.sum(axis=1) <= self._seats))
