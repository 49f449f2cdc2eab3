"""One run of the tree towards a lower loss, under one table. It returns why it stopped."""

from __future__ import annotations

from collections.abc import Callable
from enum import Enum, auto

import numpy as np

from abcstruct._backends.search.nodes import Nodes
from abcstruct._backends.search.swaps import Walkers
from abcstruct._backends.search.tree import Tree
from abcstruct._backends.search.turns import Method, Side, answer_of, in_turns
from abcstruct._backends.search.value_goal import ValueGoal
from abcstruct._base.arrays import Array
from abcstruct._base.caching import cached_property
from abcstruct._task.budget import Budget

# With more ties than these, or more exchanges that keep a tie, they get a search of their own.
MOST_TIES, _MOST_EXCHANGES = 300, 10
# The walkers take this many swaps at a time, and have these turns; see `Side`.
_SWAPS, _WALKERS = 8, (-8, 0.25, 0.85)


class Aim(Enum):
    ALL_WINNERS = auto()
    ONE_WINNER = auto()
    # As before, where ties have been seen to be many.
    ONE_OF_MANY = auto()


class Stop(Enum):
    PROVED = auto()
    # Ties slow a search that keeps them, and one whose rounding cannot rule them out.
    MANY_TIES = auto()
    # The loss has become so small that a simpler table will do.
    OUTGROWN = auto()
    # The `rival` is better under the table, but only by losing on a tier that is settled.
    MISLED = auto()


class Descent(Tree):
    """Improves on `best`, among the committees that `hold` what earlier tiers have settled.

    The goal allows `margin` less than its loss. For all winners, `ties` has those met so far.
    """

    goal: ValueGoal

    def __init__(
        self,
        goal: ValueGoal,
        root: Nodes,
        budget: Budget,
        best: Array,
        aim: Aim,
        holds: Callable[[Array], bool],
        margin: int,
    ) -> None:
        self._is_open = root.open[0]
        super().__init__(goal, root, budget)
        self._aim, self._holds, self._margin = aim, holds, margin
        self.best, self.loss = best, goal.allowed + margin
        self.ties: dict[bytes, Array] = {}
        self.rival: Array | None = None
        self._close_calls: set[bytes] = set()
        self._starts = best[None][:0]

    @property
    def least_loss(self) -> int:
        """No committee loses less than this."""
        worths = self.goal.worths
        return min(self.loss, worths.total - worths.unscaled(max(self.bound, 0)))

    def run(self) -> Stop:
        return answer_of(in_turns(self.budget, self._steps(), Side(self._walks(), *_WALKERS)))

    def _steps(self) -> Method[Stop]:
        self.step()
        inspected = None
        while self.pending and self.rival is None:
            yield
            if self._minds_ties:
                if len(self._close_calls) > MOST_TIES:
                    return Stop.MANY_TIES
                if inspected is not self.best and self._tied_exchanges() > _MOST_EXCHANGES:
                    return Stop.MANY_TIES
                inspected = self.best
            if self.goal.worths.is_outgrown(self.goal.allowed):
                return Stop.OUTGROWN
            self.step()
        return Stop.PROVED if self.rival is None else Stop.MISLED

    def _walks(self) -> Method[None]:
        walkers = Walkers(self.goal.worths, self.best, self._is_open)
        while True:
            starts, self._starts = self._starts, self._starts[:0]
            self.offer(walkers.walk(starts, _SWAPS, self.budget))
            yield

    @cached_property
    def _minds_ties(self) -> bool:
        is_rounded = not self.goal.worths.is_exact
        return self._aim is Aim.ALL_WINNERS or (self._aim is Aim.ONE_WINNER and is_rounded)

    def _tied_exchanges(self) -> int:
        return int((self.goal.exchanges(self.best) & self.field.are_unlike(self.best)).sum())

    def split(self, nodes: Nodes, shares: Array, rounded: Array, are_met: Array) -> None:
        self._starts = rounded
        # One of the rounded committees may have made its node useless.
        if (is_useful := nodes.bound >= self.goal.wanted).any():
            super().split(nodes.where(is_useful), shares[is_useful], rounded, are_met)

    def offer(self, committees: Array) -> Array:
        close, losses = self.goal.losses(committees)
        for place in losses.argsort(kind="stable").tolist():
            committee = self.field.first_of_kind(committees[close[place], None])[0]
            loss, key = int(losses[place]), committee.tobytes()
            if loss < self.loss:
                if not self._holds(committee):
                    self.rival = committee
                    break
                self.best, self.loss, self.ties, self._close_calls = committee, loss, {}, set()
                self.goal.allow(loss - self._margin)
            elif self._minds_ties:
                self._close_calls.add(key)
            if loss == self.loss and self._aim is Aim.ALL_WINNERS and self._holds(committee):
                self.ties[key] = committee
        return np.zeros(len(committees), bool)
