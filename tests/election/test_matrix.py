import math
import random
from fractions import Fraction
from unittest import mock

import numpy as np
import pytest

from abcstruct import BallotMatrix
from abcstruct._base.bits import BitGrid, mask_of
from abcstruct._base.numbers import exact_number
from abcstruct._election import packing
from abcstruct._election import profiles as adapter

from profiles import make_profile, random_ballots


def weights_read(weights):
    ballots = [{candidate} for candidate in range(len(weights))]
    matrix = BallotMatrix.from_ballots(len(weights), ballots, weights)
    return [Fraction(weight, matrix.denominator) for weight in matrix.weights]


@pytest.mark.parametrize("num_cand", [1, 8, 9, 16, 17, 32, 33, 64, 65, 256, 257, 65_537])
def test_every_voter_maps_to_their_ballot(num_cand, monkeypatch):
    monkeypatch.setattr(packing, "_MERGE_BYTES", 5000)
    rng = random.Random(num_cand)
    pool = [0, num_cand - 1, *rng.choices(range(num_cand), k=6)]
    ballots = [dict.fromkeys(rng.sample(pool, rng.randint(0, 5))) for _ in range(2500)]
    matrix = BallotMatrix.from_profile(make_profile(num_cand, ballots))
    masks = [mask_of(ballot) for ballot in ballots]
    assert list(matrix.ballots) == list(dict.fromkeys(masks))
    assert [matrix.ballots[row] for row in matrix.ballot_of_voter] == masks
    assert list(matrix.weights) == [masks.count(ballot) for ballot in matrix.ballots]


