import random
from itertools import combinations
from unittest import mock

import numpy as np
import pytest

from abcstruct._backends.search import subsets
from abcstruct._task import all_committees
from abcstruct._task.election import Election
from abcstruct._task.task import ThieleTask

from checks import ADDITIVE_RULES, THIELE_RULES, as_argument, assert_matches_brute_force
from profiles import awkward_election, make_profile


@pytest.fixture
def scored(monkeypatch):
    """The calls that score subsets, which here also take the place of the plain table."""
    monkeypatch.setattr(all_committees, "is_small", lambda *_: False)
    spy = mock.Mock(wraps=subsets.values)
    monkeypatch.setattr(subsets, "values", spy)
    return spy


def random_ballots(rng, num_voters, num_cand):
    return [set(rng.sample(range(num_cand), rng.randint(1, 6))) for _ in range(num_voters)]


def test_each_value_is_exact_up_to_the_heaviest_weights_allowed():
    rng = random.Random(1)
    for _ in range(100):
        profile = make_profile(16, random_ballots(rng, 30, 16))
        light = Election(profile, 8, as_argument(rng.choice(THIELE_RULES)), None).task
        groups = rng.sample(range(len(light.clones.sizes)), rng.randint(4, 14))
        lower = [int(group in groups[:2]) for group in range(len(light.clones.sizes))]
        groups, seats = groups[2:], rng.randint(1, min(6, len(groups) - 3))
        base = np.array(rng.choices(range(3), k=len(light.base)))
        for bits in range(60, 0, -1):
            weights = np.array([rng.randint(1, 2**bits) for _ in base], object)
            task = ThieleTask(light.clones, 8, weights, light.worths, base)
            if subsets.is_feasible(task, len(groups)):
                break
        gains = [
            task.value([held + (group in chosen) for group, held in enumerate(lower)])
            - task.value(lower)
            for chosen in combinations(groups, seats)
        ]
        assert bits > 20
        assert subsets.values(task, lower, np.array(groups), seats).tolist() == gains


def test_awkward_elections_match_brute_force(scored):
    rng = random.Random(3)
    for _ in range(400):
        rule = rng.choice(ADDITIVE_RULES)
        profile, size = awkward_election(rng, None, 9, weighted=rule != "lexminimaxav")
        assert_matches_brute_force(profile, size, rule, "prices")
    assert scored.call_count >= 100


def test_ties_among_what_prices_leave_open(scored):
    rng, tied = random.Random(4), 0
    for _ in range(30):
        ballots = random_ballots(rng, 20, 13)
        profile = make_profile(14, [each | {13} if 0 in each else each for each in ballots])
        scored.reset_mock()
        outcome = assert_matches_brute_force(profile, 4, rng.choice(THIELE_RULES), "prices")
        has_fixed = scored.called and any(scored.call_args.args[1])
        tied += has_fixed and outcome.certain != outcome.possible
    assert tied >= 3


@pytest.mark.parametrize(("weight", "fits_floats"), [(10**9, True), (10**16, False)])
def test_near_ties_are_kept_apart(weight, fits_floats, scored):
    rng = random.Random(2)
    ballots = [{c, (c + step) % 12} for c in range(12) for step in (1, 3)]
    for _ in range(5):
        profile = make_profile(12, ballots, [weight + rng.randint(0, 1) for _ in ballots])
        assert_matches_brute_force(profile, 5, "pav", "prices")
    assert all(call.args[0].total_weight < 2**53 for call in scored.call_args_list)
    assert scored.called == fits_floats
