"""`Ledger`: an exact amount for every ballot, such as its load or what it has left to spend."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Hashable, Sequence
from operator import mul
from typing import Any, NamedTuple

import numpy as np

from abcstruct._base.arrays import Array, sum_by

Change = Callable[[Any], Any]
# Amounts, each with a weight that has it. An amount may be listed more than once.
Tally = list[tuple[Any, int]]


class Ledger(ABC):
    """Immutable, so that the ways to break a tie can share it. Amounts are per unit of weight."""

    __slots__ = ()
    # Every amount that a ballot has, and perhaps others.
    amounts: list[Any]

    @abstractmethod
    def tally(self, candidate: int) -> Tally:
        """The amounts of the candidate's supporters."""

    @abstractmethod
    def tally_of_all(self) -> Tally: ...

    @abstractmethod
    def total(self, candidate: int) -> int:
        """The supporters' amounts, each times its weight."""

    @abstractmethod
    def total_by(self, candidate: int, table: Sequence[int]) -> int:
        """The same with `table[amount]` in place of each amount."""

    @abstractmethod
    def changed(self, candidate: int, change: Change, factor: int = 1, added: int = 0) -> Ledger:
        """Supporters get `change(amount)`, and all others `amount * factor + added`."""

    @abstractmethod
    def key(self, divisor: int = 1) -> Hashable:
        """Equal for two ledgers only if their amounts are, once divided by their divisors."""


class ListLedger(Ledger):
    """An amount for each ballot. `supporters` has pairs of a ballot and its weight."""

    __slots__ = ("_supporters", "_weights", "amounts")

    def __init__(
        self, supporters: list[list[tuple[int, int]]], weights: list[int], amounts: list[Any]
    ) -> None:
        self._supporters, self._weights, self.amounts = supporters, weights, amounts

    def tally(self, candidate: int) -> Tally:
        amounts = self.amounts
        return [(amounts[ballot], weight) for ballot, weight in self._supporters[candidate]]

    def tally_of_all(self) -> Tally:
        return list(zip(self.amounts, self._weights, strict=True))

    def total(self, candidate: int) -> int:
        amounts, total = self.amounts, 0
        for ballot, weight in self._supporters[candidate]:
            total += amounts[ballot] * weight
        return total

    def total_by(self, candidate: int, table: Sequence[int]) -> int:
        amounts, total = self.amounts, 0
        for ballot, weight in self._supporters[candidate]:
            total += table[amounts[ballot]] * weight
        return total

    def changed(self, candidate: int, change: Change, factor: int = 1, added: int = 0) -> Ledger:
        old = self.amounts
        new = [each * factor + added for each in old] if factor != 1 or added else old.copy()
        for ballot, _ in self._supporters[candidate]:
            new[ballot] = change(old[ballot])
        return ListLedger(self._supporters, self._weights, new)

    def key(self, divisor: int = 1) -> Hashable:
        return tuple(_divided(self.amounts, divisor))


class Supporters(NamedTuple):
    ballots: Array
    weights: Array


class ArrayLedger(Ledger):
    """Ballots with the same amount form a class, so long numbers are handled once for each."""

    __slots__ = ("_classes", "_supporters", "_weights", "amounts")

    def __init__(
        self, supporters: list[Supporters], weights: Array, classes: Array, amounts: list[Any]
    ) -> None:
        self._supporters, self._weights = supporters, weights
        self._classes, self.amounts = classes, amounts

    def _summed(self, ballots: Array | slice, weights: Array) -> tuple[list[Any], list[int]]:
        totals = sum_by(self._classes[ballots], weights, len(self.amounts))
        present = totals.nonzero()[0]
        return list(map(self.amounts.__getitem__, present.tolist())), totals[present].tolist()

    def tally(self, candidate: int) -> Tally:
        return list(zip(*self._summed(*self._supporters[candidate]), strict=True))

    def tally_of_all(self) -> Tally:
        return list(zip(*self._summed(slice(None), self._weights), strict=True))

    def total(self, candidate: int) -> int:
        total: int = sum(map(mul, *self._summed(*self._supporters[candidate])))
        return total

    def total_by(self, candidate: int, table: Sequence[int]) -> int:
        amounts, weights = self._summed(*self._supporters[candidate])
        total: int = sum(map(mul, map(table.__getitem__, amounts), weights))
        return total

    def changed(self, candidate: int, change: Change, factor: int = 1, added: int = 0) -> Ledger:
        old, size = self.amounts, len(self.amounts)
        # Class i splits into i for the others and size + i for the supporters.
        halves = self._classes.copy()
        halves[self._supporters[candidate].ballots] += size
        present = np.bincount(halves).nonzero()[0]
        others = int(present.searchsorted(size))
        new = [old[half] for half in present[:others].tolist()]
        if factor != 1 or added:
            new = [each * factor + added for each in new]
        new += [change(old[half - size]) for half in present[others:].tolist()]
        numbers: dict[Any, int] = {}
        number_of_half = np.zeros(2 * size, np.intp)
        number_of_half[present] = [numbers.setdefault(each, len(numbers)) for each in new]
        return ArrayLedger(self._supporters, self._weights, number_of_half[halves], list(numbers))

    def key(self, divisor: int = 1) -> Hashable:
        order = sorted(range(len(self.amounts)), key=self.amounts.__getitem__)
        ranks = np.argsort(order).astype(np.min_scalar_type(len(order)))
        return ranks[self._classes].tobytes(), *_divided(sorted(self.amounts), divisor)


def _divided(amounts: list[Any], divisor: int) -> list[Any]:
    return amounts if divisor == 1 else [amount // divisor for amount in amounts]
