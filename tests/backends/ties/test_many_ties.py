import random
from itertools import pairwise

import pytest
from abcvoting import abcrules

import abcstruct
from abcstruct._backends.ties import counting, listed, walk
from abcstruct._backends.ties.on_axis import AxisTies
from abcstruct._backends.ties.on_line import LineTies

from checks import THIELE_RULES, as_argument, ties_of
from oracles import brute_force, scorer
from profiles import awkward_election, make_profile, random_ballots


def without_clones(domain):
    rng = random.Random(4)
    if domain is None:
        return make_profile(60, [rng.sample(range(60), 12) for _ in range(40)])
    spans = [(a, a + rng.randint(8, 16)) for a in range(-8, 60)]
    if domain == "CI":
        return make_profile(60, [range(max(a, 0), min(max(b, 1), 60)) for a, b in spans])
    return make_profile(
        68, [[c for c, (a, b) in enumerate(spans) if a <= v < b] for v in range(60)]
    )


@pytest.mark.usefixtures("no_table")
@pytest.mark.parametrize("domain", ["PART", "CI", "VI", None])
def test_lower_bounds_never_exceed_the_count(domain):
    rng, exact = random.Random(1), 0
    for _ in range(250):
        rule = rng.choice([*THIELE_RULES, *["minimaxav"] * 6])
        profile, size = awkward_election(rng, domain, 9)
        outcome = abcstruct.solve(profile, size, as_argument(rule))
        tied, count = ties_of(outcome), len(brute_force(rule, profile, size)[1])
        assert 1 <= counting.by_independent_choices(tied, tied.counts) <= count
        reached = counting.by_swapping(tied, tied.counts, count)
        assert 1 <= reached <= count
        exact += reached == count
    assert exact > 200


@pytest.mark.usefixtures("plugin_on")
@pytest.mark.parametrize(
    ("rule", "domain", "size"),
    [("cc", domain, 14) for domain in ("CI", "VI", None)]
    + [("minimaxav", "CI", 10), ("minimaxav", "VI", 10), ("minimaxav", None, 8)],
)
def test_a_huge_list_is_refused_without_listing_it(rule, domain, size, monkeypatch):
    for kind in (walk.Ties, listed.ListedTies):
        monkeypatch.setattr(kind, "committees", None)
    with pytest.raises(abcstruct.TooManyWinnersError, match=r"resolute.*max_num.*committees\(\)"):
        abcrules.compute(rule, without_clones(domain), size, algorithm="abcstruct")


@pytest.mark.usefixtures("plugin_on")
def test_a_huge_limit_does_not_lift_the_refusal():
    profile = make_profile(100, [range(50), range(50, 100)])
    with pytest.raises(abcstruct.TooManyWinnersError):
        abcrules.compute("pav", profile, 20, max_num_of_committees=10**7)
    assert len(abcrules.compute("pav", profile, 20, max_num_of_committees=500)) == 500


def test_the_limit_is_exact(monkeypatch):
    outcome = abcstruct.solve(make_profile(20, [range(10), range(10, 20)]), 4)
    monkeypatch.setattr("abcstruct._backends.solution.MAX_LISTED", 45 * 45)
    assert len(outcome.list_committees()) == 45 * 45
    monkeypatch.setattr("abcstruct._backends.solution.MAX_LISTED", 45 * 45 - 1)
    with pytest.raises(abcstruct.TooManyWinnersError):
        outcome.list_committees()


@pytest.mark.parametrize("domain", ["CI", "VI"])
def test_winners_come_lazily_and_in_order(domain):
    profile = make_profile(60, random_ballots(random.Random(2), domain, 50, 60))
    outcome = abcstruct.solve(profile, 25, "cc")
    first = outcome.list_committees(300)
    assert len(first) == 300
    assert all(sorted(one) < sorted(other) for one, other in pairwise(first))
    assert set(map(scorer("cc", profile, 25), first)) == {outcome.score}


@pytest.mark.parametrize(("backend", "kind"), [("ci-cut", AxisTies), ("vi-flow", LineTies)])
def test_possible_members_of_a_chain_take_no_move_for_each(backend, kind, monkeypatch):
    outcome = abcstruct.solve(
        make_profile(201, [{c, c + 1} for c in range(200)]), 2, backend=backend
    )
    move, moves = kind.move, []
    monkeypatch.setattr(kind, "move", lambda *args: moves.append(args) or move(*args))
    assert (outcome.certain, outcome.possible) == (set(), set(range(1, 200)))
    assert len(moves) <= 4
