"""From an order of the ballots or candidates to a witness for all voters.

Whatever a witness has per voter is computed per distinct ballot, and shared.
"""

from collections.abc import Callable, Sequence
from typing import TypeVar

import numpy as np

from abcstruct._base.bits import members
from abcstruct._domains import witnesses
from abcstruct._domains.euclidean import spans, uniform_embedding
from abcstruct._domains.single_crossing import crossing_rankings
from abcstruct._domains.witnesses import Numbers, Witness
from abcstruct._election.matrix import BallotMatrix, ballots_of

Value = TypeVar("Value")
Build = Callable[[BallotMatrix, list[int]], Witness]


def _per_voter(matrix: BallotMatrix, per_ballot: Sequence[Value]) -> tuple[Value, ...]:
    return tuple(map(per_ballot.__getitem__, matrix.ballot_of_voter.tolist()))


def _voter_order(matrix: BallotMatrix, ballot_order: list[int]) -> Numbers:
    place_of_voter = np.argsort(ballot_order)[matrix.ballot_of_voter]
    return tuple(place_of_voter.argsort(kind="stable").tolist())


def _spaced(axis: list[int], step: int) -> Numbers:
    return tuple((step * np.argsort(axis)).tolist())


def parties(kind: type[witnesses.Partition]) -> Build:
    return lambda matrix, order: kind(tuple(frozenset(members(matrix.ballots[b])) for b in order))


def candidate_line(kind: type[witnesses.CandidateInterval]) -> Build:
    return lambda _, axis: kind(tuple(axis))


def voter_line(kind: type[witnesses.VoterLine]) -> Build:
    return lambda matrix, order: kind(_voter_order(matrix, order))


def uniformly_euclidean(matrix: BallotMatrix, axis: list[int]) -> Witness:
    ballots, candidates, radius = uniform_embedding(ballots_of(matrix).grid, axis)
    return witnesses.UniformlyEuclidean(_per_voter(matrix, ballots), tuple(candidates), radius)


def euclidean(matrix: BallotMatrix, axis: list[int]) -> Witness:
    """Candidates stand at even numbers, and each voter in the middle of their ballot."""
    ends = spans(ballots_of(matrix).grid, axis)
    return witnesses.Euclidean(
        _per_voter(matrix, [first + last for first, last in ends]),
        _spaced(axis, 2),
        _per_voter(matrix, [max(0, last - first) for first, last in ends]),
    )


def possibly_euclidean(matrix: BallotMatrix, axis: list[int]) -> witnesses.PossiblyEuclidean:
    """Candidates stand at multiples of 4, so a voter at an odd number is never midway."""
    candidates = _spaced(axis, 4)
    ballots = [2 * (first + last) + 1 for first, last in spans(ballots_of(matrix).grid, axis)]
    line = np.array(candidates)
    ranking_at = {x: tuple(np.abs(line - x).argsort().tolist()) for x in set(ballots)}
    rankings = _per_voter(matrix, [ranking_at[x] for x in ballots])
    return witnesses.PossiblyEuclidean(rankings, _per_voter(matrix, ballots), candidates)


def possibly_single_peaked(matrix: BallotMatrix, axis: list[int]) -> Witness:
    return witnesses.PossiblySinglePeaked(possibly_euclidean(matrix, axis).rankings, tuple(axis))


def possibly_single_crossing(matrix: BallotMatrix, order: list[int]) -> Witness:
    rankings = _per_voter(matrix, crossing_rankings(ballots_of(matrix).grid, order))
    return witnesses.PossiblySingleCrossing(rankings, _voter_order(matrix, order))
