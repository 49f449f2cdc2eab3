"""Prices in floats: an upper bound on a task's value, tightened by primal-dual steps.

For a ballot with a price between the worths of its `level`-th and next member, concavity gives
`utility(s) <= utility(level) + price * (s - level)` for every s. Summed over the ballots, the
right side is largest for the candidates whose supporters pay most. Any prices give a valid
bound, so the steps need not converge; `margin` covers all rounding in the bound itself.
"""

from sys import float_info
from typing import Any, NamedTuple

import numpy as np

from abcstruct._base.arrays import Array, running_total
from abcstruct._base.bits import BitGrid
from abcstruct._base.caching import cached_property
from abcstruct._task.task import ThieleTask

# Up to this many cells, a dense product is quicker than a sparse one.
_DENSE_CELLS = 30_000
# Found by trial on Pabulib elections. Safe step sizes assume that all candidates on a ballot
# move together; counting each further one only in part converges faster.
_COUPLING = 0.3
_DUAL_BIAS = 1.3


class Start(NamedTuple):
    """A fractional committee, as the part that it takes of each group, and prices if known."""

    shares: Array
    prices: Array | None = None
    pace: float = 1.0

    def select(self, groups: list[int], ballots: Array) -> "Start":
        prices = None if self.prices is None else self.prices[ballots]
        return Start(self.shares[groups], prices, self.pace)


def _dot(one: Array, other: Array) -> float:
    """Not through BLAS, whose rounding, and so our choice among ties, depends on its threads."""
    return float(np.einsum("i,i", one, other))


class _Dense:
    def __init__(self, cells: Array) -> None:
        self._cells = cells

    def __matmul__(self, vector: Array) -> Any:
        return np.einsum("ij,j->i", self._cells, vector)


