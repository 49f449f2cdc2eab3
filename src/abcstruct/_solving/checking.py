"""The check of a proof. It shares no code with the solvers; docs/proofs.md has it in words."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from fractions import Fraction
from functools import lru_cache
from itertools import accumulate
from math import gcd, lcm
from numbers import Rational
from operator import add

from abcstruct._base.numbers import exact_number
from abcstruct._election.matrix import BallotMatrix
from abcstruct._election.profiles import Profile
from abcstruct._election.rules import Adams, LexCC, Rule, Thiele

Ballot = frozenset[int]
ByBallot = Mapping[Ballot, Fraction]


def support_of(profile: Profile | BallotMatrix) -> dict[Ballot, Fraction]:
    """The total weight of each distinct ballot."""
    if isinstance(profile, BallotMatrix):
        shares = {weight: Fraction(weight, profile.denominator) for weight in set(profile.weights)}
        pairs = zip(profile.ballots, profile.weights, strict=True)
        return {_approved(mask): shares[weight] for mask, weight in pairs}
    support: dict[Ballot, Fraction] = {}
    voters = Counter((frozenset(v.approved), type(v.weight), v.weight) for v in profile)
    total_of = lru_cache(None, typed=True)(lambda count, weight: count * exact_number(weight))
    for (ballot, _, weight), count in voters.items():
        total = total_of(count, weight)
        support[ballot] = support[ballot] + total if ballot in support else total
    return support


def _approved(mask: int) -> Ballot:
    """Each run of zeros in the binary digits is passed in one step."""
    runs = f"{mask:b}"[::-1].split("1")[:-1]
    return frozenset(map(add, accumulate(map(len, runs)), range(len(runs))))


def as_exact(number: object) -> Fraction:
    """Raises ValueError for all but finite numbers. NaN would pass any test of the form a < b."""
    if isinstance(number, Fraction):
        return number
    if isinstance(number, Rational):
        return exact_number(number)
    try:
        return Fraction(number)  # type: ignore[call-overload,no-any-return]
    except (TypeError, ArithmeticError):
        raise ValueError(f"{number!r} is not a finite number") from None


def lowest_terms(top: int, bottom: int) -> tuple[int, int]:
    common = gcd(top, bottom)
    return top // common, bottom // common


def fault_in_prices(
    committee: Ballot, num_cand: int, weights: list[Fraction], support: ByBallot, prices: ByBallot
) -> str | None:
    """Why the prices do not prove the committee under these weights, or None if they do."""
    size, worths = len(committee), [*weights, Fraction(0)]
    if worths != sorted(worths, reverse=True):
        return "its weights are negative or increase"
    # In pairs of integers, as fractions would take several times as long.
    limits, payments = [worth.as_integer_ratio() for worth in worths], []
    for ballot, weight in support.items():
        voters, parts = weight.as_integer_ratio()
        if not voters:
            continue
        held, (top, bottom) = len(ballot & committee), prices[ballot].as_integer_ratio()
        least, most = limits[held if held < len(ballot) else size], limits[held - 1]
        is_low, is_high = top * least[1] < least[0] * bottom, top * most[1] > most[0] * bottom
        if voters < 0 or is_low or (held > 0 and is_high):
            return "a ballot's price is not between the worths of its next and its last member"
        payments.append((ballot, *lowest_terms(voters * top, parts * bottom)))
    denominators = {bottom for _, _, bottom in payments}
    unit, paid = lcm(*denominators), [0] * num_cand
    for ballot, top, bottom in payments:
        amount = top * (unit // bottom)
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
    amounts = [weight.numerator * (unit // weight.denominator) for weight in support.values()]
    total, below = sum(amounts) // (gcd(*amounts) or 1), sum(weights)
    for weight in weights[:levels]:
        below -= weight
        if weight <= total * below:
            return False
    return True
