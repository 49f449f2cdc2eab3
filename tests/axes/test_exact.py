"""Proved axes against brute force and published optima."""

import random
from fractions import Fraction
from itertools import combinations

import numpy as np
import pytest

from abcstruct import BallotMatrix, axis_cost, closest_axis
from abcstruct._axes import search
from abcstruct._axes.budget import Budget
from abcstruct._axes.costs import BALLOT_COMPLETION
from abcstruct._axes.exact import subsets
from abcstruct._axes.exact.halves import by_halves
from abcstruct._axes.parts import Layout, Part
from abcstruct._axes.weights import Lighter, lighter
from abcstruct._election.matrix import ballots_of

from profiles import awkward_election, random_ballots
from shared_data import records

BY_HALVES = ("voter-deletion", "minimum-flips")
WEIGHTS = {
    "near ties": lambda rng: 10**17 + rng.randrange(3),
    "few heavy": lambda rng: rng.choice([1, 2, 3, 4, 10**17]),
    "three scales": lambda rng: rng.choice([1, 10**20, 10**40]) + rng.randrange(2),
    "carries": lambda rng: rng.choice([2**60 - 1, 2**60, 2**61 - 1, 2**30 - 1]),
    "fractions": lambda rng: Fraction(rng.randrange(1, 9), rng.randrange(1, 1000)),
    "beyond floats": lambda rng: 10**400 + rng.randrange(3),
    "beyond float32": lambda rng: 2**24 + rng.randrange(3),
}


def assert_optimal(cost, matrix):
    axis = closest_axis(matrix, cost.name)
    assert sorted(axis.candidate_order) == list(range(matrix.num_cand))
    assert axis.candidate_order[0] <= axis.candidate_order[-1]
    assert axis.cost == cost.of_order(matrix, axis.candidate_order) == cost.optimum(matrix)
    assert (axis.is_optimal, axis.bound) == (True, axis.cost)


def exact_method(cost):
    return "halves" if cost.name in BY_HALVES else "subsets"


def test_awkward_profiles(cost, log):
    rng = random.Random(1)
    for _ in range(120):
        profile, _ = awkward_election(rng, None, max_cand=7)
        assert_optimal(cost, BallotMatrix.from_profile(profile))
    assert sum(message.endswith(exact_method(cost)) for message in log.messages) > 10


@pytest.fixture
def by_digits(monkeypatch):
    """Leaves the weights as heavy as they are."""
    monkeypatch.setattr(search, "lighter", lambda weights, most: Lighter(weights))


@pytest.mark.parametrize("is_lightened", [True, False])
@pytest.mark.parametrize("kind", WEIGHTS)
def test_hard_weights(cost, kind, is_lightened, log, request):
    if not is_lightened:
        request.getfixturevalue("by_digits")
    rng = random.Random(kind)
    for num_cand in (3, 4, 5, 5, 6, 6, 6, 7):
        # All pairs make all orders alike, so that the last digits decide.
        ballots = [*combinations(range(num_cand), 2), *random_ballots(rng, None, 4, num_cand)]
        weights = [WEIGHTS[kind](rng) for _ in ballots]
        assert_optimal(cost, BallotMatrix.from_ballots(num_cand, ballots, weights))
    assert f"axis of 7 candidates by {exact_method(cost)}" in log.messages


@pytest.mark.parametrize("multiples", [[1], [2, 3, 7], [0, 5]])
def test_weights_near_multiples_become_small_and_rank_costs_alike(multiples):
    rng = random.Random(1)
    heavy = np.array([rng.choice(multiples) * 10**30 + rng.randint(1, 3) for _ in range(8)])
    light = lighter(heavy, 2)
    assert light.weights.max() < 10_000
    paid = np.array([rng.choices(range(3), k=8) for _ in range(500)], object)
    before, after = (paid @ heavy).tolist(), (paid @ light.weights).tolist()
    assert list(map(sorted(before).index, before)) == list(map(sorted(after).index, after))
    assert list(map(light.heavy_bound, after)) == before


def test_eight_candidates_with_many_ballots(cost):
    rng = random.Random(2)
    assert_optimal(cost, BallotMatrix.from_ballots(8, random_ballots(rng, None, 200, 8)))