def _incidence(grid: BitGrid) -> tuple[Any, Any]:
    """The grid and its transpose, as matrices of floats."""
    if grid.height * grid.width <= _DENSE_CELLS:
        cells = grid.transposed.dense().astype(float)
        return _Dense(cells.T), _Dense(cells)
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

    Without a start, it starts from a greedy committee, with prices in the middle of their range.
    """

    def __init__(self, task: ThieleTask, start: Start | None) -> None:
        self._task = task
        self.unit = (task.total_weight or 1) * (task.worths[0] or 1)
        self.sizes = np.array(task.clones.sizes)
        terms = task.clones.grid.height + len(self.sizes) + len(task.worths) + 16
        self.margin = 8 * terms * (len(task.worths) + task.seats) * float_info.epsilon
        self._ballots, self._supporters = _incidence(task.clones.grid)
        self._weights, self._worths = task.float_weights, task.float_worths
        self._utility = running_total(self._worths)
        self._at_base = _dot(self._weights, self._utility[task.base])

        shares, prices, self._pace = start or Start(self._greedy() / self.sizes)
        self._taken = shares * self.sizes
        self._held = self._ahead = self._ballots @ self._taken
        self._level, self._floor, self._ceiling = np.empty((3, len(task.base)))
        self._set_levels(slice(None), self._held + 0.5)
        if prices is None:
            prices = np.where(self._held < 0.5, self._ceiling, (self._floor + self._ceiling) / 2)
        self.prices = prices.clip(self._floor, self._ceiling)
        self.values = self._supporters @ (self._weights * self.prices)

    @cached_property
    def _stiffness(self) -> Array:
        """Like the step sizes, it is needed only if the first prices do not settle enough."""
        width: Array = np.maximum(self._ceiling - self._floor, 1e-3 * self._ceiling)
        return _DUAL_BIAS * width

    @cached_property
    def _dual_step(self) -> Array:
        step: Array = self._stiffness / (1 + _COUPLING * (self._task.clones.grid.row_sizes - 1))
        return step

    @cached_property
    def _primal_step(self) -> Array:
        pull = self._supporters @ (self._weights * self._stiffness)
        step: Array = 1 / np.maximum(pull, 1e-3 * pull.max(initial=1e-100))
        return step

    @property
    def state(self) -> Start:
        return Start(self._taken / self.sizes, self.prices, self._pace)

    def _greedy(self) -> Array:
        room, held = self.sizes.copy(), self._task.base.copy()
        columns, barred = self._task.clones.grid.transposed, np.zeros(len(room))
        for _ in range(self._task.seats):
            gains = self._supporters @ (self._weights * self._worths.take(held, mode="clip"))
            group = (gains + barred).argmax()
            room[group] -= 1
            if not room[group]:
                barred[group] = -np.inf
            held += columns.row_cells(group)
        counts: Array = self.sizes - room
        return counts

    def _set_levels(self, ballots: Array | slice, levels: Array) -> None:
        base = self._task.base[ballots]
        total = np.minimum(base + np.maximum(levels, 1).astype(np.intp), max(1, self._task.depth))
        self._level[ballots] = total - base
        self._floor[ballots] = self._worths.take(total, mode="clip")
        self._ceiling[ballots] = self._worths[total - 1]

    def improve(self, steps: int) -> None:
        """Chambolle and Pock's method."""
        response = self._weights * self._dual_step
        for _ in range(steps):
            self._move_prices()
            self.values = self._supporters @ (self._weights * self.prices)
            taken = self._with_right_size(
                self._taken + self._pace * self._primal_step * self.values
            )
            held = self._ballots @ taken
            moved, change = taken - self._taken, held - self._held
            self._taken, self._held, self._ahead = taken, held, held + change
            # The steps converge if the ballots' answer to a move is no larger than the move.
            answer = _dot(response * change, change) * self._pace**2
            move = _dot(moved / self._primal_step, moved)
            if answer > move > 0:
                self._pace *= max(0.5, (move / answer) ** 0.5)

    def _move_prices(self) -> None:
        step = self._pace * self._dual_step
        wanted = self.prices + step * (self._level - self._ahead)
        prices = np.minimum(np.maximum(wanted, self._floor), self._ceiling)
        if self._task.depth > 1:
            # A price that is pushed a whole member beyond its range goes on in the next range.
            beyond = prices - wanted
            ballots = (np.abs(beyond) > 1.001 * step).nonzero()[0]
            before = self._level[ballots]
            self._set_levels(ballots, before + np.sign(beyond[ballots]))
            wanted = wanted[ballots] + step[ballots] * (self._level[ballots] - before)
            prices[ballots] = wanted.clip(self._floor[ballots], self._ceiling[ballots])
        self.prices = prices

    def _with_right_size(self, wanted: Array) -> Array:
        """The nearest fractional committee: `wanted` plus a multiple of the step, clipped."""
        step, seats = self._primal_step, self._task.seats
        kinks = np.concatenate([(self.sizes - wanted) / step, -wanted / step])
        order = kinks.argsort(kind="stable")
        kinks, slopes = kinks[order], np.concatenate([-step, step])[order].cumsum()
        totals = (slopes[:-1] * (kinks[1:] - kinks[:-1])).cumsum()
        place = min(int(totals.searchsorted(seats)), len(totals) - 1)
        shift = kinks[place + 1] - (totals[place] - seats) / max(slopes[place], step.min())
        taken: Array = np.minimum(np.maximum(wanted + step * shift, 0), self.sizes)
        return taken

    def ranked(self) -> Array:
        """The value of each candidate, from the highest down."""
        ranked: Array = np.sort(self.values.repeat(self.sizes))[::-1]
        return ranked

    def bound(self, ranked: Array) -> float:
        kept = (
            self._utility[self._task.base + self._level.astype(np.intp)]
            - self.prices * self._level
        )
        return (
            float(_dot(self._weights, kept) - self._at_base + ranked[: self._task.seats].sum())
            + self.margin
        )

    def fractional_value(self) -> float:
        """The value of the fractional committee, below which no prices can bring the bound."""
        utility = np.interp(self._held + self._task.base, range(len(self._utility)), self._utility)
        return _dot(self._weights, utility) - self._at_base

    def branching_group(self, eligible: list[bool]) -> tuple[int, int]:
        """A well-supported group that the fractional committee does not fill, and its count."""
        shares = self._taken / self.sizes
        support = self._supporters @ (self._weights * self._worths[self._task.base])
        appeal = support * (shares + 1e-3) * np.sqrt(1.05 - shares)
        group = int(np.where(eligible, appeal, -1).argmax())
        return group, max(1, int(np.ceil(self._taken[group] - 1e-6)))

    def rounded(self) -> Array:
        """The committee of the candidates with the largest shares."""
        groups = np.arange(len(self.sizes)).repeat(self.sizes)
        earlier_clones = np.arange(len(groups)) - (self.sizes.cumsum() - self.sizes)[groups]
        chosen = (earlier_clones - self._taken[groups]).argsort(kind="stable")[: self._task.seats]
        return np.bincount(groups[chosen], minlength=len(self.sizes))
