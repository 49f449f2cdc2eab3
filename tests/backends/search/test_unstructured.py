import random

import pytest

import abcstruct
from abcstruct._backends.search import greedy_prices, shrinking, thiele
from abcstruct._backends.structured import intervals
from abcstruct._solving.dispatch import named_solution
from abcstruct._task.budget import Budget
from abcstruct._task.election import Election

from checks import ADDITIVE_RULES, as_argument, assert_matches_brute_force
from oracles import quick_winners, scorer
from profiles import awkward_election, make_profile, random_ballots

BACKENDS = [("prices", ADDITIVE_RULES), ("minimax-rows", ["minimaxav"])]
each_backend = pytest.mark.parametrize(("backend", "rules"), BACKENDS, ids=["prices", "rows"])


def check_many(count, seed, backend, rules):
    rng = random.Random(seed)
    for _ in range(count):
        rule = rng.choice(rules)
        profile, size = awkward_election(rng, None, 9, weighted=rule != "lexminimaxav")
        assert assert_matches_brute_force(profile, size, rule, backend).domain is None


@each_backend
@pytest.mark.usefixtures("no_table")
def test_all_winners_match_brute_force(backend, rules):
    check_many(1000, 1, backend, rules)


@each_backend
def test_tiny_elections_match_brute_force(backend, rules):
    check_many(300, 2, backend, rules)


@pytest.mark.usefixtures("no_table")
def test_branching_alone_matches_brute_force(monkeypatch):
    monkeypatch.setattr(intervals.Order, "solve", lambda order, task: None)
    check_many(300, 3, "prices", ADDITIVE_RULES)


@pytest.mark.usefixtures("no_table", "masks_alone")
def test_masks_alone_match_brute_force():
    check_many(300, 4, "minimax-rows", ["minimaxav"])


@each_backend
def test_larger_elections_match_brute_force(backend, rules):
    rng = random.Random(5)
    for _ in range(25):
        ballots = [rng.sample(range(13), rng.randint(2, 6)) for _ in range(rng.choice([12, 40]))]
        assert_matches_brute_force(make_profile(13, ballots), 5, rng.choice(rules), backend)


@pytest.mark.parametrize(("rule", "path"), [("cc", "reaches everyone"), ("pav", "is proved")])
@pytest.mark.usefixtures("no_table")
def test_one_winner_may_come_at_once_and_its_ties_later(rule, path, caplog):
    caplog.set_level("DEBUG", logger="abcstruct")
    rng = random.Random(9)
    for _ in range(150):
        profile, size = awkward_election(rng, None, 9, weighted=True)
        election = Election(profile, size, rule, Budget(None))
        election.wants_ties = False
        solution, winners = named_solution(election, "prices"), quick_winners(rule, profile, size)
        assert solution.some_winner in winners
        assert solution.listed(Budget(None), None) == winners
    assert sum(path in message for message in caplog.messages) > 10


@pytest.mark.usefixtures("no_table")
def test_near_ties_are_not_cut_off():
    rng = random.Random(6)
    for _ in range(20):
        ballots = [{c, (c + 1) % 8, (c + 3) % 8} for c in range(8)]
        weights = [10**17 + rng.randint(0, 1) for _ in ballots]
        profile = make_profile(8, ballots, weights)
        assert_matches_brute_force(profile, rng.randint(1, 5), rng.choice(["pav", "cc"]), "prices")


@pytest.mark.usefixtures("no_table")
def test_a_structured_remainder_is_handed_over(caplog):
    caplog.set_level("DEBUG", logger="abcstruct")
    path = [{c, c + 1} for c in range(6)]
    cycle = [{7, 8}, {8, 9}, {7, 9}]
    profile = make_profile(10, path + cycle, [100] * 6 + [1] * 3)
    assert assert_matches_brute_force(profile, 2, "pav").backend == "prices"
    assert any("left are structured" in message for message in caplog.messages)


