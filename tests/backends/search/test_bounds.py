"""Each bound against brute force: on single nodes, and forced on for whole searches."""

import random
from functools import partial
from itertools import combinations

import numpy as np
import pytest

import abcstruct
from abcstruct._backends.search import (
    cells,
    descent,
    greedy_prices,
    nodes,
    optimum,
    shrinking,
    tiers,
    value_goal,
)
from abcstruct._backends.search.bounds import pairs, prices
from abcstruct._backends.search.bounds.gains import Gains
from abcstruct._backends.search.field import Field
from abcstruct._backends.search.nodes import Nodes
from abcstruct._backends.search.worths import Worths, table_of
from abcstruct._task.budget import Budget
from abcstruct._task.election import Election

from checks import ADDITIVE_RULES, as_argument, assert_matches_brute_force
from oracles import quick_winners
from profiles import make_profile

POOLS = [[1], [1], [1, 2, 3], [10**7, 10**7 + 1, 3], [10**17, 10**17 + 1], [1, 10**20]]


def random_election(rng, rule):
    num_cand, share = rng.randint(8, 13), rng.choice([0.15, 0.3, 0.5, 0.7])
    count = rng.choice([6, 12, 30])
    ballots = [{c for c in range(num_cand) if rng.random() < share} for _ in range(count)]
    weights = None if rule == "lexminimaxav" else rng.choices(rng.choice(POOLS), k=count)
    return make_profile(num_cand, ballots, weights), rng.randint(2, num_cand - 3)


def assert_finds_the_winners(profile, size, rule):
    winners = quick_winners(rule, profile, size)
    backend = "minimax-rows" if rule == "minimaxav" else "prices"
    outcome = abcstruct.solve(profile, size, as_argument(rule), backend=backend)
    assert outcome.list_committees(3) == winners[:3]
    assert list(outcome.committees()) == winners
    assert outcome.certain == frozenset.intersection(*winners)
    assert outcome.possible == frozenset.union(*winners)


def by_prices(worths, node, wanted):
    pricing = prices.Pricing(worths, node, None)
    for _ in range(4):
        pricing.improve()
    return pricing.narrowed(wanted)


BOUNDS = {
    "gains": lambda w, node, wanted: Gains.of(w, node.lower).children(
        node, w.field.seats_left(node), wanted
    ),
    "prices": by_prices,
    "pairs": lambda w, node, wanted: pairs.narrowed(w, node, wanted, Budget(None)),
}


@pytest.mark.parametrize("dtype", [np.float32, np.float64])
@pytest.mark.parametrize("bound", BOUNDS)
def test_no_bound_cuts_off_a_committee_that_is_good_enough(bound, dtype):
    rng, cut_off = random.Random(bound), 0
    for _ in range(150):
        rule = rng.choice(ADDITIVE_RULES)
        profile, size = random_election(rng, rule)
        task = Election(profile, size, as_argument(rule), None).task
        field = Field(task.clones, size)
        if field.size < size + 3:
            continue
        worths = Worths(field, table_of(task), dtype)
        places = np.arange(field.size)
        every = np.array([np.isin(places, chosen) for chosen in combinations(places, size)])
        member, outsider = rng.sample(range(field.size), 2)
        node = Nodes.cold((places == member)[None], (places != outsider)[None])
        inside = every[every[:, member] & ~every[:, outsider]]
        values = [task.value(field.counts(committee)) for committee in inside]
        least = sorted(values)[-min(3, len(values))]
        left = BOUNDS[bound](worths, node, worths.scaled(least))
        for committee, value in zip(inside, values, strict=True):
            holds = ((left.lower <= committee) & (committee <= left.upper)).all(axis=1)
            if value >= least:
                assert holds.sum() == 1
                assert left.bound[holds][0] >= value * worths.scale
            cut_off += not holds.any()
    assert cut_off > 2000


@pytest.mark.usefixtures("search_only")
@pytest.mark.parametrize("bound", BOUNDS)
def test_a_search_by_one_bound_matches_brute_force(bound, monkeypatch):
    monkeypatch.setattr(optimum, "ValueGoal", partial(value_goal.ValueGoal, only=bound))
    monkeypatch.setattr(shrinking, "_SMALL", 10**9)
    owner, name = {
        "gains": (Gains, "children"),
        "prices": (prices.Pricing, "narrowed"),
        "pairs": (pairs, "narrowed"),
    }[bound]
    method, calls, rng = getattr(owner, name), [], random.Random(bound)
    monkeypatch.setattr(owner, name, lambda *args: calls.append(1) or method(*args))
    for _ in range(120):
        rule = rng.choice([*ADDITIVE_RULES, "geom10"])
        assert_finds_the_winners(*random_election(rng, rule), rule)
    assert len(calls) > 100


