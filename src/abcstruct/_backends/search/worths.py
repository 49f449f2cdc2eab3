"""What each further member is worth to each ballot, exactly and as whole numbers in floats.

This is the one place where the search rounds a value, and it rounds up. So a committee's value
in floats is at least `scale` times its exact value, and a bound on the one bounds the other.
The scale keeps every sum of worths exact in floats, and leaves most tables unrounded.
"""

from __future__ import annotations

import math
from fractions import Fraction

import numpy as np

from abcstruct._backends.search.cells import Cells, exact_below
from abcstruct._backends.search.field import Field
from abcstruct._base.arrays import Array, as_shares, exact_type, product
from abcstruct._base.caching import cached_property
from abcstruct._task.task import ThieleTask

# Rounding in float32 may cost this share of what the next member would add.
_MOST_ERROR = 3e-3


def table_of(task: ThieleTask) -> Array:
    """Entry (b, t) is what ballot b gains from member t + 1, or 0 if it cannot have so many."""
    clones = task.clones
    reach = clones.grid.row_sizes if max(clones.sizes) == 1 else clones.satisfaction(clones.sizes)
    steps = np.arange(max(1, min(task.seats, task.depth, int(reach.max(initial=0)))))
    worths = np.array(task.worths, task.weights.dtype).take(
        task.base[:, None] + steps, mode="clip"
    )
    table: Array = worths * (steps < reach[:, None]) * task.weights[:, None]
    return table


def compact(table: Array) -> Array:
    """The table without its last columns of zeros, and in int64 if its sum allows that."""
    table = table[:, : 1 + np.flatnonzero(table.any(axis=0)).max(initial=0)]
    return (
        table.astype(exact_type(4 * table.sum()), copy=False) if table.dtype == object else table
    )