@pytest.mark.parametrize(("num_cand", "noise"), [(9, 0.4), (10, 0.4), (11, 0.2), (13, 0.05)])
def test_the_two_exact_methods_agree_beyond_brute_force(planted, num_cand, noise):
    matrix, _ = planted(150, num_cand, 6, noise)
    ballots = ballots_of(matrix)
    (part,) = Layout(Part(ballots.grid, ballots.weights, np.arange(num_cand))).parts
    order, bound = by_halves(BALLOT_COMPLETION, part, Budget(None))
    by_subsets = closest_axis(matrix, "ballot-completion")
    assert bound == axis_cost(matrix, order, "ballot-completion") == by_subsets.cost


def test_published_optima(cost):
    for case in records("axes.jsonl"):
        matrix = BallotMatrix.from_ballots(case["m"], case["ballots"], case["weights"])
        axis = closest_axis(matrix, cost.name)
        assert (axis.cost, axis.is_optimal) == (case["costs"][cost.name], True), case["name"]


def test_the_promised_range_with_a_known_optimum(cost):
    """Light ballots cannot outweigh heavy neighbours, so only the hidden axis is optimal."""
    rng, num_cand = random.Random(3), 12 if cost.name in BY_HALVES else 20
    hidden = rng.sample(range(num_cand), num_cand)
    masks = rng.sample(range(1 << num_cand), 1000)
    ballots = [{c for c in hidden if mask >> c & 1} for mask in masks]
    ballots += [hidden[at : at + 2] for at in range(num_cand - 1)]
    matrix = BallotMatrix.from_ballots(num_cand, ballots, [1] * 1000 + [10**17] * (num_cand - 1))
    axis = closest_axis(matrix, cost.name)
    assert list(axis.candidate_order) in (hidden, hidden[::-1])
    assert (axis.is_optimal, axis.cost) == (True, cost.of_order(matrix, hidden))


def test_groups_without_a_common_ballot_are_proved_apart(cost):
    rng = random.Random(4)
    groups = [random_ballots(rng, None, 30, 6) for _ in range(10)]
    ballots = [{10 * c + g for c in ballot} for g, group in enumerate(groups) for ballot in group]
    axis = closest_axis(BallotMatrix.from_ballots(60, [*ballots, range(60)]), cost.name)
    assert axis.is_optimal
    assert axis.cost == sum(cost.optimum(BallotMatrix.from_ballots(6, g)) for g in groups)


def test_the_parts_of_a_group_stay_side_by_side(cost):
    """Two cycles of three, which one heavy ballot holds together, around a cycle of four."""
    pairs = [(0, 1), (1, 2), (0, 2), (8, 9), (9, 10), (8, 10), (3, 4), (4, 5), (5, 6), (3, 6)]
    matrix = BallotMatrix.from_ballots(12, [*pairs, (0, 1, 2, 8, 9, 10, 11)], [1] * 10 + [99])
    axis = closest_axis(matrix, cost.name)
    assert axis.is_optimal
    assert axis.cost == cost.of_order(matrix, [0, 1, 2, 8, 9, 10, 11, 3, 4, 5, 6, 7])


def test_ci_needs_no_budget_at_any_size(cost, planted, log):
    matrix, _ = planted(300, 3000, 900, noise=0)
    axis = closest_axis(matrix, cost.name, budget=0)
    assert (axis.cost, axis.is_optimal, axis.interval_share) == (0, True, 1)
    assert log.messages == ["axis of 3000 candidates by the CI detector"]


@pytest.mark.usefixtures("by_digits")
def test_too_many_near_ties_give_a_bound_and_no_claim(monkeypatch):
    monkeypatch.setattr(subsets, "_MAX_SETS", 0)
    rng, ballots = random.Random(5), list(combinations(range(7), 2))
    matrix = BallotMatrix.from_ballots(7, ballots, [10**30 + rng.randrange(9) for _ in ballots])
    axis = closest_axis(matrix)
    monkeypatch.undo()
    best = closest_axis(matrix)
    assert not axis.is_optimal
    assert best.cost * (1 - Fraction(1, 10**9)) < axis.bound < best.cost <= axis.cost
    assert axis.cost == axis_cost(matrix, axis.candidate_order)
