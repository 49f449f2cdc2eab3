"""Monroe's rule against its definition and against abcvoting."""

import random

import numpy as np
import pytest
from abcvoting import abcrules, scores

import abcstruct
from abcstruct._backends.search import monroe
from abcstruct._backends.search.field import Field
from abcstruct._backends.search.monroe import earnings, multitude
from abcstruct._backends.search.monroe.goal import MonroeGoal
from abcstruct._backends.search.nodes import Nodes
from abcstruct._task.budget import Budget
from abcstruct._task.election import Election

from oracles import all_scores, brute_force
from profiles import awkward_election, make_profile


def lopsided(rng, num_voters, num_cand):
    """Some candidates have more supporters than a district holds, and some have fewer."""
    chances = [rng.choice([0.05, 0.1, 0.2, 0.5]) for _ in range(num_cand)]
    ballots = [
        {c for c in range(num_cand) if rng.random() < chances[c]} for _ in range(num_voters)
    ]
    return make_profile(num_cand, ballots)


def assert_right(profile, size):
    best, winners = brute_force("monroe", profile, size)
    outcome = abcstruct.solve(profile, size, "monroe")
    assert (outcome.backend, outcome.score, outcome.proof) == ("monroe-flow", best, None)
    assert outcome.list_committees() == winners, f"k = {size}, {profile}"
    assert outcome.certain == frozenset.intersection(*winners)
    assert outcome.possible == frozenset.union(*winners)


def test_scores_and_winners_are_those_of_abcvoting():
    rng = random.Random(0)
    for _ in range(25):
        profile, size = lopsided(rng, rng.randint(2, 12), 5), rng.randint(1, 4)
        for committee, score in all_scores("monroe", profile, size).items():
            assert abcstruct.score(profile, committee, "monroe") == score
            assert scores.monroescore(profile, committee) == score
        theirs = abcrules.compute("monroe", profile, size, algorithm="brute-force", resolute=False)
        ours = abcstruct.solve(profile, size, "monroe").list_committees()
        assert set(ours) == set(map(frozenset, theirs))


@pytest.mark.usefixtures("no_table")
@pytest.mark.parametrize("domain", ["PART", "CI", None])
def test_clones_trivial_ballots_and_more_seats_than_voters(domain):
    rng = random.Random(1)
    for _ in range(30):
        assert_right(*awkward_election(rng, domain, weighted=False))


@pytest.mark.usefixtures("no_table")
@pytest.mark.parametrize("block_cells", [100, earnings.BLOCK_CELLS])
def test_the_search_without_swaps_from_a_poor_start(monkeypatch, block_cells):
    def poor(goal):
        first = np.arange(goal.field.size) < goal.field.seats
        return first, goal.score(first)

    monkeypatch.setattr(earnings, "BLOCK_CELLS", block_cells)
    monkeypatch.setattr(monroe, "greedy", poor)
    monkeypatch.setattr(monroe, "improved", lambda goal, start: [(start, goal.score(start))])
    rng = random.Random(block_cells)
    for _ in range(8):
        assert_right(lopsided(rng, rng.randint(10, 40), 10), rng.randint(2, 4))


def test_bounds_never_lose_a_committee_that_meets_the_goal():
    rng, narrowed = random.Random(2), 0
    for _ in range(25):
        profile, size = lopsided(rng, rng.randint(3, 40), 8), rng.randint(2, 4)
        task, table = (
            Election(profile, size, "monroe", None).task,
            all_scores("monroe", profile, size),
        )
        field, best = Field(task.clones, size), max(table.values())
        goal = MonroeGoal(task, field, best - rng.randrange(2))
        node, _ = goal.examine(Nodes.whole(field.size), Budget(None), True)
        assert min(node.bound[0], goal.ceiling) >= best
        narrowed += not node.open.all()
        for committee, score in table.items():
            flags = field.flags(task.clones.counts(committee))
            assert score < goal.wanted or ((node.lower <= flags) & (flags <= node.upper)).all()
            for member in flags.nonzero()[0]:
                rest = flags & (np.arange(field.size) != member)
                assert goal.with_one_more(rest)[member] >= score
    assert narrowed > 10


@pytest.mark.parametrize("budget", [0, 30, 200])
def test_a_limit_gives_a_committee_and_a_true_bound(budget):
    rng = random.Random(3)
    profile = make_profile(30, [rng.sample(range(30), 3) for _ in range(90)])
    with pytest.raises(abcstruct.BudgetExceededError) as caught:
        abcstruct.solve(profile, 7, "monroe", budget=budget)
    error = caught.value
    assert error.score == scores.monroescore(profile, error.committee)
    assert error.score <= abcstruct.solve(profile, 7, "monroe").score <= error.bound <= 90


def test_the_table_of_all_subsets():
    rng = random.Random(4)
    for _ in range(40):
        profile, size = lopsided(rng, rng.randint(1, 30), 8), rng.randint(2, 6)
        assert Election(profile, size, "monroe", None).task.tabled_winners
        assert_right(profile, size)


@pytest.mark.usefixtures("no_table")
def test_samples_tell_many_winners_from_fewer():
    rng = random.Random(5)
    profile = make_profile(14, [rng.sample(range(14), 6) for _ in range(20)])
    task = Election(profile, 5, "monroe", None).task
    field, (best, winners) = Field(task.clones, 5), brute_force("monroe", profile, 5)
    first = np.array([field.flags(task.clones.counts(each)) for each in winners[:20]])
    assert multitude.exceeds(MonroeGoal(task, field, best), first, len(winners) // 3)
    assert not multitude.exceeds(MonroeGoal(task, field, best), first, len(winners))


def test_countless_winners_are_refused_and_their_members_are_known():
    rng = random.Random(6)
    profile = make_profile(50, [rng.sample(range(50), 20) for _ in range(100)])
    outcome = abcstruct.solve(profile, 10, "monroe", budget=20_000)
    assert (outcome.score, outcome.certain, len(outcome.possible)) == (100, set(), 50)
    with pytest.raises(abcstruct.TooManyWinnersError):
        outcome.list_committees()


def test_weights_and_other_backends_are_refused():
    with pytest.raises(ValueError, match="only defined for unit weights"):
        abcstruct.solve(make_profile(2, [{0}, {1}], [1, 2]), 1, "monroe")
    with pytest.raises(abcstruct.NoBackendError, match="does not take this rule"):
        abcstruct.solve(make_profile(2, [{0}, {1}]), 1, "monroe", backend="part-greedy")
