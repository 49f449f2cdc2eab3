"""Elections on which trying every order would never end. Budgets of steps stand in for time."""

from math import comb

import pytest
from abcvoting import abcrules

import abcstruct
from abcstruct._sequential.count import Count
from abcstruct._sequential.rules import RULES, sequential_rule

from profiles import make_profile

WITH_TIES = [rule.id for rule in RULES.values() if rule.has_ties]
WITH_TIES += ["seqpav", "seqcc", "revseqpav", "revseqcc"]
FILLING = [rule for rule in WITH_TIES if rule != "equal-shares-without-completion"]
PROPORTIONAL = ["seqpav", "revseqpav", "seqphragmen", "equal-shares", "maximin-support"]

CLONES = make_profile(33, [range(30)] * 2)
LONERS = make_profile(33, [{c} for c in range(30)])
PARTIES = make_profile(43, [{2 * party, 2 * party + 1} for party in range(20)])
# No two are interchangeable, since each of the first 40 has a follower of their own.
FOLLOWED = make_profile(80, [{c} for c in range(40)] * 2 + [{c, 40 + c} for c in range(40)])


def within(steps):
    def spend(more):
        nonlocal steps
        steps -= more
        assert steps > 0, "the walk is too long"

    return spend


def count(rule, profile, size):
    return Count(sequential_rule(rule), profile, size)


@pytest.mark.parametrize(
    ("rule", "profile", "size"),
    [
        *((rule, LONERS, 30) for rule in WITH_TIES),
        *((rule, CLONES, 30) for rule in WITH_TIES if not rule.endswith("cc")),
        *((rule, PARTIES, 40) for rule in PROPORTIONAL),
        *((rule, FOLLOWED, 40) for rule in PROPORTIONAL),
    ],
)
def test_one_winner_by_countless_ways(rule, profile, size):
    only = [frozenset(range(size))]
    assert count(rule, profile, size).listed(None, within(2000)) == only
    if rule != "maximin-support" or profile is CLONES:
        assert list(count(rule, profile, size).committees(within(10_000))) == only


@pytest.mark.parametrize("rule", PROPORTIONAL)
def test_few_winners_by_countless_ways(rule):
    expected = {frozenset(range(40)) - {loser} for loser in range(40)}
    assert set(count(rule, FOLLOWED, 39).listed(None, within(20_000))) == expected
    assert count(rule, PARTIES, 39).number(within(20_000)) == 40


@pytest.mark.parametrize("rule", FILLING)
@pytest.mark.parametrize("profile", [CLONES, LONERS], ids=["clones", "loners"])
def test_too_many_winners_are_counted_but_not_listed(rule, profile):
    election = count(rule, profile, 15)
    with pytest.raises(abcstruct.TooManyWinnersError, match="max_num_of_committees"):
        election.listed(None, within(500))
    assert election.number(within(500)) >= comb(30, 15)
    assert election.certain_and_possible(within(500))[1] >= set(range(30))
    assert len(election.listed(7, within(2000))) == 7


@pytest.mark.parametrize("rule", PROPORTIONAL)
def test_too_many_winners_without_symmetry(rule):
    for profile, size in [(FOLLOWED, 20), (PARTIES, 20)]:
        with pytest.raises(abcstruct.TooManyWinnersError):
            count(rule, profile, size).listed(None, within(2000))


@pytest.mark.usefixtures("plugin_on")
@pytest.mark.parametrize("limit", [None, 2, 10**7])
def test_through_abcvoting(limit):
    options = {"resolute": False, "max_num_of_committees": limit}
    assert abcrules.compute("seqphragmen", CLONES, 30, **options) == [set(range(30))]
    if limit != 2:
        with pytest.raises(abcstruct.TooManyWinnersError):
            abcrules.compute("seqphragmen", CLONES, 15, **options)
