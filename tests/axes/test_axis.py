"""The cost of a given order, the measures beside it, the summary, and wrong calls."""

import pickle
import random
from fractions import Fraction
from itertools import permutations
from statistics import mean

import numpy as np
import pytest

import abcstruct
from abcstruct import BallotMatrix, axis_cost, closest_axis
from abcstruct._axes import parts
from abcstruct._election.matrix import ballots_of

from profiles import awkward_election, make_profile, random_ballots
from shared_data import data_path

CYCLE = [{0, 1}, {1, 2}, {0, 2}]


def test_the_cost_of_any_order(cost, monkeypatch):
    monkeypatch.setattr(parts, "_CELLS_AT_ONCE", 40)
    rng = random.Random(1)
    for _ in range(100):
        profile, _ = awkward_election(rng, None, max_cand=14)
        order = rng.sample(range(profile.num_cand), profile.num_cand)
        expected = cost.of_order(BallotMatrix.from_profile(profile), order)
        assert axis_cost(profile, order, cost.name) == expected
        assert axis_cost(profile, np.array(order)[::-1], cost.name) == expected


def test_the_measures_are_means_over_all_orders(cost):
    rng = random.Random(2)
    for _ in range(15):
        matrix = BallotMatrix.from_profile(awkward_election(rng, None, max_cand=5)[0])
        axis, orders = closest_axis(matrix, cost.name), list(permutations(range(matrix.num_cand)))

        def share(order, matrix=matrix):
            marks = [tuple(ballot >> c & 1 for c in order) for ballot in matrix.ballots]
            kept = (w for w, m in zip(matrix.weights, marks, strict=True) if not cost.of_marks(m))
            return Fraction(sum(kept), sum(matrix.weights))

        assert axis.random_cost == mean(cost.of_order(matrix, order) for order in orders)
        assert axis.interval_share == share(axis.candidate_order)
        assert axis.random_interval_share == mean(map(share, orders))


def test_the_sampled_mean_of_flips_is_close():
    rng = random.Random(3)
    matrix = BallotMatrix.from_ballots(40, random_ballots(rng, None, 100, 40))
    drawn = [axis_cost(matrix, rng.sample(range(40), 40), "minimum-flips") for _ in range(200)]
    axis = closest_axis(matrix, "minimum-flips", budget=0)
    assert float(axis.random_cost / mean(drawn)) == pytest.approx(1, abs=0.01)


@pytest.mark.parametrize("weights", [[2, 3, 0], [0, 0, 0]])
def test_voters_of_weight_zero_do_not_count(cost, weights):
    ballots = ballots_of(BallotMatrix.from_ballots(3, CYCLE))
    matrix = BallotMatrix(ballots._replace(weights=np.array(weights), unit_weights=False))
    axis = closest_axis(matrix, cost.name)
    assert (axis.cost, axis.is_optimal, axis.interval_share) == (0, True, 1)
    assert "100% of the voters" in str(axis)


def test_french_left_and_right():
    profile = abcstruct.read(data_path("preflib/00026-00000001.cat"))
    names = [profile.cand_names[c] for c in closest_axis(profile).candidate_order]
    known = [n for n in names if n in {"Hue", "Jospin", "Bayrou", "Chirac", "LePen", "Megret"}]
    assert known == ["Hue", "Jospin", "Bayrou", "Chirac", "LePen", "Megret"]


def test_the_summary():
    axis = closest_axis(make_profile(3, CYCLE, [4, 3, 0.5], names=["a", "b\x1b", "c"]))
    assert str(pickle.loads(pickle.dumps(axis))).splitlines() == [
        "Axis:      a, b\\x1b, c",
        "Cost:      1/2 (forbidden-triples); 2.5 on a random order",
        "Optimal:   yes",
        "Intervals: 93.3% of the voters; 66.7% on a random order",
    ]
    assert repr(axis) == "<Axis of 3 candidates: forbidden-triples 1/2, optimal>"


def test_huge_numbers_and_tiny_shares_stay_readable():
    text = str(closest_axis(make_profile(3, CYCLE, [10**5010, 10**5010, 10**5000])))
    assert "about 1.000e+5000 (forbidden-triples)" in text
    assert "over 99.9% of the voters" in text


@pytest.mark.parametrize(
    ("call", "error", "cause"),
    [
        (lambda p: closest_axis(p, "holes"), ValueError, "Unknown cost 'holes'.*minimum-flips"),
        (lambda p: axis_cost(p, [0, 1, 2], ["x"]), ValueError, "Unknown cost"),
        (lambda p: closest_axis(p, budget=-1), ValueError, "budget"),
        (lambda p: closest_axis(p, budget=1.5), TypeError, "budget"),
        (lambda p: closest_axis(p, cand_names="ab"), ValueError, "2 names"),
        (lambda p: closest_axis(CYCLE), TypeError, "Profile"),
        (lambda p: closest_axis(make_profile(3, [])), ValueError, "no voters"),
        (lambda p: axis_cost(make_profile(1, []), [0]), ValueError, "no voters"),
        (lambda p: axis_cost(p, [0, 1]), ValueError, "no permutation.*lacks 2"),
        (lambda p: axis_cost(p, [0, 1, 1]), ValueError, "no permutation.*1 twice"),
        (lambda p: axis_cost(p, [0, 1, -1]), ValueError, "no permutation.*has -1"),
        (lambda p: axis_cost(p, "abc"), ValueError, "no permutation.*has 'a'"),
        (lambda p: axis_cost(p, {0, 1, 2}), TypeError, "sequence"),
        (lambda p: axis_cost(p, closest_axis(p)), TypeError, "candidate_order"),
    ],
)
def test_wrong_calls(call, error, cause):
    with pytest.raises(error, match=cause):
        call(make_profile(3, CYCLE))
