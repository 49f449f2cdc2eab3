"""The default call against brute force, whatever abcvoting's solver does."""

import functools
import random

import gurobipy
import pytest
from abcvoting import abcrules, abcrules_gurobi, misc
from abcvoting.output import DETAILS, output

import abcstruct
from abcstruct._integration import gurobi, safety_net

from oracles import quick_winners, scorer
from profiles import make_profile, ring

RULES = ["pav", "slav", "cc", "geom2", "geom10", "geom1000000"]
RULES += ["lexcc", "adams", "minimaxav", "lexminimaxav"]
HANDED_OVER = "handing over to abcvoting"

pytestmark = pytest.mark.usefixtures("plugin_on")


@pytest.fixture
def forced(monkeypatch, search_only):
    monkeypatch.setattr(safety_net, "FIRST_TURN", 0)


def noisy_parties(rng, num_cand, num_voters):
    lists = [set(range(party, num_cand, 3)) for party in range(3)]
    return [rng.choice(lists) ^ set(rng.sample(range(num_cand), 2)) for _ in range(num_voters)]


@functools.cache
def elections(rule):
    """Rings and noisy parties, with unit weights or with near ties of 10^6 to 10^17."""
    rng, cases = random.Random(rule), []
    for place in range(8):
        num_cand = rng.randint(13, 18)
        offsets = rng.sample(range(num_cand), rng.randint(3, 4))
        ballots = [{(c + turn) % num_cand for c in offsets} for turn in range(num_cand)]
        if place % 4 > 1:
            ballots = noisy_parties(rng, num_cand, 16)
        base = 10 ** rng.randint(6, 17) if place % 2 and rule != "lexminimaxav" else None
        weights = [base + rng.randint(0, 1) for _ in ballots] if base else None
        profile = make_profile(num_cand, ballots, weights)
        size = rng.choice([4, 5, 6, num_cand - 5, num_cand - 4])
        cases.append((profile, size, quick_winners(rule, profile, size)))
    return cases


def assert_exact(rule, profile, size, winners):
    def compute(**options):
        return abcrules.compute(rule, profile, size, **options)

    if len(winners) <= 20:
        assert compute() == misc.sorted_committees(winners)
    assert compute(max_num_of_committees=3) == misc.sorted_committees(winners[:3])
    [some] = compute(resolute=True)
    assert some in (winners[:1] if rule == "lexminimaxav" else winners)
    if rule != "adams":
        assert compute(resolute=True, lexicographic_tiebreaking=True) == winners[:1]
        first = compute(max_num_of_committees=2, lexicographic_tiebreaking=True)
        assert first == misc.sorted_committees(winners[:2])


@pytest.mark.parametrize("rule", RULES)
def test_our_search_answers_exactly(rule, log):
    for case in elections(rule):
        assert_exact(rule, *case)
    assert HANDED_OVER not in log.messages


@pytest.mark.usefixtures("forced")
@pytest.mark.parametrize("rule", RULES)
def test_a_forced_hand_over_answers_exactly(rule, log):
    for case in elections(rule)[:4]:
        assert_exact(rule, *case)
    assert (HANDED_OVER in log.messages) == (rule != "geom1000000")
    assert not [message for message in log.messages if "of no use" in message]


@pytest.mark.usefixtures("forced")
@pytest.mark.parametrize("seed", range(3))
def test_a_forced_hand_over_of_monroe_answers_exactly(seed, log):
    rng = random.Random(seed)
    ballots = [rng.sample(range(20), 2) for _ in range(10)]
    profile = make_profile(20, ballots + ballots[:4])
    winners = abcrules.compute("monroe", profile, 2, algorithm="brute-force")
    assert abcrules.compute("monroe", profile, 2) == winners
    assert HANDED_OVER in log.messages
    assert not [message for message in log.messages if "of no use" in message]


def refuse(*args, **options):
    raise gurobipy.GurobiError(10009, "No Gurobi license found")


def return_the_worst(model, limit, are_first, work):
    election, rng = model.election, random.Random(0)
    everyone = range(election.ballots.num_cand)
    drawn = [frozenset(rng.sample(everyone, election.seats)) for _ in range(200)]
    return [min(drawn, key=election.value)]


FAULTS = {
    "missing": (abcrules_gurobi, "gb", None),
    "no licence": (gurobipy, "Env", refuse),
    "a loser": (gurobi.Model, "winners", return_the_worst),
    "nothing": (gurobi.Model, "winners", lambda *_: []),
    "no committee": (gurobi.Model, "winners", lambda *_: [frozenset({0, 99})]),
}


@pytest.mark.usefixtures("forced")
@pytest.mark.parametrize("fault", FAULTS)
def test_our_search_goes_on_if_the_solver_is_at_fault(fault, log, monkeypatch):
    monkeypatch.setattr(*FAULTS[fault])
    for rule in RULES:
        for case in elections(rule)[:2]:
            assert_exact(rule, *case)
    failures = [message for message in log.messages if "of no use" in message]
    assert len(failures) > 10


