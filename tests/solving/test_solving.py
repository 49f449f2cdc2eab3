import math
import os
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from fractions import Fraction
from itertools import combinations

import pytest

import abcstruct
from abcstruct import Thiele, solve

from profiles import make_profile

PROFILE = make_profile(3, [{0, 1}, {1, 2}, {0, 2}])


def winners(outcome):
    return [set(committee) for committee in outcome.committees()]


def test_minimax_distance_can_exceed_the_number_of_voters():
    outcome = solve(make_profile(7, [range(6), range(1, 7)]), 1, "minimaxav")
    assert (outcome.score, winners(outcome)) == (5, [{1}, {2}, {3}, {4}, {5}])


def test_interchangeable_candidates_give_one_committee():
    assert winners(solve(make_profile(40, [range(40)]), 40)) == [set(range(40))]
    assert solve(make_profile(5, [range(5)]), 5).score == Fraction(137, 60)


def test_weights_equal_repeated_voters():
    weighted = make_profile(5, [{0, 1, 2}, {3, 4}], [7, 2])
    repeated = make_profile(5, [{0, 1, 2}] * 7 + [{3, 4}] * 2)
    for outcome in (solve(weighted, 3), solve(repeated, 3)):
        assert (outcome.score, winners(outcome)) == (Fraction(77, 6), [{0, 1, 2}])


def test_scores_have_one_exact_type():
    scores = [
        solve(make_profile(3, [{0, 1}]), 2, rule).score for rule in ("pav", "cc", "minimaxav")
    ]
    assert scores == [Fraction(3, 2), 1, 0]
    assert set(map(type, scores)) == {Fraction}


@pytest.mark.parametrize("tenth", [lambda n: Fraction(n, 10), lambda n: n / 10])
def test_no_tie_is_made_or_lost_by_rounding(tenth):
    assert winners(solve(make_profile(2, [{0}, {1}], [10**17, 10**17 + 1]), 1)) == [{1}]
    tied = make_profile(2, [{0}, {0}, {1}], [tenth(1), tenth(2), tenth(3)])
    assert winners(solve(tied, 1)) == [{0}, {1}]


def test_an_empty_ballot_counts_for_minimax():
    profile = make_profile(4, [{0, 1}, set()])
    assert winners(solve(profile, 2)) == [{0, 1}]
    outcome = solve(profile, 2, abcstruct.Minimax())
    assert outcome.score == 2
    assert winners(outcome) == [set(pair) for pair in combinations(range(4), 2)][:-1]


def test_thiele_weights_as_a_function():
    profile = make_profile(4, [{0, 1, 2}, {3}], [9, 2])
    outcome = solve(profile, 3, Thiele(lambda t: 1 / t**2))
    assert (outcome.score, outcome.certain) == (Fraction(53, 4), {3})


@pytest.mark.parametrize(
    ("weights", "cause"),
    [
        ([1, 2], "increase, from 1 to 2"),
        ([1, 0, 1], "at t = 3"),
        (lambda t: t, "increase"),
        ([1, -1], "-1 is negative"),
        ([], "empty"),
        ([1, math.nan], "not a finite number"),
        (["1/0"], "not a finite number"),
        ([None], "not a number"),
        ("1,1/2", "no list"),
        (3, "no list"),
    ],
)
def test_bad_thiele_weights(weights, cause):
    with pytest.raises((ValueError, TypeError), match=f"{cause}.*never increase"):
        solve(PROFILE, 2, Thiele(weights))


@pytest.mark.parametrize(
    ("options", "error", "message"),
    [
        ({"rule": "nopav"}, ValueError, "Unknown rule 'nopav'.*pav, slav, cc"),
        ({"rule": "geom1"}, ValueError, "X > 1"),
        ({"rule": [1, 0]}, ValueError, "abcstruct.Thiele"),
        ({"backend": "magic"}, ValueError, "Unknown backend 'magic'.*ci-cut"),
        ({"backend": "ci-cut"}, abcstruct.NoBackendError, "not CI.*vi-flow, prices"),
        ({"backend": "ci-cover"}, abcstruct.NoBackendError, "not take this rule.*ci-cut"),
        ({"committeesize": 0}, ValueError, "positive integer"),
        ({"committeesize": 4}, ValueError, r"number of candidates \(3\)"),
        ({"committeesize": 2.0}, TypeError, "must be an integer"),
        ({"budget": -1}, ValueError, "number of steps"),
        ({"profile": make_profile(3, [])}, ValueError, "no voters"),
    ],
)
def test_bad_arguments(options, error, message):
    with pytest.raises(error, match=message):
        solve(**{"profile": PROFILE, "committeesize": 2} | options)


TIED_ELECTIONS = """
import random, abcstruct
rng = random.Random(0)
matrix = abcstruct.BallotMatrix.from_ballots(20, [rng.sample(range(20), 4) for _ in range(30)])
for rule in ("cc", "minimaxav"):
    print(sorted(abcstruct.solve(matrix, 9, rule)._solution.some_winner))
"""


def test_the_same_winner_in_every_process():
    def run(seed):
        environment = os.environ | {"PYTHONHASHSEED": seed}
        return subprocess.check_output([sys.executable, "-c", TIED_ELECTIONS], env=environment)

    assert len(set(map(run, "123"))) == 1


def test_the_same_winners_in_every_thread():
    outcome = solve(make_profile(30, [{c, c + 1} for c in range(29)]), 16, "cc")
    with ThreadPoolExecutor(4) as pool:
        lists = list(pool.map(outcome.list_committees, [100] * 8))
    assert lists == [outcome.list_committees(100)] * 8


LARGE_ELECTIONS = """
import numpy, abcstruct
for share, rule in ((0.5, "pav"), (0.1, "cc"), (0.3, "minimaxav")):
    rows = numpy.random.default_rng(0).random((1000, 100)) < share
    matrix = abcstruct.BallotMatrix.from_ballots(100, [row.nonzero()[0].tolist() for row in rows])
    try:
        abcstruct.solve(matrix, 12, rule, budget=1500)
    except abcstruct.BudgetExceededError as error:
        print(error)
"""


def test_a_search_stops_at_the_same_point_with_any_number_of_threads():
    def run(threads):
        environment = os.environ | {"OPENBLAS_NUM_THREADS": threads}
        return subprocess.check_output([sys.executable, "-c", LARGE_ELECTIONS], env=environment)

    [printed] = set(map(run, "12"))
    assert printed.count(b"budget of") >= 2
