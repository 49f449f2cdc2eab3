"""Phragmén-Eneström's voting powers for many seats, where they are too long to write out.

A ballot's power is a product of factors, one for each of its members. It is known between two
close bounds, and computed exactly only where these leave a doubt.
"""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Iterable
from fractions import Fraction

from abcstruct._base.caching import cached_property
from abcstruct._sequential.ledger import Change, Ledger

# Powers go by number. Each of these comes with a weight that has it.
Terms = Iterable[tuple[int, int]]
SPENT, WHOLE = 0, 1
# A support counts as short up to this many bits.
_SHORT = 1 << 14


class Support:
    """The power of a candidate's supporters: from `low` to `high`, in the unit of `Powers`."""

    def __init__(self, powers: Powers, ledger: Ledger, candidate: int) -> None:
        self._lows, self._ledger, self._candidate = powers.lows, ledger, candidate
        self.high = ledger.total_by(candidate, powers.highs)

    @cached_property
    def low(self) -> int:
        return self._ledger.total_by(self._candidate, self._lows)

    @cached_property
    def terms(self) -> frozenset[tuple[int, int]]:
        """The weight that has each power."""
        weights: dict[int, int] = {}
        for power, weight in self._ledger.tally(self._candidate):
            weights[power] = weights.get(power, 0) + weight
        weights.pop(SPENT, None)
        return frozenset(weights.items())


class Powers:
    """The factors that have come up. Equal supports share one, which shows most ties unasked."""

    def __init__(self, weight: int, seats: int) -> None:
        self.quota = Fraction(weight, seats)
        self._bits = 128 + weight.bit_length() + 4 * seats
        self.unit = 1 << self._bits
        # For each power: its bounds, and the numbers of its factors in increasing order.
        self.lows, self.highs = [0, self.unit], [0, self.unit]
        self._factors: list[tuple[int, ...]] = [(), ()]
        self._power_of: dict[tuple[int, ...], int] = {}
        # For each factor: the support that it comes from, and what is known of its value.
        self._bounds: dict[int, tuple[int, int]] = {}
        self._numbers: dict[Terms, int] = {}
        self._supports: list[Support] = []
        self._exact: dict[int, Fraction] = {}
        self._lengths: list[int] = []

    def _factor_after(self, support: Support) -> int | None:
        """The number of the factor 1 - quota / support, or None if that is not positive."""
        quota, seats = self.quota.numerator << self._bits, self.quota.denominator
        low, high = support.low * seats, support.high * seats
        if high <= quota or (low <= quota and self.exact(dict(support.terms)) <= self.quota):
            return None
        number = self._numbers.setdefault(support.terms, len(self._supports))
        if number == len(self._supports):
            self._supports.append(support)
            self._bounds[number] = (
                self.unit + -(quota << self._bits) // max(low, quota),
                self.unit - (quota << self._bits) // high,
            )
        return number

    def after(self, support: Support) -> Change:
        """What becomes of a supporter's power when one with this support is elected."""
        if (factor := self._factor_after(support)) is None:
            return lambda _: SPENT
        (least, most), products = self._bounds[factor], {SPENT: SPENT}

        def times(power: int) -> int:
            if power not in products:
                factors = tuple(sorted((*self._factors[power], factor)))
                products[power] = self._power_of.setdefault(factors, len(self._factors))
                if products[power] == len(self._factors):
                    self._factors.append(factors)
                    self.lows.append(self.lows[power] * least >> self._bits)
                    self.highs.append((self.highs[power] * most >> self._bits) + 1)
            return products[power]

        return times

    def compare(self, one: Support, other: Support) -> int:
        """A number with the sign of their difference."""
        if one.high < other.low:
            return -1
        if one.low > other.high:
            return 1
        if one.terms == other.terms:
            return 0
        difference = Counter(dict(one.terms))
        difference.subtract(dict(other.terms))
        return self.exact(difference).numerator

    def exact(self, weights: dict[int, int]) -> Fraction:
        missing: set[int] = set()
        waiting = self._factors_in(weights.items())
        while waiting := waiting - missing - self._exact.keys():
            missing |= waiting
            waiting = self._factors_in(
                term for each in waiting for term in self._supports[each].terms
            )
        for number in sorted(missing):
            self._exact[number] = 1 - self.quota / self._sum(self._supports[number].terms)
        return self._sum(weights.items())

    def _sum(self, terms: Terms) -> Fraction:
        factor = self._exact.__getitem__
        return Fraction(sum(w * math.prod(map(factor, self._factors[p])) for p, w in terms if w))

    def is_short(self, support: Support) -> bool:
        """Whether the exact support is short, as are all that it follows from."""
        while len(self._lengths) < len(self._supports):
            number, length = len(self._lengths), _SHORT + 1
            if self._length(self._supports[number]) <= _SHORT:
                length = (
                    self.quota / self.exact(dict(self._supports[number].terms))
                ).denominator.bit_length()
            self._lengths.append(length)
        return self._length(support) <= _SHORT

    def _length(self, support: Support) -> int:
        return sum(map(self._lengths.__getitem__, self._factors_in(support.terms)))

    def _factors_in(self, terms: Terms) -> set[int]:
        return {factor for power, weight in terms if weight for factor in self._factors[power]}
