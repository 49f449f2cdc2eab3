"""The linear relaxation of the search for a dominating committee.

HiGHS only suggests a price for each voter's need. The bound holds for any prices that are not
negative, and is computed in integers.
"""

import numpy as np

from abcstruct._axioms.linear import new_program, solution_of
from abcstruct._axioms.voters import Voters
from abcstruct._base.arrays import Array, product
from abcstruct._base.bits import BitGrid, flags_of
from abcstruct._task.budget import Budget

_UNIT = 1 << 20
_ROWS_AT_ONCE = 40
_NOISE = 1e-6


class Relaxation:
    """The most approvals of a fractional committee that meets the needs met so far."""

    def __init__(self, voters: Voters, approvals: list[int], goal: int) -> None:
        self._seats, self._goal, self._approvals = len(voters.committee), goal, np.array(approvals)
        width, height = len(approvals), voters.everyone.bit_length()
        self._columns = BitGrid.from_rows(voters.supporters, height)
        self._all_needs = self._columns.transposed.count_in_rows(sorted(voters.committee))
        self._is_known = flags_of(voters.below[1], height).copy()
        self._cells, self._needs = np.zeros((0, width), np.uint8), np.zeros(0, np.int64)
        self._program = program = new_program()
        # The last variable excuses every need, at a high cost, so that there is always a solution.
        program.addVars(width + 1, np.zeros(width + 1), np.append(np.ones(width), np.inf))
        costs = np.append(-self._approvals, 1000 * goal).astype(float)
        program.changeColsCost(width + 1, np.arange(width + 1), costs)
        program.addRow(self._seats, self._seats, width, np.arange(width), np.ones(width))

    def narrowed(
        self, chosen: tuple[int, ...], candidates: list[int], budget: Budget
    ) -> tuple[list[int], int]:
        """The open candidates who can still be members, and one of them to branch on."""
        width, seats = len(self._approvals), self._seats - len(chosen)
        lower, upper = np.zeros((2, width))
        lower[list(chosen)] = upper[[*chosen, *candidates]] = 1
        self._program.changeColsBounds(width, np.arange(width), lower, upper)
        while True:
            budget.spend(2 + self._columns.packed.size // 20_000)
            solution = solution_of(self._program, budget)
            shares = np.nan_to_num(solution.col_value[:width])
            prices = np.nan_to_num(solution.row_dual[1:]).clip(0, 1000 * self._goal)
            spare, worths = self._bound((prices * _UNIT).round(), chosen, candidates)
            if spare < 0:
                return [], 0
            if not self._add_unmet_needs(shares):
                break
        least = sorted(worths, reverse=True)[seats - 1] - spare
        kept = [c for c, worth in zip(candidates, worths, strict=True) if worth >= least]
        return kept, min(kept, key=lambda c: (not _NOISE < shares[c] < 1 - _NOISE, -shares[c]))

    def _bound(
        self, prices: Array, chosen: tuple[int, ...], candidates: list[int]
    ) -> tuple[int, list[int]]:
        """By how much the best committee at these prices beats the goal, and the open worths."""
        priced = prices.nonzero()[0]
        whole = np.array([int(price) for price in prices[priced]], object)
        worths = (self._approvals * _UNIT + product(whole, self._cells[priced])).tolist()
        open_worths = [worths[c] for c in candidates]
        best = sorted(open_worths, reverse=True)[: self._seats - len(chosen)]
        owed = self._goal * _UNIT + int(product(whole, self._needs[priced]))
        return sum(best) + sum(worths[c] for c in chosen) - owed, open_worths

    def _add_unmet_needs(self, shares: Array) -> bool:
        lack = self._all_needs.astype(float)
        for candidate in np.flatnonzero(shares > _NOISE):
            lack -= shares[candidate] * self._columns.row_cells(candidate)
        unmet = np.flatnonzero((lack > _NOISE) & ~self._is_known)
        if not len(unmet):
            return False
        unmet = unmet[np.argsort(-lack[unmet], kind="stable")[:_ROWS_AT_ONCE]]
        self._is_known[unmet] = True
        cells, needs = self._columns.transposed.row_cells(unmet), self._all_needs[unmet]
        self._cells, self._needs = np.vstack([self._cells, cells]), np.append(self._needs, needs)
        rows, columns = np.hstack([cells, np.ones((len(unmet), 1))]).nonzero()
        starts = rows.searchsorted(np.arange(len(unmet)))
        upper = np.full(len(unmet), np.inf)
        self._program.addRows(
            len(unmet), needs.astype(float), upper, len(rows), starts, columns, np.ones(len(rows))
        )
        return True
