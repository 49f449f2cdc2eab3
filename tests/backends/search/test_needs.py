"""The methods that decide whether a committee can give every ballot the members it needs."""

from itertools import combinations, product

import numpy as np
import pytest
from scipy.optimize import Bounds, LinearConstraint, milp

import abcstruct
from abcstruct._backends.search import splitting
from abcstruct._backends.search.local_search import LocalSearch
from abcstruct._base.bits import BitGrid
from abcstruct._task.budget import Budget

from profiles import make_profile


def random_needs(rng, num_ballots, num_groups, most_clones):
    room = rng.integers(1, most_clones + 1, num_groups)
    cells = rng.random((num_ballots, num_groups)) < rng.uniform(0.1, 0.6)
    cells[np.arange(num_ballots), rng.integers(num_groups, size=num_ballots)] = True
    needs = np.ceil(cells @ room * rng.uniform(0.05, 0.6, num_ballots)).astype(int)
    return cells, needs, room


def split(cells, needs, room, seats):
    """Whether there is a committee, and the number of batches that it took to tell."""
    search, batches = splitting.Splitting(cells, needs, room, seats, Budget(None)), 0
    while not search.is_refuted:
        counts, batches = search.step(), batches + 1
        if counts is not None:
            assert counts.sum() <= seats
            assert ((counts >= 0) & (counts <= room)).all()
            assert (cells @ counts >= needs).all()
            return True, batches
    return False, batches


@pytest.mark.parametrize(
    "settings",
    [{}, {"_MAX_BATCH": 1, "_MIN_BATCH": 1, "_FIRST_ROUNDS": 1}, {"_EXACT_BELOW": 32}],
    ids=["default", "one case at a time", "sums beyond exact floats"],
)
def test_splitting_matches_brute_force(settings, monkeypatch):
    for name, value in settings.items():
        monkeypatch.setattr(splitting, name, value)
    rng = np.random.default_rng(1)
    for _ in range(120):
        cells, needs, room = random_needs(rng, rng.integers(1, 30), rng.integers(1, 8), 3)
        committees = np.array(list(product(*map(range, room + 1))))
        fewest = committees[(committees @ cells.T >= needs).all(axis=1)].sum(axis=1).min()
        assert split(cells, needs, room, fewest)[0]
        assert not split(cells, needs, room, fewest - 1)[0]


@pytest.mark.parametrize("most_clones", [1, 6])
def test_splitting_matches_an_integer_program(most_clones):
    rng, batches = np.random.default_rng(2), 0
    for _ in range(10):
        cells, needs, room = random_needs(rng, 120, 24, most_clones)
        ones, rows = np.ones(len(room)), LinearConstraint(cells.astype(float), needs)
        fewest = round(milp(ones, constraints=rows, integrality=ones, bounds=Bounds(0, room)).fun)
        assert split(cells, needs, room, fewest)[0]
        is_possible, used = split(cells, needs, room, fewest - 1)
        assert not is_possible
        batches += used
    assert batches > 10


def test_local_search_finds_a_planted_committee():
    rng = np.random.default_rng(3)
    cells = rng.random((600, 60)) < 0.2
    needs = cells[:, 48:].sum(axis=1) - 1
    start = (np.arange(60) < 12).astype(int)
    search = LocalSearch(BitGrid.from_dense(cells), needs, np.ones(60, int), start)
    assert not search.succeeds(0, Budget(None))
    assert search.succeeds(500, Budget(None))
    assert (search.counts.sum(), search.counts.min(), search.counts.max()) == (12, 0, 1)
    assert (cells @ search.counts >= needs).all()


def test_separate_cliques_are_left_to_highs(log):
    pairs = [
        pair for first in range(0, 60, 4) for pair in combinations(range(first, first + 4), 2)
    ]
    # Meeting every pair takes three of each four, so with one seat fewer some pair gets nobody.
    assert abcstruct.solve(make_profile(60, pairs), 44, "minimaxav").score == 44 + 2
    assert any("asking HiGHS" in message for message in log.messages)
