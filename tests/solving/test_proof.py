import math
import random
from dataclasses import replace
from fractions import Fraction
from itertools import combinations

import pytest

import abcstruct

from oracles import brute_force
from profiles import awkward_election, make_profile

BALLOTS = [{0, 1}, {0, 1}, {1, 2}, {2, 3}, {3}, {3, 4}]
PROFILE = make_profile(5, BALLOTS)


@pytest.mark.parametrize("domain", ["CI", "VI", None])
def test_a_proof_holds_for_the_winners_and_no_one_else(domain):
    rng, checked = random.Random(1), 0
    for _ in range(60):
        profile, size = awkward_election(rng, domain, 7)
        proof = abcstruct.solve(profile, size).proof
        if proof is not None:
            checked += 1
            committees = map(frozenset, combinations(range(profile.num_cand), size))
            proved = [c for c in committees if replace(proof, committee=c).verify(profile)]
            assert proved == brute_force("pav", profile, size)[1]
    assert checked >= (60 if domain else 50)


@pytest.mark.parametrize(
    "changed",
    [
        make_profile(5, BALLOTS[1:]),
        make_profile(5, [*BALLOTS, {4}]),
        make_profile(5, [{0}, *BALLOTS[1:]]),
        make_profile(5, BALLOTS, [1, 1, 1, 1, 1, 1.5]),
        make_profile(6, BALLOTS),
    ],
)
def test_a_changed_profile_fails(changed):
    proof = abcstruct.solve(PROFILE, 2).proof
    assert proof.verify(make_profile(5, BALLOTS[::-1]))
    assert not proof.verify(changed)


def test_a_forged_proof_fails():
    proof = abcstruct.solve(PROFILE, 2).proof
    forgeries = [
        {"committee": frozenset({1})},
        {"committee": frozenset({1, 3, 0})},
        {"committee": frozenset({1, 7})},
        {"prices": dict.fromkeys(proof.prices, Fraction(0))},
        {"prices": dict.fromkeys(proof.prices, Fraction(2))},
        {"prices": {}},
        {"weights": (Fraction(1), Fraction(2))},
    ]
    assert [replace(proof, **forgery).verify(PROFILE) for forgery in forgeries] == [False] * 7


def test_no_proof_where_prices_cannot_close_the_gap():
    # Half of each candidate would cover all six pairs, and two whole ones cover five.
    assert abcstruct.solve(make_profile(4, list(combinations(range(4), 2))), 2, "cc").proof is None


@pytest.mark.parametrize("worth", [0, math.nan, math.inf, None, "x"])
@pytest.mark.parametrize("claimed", ["pav", None])
def test_weights_that_say_nothing_prove_no_loser(worth, claimed):
    proof = abcstruct.solve(PROFILE, 2).proof
    for price in (0, worth):
        prices, loser = dict.fromkeys(proof.prices, price), frozenset({2, 4})
        forged = replace(proof, committee=loser, weights=(worth,) * 2, prices=prices, rule=claimed)
        assert not forged.verify(PROFILE)
        assert not forged.verify(PROFILE, "pav")


def test_a_price_that_is_not_a_number_proves_nothing():
    proof = abcstruct.solve(PROFILE, 2).proof
    assert not replace(proof, prices=dict.fromkeys(proof.prices, math.nan)).verify(PROFILE)


def test_a_proof_holds_for_a_rule_only_if_its_committee_wins_under_it():
    rng, crossed = random.Random(2), 0
    rules = ["pav", "slav", "cc", "av", "geom2", "lexcc", "adams", "minimaxav", "lexminimaxav"]
    for _ in range(150):
        profile, size = awkward_election(rng, "CI", 7)
        rule = rng.choice(rules[:7])
        proof = abcstruct.solve(profile, size, rule).proof
        accepted = [other for other in rules if proof.verify(profile, other)]
        assert rule in accepted
        assert proof.verify(abcstruct.BallotMatrix.from_profile(profile), rule)
        assert all(proof.committee in brute_force(other, profile, size)[1] for other in accepted)
        crossed += len(accepted) == 1
    assert crossed > 40


def test_a_proof_for_av_is_none_for_pav():
    proof = abcstruct.solve(PROFILE, 2, "av").proof
    assert proof.verify(PROFILE, abcstruct.Thiele([2, 2]))
    assert not proof.verify(PROFILE, "pav")
    assert not replace(proof, rule="pav").verify(PROFILE)
    with pytest.raises(ValueError, match="Unknown rule"):
        proof.verify(PROFILE, "nopav")
