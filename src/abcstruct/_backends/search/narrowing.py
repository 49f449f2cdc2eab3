"""Before any split: prices at the root, which settle nearly all of a real election."""

from __future__ import annotations

import numpy as np

from abcstruct._backends.search import tables
from abcstruct._backends.search.bounds.gains import is_quick
from abcstruct._backends.search.bounds.prices import Pricing
from abcstruct._backends.search.field import Field
from abcstruct._backends.search.nodes import Nodes
from abcstruct._backends.search.swaps import greedy
from abcstruct._backends.search.worths import Worths, capped, loss_of
from abcstruct._base.arrays import Array
from abcstruct._task.budget import Budget
from abcstruct._task.task import ThieleTask

# Shrinking the task pays once no more than this share of its candidates is open.
_ENOUGH_SETTLED = 0.6


class Narrowing:
    """`root` holds all committees as good as `best`, and none loses less than `least_loss`."""

    def __init__(self, field: Field, table: Array, root: Nodes, best: Array | None) -> None:
        self.field, self.table = field, table
        self.best = greedy(Worths(field, table, np.float32)) if best is None else best
        self.loss, self.least_loss = loss_of(field, table, self.best), 0
        self.root = (
            root if root.shares.size else root._replace(shares=self.best[None].astype(np.float32))
        )

    def run(self, budget: Budget, task: ThieleTask) -> None:
        """Prices until enough is settled, or until no prices could settle more."""
        field, gaps = self.field, []
        if not self.loss or field.seats in (self.root.lower.sum(), self.root.upper.sum()):
            return
        worths = Worths.fitting(field, capped(self.table, self.loss), self.best, is_tied=False)
        is_small = is_quick(worths, self.root, field.seats_left(self.root))[0]
        # The more candidates, the more a split costs beside a round.
        patience = max(2, field.size // 40)
        pricing = Pricing(worths, self.root, budget)
        for _ in range(1 if is_small else 30 * patience):
            pricing.improve()
            shares = pricing.shares().clip(0, 1)
            rounded = field.first_of_kind(field.rounded(self.root, field.first_of_kind(shares)))
            if (loss := int(worths.losses(rounded)[0])) < self.loss:
                self.best, self.loss = rounded[0], loss
            wanted = worths.scaled(worths.total - self.loss)
            narrowed = pricing.narrowed(wanted)
            self.root = narrowed._replace(
                lower=narrowed.lower | self.root.lower, upper=narrowed.upper & self.root.upper
            )
            self.least_loss = max(
                self.least_loss, worths.total - worths.unscaled(narrowed.bound[0])
            )
            gaps.append(self.loss - self.least_loss)
            if not gaps[-1] or self.root.open.mean() < _ENOUGH_SETTLED:
                return
            if tables.quickest(task, *field.limits(self.root)):
                return
            is_stalled = len(gaps) > patience and 4 * gaps[-1] > 3 * gaps[-1 - patience]
            if is_stalled and worths.fractional_value(shares[0]) - wanted > 0.3 * (
                narrowed.bound[0] - wanted
            ):
                return
