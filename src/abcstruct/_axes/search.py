"""From an election to its closest axis: part by part, each by the strongest method in reach."""

from collections.abc import Callable
from math import gcd

import numpy as np

from abcstruct._axes.budget import WORK_PER_STEP, Budget
from abcstruct._axes.local.search import LocalSearch, first_guess
from abcstruct._axes.methods import Method
from abcstruct._axes.parts import Layout, Part
from abcstruct._axes.weights import lighter
from abcstruct._base.arrays import Array, summable
from abcstruct._base.errors import logger
from abcstruct._domains.orders import ci_order
from abcstruct._election.ballots import Ballots

_PERCENT_FOR_EXACT = 80
# Moves and bounds need a table of all pairs of candidates, and all cells unpacked.
_MAX_PAIRS, _MAX_CELLS = 2_500**2, 60_000_000


class OrderSearch:
    """`best` may be asked at any time: by the watch, and after Ctrl-C too."""

    def __init__(self, ballots: Ballots, method: Method) -> None:
        self._ballots, self._method = ballots, method
        self._order, self._bound = np.arange(ballots.num_cand), 0

    @property
    def best(self) -> tuple[Array, int]:
        """An order, and a cost that none is below, in the units of the ballots' weights."""
        return _directed(self._order), self._bound

    def run(self, steps: int | None, watch: Callable[[], None]) -> None:
        counting = np.flatnonzero(self._ballots.weights)
        grid = self._ballots.grid.take_rows(counting)
        if (perfect := ci_order(grid)) is not None:
            logger.info("axis of %d candidates by the CI detector", grid.width)
            self._order = np.array(perfect)
            return
        weights = self._ballots.weights[counting].tolist()
        unit = gcd(*weights)
        layout = Layout(Part(grid, summable([w // unit for w in weights]), np.arange(grid.width)))

        def keep(order: Array) -> None:
            layout.arrange(_directed(part.candidates[order]))
            self._order = layout.order()

        self._order = layout.order()
        budget = Budget(None if steps is None else steps * WORK_PER_STEP, watch, keep)
        # Small parts go first, since they are proved with little of the budget.
        for part in sorted(layout.parts, key=lambda part: part.num_cand):
            order, bound = _of_part(part, self._method, budget)
            keep(order)
            self._bound += bound * unit


def _directed(order: Array) -> Array:
    return order if order[0] <= order[-1] else order[::-1]


def _of_part(part: Part, method: Method, budget: Budget) -> tuple[Array, int]:
    if (perfect := ci_order(part.grid)) is not None:
        return np.array(perfect), 0
    light = lighter(part.weights, method.cost.most(part.num_cand))
    order, bound = method.exact(
        part._replace(weights=light.weights), budget.share(_PERCENT_FOR_EXACT)
    )
    if order is None:
        order = first_guess(part, budget.watch)
    elif method.cost.of_order(part.grid, light.weights, order) == bound:
        return order, method.cost.of_order(part.grid, part.weights, order)
    budget.keep(order)
    # No order makes all ballots intervals.
    bound = max(light.heavy_bound(bound), int(part.weights.min()))
    if part.num_cand**2 > _MAX_PAIRS or part.num_cand * part.grid.height > _MAX_CELLS:
        logger.info("axis of %d candidates by averaging alone", part.num_cand)
        return order, bound
    logger.info("axis of %d candidates by local search", part.num_cand)
    search = LocalSearch(method.cost, method.descent, part, order)
    search.descend_from_guesses(budget)
    bound = max(bound, *(bounding(part, search.order) for bounding in method.bounds))
    search.disturb(bound, budget)
    return search.order, bound
