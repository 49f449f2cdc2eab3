"""A good order of many candidates, by iterated local search.

The first guesses descend to orders that no simple move improves. The best of them is then
disturbed and descends again, until that has long brought nothing or its share of the budget is
spent. The random numbers have a fixed seed.
"""

from collections.abc import Callable, Iterable
from itertools import cycle

import numpy as np

from abcstruct._axes.budget import CALL, PRODUCT_SPEED, Budget
from abcstruct._axes.costs import Cost
from abcstruct._axes.local.descents import Descent, Guide, for_triples
from abcstruct._axes.local.guesses import MAX_TRUST, chained, confirmed, corroborated, spectral
from abcstruct._axes.parts import Part, together
from abcstruct._axes.weights import rounded_up
from abcstruct._base.arrays import EXACT_IN_FLOATS, Array

# Each phase may spend so much of what is left of the budget.
_PERCENT_FOR_CHAINING, _PERCENT_FOR_OTHER_GUESSES, _PERCENT_FOR_DISTURBING = 80, 30, 20
_REACHES, _PERCENT_TOO_FAR = (5, 9, 3), 2
_PATIENCE, _SHORT_STRETCH = 60, 16


def first_guess(part: Part, watch: Callable[[], None]) -> Array:
    """An order that needs no table of all pairs of candidates."""
    return spectral(part.grid, rounded_up(part.weights, EXACT_IN_FLOATS), watch)


class LocalSearch:
    """Holds the best `order` of a part that it has seen, and its exact `cost`."""

    def __init__(
        self, cost: Cost, descent: Callable[[Guide], Descent], part: Part, known: Array
    ) -> None:
        weights = rounded_up(part.weights, EXACT_IN_FLOATS // max(part.num_cand, MAX_TRUST) ** 3)
        self._guide = Guide(part.grid, weights, together(part.grid, weights))
        self._measure, self._part, self._descend = cost, part, descent(self._guide)
        self.order, self.cost = known, self._cost_of(known)
        self._work_of_costing = (
            200 * CALL + 50 * int(part.grid.row_sizes.sum()) + 5 * part.num_cand**2
        )

    def _cost_of(self, order: Array) -> int:
        return self._measure.of_order(self._part.grid, self._part.weights, order)

    def _descend_from(self, start: Array, budget: Budget) -> bool:
        """Descends, keeps the order unless it is worse, and tells whether it is better."""
        order = self._descend(start, budget)
        cost, before = self._cost_of(order), self.cost
        if cost <= before:
            self.order, self.cost = order, cost
            budget.keep(order)
        return cost < before

    def descend_from_guesses(self, budget: Budget) -> None:
        """Descends from the most promising first orders, with most of the budget for the best."""
        guesses = [self.order, chained(self._guide.pairs), chained(corroborated(*self._guide))]
        # Forbidden triples are the quickest to settle, and good at the large shape.
        shaping = budget.share(_PERCENT_FOR_OTHER_GUESSES)
        guesses += [for_triples(self._guide)(guess, shaping) for guess in guesses]
        first, *others = sorted(_distinct(guesses), key=self._cost_of)
        self._descend_from(first, budget)
        self._chain_anew(budget.share(_PERCENT_FOR_CHAINING))
        spare = budget.share(_PERCENT_FOR_OTHER_GUESSES)
        for guess in others[:2]:
            self._descend_from(guess, spare)

    def _chain_anew(self, budget: Budget) -> None:
        """Chains the candidates by the approvals that the best order confirms, while that pays."""
        grid, weights, _ = self._guide
        work = grid.width**2 * (4 * grid.height // PRODUCT_SPEED + 50) + 200 * CALL * grid.width
        reaches, failures = cycle(_REACHES), 0
        while failures < len(_REACHES) and budget.grants(work):
            order = chained(confirmed(grid, weights, self.order, next(reaches)))
            # Where a chain is far from the best order, the cost cares for more than neighbours.
            if 100 * self._cost_of(order) > (100 + _PERCENT_TOO_FAR) * self.cost:
                break
            failures = 0 if self._descend_from(order, budget) else failures + 1

    def disturb(self, bound: int, budget: Budget) -> None:
        """Looks for a better order near the best one, unless that has reached the bound."""
        budget, rng = budget.share(_PERCENT_FOR_DISTURBING), np.random.default_rng(0)
        failures = 0
        while self.cost > bound and failures < _PATIENCE and budget.grants(self._work_of_costing):
            better = self._descend_from(_disturbed(self.order, rng), budget)
            failures = 0 if better else failures + 1


def _distinct(orders: Iterable[Array]) -> Iterable[Array]:
    return {min(order.tobytes(), order[::-1].tobytes()): order for order in orders}.values()


def _disturbed(order: Array, rng: np.random.Generator) -> Array:
    """A copy in which a stretch is turned round, or has its two parts exchanged, or both."""
    longest = len(order) if rng.integers(2) else min(len(order), _SHORT_STRETCH)
    length = int(rng.integers(min(4, longest), longest + 1))
    # Stretches at the ends matter most, so they get more than their share.
    start = int(rng.integers(-length // 2, len(order) - length // 2).clip(0, len(order) - length))
    changed, cut = order.copy(), int(rng.integers(length))
    first, second = order[start : start + cut], order[start + cut : start + length]
    changed[start : start + length] = np.concatenate([second[::-1], first[:: rng.choice([1, -1])]])
    return changed
