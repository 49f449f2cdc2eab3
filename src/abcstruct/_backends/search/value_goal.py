"""The goal of a value under a Thiele rule, and the choice among the bounds for it."""

from __future__ import annotations

import numpy as np

from abcstruct._backends.search.bounds import pairs
from abcstruct._backends.search.bounds.gains import Gains, is_quick
from abcstruct._backends.search.bounds.prices import Pricing
from abcstruct._backends.search.nodes import Nodes, in_batches
from abcstruct._backends.search.tree import Goal
from abcstruct._backends.search.worths import Worths
from abcstruct._base.arrays import Array
from abcstruct._base.errors import logger
from abcstruct._task.budget import Budget

_MOST_NODES, _BATCH_CELLS = 256, 160_000
# So many nodes, with so many ballots in all, cost hardly more than one.
_FEW_AT_ONCE, _CHEAP = 32, 4000
_ROUNDS = 2
# A search of this many steps is worth a comparison of the bounds. It is repeated ever more rarely.
FIRST_TRIAL = 150
_TRIAL_ROUNDS, _TRIAL_NODES = 5, 8
# Against prices, gains pay up to this many times the gap, and pairs up to this share of it.
_GAINS_PAY, _PAIRS_PAY = 5.0, 0.7


class ValueGoal(Goal):
    """Wants the committees that miss at most `allowed` of the table's total.

    The bound is chosen by its effect, unless `only` names one: "gains", "prices" or "pairs".
    """

    def __init__(self, worths: Worths, allowed: int, root: Nodes, only: str | None = None) -> None:
        self.worths, self.field, self._root = worths, worths.field, root
        self.allow(allowed)
        self.least_batch = min(_FEW_AT_ONCE, _CHEAP // max(1, worths.cells.num_ballots))
        self._bound, self._may_choose = only or "prices", only is None
        # What pairs and prices have left open in all trials.
        self._gaps = np.zeros(2)
        self._steps, self._next_trial = 0, FIRST_TRIAL

    @property
    def batch_size(self) -> int:  # type: ignore[override]
        cells = self.worths.cells
        width = cells.num_cand**2 // 4 if self._bound == "pairs" else 1
        return min(max(_BATCH_CELLS // max(width, cells.num_ballots), 4), _MOST_NODES)

    def allow(self, loss: int) -> None:
        self.allowed, self.wanted = loss, self.worths.scaled(self.worths.total - loss)

    def losses(self, committees: Array) -> tuple[Array, Array]:
        """The places of the committees that floats cannot rule out, and their exact losses."""
        close = (self.worths.values(committees) >= self.wanted).nonzero()[0]
        return close, self.worths.losses(committees[close]) if len(close) else close

    def are_met(self, committees: Array) -> Array:
        close, losses = self.losses(committees)
        are_met = np.zeros(len(committees), bool)
        are_met[close] = losses <= self.allowed
        return are_met

    def exchanges(self, committee: Array) -> Array:
        members = committee.nonzero()[0]
        keeps = np.tile(~committee, (len(members), 1))
        width = max(len(committee), self.worths.cells.num_ballots)
        for places in in_batches(np.arange(len(members)), width):
            without = np.tile(committee, (len(places), 1))
            without[np.arange(len(places)), members[places]] = False
            gains = Gains.of(self.worths, without)
            keeps[places] &= gains.values >= (self.wanted - gains.secured)[:, None]
        return keeps

    def appeal(self, nodes: Nodes, shares: Array) -> Array:
        gains = Gains.of(self.worths, nodes.lower).values
        appeal: Array = np.sqrt(gains + 1) * (shares + 0.001) * (1.001 - shares)
        return appeal

    def examine(self, nodes: Nodes, budget: Budget, may_fan_out: bool) -> tuple[Nodes, Nodes]:
        if self._steps >= self._next_trial and self._may_choose:
            self._next_trial = 3 * self._steps
            self._choose_bound(nodes, budget)
        before, seats = budget.spent, self.field.seats_left(nodes)
        is_small = is_quick(self.worths, nodes, seats) & self._may_choose
        by_gains = (is_small | (self._bound == "gains")) & may_fan_out
        children = nodes.part(slice(0))
        if by_gains.any():
            light, cells = nodes.where(by_gains), self.worths.cells
            budget.work(3 * light.size, cells.cost, cells.num_ballots, calls=150)
            children = Gains.of(self.worths, light.lower).children(
                light, seats[by_gains], self.wanted
            )
            nodes = nodes.where(~by_gains)
        if nodes.size and self._bound == "pairs":
            nodes = pairs.narrowed(self.worths, nodes, self.wanted, budget)
        elif nodes.size:
            nodes = self._by_prices(nodes, budget, _ROUNDS)
        self._steps += budget.spent - before
        return nodes, children

    def _by_prices(self, nodes: Nodes, budget: Budget, rounds: int) -> Nodes:
        pricing = Pricing(self.worths, nodes, budget)
        for _ in range(rounds):
            pricing.improve()
        return pricing.narrowed(self.wanted)

    def _choose_bound(self, nodes: Nodes, budget: Budget) -> None:
        """Takes the bound whose gaps, measured at the root and on a few nodes, repay its cost."""
        root = self._root._replace(bound=np.array([np.inf]))
        by_gains = Gains.of(self.worths, root.lower).bounds(root, self.field.seats_left(root))
        by_prices = self._by_prices(root, budget, _TRIAL_ROUNDS).bound
        if self._gap(by_gains) < _GAINS_PAY * self._gap(by_prices):
            self._bound = "gains"
        elif self.field.size > pairs.MOST_CANDIDATES:
            self._bound = "prices"
        else:
            sample = nodes.part((-nodes.bound).argsort(kind="stable")[: 4 * _TRIAL_NODES : 4])
            sample = sample._replace(bound=np.full(sample.size, np.inf))
            priced = self._by_prices(sample, budget, _ROUNDS + 1)
            paired = pairs.narrowed(self.worths, sample, self.wanted, budget)
            self._gaps += self._gap(paired.bound), self._gap(priced.bound)
            self._bound = "pairs" if self._gaps[0] < _PAIRS_PAY * self._gaps[1] else "prices"
        logger.debug("the search goes on by %s", self._bound)

    def _gap(self, bounds: Array) -> float:
        return float(np.maximum(bounds - self.wanted, 0).sum())