@pytest.mark.usefixtures("forced")
def test_the_solver_takes_turns_with_the_search(log, monkeypatch):
    monkeypatch.setattr(safety_net, "_FIRST_WORK", 1e-9)
    assert_exact("pav", *elections("pav")[0])
    assert any("has had its turn" in message for message in log.messages)
    # The limit is for our own hand-over alone.
    profile, size, winners = elections("pav")[0]
    assert abcrules.compute("pav", profile, size, algorithm="gurobi", resolute=True)[0] in winners


@pytest.mark.usefixtures("forced")
def test_a_model_beyond_the_licence_is_left_to_our_search(log, monkeypatch):
    rng = random.Random(1)
    profile = make_profile(20, [rng.sample(range(20), 5) for _ in range(2500)])
    winners = abcrules.compute("pav", profile, 4)
    assert winners == misc.sorted_committees(quick_winners("pav", profile, 4))
    assert log.messages.count(HANDED_OVER) == 1


@pytest.mark.usefixtures("forced")
def test_the_output_names_the_solver_that_answered(capsys, monkeypatch):
    monkeypatch.setattr(output, "verbosity", DETAILS)
    profile = ring({3, 6, 8, 9})
    abcrules.compute("pav", profile, 5, algorithm="gurobi")
    theirs = capsys.readouterr().out
    abcrules.compute("pav", profile, 5)
    assert capsys.readouterr().out == theirs


@pytest.mark.usefixtures("search_only")
def test_a_long_call_says_so_once(log, monkeypatch):
    monkeypatch.setattr(safety_net, "LONG_SECONDS", 0)
    abcrules.compute("pav", ring({3, 6, 8, 9}), 5)
    [notice] = [record.message for record in log.records if record.levelname == "WARNING"]
    for part in ("scores", "no committee is better than", "Ctrl-C", "abcstruct.solve"):
        assert part in notice


@pytest.mark.parametrize("first_turn", [0, safety_net.FIRST_TURN])
def test_elections_on_which_gurobi_rounds_or_picks_other_ties(first_turn, monkeypatch):
    monkeypatch.setattr(safety_net, "FIRST_TURN", first_turn)
    heavy = ring({4, 7, 9, 10}, 10**8, "110011111111100")
    assert abcrules.compute("pav", heavy, 6) == [{0, 3, 4, 7, 11, 14}]
    winners = [{1, 2, 5, 6, 7, 10, 11}, set(range(4, 11)), set(range(5, 12))]
    heavy = ring({1, 7, 9}, 10**6, "110000000000010")
    assert abcrules.compute("adams", heavy, 7) == misc.sorted_committees(winners)
    two = abcrules.compute("pav", ring({3, 6, 8, 9}), 5, max_num_of_committees=2)
    assert two == [{0, 1, 4, 8, 12}, {0, 3, 4, 7, 11}]
    for seed in range(4):
        profile = make_profile(18, noisy_parties(random.Random(seed), 18, 20))
        winners = quick_winners("geom10", profile, 13)
        assert abcrules.compute("geom10", profile, 13) == misc.sorted_committees(winners)
    monkeypatch.setattr(gurobipy, "Env", refuse)
    assert len(abcrules.compute("pav", ring({3, 6, 8, 9}), 5)) == 15


def test_a_quick_lexminimaxav_is_not_handed_over(log):
    rng = random.Random(1)
    profile = make_profile(20, [rng.sample(range(20), rng.randint(3, 12)) for _ in range(71)])
    assert abcrules.compute("lexminimaxav", profile, 16) == quick_winners(
        "lexminimaxav", profile, 16
    )
    assert HANDED_OVER not in log.messages


def test_the_solver_answers_if_our_backends_crash(fresh_registry, monkeypatch):
    broken = abcstruct.Backend("prices", lambda problem: 1 / 0, rules=(abcstruct.Thiele,))
    monkeypatch.setitem(fresh_registry.backends, "prices", broken)
    profile = ring({3, 6, 8, 9})
    with pytest.warns(abcstruct.PluginWarning):
        [winner] = abcrules.compute("pav", profile, 5, resolute=True)
    assert scorer("pav", profile, 5)(winner) == scorer("pav", profile, 5)({0, 1, 4, 8, 12})
    with pytest.warns(abcstruct.PluginWarning), pytest.raises(abcstruct.NoBackendError):
        abcrules.compute("pav", ring({3, 6, 8, 9}, 10**9, "100000000000000"), 5)


@pytest.mark.usefixtures("forced")
def test_the_solvers_turn_is_silent_and_abcvotings_own_call_is_not(log, capfd):
    profile = make_profile(24, [{c, (c + step) % 24} for c in range(24) for step in (1, 5)])
    abcrules.compute("geom10", profile, 10, resolute=True)
    assert HANDED_OVER in log.messages
    assert capfd.readouterr() == ("", "")
    abcrules.compute("geom10", profile, 10, resolute=True, algorithm="gurobi")
    assert "accuracy" in capfd.readouterr().out
