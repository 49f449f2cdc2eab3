"""`Proof`: prices that show a committee optimal, and their check, which uses no solver code."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from math import lcm
from typing import Any

from abcstruct._base.numbers import exact_number


@dataclass(frozen=True)
class Proof:
    """Why no committee of `committeesize` beats `committee` under the Thiele `weights`.

    Each distinct ballot has its total weight in `support`, and a price between the worth of its
    next and of its last member. So a change of committee gains at most the prices of the
    approvals won minus those of the approvals lost. That is never positive if the members are
    the candidates whose supporters pay most.
    """

    committee: frozenset[int]
    committeesize: int
    num_cand: int
    weights: tuple[Fraction, ...] = field(repr=False)
    support: Mapping[frozenset[int], Fraction] = field(repr=False)
    prices: Mapping[frozenset[int], Fraction] = field(repr=False)

    def verify(self, profile: Any) -> bool:
        """Whether this is the `Profile` of the proof, and the prices prove the committee on it."""
        size, worths = self.committeesize, [*self.weights, Fraction(0)]
        candidates = set(range(profile.num_cand))
        if not (
            profile.num_cand == self.num_cand
            and len(candidates & set(self.committee)) == len(self.committee) == size < len(worths)
            and worths == sorted(worths, reverse=True)
        ):
            return False
        support: dict[frozenset[int], Fraction] = {}
        voters = Counter((frozenset(v.approved), type(v.weight), v.weight) for v in profile)
        for (ballot, _, weight), count in voters.items():
            support[ballot] = support.get(ballot, 0) + count * exact_number(weight)
        if support != self.support or support.keys() != self.prices.keys():
            return False
        payments = {ballot: support[ballot] * Fraction(self.prices[ballot]) for ballot in support}
        unit = lcm(*(payment.denominator for payment in payments.values()))
        paid = dict.fromkeys(candidates, 0)
        for ballot, payment in payments.items():
            held, price = len(ballot.intersection(self.committee)), self.prices[ballot]
            next_worth = worths[held] if held < min(size, len(ballot)) else 0
            if price < next_worth or (held > 0 and price > worths[held - 1]):
                return False
            amount = int(payment * unit)
            for candidate in ballot:
                paid[candidate] += amount
        best_outsider = max((paid[other] for other in candidates - set(self.committee)), default=0)
        return all(paid[member] >= best_outsider for member in self.committee)
