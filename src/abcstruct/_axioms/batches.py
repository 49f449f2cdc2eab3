"""The search for a proposal on many nodes at a time, where it does not end at once.

The rules for dropping candidates and voters are those of `blocking`. Here each node has a size of
proposal, and floats do the bounding. They add up only positive terms, so each sum is right within
a known factor, which every comparison allows for. A proposal is weighed exactly before it counts.
"""

from collections.abc import Iterator

import numpy as np

from abcstruct._axioms.objections import Quota
from abcstruct._axioms.voters import Voters
from abcstruct._backends.search.nodes import Nodes, Pending
from abcstruct._base.arrays import Array, as_shares, product, sum_by
from abcstruct._base.bits import BitGrid, flags_of
from abcstruct._task.budget import Budget

_BATCH_CELLS, _MOST_NODES = 100_000, 500
# Beyond this many ballots, the errors of float32 would blunt the bounds.
_FEW_BALLOTS = 50_000
_LEAST_SHARE = 1e-30


class Batches:
    def __init__(
        self, voters: Voters, quota: Quota, candidates: list[int], lacking: list[int]
    ) -> None:
        self._voters, self._quota, self._candidates = voters, quota, np.array(candidates)
        height = voters.everyone.bit_length()
        needs = np.zeros(height, int)
        for need, level in enumerate(lacking):
            needs[flags_of(level, height)] = need
        rows = np.flatnonzero(needs)
        columns = BitGrid.from_rows([voters.supporters[c] for c in candidates], height)
        grid = columns.transposed.take_rows(rows)
        first, kind = grid.kinds_of_rows(needs[rows])
        self._float = np.float32 if len(first) <= _FEW_BALLOTS else np.float64
        shares = as_shares(sum_by(kind, voters.weights()[rows], len(first)), voters.total)
        self._weights = np.maximum(shares, _LEAST_SHARE).astype(self._float)
        self._cells = grid.take_rows(first).dense().astype(self._float)
        self._columns = np.ascontiguousarray(self._cells.T)
        self._needs = needs[rows[first]].astype(self._float)
        self._doubt = float(np.finfo(self._float).eps) * (len(first) + 3 * len(candidates) + 20)

    def proposals(self, most_seats: int, budget: Budget) -> Iterator[list[int]]:
        """Proposals that may earn their seats. Among them is a smallest that does, if any does."""
        height, width = self._cells.shape
        pending, batch = Pending(), min(_MOST_NODES, 1 + _BATCH_CELLS // (height + width))
        for seats in range(most_seats, 0, -1):
            # A node's `bound` is the size of its proposals.
            pending.push(Nodes.whole(width)._replace(bound=np.array([seats])))
        while pending:
            nodes = pending.pop(batch)
            budget.spend(3 + nodes.size * (height * (width + 200) + 600 * width) // 1_000_000)
            with np.errstate(under="ignore"):
                promising = self._split(*self._narrowed(nodes), pending)
            for flags in promising:
                yield self._candidates[flags].tolist()

    def _price(self, seats: Array) -> Array:
        """A share of the weight below which a computed sum surely does not earn the seats."""
        quota, total = self._quota, self._voters.total
        prices = [min(quota.price(t), 2 * total) / total for t in range(seats.max() + 1)]
        lowered: Array = np.take(prices, seats) * (1 - self._doubt)
        return lowered

    def _count(self, flags: Array) -> Array:
        """For each row of flagged candidates, how many of them each ballot approves."""
        return product(flags.astype(self._float), self._columns)

    def _narrowed(self, nodes: Nodes) -> tuple[Nodes, Array, Array]:
        """The nodes that are left, their candidates' pay, and the weights of waiting ballots."""
        weights, cells, chosen, is_open = self._weights, self._cells, nodes.lower, nodes.open
        more = (nodes.bound - chosen.sum(axis=1))[:, None]
        one_seat, price = np.split(self._price(np.append(1, nodes.bound))[:, None], [1])
        lack = self._needs - self._count(chosen)
        reach = np.minimum(self._count(is_open), more.astype(self._float))
        waiting = ((lack > 0) & (lack <= reach)) * weights
        satisfied = product((lack <= 0).astype(self._float), weights[:, None])
        needed_by = product(waiting, cells)
        is_open &= needed_by >= one_seat
        needed_by += product((lack == 0) * weights, cells)
        pays = product(waiting / np.maximum(lack, 1), cells) * is_open
        ranked = np.sort(pays, axis=1)[:, ::-1]
        bound = satisfied + np.take_along_axis(ranked.cumsum(axis=1), more - 1, 1)
        last = np.take_along_axis(ranked, more - 1, 1)
        is_open &= bound * (1 + self._doubt) + pays >= price + last
        is_live = np.minimum(bound, satisfied + waiting.sum(axis=1)[:, None]) >= price
        is_live &= is_open.sum(axis=1)[:, None] >= more
        live = np.flatnonzero(is_live[:, 0] & ~(chosen & (needed_by < one_seat)).any(axis=1))
        narrowed = Nodes.cold(chosen, chosen | is_open, nodes.bound)
        return narrowed.part(live), np.where(is_open, pays, -1)[live], waiting[live]

    def _split(self, nodes: Nodes, pays: Array, waiting: Array, pending: Pending) -> Array:
        """Pushes the nodes' children, and returns their best paid proposals that look good."""
        if not nodes.size:
            return nodes.lower
        chosen, width = nodes.lower, pays.shape[1]
        more, order = nodes.bound - chosen.sum(axis=1), np.argsort(-pays, axis=1, kind="stable")
        first, with_first = order[:, 0], chosen | (np.arange(width) == order[:, :1])
        others = nodes.open & (product(waiting * (1 - self._columns[first]), self._cells) > 0)
        lower = np.stack([chosen, with_first], axis=1).reshape(-1, width)
        upper = np.stack([chosen | others, nodes.upper], axis=1).reshape(-1, width)
        goes_on = np.stack([others.sum(axis=1) >= more, more > 1], axis=1).ravel()
        pending.push(Nodes.cold(lower, upper, nodes.bound.repeat(2)).where(goes_on))
        best = np.empty_like(chosen)
        np.put_along_axis(best, order, np.arange(width) < more[:, None], axis=1)
        best |= chosen
        won = product((self._count(best) >= self._needs).astype(self._float), self._weights)
        good = np.flatnonzero(won >= self._price(nodes.bound))
        return best[good[np.argsort(-won[good] / nodes.bound[good], kind="stable")]]
