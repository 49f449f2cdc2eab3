import random
from itertools import permutations

import pytest

from abcstruct._base.bits import BitGrid, mask_of
from abcstruct._domains import consecutive_ones
from abcstruct._domains.consecutive_ones import consecutive_order, order_or_conflict

from profiles import random_ballots


def grid_of(rows, width):
    return BitGrid.from_rows([mask_of(row) for row in rows], width)


def all_intervals(rows, order):
    place = {column: index for index, column in enumerate(order)}
    spots = ([place[column] for column in row] for row in rows if row)
    return all(max(spot) - min(spot) + 1 == len(spot) for spot in spots)


def assert_ordered(rows, width):
    order = consecutive_order(grid_of(rows, width))
    assert sorted(order) == list(range(width))
    assert all_intervals(rows, order)


def test_agrees_with_trying_every_order():
    rng = random.Random(1)
    answers = set()
    for _ in range(2000):
        width = rng.randint(1, 6)
        rows = random_ballots(rng, "CI", rng.randint(1, 5), width)
        rows += random_ballots(rng, None, rng.randint(0, 3), width)
        possible = any(all_intervals(rows, order) for order in permutations(range(width)))
        answers.add(possible)
        if possible:
            assert_ordered(rows, width)
        else:
            assert consecutive_order(grid_of(rows, width)) is None
    assert answers == {True, False}


def test_finds_hidden_orders_of_many_rows():
    rng = random.Random(2)
    for _ in range(300):
        width = rng.randint(5, 90)
        assert_ordered(random_ballots(rng, "CI", rng.choice([8, 40, 600]), width), width)


def test_every_row_order_gives_the_same_answer():
    for rows in permutations([{0, 4}, {2, 4, 6}, {1, 6}, {1, 5}, set(range(7))]):
        assert_ordered(rows, 8)
    for rows in permutations([{0, 1}, {0, 2}, {0, 3}]):
        assert consecutive_order(grid_of(rows, 4)) is None


@pytest.mark.parametrize("row", [lambda i: {i, i + 1}, lambda i: range(i + 1)])
def test_long_chains_and_deep_nesting_need_no_recursion(row):
    assert_ordered([row(i) for i in range(1500)], 1501)


def test_a_conflict_in_the_last_row_is_found():
    rows = [set(range(a, b)) for a in range(60) for b in range(a + 1, 61)] + [{0, 59}]
    order, sample = order_or_conflict(grid_of(rows, 60))
    assert order is None
    assert len(rows) - 1 in sample


def test_a_long_chain_is_not_solved_again_and_again(monkeypatch):
    solve, heights = consecutive_ones._order_of_all, []
    monkeypatch.setattr(
        consecutive_ones, "_order_of_all", lambda g: heights.append(g.height) or solve(g)
    )
    order = consecutive_ones.consecutive_order(
        BitGrid.from_rows([3 << c for c in range(4000)], 4001)
    )
    assert order in (list(range(4001)), list(range(4000, -1, -1)))
    assert sum(heights) <= 4 * 4000