@pytest.mark.parametrize("num_cand", [2, 9, 256, 257, 70_000])
@pytest.mark.parametrize(
    ("last", "weight", "is_single"),
    [({1}, 1, True), ({1}, 1.0, True), ({1}, 2, False), (set(), 1, False), ({0, 1}, 1, False)],
)
def test_single_choices_are_read_directly(num_cand, last, weight, is_single):
    pool = [0, num_cand // 2, num_cand - 1, np.int64(num_cand - 2)]
    ballots = [{candidate} for candidate in random.Random(0).choices(pool, k=200)] + [last]
    weights = [1] * 200 + [weight]
    with mock.patch.object(adapter, "merge_choices", wraps=adapter.merge_choices) as direct:
        matrix = BallotMatrix.from_profile(make_profile(num_cand, ballots, weights))
    masks = [mask_of(map(int, ballot)) for ballot in ballots]
    repeated = masks[:-1] + masks[-1:] * int(weight)
    assert direct.called == is_single
    assert list(matrix.ballots) == list(dict.fromkeys(masks))
    assert [matrix.ballots[row] for row in matrix.ballot_of_voter] == masks
    assert list(matrix.weights) == list(map(repeated.count, matrix.ballots))


@pytest.mark.parametrize("stranger", [3, 256, -1, "a", 1.5])
def test_a_single_choice_that_is_no_candidate(stranger):
    profile = make_profile(3, [{0}, {1}])
    profile[1].approved = {stranger}
    with pytest.raises(ValueError, match=f"approves {stranger!r}, but the candidates are 0 to 2"):
        BallotMatrix.from_profile(profile)


@pytest.mark.parametrize("shape", [(0, 3), (3, 0), (5, 7), (301, 203), (9, 5000), (40_000, 1)])
def test_transposing_bits(shape):
    cells = np.random.default_rng(0).random(shape) < 0.4
    assert np.array_equal(BitGrid.from_dense(cells).transposed.dense(), cells.T)


@pytest.mark.parametrize("shape", [(301, 203), (9, 5000), (40_000, 1), (1001, 1001)])
@pytest.mark.parametrize("density", [0, 0.0005])
def test_transposing_few_bits(shape, density):
    cells = np.random.default_rng(0).random(shape) < density
    # Bits that share a byte, before or after the turn, must all arrive.
    cells[-3:, -3:] = density > 0
    grid = BitGrid.from_dense(cells)
    with mock.patch.object(grid, "_transpose_sparse", wraps=grid._transpose_sparse) as sparse:
        assert np.array_equal(grid.transposed.dense(), cells.T)
    sparse.assert_called_once()


@pytest.mark.parametrize("count", [0, 255, 256, 300])
def test_counts_in_a_row_go_beyond_a_byte(count):
    grid = BitGrid.from_dense(np.array([[True] * 300, [False] * 300]))
    assert grid.count_in_rows(range(count)).tolist() == [count, 0]
    assert grid.row_sizes.tolist() == [300, 0]


def test_numpy_candidates_and_weights():
    profile = make_profile(300, [np.array([1, 299]), [299, 1]], [np.int64(2**62)] * 2)
    matrix = BallotMatrix.from_profile(profile)
    assert (matrix.ballots, matrix.weights) == ((2 + 2**299,), (2**63,))


def test_the_matrix_is_read_only():
    matrix = BallotMatrix.from_ballots(5, random_ballots(random.Random(0), None, 5, 5))
    with pytest.raises(ValueError, match="read-only"):
        matrix.ballot_of_voter[0] = 1


@pytest.mark.parametrize(
    ("weight", "meaning"),
    [
        (0.1, Fraction(1, 10)),
        (1 / 3, Fraction(1, 3)),
        (998 / 999, Fraction(998, 999)),
        (1 / 1001, Fraction(repr(1 / 1001))),
        (0.1 + 0.2, Fraction("0.30000000000000004")),
        (1e23, 10**23),
        (5e-324, Fraction("5e-324")),
        (np.float32(0.1), Fraction(1, 10)),
        (np.float32(1 / 3), Fraction(1, 3)),
    ],
)
def test_what_a_float_means(weight, meaning):
    assert weights_read([weight]) == [meaning]


def test_equal_weights_of_different_types_keep_their_meaning():
    assert weights_read([0.1, Fraction(0.1)]) == [Fraction(1, 10), Fraction(0.1)]


def test_many_floats_mean_what_each_means_alone():
    rng = random.Random(3)
    simple = [
        Fraction(rng.randint(1, 10 ** rng.randint(1, 10)), denominator)
        for denominator in list(range(1, 1001)) * 5
    ]
    assert weights_read([float(fraction) for fraction in simple]) == simple
    others = [math.nextafter(float(fraction), 0) for fraction in simple[:1000]]
    others += [rng.random() for _ in range(1000)]
    assert weights_read(others) == [exact_number(other) for other in others]


@pytest.mark.parametrize("weight", [math.nan, math.inf, np.float64("nan"), -1, 0, -0.5])
@pytest.mark.parametrize("other", [1, 0.5])
def test_a_bad_weight_names_its_voter(weight, other):
    with pytest.raises(ValueError, match="weight of voter 1"):
        weights_read([other, weight])


@pytest.mark.parametrize("num_cand", [3, 300])
@pytest.mark.parametrize("stranger", [-1, 300, 10**30, "a", 1.5])
def test_a_ballot_changed_to_hold_a_stranger_is_refused(num_cand, stranger):
    profile = make_profile(num_cand, [{0}])
    profile[0].approved.add(stranger)
    with pytest.raises(ValueError, match=f"candidates are 0 to {num_cand - 1}"):
        BallotMatrix.from_profile(profile)


def test_a_list_is_not_a_profile():
    with pytest.raises(TypeError, match="Profile or a BallotMatrix, not list"):
        BallotMatrix.from_profile([{0}])


def test_a_first_weight_far_down_the_profile_is_read():
    profile = make_profile(2, [{0}] * 5000 + [{1}] + [{0}] * 5000, [1] * 5000 + [0.5] + [1] * 5000)
    matrix = BallotMatrix.from_profile(profile)
    assert (matrix.weights, matrix.denominator) == ((20_000, 1), 2)
