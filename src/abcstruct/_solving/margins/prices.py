"""Margins under Thiele rules by prices, for a batch of candidates at a time.

Each candidate's rival starts as its best swap. With each ballot's price between the worths of its
next and its last member in that rival, a better committee must be paid more. A few of Polyak's
steps mostly leave the rival the best paid. Otherwise a better one must be paid more at the prices
of every step, which leaves few to be scored.

Prices are whole numbers, whose sums are exact in floats. Each is at most 1 outside its true range,
so a comparison is off by at most the ballots times the seats.
"""

from __future__ import annotations

from fractions import Fraction

import numpy as np

from abcstruct._backends.search.cells import Cells
from abcstruct._backends.search.field import Field
from abcstruct._base.arrays import Array, steers_in_floats
from abcstruct._base.bits import row_bytes
from abcstruct._solving.margins.contest import Contest
from abcstruct._solving.margins.rivals import Rivals
from abcstruct._task.budget import Budget
from abcstruct._task.task import ThieleTask

_BATCH_CELLS = 1 << 19
# What all ballots together pay for all seats, at most.
_ALL_PAY = 1 << 48
# Found by trial on Pabulib elections: a step keeps most of the last one's direction, and is long.
ROUNDS, _MOMENTUM, _OVERSHOOT = 8, 0.65, 2.5
_WHOLE, _MOST_KEPT_CELLS = 1024, 1 << 22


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
        self._winner_held = task.clones.satisfaction(rivals.counts)
        self._batch_size = max(1, _BATCH_CELLS // max(len(task.weights), field.size))
        self._completions: dict[bytes, Array] = {}
        self._partners = self._best_swaps()
        groups = field.group.tolist()
        rivals.partners = dict(zip(groups, field.group[self._partners].tolist(), strict=True))
        self._waiting = sorted(rivals.open, key=lambda group: not rivals.counts[group])

    @steers_in_floats
    def bound(self, group: int, budget: Budget) -> None:
        if group not in self._waiting:
            return
        self._waiting.remove(group)
        groups = [group, *self._waiting[: self._batch_size - 1]]
        del self._waiting[: self._batch_size - 1]
        places = (self._field.group == np.array(groups)[:, None]).argmax(axis=1)
        each, swapped = np.arange(len(groups)), np.tile(self._winner, (len(groups), 1))
        swapped[each, places] ^= True
        swapped[each, self._partners[places]] ^= True
        held = self._held(swapped)
        values = self._task.values(held).tolist()
        for row, paid in enumerate(self._payments(swapped, places, held)):
            self._rivals.note(self._field.counts(swapped[row]), values[row])
            budget.spend(0)
            contest = Contest.of(swapped[row], places[row], np.array(paid), self._error)
            self._decide(groups[row], places[row], values[row], contest)

    def _count(self, shares: Array) -> Array:
        """For each row and ballot, the sum over its candidates. Few candidates have a share."""
        used = np.flatnonzero(shares.any(axis=0))
        return self._cells.of_candidates(used).count(shares[:, used].astype(float))

    def _held(self, committees: Array) -> Array:
        changes = self._count(np.subtract(committees, self._winner, dtype=np.int8))
        held: Array = self._winner_held + changes.astype(np.intp)
        return held

    def _next_worth(self, held: Array) -> Array:
        worths: Array = self._worths.take(held + self._task.base, mode="clip")
        worths *= self._weights
        np.rint(worths, out=worths)
        return worths

    def _batches(self, rows: Array) -> list[Array]:
        size = self._batch_size
        return [rows[start : start + size] for start in range(0, len(rows), size)]

    def _best_swaps(self) -> Array:
        """For each place in the field, the place with which it is best exchanged."""
        winner, cells, parts = self._winner, self._cells, []
        members, held = winner.nonzero()[0], self._winner_held
        for dropped in self._batches(members):
            paid = cells.collect(self._next_worth(held - cells.rows(dropped).astype(np.intp)))
            parts.append(paid - paid[np.arange(len(dropped)), dropped, None])
        gains = np.concatenate(parts)
        partners: Array = members[gains.argmax(axis=0)]
        partners[members] = np.where(winner, -np.inf, gains).argmax(axis=1)
        return partners

    def _payments(self, rivals: Array, places: Array, held: Array) -> list[list[Array]]:
        """For each rival and each step, what all candidates are paid. `places` stay decided."""
        cells, seats, rows = self._cells, self._field.seats, np.arange(len(rivals))
        payments: list[list[Array]] = [[] for _ in rows]
        bonus = np.zeros(rivals.shape)
        bonus[rows, places] = np.where(rivals[rows, places], np.inf, -np.inf)
        least, most = self._next_worth(held), self._next_worth(held - 1)
        prices = np.rint((least + most) / 2)
        gap, course = np.full(len(rows), np.inf), np.zeros(rivals.shape)
        for left in reversed(range(ROUNDS)):
            paid = cells.collect(prices)
            for row, amounts in zip(rows.tolist(), paid, strict=True):
                payments[row].append(amounts)
            best_paid = (-paid - bonus[rows]).argsort(axis=1, kind="stable")[:, :seats]
            lead = rivals[rows].astype(float)
            lead[np.arange(len(rows))[:, None], best_paid] -= 1
            gap = np.minimum(gap, -np.einsum("ij,ij->i", paid, lead))
            # In whole numbers, so that the product below does not depend on the order of a sum.
            kept = _MOMENTUM if course.any() else 0
            course = np.rint(kept * course + (1 - kept) * _WHOLE * lead)
            goes_on = gap > self._error
            if not (left and goes_on.any()):
                break
            if not goes_on.all():
                rows, gap, course = rows[goes_on], gap[goes_on], course[goes_on]
                prices, least, most = prices[goes_on], least[goes_on], most[goes_on]
            # Ballots that prefer the rival to the best-paid committee pay more, if they can.
            lead = self._count(course) / _WHOLE
            direction = lead * (most - least) * np.where(lead > 0, prices < most, prices > least)
            slope = np.maximum(np.einsum("ij,ij->i", direction, lead), 1)
            prices += np.rint(direction * (_OVERSHOOT * gap / slope)[:, None])
            np.minimum(np.maximum(prices, least, out=prices), most, out=prices)
        return payments

    def _decide(self, group: int, place: int, value: int, contest: Contest) -> None:
        rivals, field = self._rivals, self._field
        rivals.raise_least(group, rivals.optimum - value - contest.gap // self._pay_per_unit)
        if rivals.is_settled(group):
            return
        if len(set(field.group[contest.open].tolist())) > 1:
            committees = contest.committees(field)
            if committees is None:
                must = field.committee(contest.fixed)
                rivals.limits[group] = must, must | field.committee(contest.open)
                return
            if not rivals.counts[group]:
                committees = self._nearly_best(committees, place)
            for batch in self._batches(committees):
                values = self._task.values(self._held(batch))
                rivals.note(field.counts(batch[values.argmax()]), int(values.max()))
        rivals.settle(group)

    def _nearly_best(self, committees: Array, newcomer: int) -> Array:
        """Those that floats cannot rule out. Newcomers mostly join the same few sets."""
        known, others = self._completions, committees.copy()
        others[:, newcomer] = False
        if len(known) * self._field.size > _MOST_KEPT_CELLS:
            known.clear()
        keys = row_bytes(np.packbits(others, axis=1))
        for rows in self._batches(np.flatnonzero([key not in known for key in keys])):
            held = self._held(others[rows])
            gains, values = self._cells.collect(self._next_worth(held)), self._task.values(held)
            for row, gain, value in zip(rows.tolist(), gains, values.tolist(), strict=True):
                known[keys[row]] = gain + int((value - self._rivals.optimum) * self._pay_per_unit)
        pay = np.array([known[key][newcomer] for key in keys])
        best: Array = committees[pay >= pay.max() - 2 * self._error - 2]
        return best
