"""Margins beyond tiny elections: each shared step, the nearest rival, and limits."""

import logging
import random
from fractions import Fraction

import pytest

import abcstruct
from abcstruct._election.matrix import ballots_of
from abcstruct._election.representation import approvals, shares_by_members
from abcstruct._solving.margins import contest, cuts
from abcstruct._solving.outcome import margins_of

from oracles import all_scores
from profiles import awkward_election, make_profile, random_ballots
from shared_data import data_path

OWN_SOLVE = "a margin takes a solve of its own"
HEAVY = [10**17, 10**17 + 1, 3 * 10**17 - 1]


def election(rng, domain, pool=(1,), num_cand=11, num_voters=25):
    ballots = random_ballots(rng, domain, num_voters, num_cand)
    return make_profile(num_cand, ballots, rng.choices(pool, k=len(ballots))), rng.randint(2, 5)


def true_margins(rule, profile, size, winner):
    scores = all_scores(rule, profile, size)
    losses = {committee: abs(scores[winner] - score) for committee, score in scores.items()}
    return [
        min((loss for c, loss in losses.items() if (each in c) != (each in winner)), default=None)
        for each in range(profile.num_cand)
    ]


def assert_right(rule, profile, size, is_exact=True, **limits):
    outcome = abcstruct.solve(profile, size, rule)
    winner, expected = outcome.committee, true_margins(rule, profile, size, outcome.committee)
    vars(outcome._election.budget).update(limits)
    nearest, margins = margins_of(outcome).nearest(), margins_of(outcome).all()
    assert [margin is None for margin in margins] == [margin is None for margin in expected]
    if nearest is None:
        assert size == profile.num_cand
        return margins
    for candidate, (margin, truth) in enumerate(zip(margins, expected, strict=True)):
        assert margin.least <= truth <= margin.most, (rule, size, candidate, str(profile))
        assert margin.is_exact or not is_exact
        assert (candidate in margin.rival) != (candidate in winner)
    for margin in [nearest, *margins]:
        assert len(margin.rival) == size
        assert margin.score == abcstruct.score(profile, margin.rival, rule)
        assert abs(margin.score - outcome.score) == margin.most
    assert nearest.rival != winner
    assert nearest.least <= min(expected) <= nearest.most
    assert nearest.is_exact or not is_exact
    return margins


@pytest.mark.parametrize("domain", ["PART", "CI", "VI", None])
@pytest.mark.parametrize("pool", [[1], HEAVY], ids=["unit", "heavy"])
def test_thiele_margins_need_no_solve_of_their_own(domain, pool, log):
    log.set_level(logging.DEBUG, logger="abcstruct")
    rng = random.Random(1)
    for rule in ["pav", "slav", "cc", "av", "geom1000000"]:
        assert_right(rule, *election(rng, domain, pool))
    assert OWN_SOLVE not in log.messages


def test_cuts_that_rounding_misleads_are_corrected(monkeypatch):
    monkeypatch.setattr(cuts, "_FLOW_BITS", 1)
    rng, better = random.Random(2), []
    find = cuts.Cuts._better_cut
    monkeypatch.setattr(cuts.Cuts, "_better_cut", lambda *a: better.append(find(*a)) or better[-1])
    for _ in range(10):
        assert_right("pav", *election(rng, "CI", range(1, 50), num_voters=40))
    assert any(cut is not None for cut in better)


def test_what_prices_leave_open_is_solved(monkeypatch, log):
    log.set_level(logging.DEBUG, logger="abcstruct")
    monkeypatch.setattr(contest, "MOST_WAYS", 0)
    rng = random.Random(3)
    for rule in ["pav", "cc"] * 4:
        assert_right(rule, *election(rng, None, rng.choice([[1], HEAVY])))
    assert OWN_SOLVE in log.messages


def test_rivals_among_clones_and_ties():
    rng = random.Random(4)
    for rule in ["pav", "cc", "minimaxav"] * 30:
        assert_right(rule, *awkward_election(rng, rng.choice(["PART", "CI", None])))


@pytest.mark.parametrize("domain", ["CI", "VI", None])
def test_minimax(domain):
    rng = random.Random(5)
    for _ in range(8):
        assert_right("minimaxav", *election(rng, domain, num_voters=8))


@pytest.mark.usefixtures("search_only")
@pytest.mark.parametrize("limits", [{"limit": 0}, {"limit": 5}, {"seconds": -1}], ids=str)
def test_at_a_limit_the_bounds_hold(limits, monkeypatch):
    monkeypatch.setattr(contest, "MOST_WAYS", 0)
    rng, margins = random.Random(6), []
    for rule in ["pav", "cc", "minimaxav"] * 2:
        ballots = [rng.sample(range(13), 4) for _ in range(30)]
        margins += assert_right(rule, make_profile(13, ballots), 4, is_exact=False, **limits)
    assert not all(margin.is_exact for margin in margins)


def test_a_margin_beyond_the_limit_raises_what_is_known():
    profile, size = election(random.Random(7), None)
    outcome = abcstruct.solve(profile, size)
    expected = true_margins("pav", profile, size, outcome.committee)
    candidate = expected.index(max(expected))
    outcome._election.budget.seconds = -1
    with pytest.raises(abcstruct.BudgetExceededError, match="which is from 0 to") as caught:
        outcome.margin(candidate)
    error = caught.value
    assert (candidate in error.committee) != (candidate in outcome.committee)
    assert error.score == abcstruct.score(profile, error.committee)
    assert error.score <= outcome.score - expected[candidate] <= error.bound
    outcome._election.budget.seconds = None
    assert outcome.margin(candidate) == expected[candidate]


def test_a_real_election_against_a_solve_for_each_candidate(log):
    [path] = data_path("pabulib").glob("*2023_wesola*")
    matrix = abcstruct.BallotMatrix.from_profile(abcstruct.read(path))
    outcome, everyone = abcstruct.solve(matrix, 10), range(matrix.num_cand)
    log.set_level(logging.DEBUG, logger="abcstruct")
    margins = list(map(outcome.margin, everyone))
    assert OWN_SOLVE not in log.messages
    for candidate in everyone:
        other_way = {"exclude" if candidate in outcome.committee else "include": [candidate]}
        assert margins[candidate] == outcome.score - abcstruct.solve(matrix, 10, **other_way).score


def test_approvals_and_shares_go_by_weight():
    ballots = ballots_of(
        make_profile(3, [{0, 1}, {0}, set(), {0, 1}], [1, Fraction(1, 2), 2, 0.5])
    )
    assert approvals(ballots) == [2, Fraction(3, 2), 0]
    assert shares_by_members(ballots, {0, 1}) == [Fraction(1, 2), Fraction(1, 8), Fraction(3, 8)]
    assert shares_by_members(ballots, {2}) == [1]
