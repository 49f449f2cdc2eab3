"""Margins under Thiele rules by prices, for a batch of candidates at a time.

Each candidate's rival starts as its best swap. With each ballot's price between the worths of its
next and its last member in that rival, no committee gains more on it than it is paid more. A few
of Polyak's steps then mostly leave the rival the best paid.

Prices are whole numbers, whose sums are exact in floats. Each is at most 1 outside its true range,
so a bound is off by at most the ballots times the seats.
"""

from __future__ import annotations

from fractions import Fraction

import numpy as np

from abcstruct._backends.search.cells import Cells
from abcstruct._backends.search.field import Field
from abcstruct._base.arrays import Array, steers_in_floats
from abcstruct._solving.margins.rivals import Rivals
from abcstruct._task.budget import Budget
from abcstruct._task.task import ThieleTask

_BATCH_CELLS = 1 << 18
# What all ballots together pay for all seats, at most.
_ALL_PAY = 1 << 48
ROUNDS, _OVERSHOOT = 30, 1.7


class Priced:
    @steers_in_floats
    def __init__(self, rivals: Rivals, task: ThieleTask) -> None:
        self._rivals, self._task = rivals, task
        self._field = field = Field(task.clones, task.seats)
        self._cells = Cells.of(field.columns, np.float64)
        seat_pay = _ALL_PAY // (task.seats + 1)
        self._weights, self._worths = seat_pay * task.float_weights, task.float_worths
        self._pay_per_unit = Fraction(seat_pay, task.total_weight * task.worths[0] or 1)
        self._error = len(task.weights) * task.seats
        self._winner = field.flags(rivals.counts)
        self._batch_size = max(1, _BATCH_CELLS // max(len(task.weights), field.size))
        self._swaps = self._best_swaps()
        self._waiting = dict.fromkeys(sorted(rivals.open, key=lambda g: not rivals.counts[g]))

    @steers_in_floats
    def bound(self, group: int, budget: Budget) -> None:
        if group not in self._waiting:
            return
        del self._waiting[group]
        groups = [group, *list(self._waiting)[: self._batch_size - 1]]
        for each in groups[1:]:
            del self._waiting[each]
        self._price(np.array(groups))

    def _held(self, committees: Array) -> Array:
        held: Array = self._cells.count(committees.astype(float)).astype(np.intp)
        return held

    def _next_worth(self, held: Array) -> Array:
        worths: Array = self._worths.take(held + self._task.base, mode="clip")
        worths *= self._weights
        return np.rint(worths, out=worths)

    def _best_swaps(self) -> Array:
        """For each place in the field, the place with which it is best exchanged."""
        winner, cells = self._winner, self._cells
        members, held = winner.nonzero()[0], self._held(winner[None])
        gains = np.empty((len(members), len(winner)))
        for start in range(0, len(members), self._batch_size):
            dropped = members[start : start + self._batch_size]
            paid = cells.collect(self._next_worth(held - cells.rows(dropped).astype(np.intp)))
            gains[start : start + len(dropped)] = (
                paid - paid[np.arange(len(dropped)), dropped, None]
            )
        partners: Array = members[gains.argmax(axis=0)]
        partners[members] = np.where(winner, -np.inf, gains).argmax(axis=1)
        return partners

    def _price(self, groups: Array) -> None:
        field, cells, each = self._field, self._cells, np.arange(len(groups))
        places = (field.group == groups[:, None]).argmax(axis=1)
        rival = np.tile(self._winner, (len(groups), 1))
        rival[each, places] ^= True
        rival[each, self._swaps[places]] ^= True
        lower, upper = np.zeros_like(rival), np.ones_like(rival)
        lower[each, places] = upper[each, places] = rival[each, places]
        held = self._held(rival)
        least, most = self._next_worth(held), self._next_worth(held - 1)
        prices = np.rint((least + most) / 2)
        for left in range(ROUNDS, -1, -1):
            values, is_open = cells.collect(prices), upper > lower
            seats = field.seats - lower.sum(axis=1)
            ranked = np.where(is_open, -values, np.where(lower, -np.inf, np.inf))
            order = ranked.argsort(axis=1, kind="stable")
            each = np.arange(len(groups))[:, None]
            best_paid = np.zeros_like(rival)
            best_paid[each, order[:, : field.seats]] = True
            lead = np.subtract(rival, best_paid, dtype=float)
            gap = -(values * lead).sum(axis=1)
            last_in, first_out = (-ranked[each, order[:, [field.seats + i]]] for i in (-1, 0))
            spare = (gap + self._error)[:, None]
            lower |= is_open & (values > first_out + spare)
            upper &= ~is_open | (values >= last_in - spare)
            is_done = (gap <= self._error) | (not left)
            if is_done.any():
                self._record(*(x[is_done] for x in (groups, rival, held, gap, lower, upper)))
                if is_done.all():
                    return
                going = (~is_done).nonzero()[0]
                groups, rival, held, gap, lower, upper, lead, prices, least, most = (
                    x[going]
                    for x in (groups, rival, held, gap, lower, upper, lead, prices, least, most)
                )
            lead = cells.count(lead)
            direction = lead * (most - least)
            direction *= np.where(lead > 0, prices < most, prices > least)
            slope = np.einsum("ij,ij->i", direction, lead)
            prices += direction * (_OVERSHOOT * gap / np.maximum(slope, 1))[:, None]
            np.minimum(
                np.maximum(np.rint(prices, out=prices), least, out=prices), most, out=prices
            )

    def _record(
        self, groups: Array, rival: Array, held: Array, gap: Array, lower: Array, upper: Array
    ) -> None:
        rivals, field, values = self._rivals, self._field, self._task.values(held).tolist()
        for row, group in enumerate(groups.tolist()):
            rivals.note(field.counts(rival[row]), values[row])
            if len(set(field.group[upper[row] > lower[row]].tolist())) <= 1:
                rivals.settle(group)
                continue
            gain = (int(gap[row]) + self._error) // self._pay_per_unit
            rivals.raise_least(group, rivals.optimum - values[row] - gain)
            rivals.limits[group] = field.committee(lower[row]), field.committee(upper[row])
