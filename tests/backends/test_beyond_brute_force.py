import random
from fractions import Fraction

import numpy as np
import pytest
from scipy.optimize import Bounds, LinearConstraint, milp

import abcstruct

from oracles import WORTH, scorer
from profiles import make_profile, random_ballots


def highs_optimum(rule, ballots, weights, num_cand, size):
    """The textbook integer program. Variables: the candidates, then the rule's own."""
    approves = np.array([[c in ballot for c in range(num_cand)] for ballot in ballots], float)
    if rule == "minimaxav":
        costs, tops = [1], [np.inf]
        rows = np.hstack([2 * approves, np.ones((len(ballots), 1))])
        least = approves.sum(axis=1) + size
    else:
        costs = [-w * float(WORTH[rule](t)) for w in weights for t in range(1, size + 1)]
        tops, least = [1] * len(costs), 0
        rows = np.hstack([approves, -np.kron(np.eye(len(ballots)), np.ones(size))])
    is_candidate = [1] * num_cand + [0] * len(costs)
    result = milp(
        [0] * num_cand + costs,
        constraints=[LinearConstraint(rows, least), LinearConstraint(is_candidate, size, size)],
        integrality=is_candidate,
        bounds=Bounds(0, [1] * num_cand + tops),
        options={"mip_rel_gap": 0},
    )
    return abs(result.fun)


@pytest.mark.parametrize("domain", ["PART", "WSC", "VEI", "CEI", "CI", "VI"])
@pytest.mark.parametrize("rule", ["pav", "slav", "cc", "minimaxav"])
def test_scores_agree_with_highs(domain, rule):
    rng = random.Random(domain + rule)
    for size in (5, 14, 30):
        ballots = random_ballots(rng, domain, 30 if domain == "PART" else 160, 60)
        weights = rng.choices(range(1, 20), k=len(ballots))
        profile = make_profile(60, ballots, weights)
        outcome = abcstruct.solve(profile, size, rule)
        assert outcome.domain is not None
        assert outcome.score == scorer(rule, profile, size)(outcome.committee)
        optimum = highs_optimum(rule, ballots, weights, 60, size)
        assert float(outcome.score) == pytest.approx(optimum, abs=1e-5)


@pytest.mark.parametrize("domain", ["CI", "VI"])
@pytest.mark.parametrize("rule", ["pav", "geom2", "lexcc", "adams"])
def test_large_numbers_are_proved(domain, rule):
    rng = random.Random(domain + rule)
    ballots = random_ballots(rng, domain, 600, 150)
    profile = make_profile(150, ballots, [rng.random() for _ in ballots])
    assert abcstruct.solve(profile, 70, rule).proof.verify(profile)


@pytest.mark.parametrize(("rule", "step"), [("pav", 1), ("slav", 2)])
@pytest.mark.parametrize("backend", ["part-greedy", "ci-cut", "vi-flow", "prices"])
def test_party_lists_give_the_seats_of_the_divisor_methods(rule, step, backend):
    """D'Hondt divides by 1, 2, 3, ... and Sainte-Lague by 1, 3, 5, ..."""
    votes, seats = random.Random(1).sample(range(10_000, 900_000), 7), 100
    quotients = [
        (Fraction(count, 1 + step * won), party)
        for party, count in enumerate(votes)
        for won in range(seats)
    ]
    expected = sorted(party for _, party in sorted(quotients)[-seats:])
    lists = [range(party * seats, (party + 1) * seats) for party in range(7)]
    outcome = abcstruct.solve(make_profile(7 * seats, lists, votes), seats, rule, backend=backend)
    assert sorted(member // seats for member in outcome.committee) == expected
