"""The methods that decide whether a committee can give every ballot the members it needs."""

from itertools import combinations, product

import numpy as np
import pytest
from scipy.optimize import Bounds, LinearConstraint, milp

import abcstruct
from abcstruct._backends.search import needs_goal
from abcstruct._backends.search.bounds import needs as by_needs
from abcstruct._backends.search.field import Field
from abcstruct._backends.search.needs_goal import NeedsGoal
from abcstruct._backends.search.needs_walk import NeedsWalk
from abcstruct._backends.search.nodes import Nodes
from abcstruct._backends.search.tree import AnyCommittee
from abcstruct._base.bits import BitGrid
from abcstruct._task.budget import Budget
from abcstruct._task.clones import Clones

from profiles import make_profile


def random_needs(rng, num_ballots, num_groups, most_clones):
    room = rng.integers(1, most_clones + 1, num_groups)
    cells = rng.random((num_ballots, num_groups)) < rng.uniform(0.1, 0.6)
    cells[np.arange(num_ballots), rng.integers(num_groups, size=num_ballots)] = True
    needs = np.ceil(cells @ room * rng.uniform(0.05, 0.6, num_ballots)).astype(int)
    return cells, needs, room


def goal_of(cells, needs, room, seats):
    """Column g stands for `room[g]` clones."""
    firsts = np.cumsum(room) - room
    groups = [tuple(range(first, first + size)) for first, size in zip(firsts, room, strict=True)]
    return NeedsGoal(Field(Clones(BitGrid.from_dense(cells), groups), seats), needs)


def split(cells, needs, room, seats):
    """Whether there is a committee, and the number of batches that the tree took to tell."""
    goal, batches = goal_of(cells, needs, room, seats), 0
    tree = AnyCommittee(goal, Nodes.whole(goal.field.size), Budget(None))
    while not tree.is_done:
        tree.step()
        batches += 1
    if tree.found is not None:
        members = sorted(goal.field.committee(tree.found))
        assert len(members) == seats
        assert (cells.repeat(room, axis=1)[:, members].sum(axis=1) >= needs).all()
    return tree.found is not None, batches


@pytest.mark.parametrize(
    "settings",
    [
        [],
        [(NeedsGoal, "batch_size", 1), (needs_goal, "_SMALL_POOL", 0), (needs_goal, "_ADDED", 1)],
        [(by_needs, "EXACT_IN_FLOAT32", 32)],
    ],
    ids=["default", "one node and one ballot at a time", "sums beyond exact floats"],
)
def test_the_tree_matches_brute_force(settings, monkeypatch):
    for setting in settings:
        monkeypatch.setattr(*setting)
    rng = np.random.default_rng(1)
    for _ in range(120):
        cells, needs, room = random_needs(rng, rng.integers(1, 30), rng.integers(1, 8), 3)
        committees = np.array(list(product(*map(range, room + 1))))
        fewest = committees[(committees @ cells.T >= needs).all(axis=1)].sum(axis=1).min()
        assert split(cells, needs, room, fewest)[0]
        assert not split(cells, needs, room, fewest - 1)[0]


@pytest.mark.parametrize("most_clones", [1, 6])
def test_the_tree_matches_an_integer_program(most_clones):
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
    start = np.arange(60) < 12
    search = NeedsWalk(BitGrid.from_dense(cells), needs, start)
    assert not search.succeeds(0, Budget(None))
    assert search.succeeds(500, Budget(None))
    assert search.committee.sum() == 12
    assert (cells[:, search.committee].sum(axis=1) >= needs).all()


def test_separate_cliques_are_left_to_highs(log):
    pairs = [
        pair for first in range(0, 60, 4) for pair in combinations(range(first, first + 4), 2)
    ]
    # Meeting every pair takes three of each four, so with one seat fewer some pair gets nobody.
    assert abcstruct.solve(make_profile(60, pairs), 44, "minimaxav").score == 44 + 2
    assert any("asking HiGHS" in message for message in log.messages)
