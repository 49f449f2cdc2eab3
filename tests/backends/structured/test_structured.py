import random

import pytest

import abcstruct
from abcstruct._backends.graphs import digraph, routing
from abcstruct._backends.ties import on_axis
from abcstruct._backends.ties.listed import ListedTies

from checks import ADDITIVE_RULES, assert_matches_brute_force, ties_of
from profiles import awkward_election, make_profile, random_ballots

ANY_RULE = ADDITIVE_RULES + ["minimaxav"] * 6
BACKENDS = [
    ("part-greedy", "PART", ANY_RULE),
    ("wsc-blocks", "WSC", ANY_RULE),
    ("vei-chains", "VEI", ANY_RULE),
    ("cei-prefix", "CEI", ANY_RULE),
    ("ci-cut", "CI", ADDITIVE_RULES),
    ("vi-flow", "VI", ADDITIVE_RULES),
    ("ci-cover", "CI", ["minimaxav"]),
    ("vi-cover", "VI", ["minimaxav"]),
]
each_backend = pytest.mark.parametrize(
    ("backend", "domain", "rules"), BACKENDS, ids=[name for name, *_ in BACKENDS]
)


def check_many(count, seed, backend, domain, rules, max_cand=8):
    rng = random.Random(f"{backend} {seed}")
    for _ in range(count):
        rule = rng.choice(rules)
        profile, size = awkward_election(rng, domain, max_cand, weighted=rule != "lexminimaxav")
        assert assert_matches_brute_force(profile, size, rule, backend).domain == domain


@each_backend
@pytest.mark.usefixtures("no_table")
def test_all_winners_match_brute_force(backend, domain, rules):
    check_many(2000, 1, backend, domain, rules)


@each_backend
def test_tiny_elections_match_brute_force(backend, domain, rules):
    check_many(150, 2, backend, domain, rules)


@each_backend
@pytest.mark.usefixtures("no_table")
def test_more_than_ten_candidates(backend, domain, rules):
    rng = random.Random(backend)
    for _ in range(25):
        profile = make_profile(12, random_ballots(rng, domain, rng.randint(5, 14), 12))
        assert_matches_brute_force(profile, rng.randint(2, 10), rng.choice(rules), backend)


@pytest.mark.usefixtures("no_table")
@pytest.mark.parametrize(
    ("votes", "size", "rule", "is_settled"),
    [
        ([5, 3], 3, "pav", True),
        ([4, 2], 2, "pav", False),
        ([4, 2], 3, "pav", True),
        ([5, 3], 2, "cc", True),
        ([5, 3], 3, "cc", False),
        ([5, 3], 6, "pav", True),
        ([5, 3], 6, "cc", False),
        ([5, 3], 3, "minimaxav", False),
    ],
)
def test_party_lists_need_no_cuts_if_no_seat_is_tied(votes, size, rule, is_settled):
    profile = make_profile(7, [{0, 2, 4}, {1, 5}], votes)
    outcome = assert_matches_brute_force(profile, size, rule, "part-greedy")
    assert isinstance(ties_of(outcome), ListedTies) == is_settled


@pytest.mark.usefixtures("no_table")
@pytest.mark.parametrize("bits", [8, 29])
def test_cuts_in_phases_are_exact(monkeypatch, bits):
    monkeypatch.setattr(routing, "FEW_ARCS", 0)
    monkeypatch.setattr(routing, "_by_paths", None)
    monkeypatch.setattr(routing, "_PHASE_BITS", bits)
    check_many(500, bits, "ci-cut", "CI", ADDITIVE_RULES, max_cand=9)


@pytest.mark.usefixtures("no_table")
def test_ties_on_the_paths_for_large_graphs(monkeypatch):
    labelled = []
    components = digraph.Digraph.strong_components
    monkeypatch.setattr(digraph, "FEW_ARCS", 0)
    monkeypatch.setattr(on_axis, "MANY_GROUPS", 0)
    monkeypatch.setattr(
        digraph.Digraph, "strong_components", lambda self: labelled.append(1) or components(self)
    )
    check_many(400, 3, "ci-cut", "CI", ["cc", "pav", [1, 1]], max_cand=10)
    check_many(400, 3, "ci-cover", "CI", ["minimaxav"], max_cand=10)
    assert labelled


@pytest.mark.parametrize(
    ("ballots", "thiele", "minimax"),
    [
        ([{0}, {1}, {2, 3}], "part-greedy", "part-greedy"),
        ([{0}, {1}, {2}, set(), {0, 1, 2, 3}], "part-greedy", "part-greedy"),
        ([{0, 1}, {1}, {1, 2}], "wsc-blocks", "wsc-blocks"),
        ([{0, 1}, {0, 3}, {2, 3}], "vei-chains", "vei-chains"),
        ([{0, 1}, {0}, {2}, {1, 2}], "cei-prefix", "cei-prefix"),
        ([{0, 1, 2}, {0}, {1}, {2}], "ci-cut", "ci-cover"),
        ([{0, 1}, {0, 2}, {0, 3}], "vi-flow", "vi-cover"),
    ],
)
def test_the_cheapest_backend_is_chosen(ballots, thiele, minimax):
    profile = make_profile(4, ballots)
    assert abcstruct.solve(profile, 2, "pav").backend == thiele
    assert abcstruct.solve(profile, 2, "minimaxav").backend == minimax
