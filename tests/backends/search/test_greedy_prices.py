import random

import pytest

from abcstruct._backends.search import greedy_prices
from abcstruct._task.election import Election

from checks import ADDITIVE_RULES, as_argument, assert_matches_brute_force
from oracles import brute_force
from profiles import awkward_election, make_profile


@pytest.mark.parametrize("rounds", [1, 4])
def test_the_bounds_hold_every_winner(rounds, monkeypatch):
    monkeypatch.setattr(greedy_prices, "_ROUNDS", rounds)
    monkeypatch.setattr(greedy_prices, "_FEW_OPEN", 0)
    rng, narrowed = random.Random(1), 0
    for _ in range(1000):
        rule = rng.choice(ADDITIVE_RULES)
        profile, size = awkward_election(rng, None, 9, weighted=rule != "lexminimaxav")
        task = Election(profile, size, as_argument(rule), None).task
        if size == profile.num_cand:
            continue
        settled = greedy_prices.settle(task)
        certain, possible = map(task.clones.committee, (settled.lower, settled.upper))
        assert sum(settled.counts) == size
        winners = brute_force(rule, profile, size)[1]
        assert all(certain <= winner <= possible for winner in winners)
        assert (
            task.value(task.clones.counts(winners[0])) <= task.value(settled.counts) + settled.gap
        )
        narrowed += len(possible - certain) < profile.num_cand
    assert narrowed >= 300


def test_later_rounds_leave_less_open(monkeypatch):
    rng = random.Random(3)
    ballots = [{c for c in range(30) if rng.random() < 0.5 - c / 80} for _ in range(500)]
    task = Election(make_profile(30, ballots), 10, "pav", None).task
    last = greedy_prices.settle(task)
    monkeypatch.setattr(greedy_prices, "_ROUNDS", 1)
    first = greedy_prices.settle(task)
    assert sum(last.upper) - sum(last.lower) <= 10 < sum(first.upper) - sum(first.lower)


@pytest.mark.parametrize("weight", [10**11, 10**16])
def test_near_ties_are_left_open(weight, caplog):
    caplog.set_level("DEBUG", logger="abcstruct")
    rng = random.Random(2)
    close = [{c, (c + step) % 7} for c in range(7) for step in (1, 3)]
    for _ in range(10):
        weights = [weight + rng.randint(0, 1) for _ in close] + [1] * 9
        profile = make_profile(16, close + [{c, c - 7} for c in range(7, 16)], weights)
        assert_matches_brute_force(profile, 3, "pav", "prices")
    assert any("few enough for a table" in message for message in caplog.messages)
