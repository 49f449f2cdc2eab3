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
