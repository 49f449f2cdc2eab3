"""The best committee under a table of worths, with all ties where they are few.

A committee's loss is the sum of the table's entries that it does not reach. The search keeps
lowering the loss that it allows, and the less that is, the simpler the table becomes: an entry
above it must be reached, so its size does not matter.
"""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from abcstruct._backends.search import tiers
from abcstruct._backends.search.covering import Covering
from abcstruct._backends.search.descent import Aim, Descent, Stop
from abcstruct._backends.search.field import Field
from abcstruct._backends.search.needs_goal import NeedsGoal
from abcstruct._backends.search.nodes import Nodes
from abcstruct._backends.search.tree import Goal
from abcstruct._backends.search.turns import answer_of
from abcstruct._backends.search.value_goal import ValueGoal
from abcstruct._backends.search.worths import Worths, capped, loss_of
from abcstruct._base.arrays import Array
from abcstruct._base.errors import logger
from abcstruct._task.budget import Budget

_FACTOR_GROWTH = 2


def goal_of_ties(field: Field, table: Array, winner: Array, root: Nodes) -> Goal:
    """The goal of losing no more than the winner."""
    loss = loss_of(field, table, winner)
    if _needs_all(table, loss):
        return NeedsGoal(field, np.count_nonzero(table, axis=1))
    return ValueGoal(Worths.fitting(field, capped(table, loss), winner, is_tied=True), loss, root)


def _needs_all(table: Array, allowed: int) -> bool:
    """Whether this loss allows no entry to be missed."""
    return not ((table > 0) & (table <= allowed)).any()


class Optimum:
    """`best` is the best committee so far. After a search, `ties` has all winners, or is None.

    `root` must hold every committee that is as good as the first `best`.
    """

    def __init__(self, field: Field, best: Array, root: Nodes, budget: Budget) -> None:
        self.field, self.root, self.budget = field, root, budget
        self.ties: list[Array] | None = None
        self._best = best
        self._running: Descent | None = None

    @property
    def best(self) -> Array:
        return self._running.best if self._running else self._best

    @property
    def least_loss(self) -> int:
        """No committee loses less than this, under the table of the running search."""
        return self._running.least_loss if self._running else 0

    def by_tiers(self, tables: list[Array], keeps_ties: bool) -> Array:
        """Searches tier by tier. Returns one table under which just the winners are best."""
        aims = [Aim.ALL_WINNERS] * len(tables)
        aims[-1] = Aim.ALL_WINNERS if keeps_ties else Aim.ONE_WINNER
        upper = tables[0]
        self._search(upper, aims[0], holds=lambda committee: True)
        for tier, aim in zip(tables[1:], aims[1:], strict=True):
            if self.ties is None:
                upper = self._with_tier(upper, tier, aim)
            else:
                losses = [loss_of(self.field, tier, tie) for tie in self.ties]
                least = min(losses)
                self.ties = [t for t, loss in zip(self.ties, losses, strict=True) if loss == least]
                self._best = self.ties[0]
        return upper

    def _with_tier(self, upper: Array, tier: Array, aim: Aim) -> Array:
        """Settles one more tier, and returns the table of all tiers so far.

        The earlier ones count with a small factor, which keeps the bounds sharp. If a rival then
        wins by losing on them, its gain and its loss show how large the factor must be at least.
        """
        field, factor = self.field, tiers.least_factor(upper, tier)
        settled = loss_of(field, upper, self._best)

        def holds(committee: Array) -> bool:
            return loss_of(field, upper, committee) == settled

        while loss_of(field, tier, self._best):
            rival = self._search(tiers.stacked(upper, factor, tier), aim, holds)
            if rival is None:
                break
            gain = loss_of(field, tier, self._best) - loss_of(field, tier, rival)
            loss = loss_of(field, upper, rival) - settled
            factor = max(_FACTOR_GROWTH * factor, gain // loss + 1)
            logger.debug("the search starts again with a larger factor")
        # With one more, a committee that only tied by losing on the tiers above now loses.
        return tiers.stacked(upper, factor + 1, tier)

    def _search(self, table: Array, aim: Aim, holds: Callable[[Array], bool]) -> Array | None:
        """Finds the least loss. If a rival that does not hold loses less, returns that."""
        field, unit = self.field, int(np.gcd.reduce(table, axis=None)) or 1
        while loss := loss_of(field, table, self._best):
            margin = 0 if aim is Aim.ALL_WINNERS else unit
            if _needs_all(table, loss - margin):
                covering = Covering(field, self._best, self.budget)
                found = answer_of(covering.serve(np.count_nonzero(table, axis=1)))
                self._best = self._best if found is None else found
                break
            simpler, is_tied = capped(table, loss - margin), aim is Aim.ONE_OF_MANY
            worths = Worths.fitting(field, simpler, self._best, is_tied)
            goal = ValueGoal(worths, loss - margin, self.root)
            self._running = descent = Descent(
                goal, self.root, self.budget, self._best, aim, holds, margin
            )
            stop = descent.run()
            self._best, self._running = descent.best, None
            if stop is Stop.MANY_TIES:
                aim = Aim.ONE_OF_MANY
            elif stop is Stop.MISLED:
                return descent.rival
            elif stop is Stop.PROVED:
                self.ties = list(descent.ties.values()) or None
                break
        return None
