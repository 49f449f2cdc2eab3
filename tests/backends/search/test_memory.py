"""No batch grows with the square of the candidates."""

import contextlib
import random
import tracemalloc

import pytest

import abcstruct


def wide(num_cand):
    rng, ballots = random.Random(1), [[] for _ in range(200)]
    for candidate in range(num_cand):
        for voter in rng.sample(range(200), 30):
            ballots[voter].append(candidate)
    return abcstruct.BallotMatrix.from_ballots(num_cand, ballots)


@pytest.mark.parametrize(
    ("rule", "num_cand", "size"), [("pav", 4500, 5), ("cc", 4500, 5), ("cc", 15_000, 30)]
)
def test_a_wide_election_stays_within_the_limit(rule, num_cand, size):
    matrix = wide(num_cand)
    tracemalloc.start()
    try:
        with contextlib.suppress(abcstruct.BudgetExceededError):
            abcstruct.solve(matrix, size, rule, budget=6000).list_committees(2)
        peak = tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()
    assert peak < 300e6