@pytest.mark.usefixtures("no_table")
@pytest.mark.parametrize(
    "settings",
    [
        [(descent, "MOST_TIES", 0)],
        [(nodes, "MAX_PENDING_BYTES", 500)],
        [(nodes, "MAX_BATCH_CELLS", 50), (descent, "MOST_TIES", 0)],
        [(prices, "_LARGE", 0), (greedy_prices, "_MOST_CELLS", 0)],
        [(cells, "_LARGE", 0), (cells, "_SPARSE", 1)],
        [(value_goal, "FIRST_TRIAL", 0)],
    ],
    ids=[
        "ties searched apart",
        "no memory",
        "small batches",
        "as if large",
        "as if sparse",
        "bounds on trial",
    ],
)
def test_the_paths_of_large_elections_match_brute_force(settings, monkeypatch):
    for setting in settings:
        monkeypatch.setattr(*setting)
    rng = random.Random(1)
    for _ in range(100):
        rule = rng.choice([*ADDITIVE_RULES[:-4], "lexcc", "adams", "lexminimaxav", "minimaxav"])
        assert_finds_the_winners(*random_election(rng, rule), rule)


@pytest.mark.usefixtures("no_table")
def test_a_committee_that_the_first_prices_ruled_out_does_not_come_back_as_a_tie(monkeypatch):
    monkeypatch.setattr(descent, "MOST_TIES", 0)
    ballots = [{0, 2, 4, 6, 8, 10}, {3, 6, 9, 10}, {1, 2, 5, 6, 8}, {1, 3, 8, 9}]
    ballots += [{0, 3, 5, 6, 7, 9}, {0, 3, 4, 5, 6, 7, 8, 10}]
    assert_matches_brute_force(make_profile(11, ballots, [2, 1, 3, 3, 2, 3]), 4, "lexcc", "prices")


def test_tiers_order_committees_as_the_whole_table_does():
    rng, split = random.Random(2), 0
    for _ in range(100):
        rule = rng.choice(["lexcc", "adams", "lexminimaxav", "geom1000000", "pav"])
        table = table_of(Election(*random_election(rng, rule), rule, None).task)
        parts = tiers.tiers_of(table)
        helds = [[rng.randint(0, 3) for _ in table] for _ in range(30)]

        def values(tables, held):
            return [
                sum(int(row[:count].sum()) for row, count in zip(each, held, strict=True))
                for each in tables
            ]

        whole, by_tiers = ([values(tables, held) for held in helds] for tables in ([table], parts))
        assert list(map(sorted(whole).index, whole)) == list(map(sorted(by_tiers).index, by_tiers))
        split += len(parts) > 1
    assert split > 60


@pytest.mark.usefixtures("search_only")
@pytest.mark.parametrize("rule", ["lexcc", "adams"])
def test_weights_of_many_digits_take_few_restarts(rule, caplog, monkeypatch):
    monkeypatch.setattr(descent, "MOST_TIES", 0)
    caplog.set_level("DEBUG", logger="abcstruct")
    rng, restarts = random.Random(3), []
    for _ in range(20):
        ballots = [rng.sample(range(13), rng.randint(1, 4)) for _ in range(20)]
        profile = make_profile(13, ballots, [10**40 + rng.randint(0, 2) for _ in ballots])
        caplog.clear()
        assert_finds_the_winners(profile, 5, rule)
        restarts.append(caplog.messages.count("the search starts again with a larger factor"))
    assert 0 < max(restarts) <= 4


def impartial(share, seed=1):
    approves = np.random.default_rng(seed).random((1000, 100)) < share
    return abcstruct.BallotMatrix.from_ballots(
        100, [row.nonzero()[0].tolist() for row in approves]
    )


@pytest.mark.parametrize(
    ("share", "rule", "bound"), [(0.05, "cc", "gains"), (0.5, "pav", "pairs")]
)
def test_the_bound_is_chosen_by_its_effect(share, rule, bound, caplog):
    caplog.set_level("DEBUG", logger="abcstruct")
    abcstruct.solve(impartial(share), 10, rule, budget=100_000)
    assert f"the search goes on by {bound}" in caplog.messages


def test_pending_nodes_keep_to_their_limit(monkeypatch):
    monkeypatch.setattr(nodes, "MAX_PENDING_BYTES", 2**20)
    push, held = nodes.Pending.push, []
    monkeypatch.setattr(
        nodes.Pending, "push", lambda self, batch: push(self, batch) or held.append(self._bytes)
    )
    with pytest.raises(abcstruct.BudgetExceededError):
        abcstruct.solve(impartial(0.3), 20, budget=8000)
    # One batch may go beyond it.
    assert 2**20 < max(held) < 3 * 2**20
