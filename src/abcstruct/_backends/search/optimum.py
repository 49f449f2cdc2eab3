"""The best committee under a table of worths, with all ties where they are few.

A committee's loss is the sum of the table's entries that it does not reach. The search keeps
lowering the loss that it allows, and the less that is, the simpler the table becomes: an entry
above it must be reached, so its size does not matter.
"""

from __future__ import annotations

import numpy as np

from abcstruct._backends.search import tiers
from abcstruct._backends.search.covering import Covering
from abcstruct._backends.search.dominance import without_outdone
from abcstruct._backends.search.field import Field
from abcstruct._backends.search.needs_goal import NeedsGoal
from abcstruct._backends.search.nodes import Nodes
from abcstruct._backends.search.swaps import Walkers
from abcstruct._backends.search.tree import Goal, Tree
from abcstruct._backends.search.turns import answer_of
from abcstruct._backends.search.value_goal import ValueGoal
from abcstruct._backends.search.worths import Worths, capped, loss_of
from abcstruct._base.arrays import Array
from abcstruct._task.budget import Budget

# With more ties than these, or more exchanges that keep a tie, they get a search of their own.
MOST_TIES, _MOST_EXCHANGES = 300, 10
# The walkers take this many swaps at a time, and get this share of the steps at first.
_SWAPS, _WALKERS_SHARE = 8, 0.25
_FACTOR_GROWTH = 3


def goal_for(
    field: Field, table: Array, allowed: int, near: Array, root: Nodes, is_tied: bool
) -> Goal:
    """The goal of a loss of at most `allowed`. Many ties call for floats that can tell them."""
    if not ((table > 0) & (table <= allowed)).any():
        return NeedsGoal(field, np.count_nonzero(table, axis=1))
    return ValueGoal(Worths.fitting(field, capped(table, allowed), near, is_tied), allowed, root)


class Optimum:
    """`best` is the best committee so far. After a search, `ties` has all winners, or is None.

    `root` must hold every committee that is as good as `best`.
    """

    def __init__(self, field: Field, best: Array, root: Nodes, budget: Budget) -> None:
        self.field, self.best, self.root, self.budget = field, best, root, budget
        self.ties: dict[bytes, Array] | None = None
        self.loss, self.is_misled = 0, False
        self._held: tuple[Array, int] | None = None
        self._tree: _Descent | None = None

    @property
    def least_loss(self) -> int:
        """No committee loses less than this."""
        return 0 if self._tree is None else min(self.loss, self._tree.least_loss)

    def by_tiers(self, tables: list[Array], keeps_ties: bool) -> Array:
        """Searches tier by tier. Returns one table under which just the winners are best.

        The tiers so far go into the next one with a small factor. If a committee then wins by
        losing on them, the factor was too small, and grows.
        """
        upper = tables[0]
        self.search(upper, keeps_ties or len(tables) > 1)
        for done, tier in enumerate(tables[1:], start=2):
            if self.ties is not None:
                losses = {key: loss_of(self.field, tier, tie) for key, tie in self.ties.items()}
                least = min(losses.values())
                self.ties = {key: self.ties[key] for key in losses if losses[key] == least}
                self.best = next(iter(self.ties.values()))
                continue
            factor = tiers.least_factor(upper, tier)
            wants_ties = keeps_ties or done < len(tables)
            while loss_of(self.field, tier, self.best):
                if self.search(tiers.stacked(upper, factor, tier), wants_ties, held=upper):
                    break
                factor *= _FACTOR_GROWTH
            # With one more, a committee that only tied by losing on the tiers above now loses.
            upper = tiers.stacked(upper, factor + 1, tier)
        return upper

    def search(self, table: Array, keeps_ties: bool, held: Array | None = None) -> bool:
        """Finds the least loss. Stops and returns False at a gain that costs under `held`."""
        self.loss = loss_of(self.field, table, self.best)
        self._held = None if held is None else (held, loss_of(self.field, held, self.best))
        self.is_misled = is_tied = False
        unit = int(np.gcd.reduce(table, axis=None)) or 1
        while not self.is_misled:
            self.ties = {} if keeps_ties and not is_tied and self.loss else None
            allowed = self.loss - unit * (self.ties is None)
            if allowed < 0:
                break
            goal = goal_for(self.field, table, allowed, self.best, self.root, is_tied)
            if isinstance(goal, NeedsGoal):
                covering = Covering(self.field, self.best, self.budget)
                found = answer_of(covering.serve(np.count_nonzero(table, axis=1)))
                if found is not None:
                    self.best, self.loss = found, 0
                break
            assert isinstance(goal, ValueGoal)
            self._tree = tree = _Descent(self, goal, unit, is_tied)
            if tree.run():
                break
            is_tied |= tree.is_tied
        return not self.is_misled

    def holds(self, committee: Array) -> bool:
        """Whether the committee is as good as the best on the tiers that are settled."""
        return self._held is None or loss_of(self.field, self._held[0], committee) == self._held[1]


