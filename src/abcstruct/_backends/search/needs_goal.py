"""The goal of giving every ballot the members it needs: Minimax AV, or CC that reaches everyone.

Few of many ballots ever bind. So the nodes are bounded on a pool of ballots, which grows by
those that a fractional or a whole committee is seen to fail.
"""

from __future__ import annotations

import numpy as np

from abcstruct._backends.search.bounds import needs as by_needs
from abcstruct._backends.search.cells import Cells
from abcstruct._backends.search.field import Field, row_counts
from abcstruct._backends.search.nodes import Nodes, in_batches, padded, rows_within_limit
from abcstruct._backends.search.tree import Goal
from abcstruct._base.arrays import Array, product
from abcstruct._base.caching import cached_property
from abcstruct._task.budget import Budget
from abcstruct._task.clones import Clones

_MOST_NODES, _FEW_AT_ONCE = 128, 16
_ROUNDS, _FIRST_ROUNDS = 4, 8
# Up to this many ballots are all in the pool from the start.
_SMALL_POOL = 200
# The pool stops growing at the cells of this many batches. Other ballots only test committees.
_POOL_BATCHES = 8
# After each batch this many nodes are checked against all ballots, and this many may be added.
_CHECKED, _ADDED = 4, 24
# Further rounds pay only for some nodes at once, whose fractional committees are nearly too large.
_CLOSE, _FEW_NODES = 0.3, 8
# A ballot joins the pool if it lacks a notable part of a member.
_WHOLE, _NOTABLE = 256, 0.3


class NeedsGoal(Goal):
    wanted = 0.0

    def __init__(self, field: Field, needs: Array) -> None:
        self.field, needy = field, (needs > 0).nonzero()[0]
        self.grid = field.ballots if len(needy) == len(needs) else field.ballots.take_rows(needy)
        self.needs = needs[needy]
        self._needs = self.needs.astype(np.float32)
        self._shape = by_needs.Shape.of(self.grid, self.needs)
        self.least_batch = _FEW_AT_ONCE if len(needy) <= _SMALL_POOL else 1
        self._pool, self._has_priced = np.zeros(0, np.intp), False
        room = min(len(needy), _POOL_BATCHES * rows_within_limit(field.size))
        self._storage = np.empty((room, field.size), np.float32)
        self._add(
            np.arange(len(needy))
            if len(needy) <= _SMALL_POOL
            else (-self.needs).argsort(kind="stable")[:_ADDED]
        )

    @classmethod
    def merged(cls, clones: Clones, seats: int, needs: Array) -> NeedsGoal:
        """The goal on a field of its own, where only needy ballots tell candidates apart."""
        needy = (needs > 0).nonzero()[0]
        return cls(Field(Clones(clones.grid.take_rows(needy), clones.groups), seats), needs[needy])

    @property
    def batch_size(self) -> int:  # type: ignore[override]
        return min(_MOST_NODES, rows_within_limit(len(self._pool)))

    @cached_property
    def _cells(self) -> Cells:
        return Cells.of(self.grid.transposed, np.float32)

    @property
    def _lacks_ballots(self) -> bool:
        return len(self._pool) < len(self._needs)

    def _add(self, ballots: Array) -> None:
        start = len(self._pool)
        ballots = ballots[: len(self._storage) - start]
        self._pool = np.append(self._pool, ballots)
        self._storage[start : len(self._pool)] = self.grid.row_cells(ballots)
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
        if self._lacks_ballots:
            for places in in_batches(are_met.nonzero()[0], len(self._needs)):
                short = self._needs - self._cells.count(members[places])
                are_met[places] = short.max(axis=1) <= 0
                self._add_failed(short)
        return are_met

    def exchanges(self, committee: Array) -> Array:
        members = committee.nonzero()[0]
        keeps = np.tile(~committee, (len(members), 1))
        tight = (self.grid.count_in_rows(members) == self.needs).nonzero()[0]
        for ballots in in_batches(tight, len(committee)):
            cells = self.grid.row_cells(ballots).astype(np.float32)
            for places in in_batches(np.arange(len(members)), len(committee)):
                keeps[places] &= product(cells[:, members[places]].T, 1 - cells) == 0
        return keeps

    def examine(self, nodes: Nodes, budget: Budget, may_fan_out: bool) -> tuple[Nodes, Nodes]:
        field, done = self.field, list[Nodes]()
        fills_pool, self._has_priced = self._lacks_ballots and not self._has_priced, True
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
            nodes = by_needs.priced(nodes, seats, *pool, self._shape, budget)
            if nodes.size and self._lacks_ballots and (fills_pool or not turn):
                budget.work(_CHECKED + 4, self._cells.cost, len(self._needs), calls=30)
                shares = np.rint(nodes.shares[:: -(-nodes.size // _CHECKED)] * _WHOLE)
                self._add_failed(self._needs - self._cells.count(shares) / _WHOLE)
        return Nodes.joined([nodes, *done]), nodes.part(slice(0))

    def appeal(self, nodes: Nodes, shares: Array) -> Array:
        lacking = self._pool_needs - product(nodes.lower.astype(np.float32), self._pool_cells.T)
        support = product((lacking > 0).astype(np.float32), self._pool_cells) + 1
        load = padded(nodes.pace, self.field.size) + 1
        appeal: Array = (shares + 0.1) * (1.1 - shares) * support * np.sqrt(load)
        return appeal