def test_a_table_of_what_prices_leave_open_gives_all_ties(caplog, monkeypatch):
    monkeypatch.setattr(greedy_prices, "_ROUNDS", 0)
    monkeypatch.setattr(shrinking, "_SMALL", 0)
    caplog.set_level("DEBUG", logger="abcstruct")
    rng, tied_in_table = random.Random(8), 0
    for _ in range(60):
        ballots = [set(rng.sample(range(12), rng.randint(1, 4))) for _ in range(40)]
        ballots = [ballot | {12} if 0 in ballot else ballot for ballot in ballots]
        profile = make_profile(13, ballots, rng.choices(rng.choice([[1], [1, 10**17]]), k=40))
        caplog.clear()
        outcome = assert_matches_brute_force(profile, 5, rng.choice(ADDITIVE_RULES[:7]), "prices")
        if any("few enough for a table" in message for message in caplog.messages):
            tied_in_table += outcome.certain != outcome.possible
    assert tied_in_table >= 10


@pytest.mark.parametrize("rule", ["pav", "slav"])
def test_prices_converge_on_long_party_lists_with_stray_ballots(rule):
    rng = random.Random(1)
    lists = [range(party * 40, party * 40 + 40) for party in range(5)]
    weights = rng.sample(range(100, 9000), 5) + [1] * 200
    profile = make_profile(200, lists + [rng.sample(range(200), 3) for _ in range(200)], weights)
    outcome = abcstruct.solve(profile, 60, rule, budget=30_000)
    without_strays = abcstruct.solve(make_profile(200, lists, weights[:5]), 60, rule)
    assert outcome.backend == "prices"
    assert outcome.score > scorer(rule, profile, 60)(without_strays.committee)


@pytest.mark.parametrize("domain", ["CI", "VI"])
@pytest.mark.parametrize("rule", ["pav", "cc", "minimaxav"])
def test_search_agrees_with_the_structured_backends(domain, rule):
    rng = random.Random(7)
    for _ in range(10):
        profile = make_profile(24, random_ballots(rng, domain, 40, 24))
        backend = "minimax-rows" if rule == "minimaxav" else "prices"
        searched = abcstruct.solve(profile, 6, rule, backend=backend)
        structured = abcstruct.solve(profile, 6, rule)
        assert structured.domain is not None
        assert searched.list_committees(30) == structured.list_committees(30)


@pytest.mark.usefixtures("no_table")
def test_members_already_fixed_give_a_ballot_no_extra_room_among_ties():
    ballots = [{0, 1, 4, 6}, {2, 4, 5, 6, 8, 9, 10}, {1, 3, 9, 10}, {1, 4, 8}, {2, 5, 6, 11}]
    profile = make_profile(12, [*ballots, {1, 2, 3, 4, 6, 8, 9, 11}])
    assert {1, 4, 8} not in assert_matches_brute_force(profile, 3, [1, 1]).list_committees()


@pytest.mark.usefixtures("no_table")
@pytest.mark.parametrize(("domain", "order"), [("CI", intervals.AXIS), ("VI", intervals.LINE)])
def test_ties_of_a_structured_remainder_match_brute_force(domain, order):
    rng = random.Random(domain)
    for _ in range(400):
        rule = rng.choice(["pav", [1, 1], [2, 1, 1], [1, 1, 1], [2, 2, 1]])
        # Candidates 7 and 8 are fixed members, on any ballots.
        ballots = [
            b | {c for c in (7, 8) if rng.random() < 0.5}
            for b in random_ballots(rng, domain, 7, 7)
        ]
        profile = make_profile(9, [*ballots, {7}, {8}], [1] * 7 + [99, 99])
        task = Election(profile, size := rng.randint(3, 6), as_argument(rule), None).task
        fixed = frozenset({7, 8})
        ties = thiele._lifted(
            task, fixed, order.solve(task.restricted(fixed, fixed - fixed))
        ).ties(None)
        assert list(ties.committees()) == quick_winners(rule, profile, size)