def capped(table: Array, allowed: int) -> Array:
    """The table with each entry that must be reached cut down to just above the allowed loss."""
    unit = int(np.gcd.reduce(table, axis=None)) or 1
    cap = (allowed // unit + 1) * unit
    return compact(np.minimum(table, cap)) if cap < table.max() else table


def loss_of(field: Field, table: Array, committee: Array) -> int:
    """The sum of the entries that the committee does not reach."""
    held = field.columns.row_cells(committee.nonzero()[0]).sum(axis=0)
    return int(table[np.arange(table.shape[1]) >= held[:, None]].sum())


class Worths:
    """`table` is exact. `gain` is scaled, and ends with two columns of zeros."""

    def __init__(self, field: Field, table: Array, dtype: type) -> None:
        self.field, self.table, self.dtype = field, table, dtype
        self.cells = Cells.of(field.columns, dtype)
        self.depth, self.total = table.shape[1], int(table.sum())
        common = [*np.gcd.accumulate(np.gcd.reduce(table, axis=0)).tolist()]
        # Two values differ by a multiple of this.
        self.unit: int = common[-1] or 1
        self.scale = self._scale([divisor for divisor in common if divisor])
        top, bottom = self.scale.numerator, self.scale.denominator
        self.is_exact = self.unit * top % bottom == 0
        self.gain = np.zeros((len(table), self.depth + 2), dtype)
        if self.is_exact:
            self.gain[:, :-2] = (table // bottom if bottom > 1 else table) * top
        else:
            wide: Array = table.astype(exact_type(int(table.max()) * top + bottom), copy=False)
            self.gain[:, :-2] = -(-wide * top // bottom)
        self.utility = product(self.gain, np.tri(self.depth + 2, k=-1, dtype=dtype).T)
        self.starts = np.arange(0, self.gain.size, self.depth + 2)
        lengths = self.cells.count(np.ones((1, field.size), dtype))
        reach = min(field.seats, int(lengths.max(initial=0)))
        # A row of numbers, as numpy's minimum is slow with a single one.
        self._most: Array | None = (
            np.full(len(table), self.depth, dtype) if self.depth < reach else None
        )

    @classmethod
    def fitting(cls, field: Field, table: Array, near: Array, is_tied: bool) -> Worths:
        """The worths in float32, which is quicker, unless that is too coarse around `near`."""
        worths = cls(field, table, np.float32)
        if worths.is_coarse(near) or (is_tied and not worths.is_exact):
            return cls(field, table, np.float64)
        return worths

    def is_coarse(self, committee: Array) -> bool:
        """Whether rounding is notable beside what the next member would add to the committee."""
        places = self.places(self.cells.count(committee[None].astype(self.dtype)))
        error = self.cells.num_ballots / 20
        if not self.is_exact:
            exact = int(self._exact_utility.take(places).sum())
            error += self.sum_at(places)[0] - self.scaled(exact)
        gains = self.cells.collect(self.gain.take(places))[0]
        return bool(error > _MOST_ERROR * gains[~committee].max(initial=0))

    def is_outgrown(self, allowed: int) -> bool:
        """Whether the allowed loss is so small that a capped table would be much simpler."""
        return allowed < self._extremes[0] or 8 * allowed < self._extremes[1]

    @cached_property
    def _extremes(self) -> tuple[int, int]:
        entries = self.table[self.table > 0]
        return (int(entries.min()), int(entries.max())) if len(entries) else (0, 0)

    def _scale(self, divisors: list[int]) -> Fraction:
        """The largest scale that fits, among those that keep the most first columns whole."""
        table = self.table
        total = self.total or 1
        shares = np.ceil(as_shares(table[:, 0], total) * 2**20).astype(self.dtype)
        # No candidate collects more than this, and no ballot is worth more.
        collected = Fraction(int(self.cells.collect(shares[None]).max()) + 4, 2**20) * total
        largest = max(collected, Fraction(int(table.sum(axis=1).max(initial=1))))
        # In float32 only these two sums must be exact; the sum over all ballots is in float64.
        room = min(
            Fraction(exact_below(self.dtype) * 7 // 8 - len(table)) / largest,
            Fraction(2**49, total * (self.field.seats + 1)),
        )
        for divisor in divisors[::-1]:
            if multiple := math.floor(room * divisor):
                return Fraction(multiple, divisor)
        return Fraction(1, math.ceil(1 / room))

    def places(self, held: Array) -> Array:
        """Where to look up `gain` and `utility` for ballots that have `held` members."""
        places: Array = (held if self._most is None else np.minimum(held, self._most)).astype(
            np.intp
        )
        places += self.starts
        return places

    def values(self, committees: Array) -> Array:
        """The scaled value of each committee, which may be too high and is never too low."""
        return self.sum_at(self.places(self.cells.count(committees.astype(self.dtype))))

    def fractional_value(self, shares: Array) -> float:
        """About the scaled value of a fractional committee, below which no prices get a bound."""
        held = self.cells.count(np.rint(shares[None] * 1024).astype(self.dtype)) / 1024
        places = self.places(np.minimum(held, self.depth))
        return float(
            self.sum_at(places)[0] + (self.gain.take(places) * (held % 1)).sum(dtype=float)
        )

    def sum_at(self, places: Array) -> Array:
        totals: Array = np.einsum("ij->i", self.utility.take(places), dtype=float)
        return totals

    def losses(self, committees: Array) -> Array:
        """For each committee, the exact sum of the entries that it does not reach."""
        places = self.places(self.cells.count(committees.astype(self.dtype)))
        totals: Array = self.total - self._exact_utility.take(places).sum(axis=1)
        return totals

    def scaled(self, value: int) -> float:
        """The least scaled value of a committee whose exact value is at least `value`."""
        return float(-(-value * self.scale.numerator // self.scale.denominator))

    def unscaled(self, bound: float) -> int:
        """The highest exact value of a committee whose scaled value is at most `bound`."""
        if bound == math.inf:
            return self.total
        return min(int(bound) // self.scale // self.unit * self.unit, self.total)

    @cached_property
    def _exact_utility(self) -> Array:
        utility = np.zeros(self.gain.shape, self.table.dtype)
        np.cumsum(self.table, axis=1, out=utility[:, 1:-1])
        utility[:, -1] = utility[:, -2]
        return utility
