"""Bounds, moves, and the orders that are found without a proof."""

import os
import random
import subprocess
import sys

import numpy as np
import pytest

from abcstruct import BallotMatrix, axis_cost, closest_axis
from abcstruct._axes import search
from abcstruct._axes.local.deletion import DeletionMoves
from abcstruct._axes.local.flips import FlipMoves, Margin
from abcstruct._axes.local.holes import CappedMoves, TripleMoves
from abcstruct._axes.methods import METHODS
from abcstruct._axes.parts import Found, Layout, Part, together
from abcstruct._election.matrix import ballots_of

from profiles import random_ballots


def weighted(rng, num_voters, num_cand):
    pool = rng.choice([[1], [1, 2, 7], [0.1, 0.25], [1, 10**17, 10**17 + 1], [10**400, 3]])
    ballots = random_ballots(rng, None, num_voters, num_cand)
    return BallotMatrix.from_ballots(num_cand, ballots, rng.choices(pool, k=num_voters))


def test_bounds_are_true_and_useful(cost, monkeypatch, log):
    unproved = METHODS[cost.name]._replace(exact=lambda part, budget: Found(None, 0))
    monkeypatch.setitem(METHODS, cost.name, unproved)
    rng, ratios = random.Random(1), []
    for _ in range(30):
        matrix = weighted(rng, rng.choice([6, 15, 40]), rng.randint(4, 6))
        axis, optimum = closest_axis(matrix, cost.name, budget=2000), cost.optimum(matrix)
        assert axis.bound <= optimum <= axis.cost == cost.of_order(matrix, axis.candidate_order)
        ratios.append(axis.bound / optimum if optimum else 1)
    assert "axis of 6 candidates by local search" in log.messages
    assert sum(ratios) > 0.6 * len(ratios)


def test_any_budget_gives_a_true_answer(cost):
    rng = random.Random(2)
    for _ in range(3):
        matrix = weighted(rng, 40, 7)
        axes = [closest_axis(matrix, cost.name, budget=b) for b in (0, 3, 30, 100, 300, None)]
        optimum = cost.optimum(matrix)
        assert all(axis.bound <= optimum <= axis.cost for axis in axes)
        assert axes[-1].is_optimal


def moves_for(name, grid, weights, order):
    if name == "minimum-flips":
        edge = Margin(*np.zeros((2, grid.height), np.int16))
        return FlipMoves(2 * grid.dense().T[order].astype(np.int16) - 1, weights, edge, edge)
    if name == "voter-deletion":
        return DeletionMoves(grid, weights, order)
    if name == "forbidden-triples":
        return TripleMoves(together(grid, weights), order)
    caps = grid.row_sizes // 2 if name == "minimum-switches" else np.ones(grid.height, int)
    return CappedMoves(grid, weights, caps, order)


def test_moves_are_priced_by_the_definition(cost):
    rng = random.Random(3)
    ballots = ballots_of(BallotMatrix.from_ballots(9, random_ballots(rng, None, 60, 9)))
    (part,) = Layout(Part(ballots.grid, ballots.weights, np.arange(9))).parts
    sets = [np.flatnonzero(row).tolist() for row in part.grid.dense()]
    matrix = BallotMatrix.from_ballots(9, sets, part.weights.tolist())
    moves = moves_for(cost.name, part.grid, part.weights, np.arange(9))
    for _ in range(30):
        place, rest = rng.randrange(9), moves.order.tolist()
        moved = rest.pop(place)
        expected = [cost.of_order(matrix, [*rest[:at], moved, *rest[at:]]) for at in range(9)]
        prices = moves.costs(place)
        assert (prices - prices[0]).tolist() == [one - expected[0] for one in expected]
        moves.move(place, rng.randrange(9))


@pytest.mark.parametrize(
    ("num_cand", "longest", "noise"), [(50, 30, 0.05), (120, 10, 0.03), (250, 150, 0.01)]
)
def test_no_worse_than_a_planted_axis(cost, planted, num_cand, longest, noise, log):
    matrix, hidden = planted(500, num_cand, longest, noise)
    axis = closest_axis(matrix, cost.name, budget=150_000)
    assert 0 < axis.bound <= axis.cost <= axis_cost(matrix, hidden, cost.name)
    assert log.messages == [f"axis of {num_cand} candidates by local search"]


def test_an_election_too_large_for_moves_still_gets_an_order(planted, monkeypatch, log):
    monkeypatch.setattr(search, "_MAX_PAIRS", 0)
    matrix, hidden = planted(300, 60, 30, 0.01)
    axis = closest_axis(matrix)
    assert log.messages == ["axis of 60 candidates by averaging alone"]
    assert 0 < axis.bound < axis_cost(matrix, hidden)
    assert axis.cost < axis.random_cost / 2


def test_the_same_in_every_process():
    code = (
        "import abcstruct\n"
        "for size in (9, 70):\n"
        "    profile = abcstruct.sampling.sample('CI', 200, size, seed=1, noise=0.2)\n"
        f"    for cost in {list(METHODS)}:\n"
        "        print(abcstruct.closest_axis(profile, cost, budget=20_000))"
    )
    first, second = (
        subprocess.check_output(
            [sys.executable, "-c", code],
            env=os.environ | {"PYTHONHASHSEED": number, "OPENBLAS_NUM_THREADS": number},
        )
        for number in "12"
    )
    assert first == second
    assert first.count(b"not proved") == 5
