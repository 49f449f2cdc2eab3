"""The definitions of the domains, as checks of a given witness.

This module must share no code with the detectors, so that a fault of theirs cannot hide here.
"""

import math
from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from itertools import combinations, groupby, pairwise
from numbers import Integral, Rational, Real
from typing import Any

import numpy as np

Ballots = Sequence[frozenset[int]]
Rankings = Sequence[Sequence[int]]


def read_ballots(profile: Any) -> tuple[int, Ballots]:
    """The number of candidates and each voter's ballot, of a `Profile` or a `BallotMatrix`."""
    if not hasattr(profile, "num_cand"):
        raise TypeError(
            f"Expected an abcvoting Profile or a BallotMatrix, not {type(profile).__name__}."
        )
    candidates = range(profile.num_cand)
    if hasattr(profile, "ballot_of_voter"):
        distinct = [frozenset(c for c in candidates if mask >> c & 1) for mask in profile.ballots]
        return len(candidates), [distinct[place] for place in profile.ballot_of_voter]
    # Equal ballots share one set, which saves memory on large profiles.
    known: dict[frozenset[int], frozenset[int]] = {}
    ballots = (frozenset(voter.approved) for voter in profile)
    return len(candidates), [known.setdefault(ballot, ballot) for ballot in ballots]


def is_order(order: Sequence[int], size: int) -> bool:
    """Whether it lists each of 0 to size - 1 once."""
    whole = all(issubclass(kind, Integral) for kind in set(map(type, order)))
    return whole and sorted(order) == list(range(size))


def partitions(parts: Iterable[Iterable[int]], num_cand: int, ballots: Ballots) -> bool:
    """Whether the parts are the distinct ballots and hold each candidate once."""
    listed = [frozenset(part) for part in parts]
    return (
        len(listed) == len(set(listed))
        and set(listed) == set(ballots)
        and is_order([candidate for part in listed for candidate in part], num_cand)
    )


def are_intervals(sets: Iterable[Iterable[int]], order: Sequence[int], extremal: bool) -> bool:
    """Whether each set is an interval of the order, and, if `extremal`, at one of its ends."""
    place_of = {item: place for place, item in enumerate(order)}
    for places in filter(None, ([place_of[item] for item in one] for one in sets)):
        first, last = min(places), max(places)
        if last - first + 1 != len(places) or (extremal and first > 0 and last < len(order) - 1):
            return False
    return True


def line_up(ballots: Ballots, voter_order: Sequence[int]) -> Ballots:
    """The ballots in this order. Equal neighbours count once, which changes no definition."""
    return [ballot for ballot, _ in groupby(ballots[voter] for voter in voter_order)]


def supporters(num_cand: int, line: Ballots) -> list[list[int]]:
    """For each candidate, the places in the line that approve them."""
    places: list[list[int]] = [[] for _ in range(num_cand)]
    for place, ballot in enumerate(line):
        for candidate in ballot:
            places[candidate].append(place)
    return places


def _camps(num_cand: int, line: Ballots) -> Iterator[tuple[int, int]]:
    """For any two candidates, the places that approve only one, and only the other, as bits."""
    masks = set()
    for places in supporters(num_cand, line):
        flags = np.zeros(len(line), bool)
        flags[places] = True
        masks.add(int.from_bytes(np.packbits(flags, bitorder="little").tobytes(), "little"))
    return ((one & ~other, other & ~one) for one, other in combinations(masks, 2))


def seemingly_single_crossing(num_cand: int, line: Ballots) -> bool:
    """Whether, for each pair of candidates, one camp lies wholly before the other."""
    return all(
        min(camps) < max(camps) & -max(camps)  # all bits of one are below the other's lowest
        for camps in _camps(num_cand, line)
    )


def weakly_single_crossing(num_cand: int, line: Ballots) -> bool:
    """Whether, for each pair of candidates, one camp opens the line and the other ends it."""
    everyone = (1 << len(line)) - 1

    def opens(camp: int) -> bool:
        return camp & (camp + 1) == 0

    return all(
        (opens(one) and opens(everyone ^ other)) or (opens(other) and opens(everyone ^ one))
        for one, other in _camps(num_cand, line)
    )


def exact_numbers(numbers: Sequence[Any], count: int) -> list[Any] | None:
    """The numbers in types that do not round; None unless they are `count` finite ones."""
    exact: list[Any] = []
    for number in numbers:
        if isinstance(number, int | Integral):
            exact.append(int(number))
        elif isinstance(number, Rational):
            exact.append(number)
        elif isinstance(number, Real) and math.isfinite(number):
            exact.append(Fraction(float(number)))
        else:
            return None
    return exact if len(exact) == count else None


def approve_within_radius(
    num_cand: int,
    ballots: Ballots,
    voter_positions: Sequence[Any],
    candidate_positions: Sequence[Any],
    radii: Sequence[Any],
) -> bool:
    """Whether each voter approves exactly the candidates within their radius."""
    voters = exact_numbers(voter_positions, len(ballots))
    candidates = exact_numbers(candidate_positions, num_cand)
    reaches = exact_numbers(radii, len(ballots))
    if voters is None or candidates is None or reaches is None:
        return False
    return all(
        radius >= 0 and ballot == {c for c, y in enumerate(candidates) if abs(x - y) <= radius}
        for ballot, x, radius in set(zip(ballots, voters, reaches, strict=True))
    )


def refine(rankings: Rankings, num_cand: int, ballots: Ballots) -> bool:
    """Whether each voter ranks all candidates, the approved ones first."""
    return len(rankings) == len(ballots) and all(
        is_order(ranking, num_cand) and ballot == set(ranking[: len(ballot)])
        for ranking, ballot in set(zip(map(tuple, rankings), ballots, strict=True))
    )


def single_peaked(rankings: Rankings, axis: Sequence[int]) -> bool:
    """Whether no ranking puts a candidate below both neighbours on the axis."""
    for ranking in set(map(tuple, rankings)):
        rank_of = {candidate: rank for rank, candidate in enumerate(ranking)}
        ranks = [rank_of[candidate] for candidate in axis]
        if any(a < b > c for (a, b), (_, c) in pairwise(pairwise(ranks))):
            return False
    return True


def single_crossing(rankings: Rankings, voter_order: Sequence[int]) -> bool:
    """Whether each pair of candidates swaps at most once along the voters."""
    line = [ranking for ranking, _ in groupby(tuple(rankings[voter]) for voter in voter_order)]
    if not line:
        return True
    ranks = np.argsort(line, axis=1).T.astype(np.int32, order="C")
    for candidate, own in enumerate(ranks):
        above = ranks[:candidate] < own
        if (np.count_nonzero(above[:, 1:] != above[:, :-1], axis=1) > 1).any():
            return False
    return True


def rank_by_distance(
    num_cand: int,
    rankings: Rankings,
    voter_positions: Sequence[Any],
    candidate_positions: Sequence[Any],
) -> bool:
    """Whether the distance from the voter grows strictly down each ranking."""
    voters = exact_numbers(voter_positions, len(rankings))
    candidates = exact_numbers(candidate_positions, num_cand)
    if voters is None or candidates is None:
        return False
    return all(
        abs(x - candidates[better]) < abs(x - candidates[worse])
        for ranking, x in set(zip(map(tuple, rankings), voters, strict=True))
        for better, worse in pairwise(ranking)
    )
