"""The check of a proof. It shares no code with the solvers; docs/proofs.md has it in words."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from fractions import Fraction
from math import gcd, lcm
from numbers import Rational

from abcstruct._base.numbers import exact_number
from abcstruct._election.matrix import BallotMatrix
from abcstruct._election.profiles import Profile
from abcstruct._election.rules import Adams, LexCC, Rule, Thiele

Ballot = frozenset[int]
ByBallot = Mapping[Ballot, Fraction]


def support_of(profile: Profile | BallotMatrix) -> dict[Ballot, Fraction]:
    """The total weight of each distinct ballot."""
    if isinstance(profile, BallotMatrix):
        return {
            frozenset(c for c, bit in enumerate(f"{mask:b}"[::-1]) if bit == "1"): Fraction(
                weight, profile.denominator
            )
            for mask, weight in zip(profile.ballots, profile.weights, strict=True)
        }
    support: dict[Ballot, Fraction] = {}
    voters = Counter((frozenset(v.approved), type(v.weight), v.weight) for v in profile)
    for (ballot, _, weight), count in voters.items():
        support[ballot] = support.get(ballot, 0) + count * exact_number(weight)
    return support


def as_exact(number: object) -> Fraction:
    """Raises ValueError for all but finite numbers. NaN would pass any test of the form a < b."""
    if isinstance(number, Rational):
        return number if isinstance(number, Fraction) else exact_number(number)
    try:
        return Fraction(number)  # type: ignore[call-overload,no-any-return]
    except (TypeError, ArithmeticError):
        raise ValueError(f"{number!r} is not a finite number") from None


def fault_in_prices(
    committee: Ballot, num_cand: int, weights: list[Fraction], support: ByBallot, prices: ByBallot
) -> str | None:
    """Why the prices do not prove the committee under these weights, or None if they do."""
    size, worths = len(committee), [*weights, Fraction(0)]
    if worths != sorted(worths, reverse=True):
        return "its weights are negative or increase"
    payments = {ballot: weight * prices[ballot] for ballot, weight in support.items() if weight}
    unit = lcm(*{payment.denominator for payment in payments.values()})
    paid = [0] * num_cand
    for ballot, payment in payments.items():
        held, price = len(ballot & committee), prices[ballot]
        least = worths[held] if held < min(size, len(ballot)) else 0
        if support[ballot] < 0 or price < least or (held > 0 and price > worths[held - 1]):
            return "a ballot's price is not between the worths of its next and its last member"
        amount = payment.numerator * (unit // payment.denominator)
        for candidate in ballot:
            paid[candidate] += amount
    best_outsider = max((paid[c] for c in range(num_cand) if c not in committee), default=0)
    if any(paid[member] < best_outsider for member in committee):
        return "a candidate outside the committee is paid more than a member"
    return None


def stand_for(weights: list[Fraction], rule: Rule, num_cand: int, support: ByBallot) -> bool:
    """Whether these Thiele weights, one for each seat, rank committees as the rule does."""
    if isinstance(rule, Thiele):
        return _is_multiple(weights, rule.weights)
    depth = max(
        (len(b) for b, weight in support.items() if weight and len(b) < num_cand), default=0
    )
    weights = weights[:depth]
    if isinstance(rule, LexCC):
        return all(weights) and _dominate(weights, len(weights), support)
    if isinstance(rule, Adams):
        is_harmonic = all(w * t == weights[1] > 0 for t, w in enumerate(weights[1:], start=1))
        return is_harmonic and _dominate(weights, 1, support)
    return False


def _is_multiple(weights: list[Fraction], first: Callable[[int], Sequence[Fraction]]) -> bool:
    """Compares ever longer starts, so that a false claim cannot make us build huge numbers."""
    [theirs], count = first(1), 1
    is_alike = bool(theirs) == bool(weights[0])
    while is_alike and count < len(weights):
        count = min(2 * count, len(weights))
        pairs = zip(weights, first(count), strict=False)
        is_alike = all(ours * theirs == other * weights[0] for ours, other in pairs)
    return is_alike


def _dominate(weights: list[Fraction], levels: int, support: ByBallot) -> bool:
    """Whether the least change on each of the first levels outweighs all levels below."""
    unit = lcm(*{weight.denominator for weight in support.values()})
    amounts = [int(weight * unit) for weight in support.values()]
    total, below = sum(amounts) // (gcd(*amounts) or 1), sum(weights)
    for weight in weights[:levels]:
        below -= weight
        if weight <= total * below:
            return False
    return True
