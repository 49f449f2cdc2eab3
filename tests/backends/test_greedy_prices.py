import random

import pytest

from abcstruct._backends.search.greedy_prices import settle
from abcstruct._solving import make_problem

from checks import ADDITIVE_RULES, as_argument, assert_matches_brute_force
from oracles import brute_force
from profiles import awkward_election, make_profile


def test_the_bounds_hold_every_winner():
    rng, narrowed = random.Random(1), 0
    for _ in range(1000):
        rule = rng.choice(ADDITIVE_RULES)
        profile, size = awkward_election(rng, None, 9, weighted=rule != "lexminimaxav")
        task = make_problem(profile, size, as_argument(rule), None)._task
        if size == profile.num_cand or (settled := settle(task)) is None:
            continue
        certain, possible = map(task.core.committee, (settled.lower, settled.upper))
        assert sum(settled.counts) == size
        assert all(certain <= winner <= possible for winner in brute_force(rule, profile, size)[1])
        narrowed += len(possible - certain) < profile.num_cand
    assert narrowed >= 300


@pytest.mark.parametrize(("weight", "fits_floats"), [(10**12, True), (10**16, False)])
def test_near_ties_are_left_open(weight, fits_floats, caplog):
    caplog.set_level("DEBUG", logger="abcstruct")
    rng = random.Random(2)
    close = [{c, (c + step) % 7} for c in range(7) for step in (1, 3)]
    for _ in range(10):
        weights = [weight + rng.randint(0, 1) for _ in close] + [1] * 9
        profile = make_profile(16, close + [{c, c - 7} for c in range(7, 16)], weights)
        assert_matches_brute_force(profile, 3, "pav", "prices")
    assert any("a greedy committee" in message for message in caplog.messages) == fits_floats
