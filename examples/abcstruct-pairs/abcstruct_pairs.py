"""An example plugin: elections in which every pair of candidates is a ballot, all equally often.

All candidates are then alike, so every committee has the same score.
"""

from collections.abc import Callable
from math import comb

import abcstruct


def pair_weight(matrix: abcstruct.BallotMatrix) -> int | None:
    """The witness: the weight that every pair has."""
    has_all_pairs = len(matrix.ballots) == comb(matrix.num_cand, 2) and all(
        ballot.bit_count() == 2 for ballot in matrix.ballots
    )
    return matrix.weights[0] if has_all_pairs and len(set(matrix.weights)) == 1 else None


def solve(problem: abcstruct.Problem) -> Callable[[frozenset[int], frozenset[int]], list[int]]:
    def best(include: frozenset[int], exclude: frozenset[int]) -> list[int]:
        free = sorted(set(range(problem.matrix.num_cand)) - include - exclude)
        return [*include, *free][: problem.committeesize]

    return best


@abcstruct.hookimpl
def abcstruct_domains() -> list[abcstruct.Domain]:
    return [abcstruct.Domain("PAIRS", pair_weight)]


@abcstruct.hookimpl
def abcstruct_backends() -> list[abcstruct.Backend]:
    rules = (abcstruct.Thiele, abcstruct.Minimax)
    return [abcstruct.Backend("pairs-anyone", solve, rules=rules, domain="PAIRS")]
