"""Prices in floats: an upper bound on a task's value, tightened by primal-dual steps.

For a ballot with a price between the worths of its `level`-th and next member, concavity gives
`utility(s) <= utility(level) + price * (s - level)` for every s. Summed over the ballots, the
right side is largest for the candidates whose supporters pay most. Any prices give a valid
bound, so the steps need not converge; `margin` covers all rounding in the bound itself.
"""

from typing import Any

import numpy as np

from abcstruct._arrays import Array
from abcstruct._bits import BitGrid
from abcstruct._tasks import ThieleTask

# Up to this many cells, a dense product is quicker than a sparse one.
_DENSE_CELLS = 40_000
# Found by trial on Pabulib elections. Safe step sizes assume that all candidates on a ballot
# move together; counting each further one only in part converges faster.
_COUPLING = 0.3
_DUAL_BIAS = 1.3


def incidence(grid: BitGrid) -> tuple[Any, Any]:
    """The grid and its transpose, as matrices of floats."""
    if grid.height * grid.width <= _DENSE_CELLS:
        cells = grid.dense().astype(float)
        return cells, cells.T
    from scipy.sparse import csr_array

    columns = grid.transposed
    places = np.flatnonzero(columns.dense())
    places -= np.arange(0, grid.width * grid.height, grid.height).repeat(columns.row_sizes)
    starts = np.append(0, columns.row_sizes.cumsum()).astype(np.int32)
    entries = np.ones(len(places)), places.astype(np.int32), starts
    supporters = csr_array(entries, shape=(grid.width, grid.height))
    return supporters.T, supporters


class Relaxation:
    """Values are in units of `unit`, and count only what is gained above the ballots' base.

    `shares` is a fractional committee: the part of each group's candidates that it takes.
    """

    def __init__(self, task: ThieleTask) -> None:
        self.task = task
        self.unit = (task.total_weight or 1) * (task.worths[0] or 1)
        self.ballots, self.supporters = incidence(task.core.grid)
        self.sizes = np.array(task.core.sizes)
        self._weights, self._worths = task.float_weights, task.float_worths
        self._utility = np.append(0, self._worths.cumsum())
        self._at_base = self._weights @ self._utility[task.base]
        terms = task.core.grid.height + len(self.sizes) + len(self._worths) + 16
        self.margin = 8 * terms * (len(self._worths) + task.seats) * float(np.finfo(float).eps)

    def greedy(self) -> Array:
        """A good committee, by adding the candidate that gains most."""
        counts, held = np.zeros_like(self.sizes), self.task.base.copy()
        columns = self.task.core.grid.transposed
        for _ in range(self.task.seats):
            gains = self.supporters @ (self._weights * self._worths.take(held, mode="clip"))
            group = int(np.where(counts < self.sizes, gains, -1).argmax())
            counts[group] += 1
            held += columns.take_rows([group]).dense()[0]
        return counts

    def start(self, shares: Array, prices: Array | None = None) -> None:
        """Without prices, each starts in the middle of its range."""
        self._taken = shares * self.sizes
        self._held = self._ahead = self.ballots @ self._taken
        self._choose_levels()
        if prices is None:
            prices = np.where(self._held < 0.5, self._ceiling, (self._floor + self._ceiling) / 2)
        self.prices = prices.clip(self._floor, self._ceiling)
        self.values = self.supporters @ (self._weights * self.prices)
        spread = self._ceiling - self._floor
        stiffness = _DUAL_BIAS * np.maximum(spread, 1e-3 * self._ceiling)
        self._dual_step = stiffness / (1 + _COUPLING * (self.task.core.grid.row_sizes - 1))
        pull = self.supporters @ (self._weights * stiffness)
        self._primal_step = 1 / np.maximum(pull, 1e-3 * pull.max(initial=1e-100))
        self._both_steps = np.concatenate([self._primal_step, self._primal_step])
        self._signed_steps = np.concatenate([-self._primal_step, self._primal_step])

    @property
    def shares(self) -> Array:
        shares: Array = self._taken / self.sizes
        return shares

    def _choose_levels(self) -> None:
        base, deepest = self.task.base, max(1, self.task.depth)
        level = np.minimum(base + np.maximum(self._held + 0.5, 1).astype(np.intp), deepest)
        self._floor, self._ceiling = self._worths.take(level, mode="clip"), self._worths[level - 1]
        self._at_level = self._weights @ self._utility[level] - self._at_base
        self._level = (level - base).astype(float)

    def improve(self, steps: int, keep_levels: bool = False) -> None:
        """Chambolle and Pock's method, with each ballot's price kept to its present level."""
        if not keep_levels:
            self._choose_levels()
        taken, held, ahead, prices = self._taken, self._held, self._ahead, self.prices
        for _ in range(steps):
            prices = prices + self._dual_step * (self._level - ahead)
            np.minimum(np.maximum(prices, self._floor, out=prices), self._ceiling, out=prices)
            self.values = self.supporters @ (self._weights * prices)
            taken = self._with_right_size(taken + self._primal_step * self.values)
            before, held = held, self.ballots @ taken
            ahead = 2 * held - before
        self._taken, self._held, self._ahead, self.prices = taken, held, ahead, prices

    def _with_right_size(self, wanted: Array) -> Array:
        """The nearest fractional committee: `wanted` less a multiple of the step, clipped."""
        step = self._primal_step
        kinks = np.concatenate([self.sizes - wanted, -wanted]) / self._both_steps
        order = kinks.argsort(kind="stable")
        kinks, slopes = kinks[order], self._signed_steps[order].cumsum()
        totals = (slopes[:-1] * (kinks[1:] - kinks[:-1])).cumsum()
        place = min(int(totals.searchsorted(self.task.seats)), len(totals) - 1)
        shift = kinks[place + 1] - (totals[place] - self.task.seats) / max(slopes[place], 1e-300)
        taken: Array = np.minimum(np.maximum(wanted + step * shift, 0), self.sizes)
        return taken

    def ranked(self) -> Array:
        """The value of each candidate, from the highest down."""
        ranked: Array = np.sort(self.values.repeat(self.sizes))[::-1]
        return ranked

    def bound(self, ranked: Array) -> float:
        paid = (self._weights * self.prices) @ self._level
        return float(self._at_level - paid + ranked[: self.task.seats].sum()) + self.margin

    def branching_group(self, eligible: list[bool]) -> int:
        """A well-supported group that the fractional committee leans towards but does not fill."""
        support = self.supporters @ (self._weights * self._worths[self.task.base])
        appeal = support * (self.shares + 1e-3) * np.sqrt(1.05 - self.shares)
        return int(np.where(eligible, appeal, -1).argmax())

    def rounded(self) -> Array:
        """The committee of the candidates with the largest shares."""
        groups = np.arange(len(self.sizes)).repeat(self.sizes)
        earlier_clones = np.arange(len(groups)) - (self.sizes.cumsum() - self.sizes)[groups]
        chosen = (earlier_clones - self._taken[groups]).argsort(kind="stable")[: self.task.seats]
        return np.bincount(groups[chosen], minlength=len(self.sizes))
