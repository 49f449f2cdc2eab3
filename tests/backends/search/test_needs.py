"""The methods that decide whether a committee can give every ballot the members it needs."""

from itertools import combinations, product
from unittest import mock

import numpy as np
import pytest
from scipy.linalg import block_diag
from scipy.optimize import Bounds, LinearConstraint, milp

import abcstruct
from abcstruct._backends.search import masks, minimax, needs_goal, nodes
from abcstruct._backends.search.bounds import needs as by_needs
from abcstruct._backends.search.field import Field
from abcstruct._backends.search.needs_goal import NeedsGoal
from abcstruct._backends.search.needs_walk import walk
from abcstruct._backends.search.nodes import Nodes
from abcstruct._backends.search.tree import AnyCommittee
from abcstruct._backends.search.turns import answer_of
from abcstruct._base.bits import BitGrid, mask_of_flags
from abcstruct._task.budget import Budget
from abcstruct._task.clones import Clones

from oracles import quick_winners, scorer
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
        [(nodes, "MAX_BATCH_CELLS", 1), (needs_goal, "_SMALL_POOL", 0)],
    ],
    ids=["default", "one node and one ballot at a time", "sums beyond exact floats", "no memory"],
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


def test_the_longer_steps_on_dense_ballots_match_an_integer_program():
    rng = np.random.default_rng(6)
    for _ in range(8):
        cells, room = rng.random((30, 30)) < 0.5, np.ones(30, int)
        needs, rows = cells.sum(axis=1) // 3, cells.astype(float)
        program = milp(
            room, constraints=LinearConstraint(rows, needs), integrality=room, bounds=(0, 1)
        )
        fewest = round(program.fun)
        assert by_needs.Shape.of(BitGrid.from_dense(cells), needs).boost > 2
        assert split(cells, needs, room, fewest)[0]
        assert not split(cells, needs, room, fewest - 1)[0]


def test_local_search_finds_a_planted_committee():
    rng = np.random.default_rng(3)
    cells = rng.random((600, 60)) < 0.2
    needs = cells[:, 48:].sum(axis=1) - 1
    found = answer_of(walk(BitGrid.from_dense(cells), needs, np.arange(60) < 12, Budget(500)))
    assert found.sum() == 12
    assert (cells[:, found].sum(axis=1) >= needs).all()


def by_masks(cells, needs, seats):
    lack = [mask_of_flags(needs > held) for held in range(needs.max())]
    search = masks.MaskSearch(BitGrid.from_dense(cells).columns, len(cells), Budget(None))
    return answer_of(search.serve(lack, seats))


@pytest.mark.parametrize("memory", [0, 2**20])
def test_the_search_on_masks_matches_an_integer_program(memory, monkeypatch):
    monkeypatch.setattr(masks, "_MOST_REMEMBERED_BYTES", memory)
    rng, apart = np.random.default_rng(4), mock.Mock(wraps=masks._parts)
    monkeypatch.setattr(masks, "_parts", apart)
    for _ in range(100):
        blocks = [random_needs(rng, rng.integers(1, 14), rng.integers(2, 9), 1) for _ in range(3)]
        cells = block_diag(*(block[0] for block in blocks))
        needs = np.concatenate([block[1] for block in blocks])
        cells |= rng.random(cells.shape) < rng.choice([0, 0.01, 0.1])
        ones, rows = np.ones(cells.shape[1]), LinearConstraint(cells.astype(float), needs)
        fewest = round(milp(ones, constraints=rows, integrality=ones, bounds=Bounds(0, 1)).fun)
        chosen = by_masks(cells, needs, fewest)
        assert len(set(chosen)) == fewest
        assert (cells[:, chosen].sum(axis=1) >= needs).all()
        assert by_masks(cells, needs, fewest - 1) is None
    assert apart.call_count > 500


@pytest.mark.parametrize(("count", "size"), [(15, 4), (200, 4), (6, 12)])
@pytest.mark.parametrize("are_linked", [False, True])
def test_cliques_are_solved_one_by_one(count, size, are_linked):
    firsts = range(0, count * size, size)
    pairs = [pair for first in firsts for pair in combinations(range(first, first + size), 2)]
    pairs += [(first - 1, first) for first in firsts[1:] if are_linked]
    # Meeting every pair takes all but one of a clique, so with a seat fewer some pair gets nobody.
    profile, seats = make_profile(count * size, pairs), count * (size - 1)
    assert abcstruct.solve(profile, seats, "minimaxav", budget=50_000).score == seats
    assert abcstruct.solve(profile, seats - 1, "minimaxav", budget=50_000).score == seats + 1


def test_the_bound_rises_while_the_search_runs(monkeypatch):
    """Refutations alone must lead to the optimum too, and never beyond it."""
    monkeypatch.setattr(minimax, "_FROM_BELOW", (10**9, 0, 0))
    rng, raised = np.random.default_rng(5), 0
    for _ in range(30):
        cells = rng.random((150, 16)) < rng.uniform(0.1, 0.6, 16)
        profile = make_profile(16, [row.nonzero()[0].tolist() for row in cells])
        optimum = scorer("minimaxav", profile, 6)(quick_winners("minimaxav", profile, 6)[0])
        assert abcstruct.solve(profile, 6, "minimaxav").score == optimum
        bounds = []
        for budget in (0, 8, 16, 24, 32):
            try:
                abcstruct.solve(profile, 6, "minimaxav", budget=budget)
            except abcstruct.BudgetExceededError as error:
                bounds.append(error.bound)
        assert max(bounds, default=0) <= optimum
        raised += len(set(bounds)) > 1
    assert raised > 5
