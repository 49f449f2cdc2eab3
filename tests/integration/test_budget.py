import pickle
import random
import signal
import threading
from itertools import count

import pytest
from abcvoting import abcrules

import abcstruct
from abcstruct._backends.search import highs, needs, prices
from abcstruct._integration import wrappers
from abcstruct._task.budget import Budget

from oracles import scorer
from profiles import make_profile

each_rule = pytest.mark.parametrize("rule", ["pav", "cc", "minimaxav"])


def hard_profile(num_voters=60, num_cand=22, length=5):
    rng = random.Random(1)
    return make_profile(num_cand, [rng.sample(range(num_cand), length) for _ in range(num_voters)])


def exceeded(*args, **options):
    with pytest.raises(abcstruct.BudgetExceededError, match="budget=None") as caught:
        abcstruct.solve(*args, **options)
    return caught.value


@each_rule
@pytest.mark.parametrize("budget", [0, 10, 20])
def test_the_error_carries_a_committee_and_a_bound(rule, budget):
    profile = hard_profile()
    error = exceeded(profile, 6, rule, budget=budget)
    optimum = abcstruct.solve(profile, 6, rule, budget=None).score
    assert len(error.committee) == 6
    assert error.score == scorer(rule, profile, 6)(error.committee)
    assert min(error.score, error.bound) <= optimum <= max(error.score, error.bound)
    again = pickle.loads(pickle.dumps(exceeded(profile, 6, rule, budget=budget)))
    assert (again.committee, again.bound, str(again)) == (error.committee, error.bound, str(error))


@each_rule
@pytest.mark.usefixtures("plugin_on")
def test_abcvoting_takes_over_when_the_budget_is_spent(rule, log, monkeypatch):
    profile = hard_profile()
    optimum = abcstruct.solve(profile, 6, rule).score
    monkeypatch.setattr(wrappers, "automatic_budget", lambda num_voters: 0)
    log.clear()
    [winner] = abcrules.compute(rule, profile, 6, resolute=True)
    assert scorer(rule, profile, 6)(winner) == optimum
    assert [message.split(":")[0] for message in log.messages] == ["handing over to abcvoting"]


@pytest.mark.usefixtures("plugin_on")
def test_we_carry_on_when_the_model_is_too_large_for_gurobi(log, monkeypatch):
    profile = hard_profile(700, 20, 3)
    try:
        abcrules.compute("pav", profile, 6, algorithm="gurobi", resolute=True)
    except Exception as error:
        if "too large" not in str(error):
            raise
    else:
        pytest.skip("this Gurobi licence has no size limit")
    monkeypatch.setattr(wrappers, "automatic_budget", lambda num_voters: 0)
    winners = abcrules.compute("pav", profile, 6)
    assert "without a budget" in log.messages[-2]
    assert winners == abcrules.compute("pav", profile, 6, algorithm="abcstruct")


@pytest.mark.usefixtures("plugin_on")
def test_other_errors_of_abcvoting_reach_the_caller(monkeypatch):
    monkeypatch.setattr(wrappers, "automatic_budget", lambda num_voters: 0)
    monkeypatch.setattr(abcrules.abcrules_gurobi, "_gurobi_thiele_methods", lambda **_: 1 / 0)
    with pytest.raises(ZeroDivisionError):
        abcrules.compute("pav", hard_profile(), 6)


def test_progress_is_logged(log, monkeypatch):
    monkeypatch.setattr(prices, "_NODES_PER_REPORT", 2)
    abcstruct.solve(hard_profile(), 6, "cc")
    assert any("no committee is better than" in message for message in log.messages)


@pytest.mark.parametrize("rule", ["cc", "minimaxav"])
@pytest.mark.usefixtures("highs_alone")
def test_ctrl_c_stops_the_search_and_leaves_it_usable(rule, monkeypatch, capfd):
    profile, calls = hard_profile(), count()
    expected = abcstruct.solve(profile, 6, rule).score

    def interrupt(budget, steps=1):
        # For Minimax AV, strike while HiGHS is running.
        if (rule != "minimaxav" or steps == highs._STEPS_PER_CHECK_IN) and next(calls) == 1:
            signal.raise_signal(signal.SIGINT)

    threads = set(threading.enumerate())
    with monkeypatch.context() as patch:
        patch.setattr(Budget, "spend", interrupt)
        with pytest.raises(KeyboardInterrupt):
            abcstruct.solve(profile, 6, rule)
    assert set(threading.enumerate()) <= threads
    assert abcstruct.solve(profile, 6, rule).score == expected
    assert capfd.readouterr() == ("", "")


def test_a_turn_that_ends_inside_highs_does_no_harm(log, monkeypatch):
    expected = abcstruct.solve(hard_profile(), 6, "minimaxav").score
    monkeypatch.setattr(needs, "_FIRST_TURN", 1)
    monkeypatch.setattr(highs, "_STEPS_PER_CALL", 0)
    monkeypatch.setattr(highs, "_STEPS_PER_CHECK_IN", 10**9)
    assert abcstruct.solve(hard_profile(), 6, "minimaxav").score == expected
    assert any("asking HiGHS" in message for message in log.messages)
