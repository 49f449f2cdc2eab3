"""The goal of giving every ballot the members it needs: Minimax AV, or CC that reaches everyone.

Few of many ballots ever bind. So the nodes are bounded on a pool of ballots, which grows by
those that a fractional or a whole committee is seen to fail.
"""

from __future__ import annotations

import numpy as np

from abcstruct._backends.search.bounds import needs as by_needs
from abcstruct._backends.search.field import Field, row_counts
from abcstruct._backends.search.nodes import Nodes, padded
from abcstruct._backends.search.tree import Goal
from abcstruct._base.arrays import Array, product
from abcstruct._task.budget import Budget

_MOST_NODES = 128
_ROUNDS, _FIRST_ROUNDS = 4, 8
# Up to this many ballots are all in the pool from the start.
_SMALL_POOL = 200
# After each batch this many nodes are checked against all ballots, and this many may be added.
_CHECKED, _ADDED = 4, 24
# Further rounds pay only for some nodes at once, whose fractional committees are nearly too large.
_CLOSE, _FEW_NODES = 0.3, 8
# A ballot joins the pool if it lacks a notable part of a member.
_WHOLE, _NOTABLE = 256, 0.3


class NeedsGoal(Goal):
    wanted = 0.0
    batch_size = _MOST_NODES

    def __init__(self, field: Field, needs: Array) -> None:
        self.field, needy = field, (needs > 0).nonzero()[0]
        self.grid = field.columns.transposed.take_rows(needy)
        self.needs = needs[needy]
        self._cells, self._needs = (
            self.grid.dense().astype(np.float32),
            self.needs.astype(np.float32),
        )
        self._longest = int(self.grid.row_sizes.max(initial=1))
        self._pool = np.zeros(0, np.intp)
        self._is_new = True
        self._storage = np.empty_like(self._cells)
        self._add(
            np.arange(len(needy))
            if len(needy) <= _SMALL_POOL
            else (-self.needs).argsort(kind="stable")[:_ADDED]
        )

    @property
    def _lacks_ballots(self) -> bool:
        return len(self._pool) < len(self._needs)

    def _add(self, ballots: Array) -> None:
        start = len(self._pool)
        self._pool = np.append(self._pool, ballots)
        self._storage[start : len(self._pool)] = self._cells[ballots]
        self._pool_cells, self._pool_needs = (
            self._storage[: len(self._pool)],
            self._needs[self._pool],
        )

    def _add_failed(self, short: Array) -> None:
        """Adds to the pool the ballots that fall shortest."""
        short = short.max(axis=0)
        short[self._pool] = 0
        failed = (short > _NOTABLE).nonzero()[0]
        if len(failed):
            self._add(failed[(-short[failed]).argsort(kind="stable")[:_ADDED]])

    def are_met(self, committees: Array) -> Array:
        members = committees.astype(np.float32)
        are_met: Array = np.all(product(members, self._pool_cells.T) >= self._pool_needs, axis=1)
        if are_met.any() and self._lacks_ballots:
            short = self._needs - product(members[are_met], self._cells.T)
            are_met[are_met] = short.max(axis=1) <= 0
            self._add_failed(short)
        return are_met

    def exchanges(self, committee: Array) -> Array:
        tight = self._cells[product(self._cells, committee.astype(np.float32)) == self._needs]
        keeps: Array = (product(tight[:, committee].T, 1 - tight) == 0) & ~committee
        return keeps

    def examine(self, nodes: Nodes, budget: Budget, may_fan_out: bool) -> tuple[Nodes, Nodes]:
        field, done = self.field, list[Nodes]()
        fills_pool, self._is_new = self._is_new and self._lacks_ballots, False
        nodes = by_needs.forced(nodes, field.seats_left(nodes), self._pool_cells, self._pool_needs)
        for turn in range(_FIRST_ROUNDS if fills_pool else _ROUNDS):
            seats = field.seats_left(nodes)
            goes_on = (seats > 0) & (seats < row_counts(nodes.open))
            if turn and not fills_pool:
                goes_on &= nodes.shares.sum(axis=1) > field.seats - _CLOSE
                goes_on &= np.count_nonzero(goes_on) >= _FEW_NODES
            if not goes_on.all():
                done.append(nodes.where(~goes_on))
                nodes, seats = nodes.where(goes_on), seats[goes_on]
            if not nodes.size:
                break
            pool = self._pool_cells, self._pool_needs
            nodes = by_needs.priced(nodes, seats, *pool, self._longest, budget)
            if nodes.size and self._lacks_ballots and (fills_pool or not turn):
                budget.work(_CHECKED + 4, self._cells.size, len(self._cells), calls=30)
                shares = np.rint(nodes.shares[:: -(-nodes.size // _CHECKED)] * _WHOLE)
                self._add_failed(self._needs - product(shares, self._cells.T) / _WHOLE)
        return Nodes.joined([nodes, *done]), nodes.part(slice(0))

    def appeal(self, nodes: Nodes, shares: Array) -> Array:
        lacking = self._pool_needs - product(nodes.lower.astype(np.float32), self._pool_cells.T)
        support = product((lacking > 0).astype(np.float32), self._pool_cells) + 1
        load = padded(nodes.pace, self.field.size) + 1
        appeal: Array = (shares + 0.1) * (1.1 - shares) * support * np.sqrt(load)
        return appeal
