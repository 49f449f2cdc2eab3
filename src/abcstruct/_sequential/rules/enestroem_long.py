"""Phragmén-Eneström for many seats, where exact powers are too long: each round doubles them.

A ballot's power is a product of factors, one for each of its members. It is known between two
close bounds, and computed exactly only where these leave a doubt.
"""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Hashable, Iterable
from fractions import Fraction
from typing import NamedTuple

from abcstruct._sequential.electorate import Electorate
from abcstruct._sequential.state import State, rounded

# The numbers of the factors, in increasing order.
Power = tuple[int, ...]
Terms = Iterable[tuple[Power, int]]
_NONE_LEFT: Power = (-1,)
# A round's value is rounded if it may have more bits than this.
_LONGEST_VALUE = 1 << 14


class Support(NamedTuple):
    """The weight with each power. The sum is from `low` to `high`, in the unit of `Powers`."""

    terms: frozenset[tuple[Power, int]]
    low: int
    high: int


class Powers:
    """The factors that have come up. Equal supports share one, which shows most ties unasked."""

    def __init__(self, weight: int, seats: int) -> None:
        self.quota = Fraction(weight, seats)
        self.unit = 1 << (128 + weight.bit_length() + 4 * seats)
        self.bounds: dict[Power, tuple[int, int]] = {(): (self.unit, self.unit)}
        self._numbers: dict[Support, int] = {}
        self._supports: list[Support] = []
        self._exact: dict[int, Fraction] = {}
        self._lengths: list[int] = []

    def factor_after(self, support: Support) -> int | None:
        """The number of the factor 1 - quota / support, or None if that is not positive."""
        if support not in self._numbers:
            quota = self.quota * self.unit
            is_spent = support.high <= quota or (
                support.low <= quota and self.exact(dict(support.terms)) <= self.quota
            )
            if is_spent:
                return None
            low = self.unit - math.ceil(quota * self.unit / max(Fraction(support.low), quota))
            high = self.unit - math.floor(quota * self.unit / support.high)
            self.bounds[(len(self._supports),)] = low, high
            self._numbers[support] = len(self._supports)
            self._supports.append(support)
        return self._numbers[support]

    def times(self, power: Power, factor: int | None) -> Power:
        if factor is None or power == _NONE_LEFT:
            return _NONE_LEFT
        product = tuple(sorted((*power, factor)))
        if product not in self.bounds:
            (low, high), (least, most) = self.bounds[power], self.bounds[(factor,)]
            self.bounds[product] = low * least // self.unit, -(-high * most // self.unit)
        return product

    def compare(self, one: Support, other: Support) -> int:
        if one.low > other.high or one.high < other.low:
            return one.low - other.low
        difference = Counter(dict(one.terms))
        difference.subtract(dict(other.terms))
        return self.exact(difference).numerator

    def exact(self, weights: dict[Power, int]) -> Fraction:
        missing: set[int] = set()
        waiting = _factors_in(weights.items())
        while waiting := waiting - missing - self._exact.keys():
            missing |= waiting
            waiting = _factors_in(term for each in waiting for term in self._supports[each].terms)
        for number in sorted(missing):
            self._exact[number] = 1 - self.quota / self._sum(self._supports[number].terms)
        return self._sum(weights.items())

    def _sum(self, terms: Terms) -> Fraction:
        factor = self._exact.__getitem__
        return Fraction(sum(w * math.prod(map(factor, power)) for power, w in terms if w))

    def is_short(self, support: Support) -> bool:
        """Whether the exact support is short, as are all that it follows from."""
        while len(self._lengths) < len(self._supports):
            number, length = len(self._lengths), _LONGEST_VALUE + 1
            if self._length(self._supports[number]) <= _LONGEST_VALUE:
                length = self.exact({(number,): 1}).denominator.bit_length()
            self._lengths.append(length)
        return self._length(support) <= _LONGEST_VALUE

    def _length(self, support: Support) -> int:
        return sum(map(self._lengths.__getitem__, _factors_in(support.terms)))


def _factors_in(terms: Terms) -> set[int]:
    return {factor for power, weight in terms if weight for factor in power}


class LongEnestroem(State):
    """The ledger has each ballot's `Power`, and a cost is a `Support`."""

    measure = "support"

    def __init__(self, electorate: Electorate, seats: int) -> None:
        super().__init__(electorate, seats)
        self.ledger, self.powers = electorate.ledger(()), Powers(sum(electorate.weights), seats)

    def cost(self, candidate: int) -> Support:
        weights: dict[Power, int] = {}
        bounds, low, high = self.powers.bounds, 0, 0
        for power, weight in self.ledger.tally(candidate):
            if power != _NONE_LEFT:
                weights[power] = weights.get(power, 0) + weight
                least, most = bounds[power]
                low, high = low + least * weight, high + most * weight
        return Support(frozenset(weights.items()), low, high)

    def leaders(self) -> tuple[Support | None, list[int]]:
        queue, fresh, tied, best, seen = self.hopes(), [], [], None, 0
        for hope, candidate in queue:
            if best and hope > rounded(-best.low, self.powers.unit):
                break
            seen += 1
            if not self.taken >> candidate & 1:
                support = self.cost(candidate)
                fresh.append((rounded(-support.high, self.powers.unit), candidate))
                lead = self.powers.compare(support, best) if best else 1
                if lead > 0:
                    best, tied = support, [candidate]
                elif not lead:
                    tied.append(candidate)
        self.queue, self.work = (
            sorted(fresh + queue[seen:]),
            1 + seen * self.electorate.effort // 20,
        )
        return best, sorted(tied)

    def cost_if_still(self, candidate: int, earlier: Support) -> Support | None:
        # The same support makes the same factor, whatever the order of the tied.
        return None if self.powers.compare(self.cost(candidate), earlier) else earlier

    def charge(self, candidate: int, cost: Support) -> None:
        factor = self.powers.factor_after(cost)
        self.ledger = self.ledger.changed(candidate, lambda old: self.powers.times(old, factor))

    def key(self) -> Hashable:
        return self.taken, self.ledger.key()

    def has_exact_value(self, cost: Support) -> bool:
        return self.powers.is_short(cost)

    def value(self, cost: Support) -> Fraction:
        if self.has_exact_value(cost):
            return self.powers.exact(dict(cost.terms)) / self.electorate.denominator
        return Fraction(cost.low, self.powers.unit * self.electorate.denominator)
