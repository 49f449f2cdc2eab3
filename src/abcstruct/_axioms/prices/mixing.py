"""The best mixture of plans, in floats: the decomposition of Dantzig and Wolfe.

The ballots form blocks, and each block mixes its plans in its own way. The linear program has a
row for each candidate and block, so that it does not grow with the voters.
"""

import numpy as np

from abcstruct._axioms.linear import new_program, solution_of
from abcstruct._axioms.prices.market import Market, Plan
from abcstruct._base.arrays import Array, as_shares, product
from abcstruct._task.budget import Budget

_MOST_BLOCKS = 48
# In shares of the total weight, times the seats.
NOISE = 1e-7


class Mixture:
    """Minimises the `excess` of an outsider's load over the price, which all members get."""

    def __init__(self, market: Market) -> None:
        self._market, seats, width = market, market.seats, market.width
        self._weights = as_shares(market.weights, market.total) * seats
        self._blocks = blocks = min(market.height, _MOST_BLOCKS)
        # Ballots with the same members tend to want the same plans.
        self._block = np.empty(market.height, int)
        self._block[np.lexsort(market.slots.T[::-1])] = (
            np.arange(market.height) * blocks // market.height
        )
        self._plans: list[Plan] = []
        # The plan and the block of each column after the first two.
        self._columns: list[tuple[int, int]] = []
        self._limits = np.full(blocks, np.inf)
        self.tolls, self.excess = np.zeros(width), np.inf
        self._program = program = new_program()
        program.setOptionValue("simplex_strategy", 4)
        lower = np.concatenate([np.zeros(seats), np.full(width - seats, -np.inf), np.ones(blocks)])
        upper = np.append(np.zeros(width), np.ones(blocks))
        program.addRows(len(lower), lower, upper, 0, np.zeros(0), np.zeros(0), np.zeros(0))
        outsiders = np.arange(seats, width)
        program.addCol(1, -np.inf, np.inf, len(outsiders), outsiders, -np.ones(len(outsiders)))
        program.addCol(0, -np.inf, np.inf, width, np.arange(width), -np.ones(width))
        self.add(Plan(np.zeros(market.slots.shape, bool), np.ones(market.height, int)))

    def add(self, plan: Plan, tolls: Array | None = None) -> tuple[int, float]:
        """Adds the blocks that the plan improves. Gives their number and its cost at `tolls`."""
        loads = self._market.loads(plan, self._weights, self._block, self._blocks)
        overloads = loads - loads[:, : self._market.seats].mean(axis=1, keepdims=True)
        better = np.flatnonzero(product(overloads, self.tolls) < self._limits - NOISE / 100)
        cost = 0.0 if tolls is None else float(product(overloads.sum(axis=0), tolls))
        if count := len(better):
            self._columns += [(len(self._plans), block) for block in better.tolist()]
            self._plans.append(plan)
            cells = np.hstack([loads[better], np.eye(self._blocks)[better]])
            columns, rows = cells.nonzero()
            starts, zeros = columns.searchsorted(np.arange(count)), np.zeros(count)
            self._program.addCols(
                count, zeros, zeros, zeros + np.inf, len(rows), starts, rows, cells[columns, rows]
            )
        return count, cost

    def solve(self, budget: Budget) -> bool:
        """Sets the `excess`, and the `tolls` at which to look for a better plan."""
        budget.spend(5 + (self._market.slots.size + len(self._market.rows)) // 2000)
        solution, seats = solution_of(self._program, budget), self._market.seats
        if not (solution.value_valid and solution.dual_valid):
            return False
        self.excess, _, *self._shares = solution.col_value
        duals = np.nan_to_num(solution.row_dual)
        self.tolls, self._limits = -duals[: -self._blocks], duals[-self._blocks :]
        # The members' overloads add up to 0, so their tolls can shift together.
        self.tolls[:seats] -= self.tolls[:seats].min()
        self.tolls[seats:] = self.tolls[seats:].clip(0)
        return True

    def shares_paid(self) -> Array:
        """For each slot of each ballot, the share of its weight that the mixture pays."""
        used = np.zeros((len(self._plans), self._blocks))
        used[tuple(np.transpose(self._columns))] = self._shares
        paid = np.zeros(self._market.slots.shape)
        for (pays, parts), shares in zip(self._plans, used.clip(0), strict=True):
            if shares.any():
                paid += pays * (shares[self._block] / parts)[:, None]
        paid /= used.clip(0).sum(axis=0)[self._block, None]
        return paid

    def whole_plans(self) -> list[tuple[float, Plan]]:
        """The mixture as shares of plans for all ballots.

        Each block lays its plans along the way from 0 to 1, which is cut wherever one changes.
        """
        reached, changes = [0.0] * self._blocks, []
        for (plan, block), share in zip(self._columns, self._shares, strict=False):
            if share > NOISE / 100:
                changes.append((reached[block], block, plan))
                reached[block] += share
        changes.sort()
        pays, parts = map(np.copy, self._plans[0])
        found = []
        for (start, block, plan), (end, *_) in zip(changes, [*changes[1:], (1.0,)], strict=True):
            rows = self._block == block
            pays[rows], parts[rows] = (each[rows] for each in self._plans[plan])
            if end > start:
                found.append((end - start, Plan(pays.copy(), parts.copy())))
        return found