class _Descent(Tree):
    """Improves an `Optimum`, until it is proved or another goal would serve better."""

    goal: ValueGoal

    def __init__(self, optimum: Optimum, goal: ValueGoal, unit: int, was_tied: bool) -> None:
        root = optimum.root
        if optimum.ties is None:
            root = without_outdone(goal.worths, root)
        super().__init__(goal, root, optimum.budget)
        self._optimum, self._unit = optimum, unit
        self._walkers = Walkers(goal.worths, optimum.best, optimum.root.open[0])
        # Ties slow a search that keeps them, and one whose rounding cannot rule them out.
        minds_ties = optimum.ties is not None or not goal.worths.is_exact
        self._watches_ties = minds_ties and not was_tied
        self._close_calls: set[bytes] = set()
        self._is_new = True
        self.is_tied = False

    @property
    def least_loss(self) -> int:
        worths = self.goal.worths
        return worths.total - worths.unscaled(max(self.bound, 0))

    def run(self) -> bool:
        """Whether the search ended. The walkers get a share of the steps that slowly falls."""
        optimum, budget, goal = self._optimum, self.budget, self.goal
        searched = walked = 0
        while self.pending:
            before = budget.spent
            self.step()
            searched += budget.spent - before
            while self.pending and walked < _WALKERS_SHARE * searched**0.85:
                before = budget.spent
                self.offer(self._walkers.walk(_SWAPS, budget))
                walked += budget.spent - before
            if self._is_new and self._watches_ties and self.pending:
                ties = goal.exchanges(optimum.best) & self.field.are_unlike(optimum.best)
                self.is_tied |= int(ties.sum()) > _MOST_EXCHANGES
            self._is_new = False
            is_outdated = self.is_tied or goal.worths.is_outgrown(goal.allowed)
            if optimum.is_misled or (self.pending and is_outdated):
                return False
        return True

    def split(self, nodes: Nodes, shares: Array, rounded: Array, are_met: Array) -> None:
        self._walkers.restart(rounded)
        super().split(nodes, shares, rounded, are_met)

    def offer(self, committees: Array) -> Array:
        optimum = self._optimum
        close, losses = self.goal.losses(committees)
        for place in losses.argsort(kind="stable").tolist():
            committee = self.field.first_of_kind(committees[close[place], None])[0]
            loss = int(losses[place])
            key = committee.tobytes()
            if loss < optimum.loss:
                if not optimum.holds(committee):
                    optimum.is_misled, optimum.ties = True, None
                    break
                optimum.best, optimum.loss, self._is_new = committee, loss, True
                optimum.ties = None if optimum.ties is None else {}
                self.goal.allow(loss - self._unit * (optimum.ties is None))
                self._close_calls.clear()
            elif self._watches_ties:
                self._close_calls.add(key)
                self.is_tied |= len(self._close_calls) > MOST_TIES
            if loss == optimum.loss and optimum.ties is not None and optimum.holds(committee):
                optimum.ties[key] = committee
        return np.zeros(len(committees), bool)
