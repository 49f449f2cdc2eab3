import contextlib
import pickle
import random
import signal
from itertools import count

import pytest

import abcstruct
from abcstruct._task import budget as budgets
from abcstruct._task.budget import Budget

from oracles import scorer
from profiles import make_profile, ring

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


def test_the_budget_does_not_depend_on_the_order_of_questions():
    def answers(budget, questions):
        try:
            outcome = abcstruct.solve(ring({3, 6, 8, 9}), 5, budget=budget)
        except abcstruct.BudgetExceededError:
            return {}
        found = {}
        for question in questions:
            with contextlib.suppress(abcstruct.BudgetExceededError):
                found[question] = getattr(outcome, question)
        return found

    for budget in (0, 10, 25, 50, 100, 200, 400, 800, 1600, None):
        one = answers(budget, ["certain", "committee", "possible"])
        assert one == answers(budget, ["committee", "possible", "certain"])
    assert one == {"certain": set(), "committee": {0, 1, 4, 8, 12}, "possible": set(range(15))}


def test_progress_is_logged(log, monkeypatch):
    monkeypatch.setattr(budgets, "_STEPS_PER_REPORT", 2)
    abcstruct.solve(hard_profile(), 6, "cc")
    assert any("no committee is better than" in message for message in log.messages)


@each_rule
def test_a_time_limit_ends_the_search_like_the_budget(rule):
    with pytest.raises(abcstruct.BudgetExceededError, match="time_limit=None") as caught:
        abcstruct.solve(hard_profile(), 6, rule, time_limit=0)
    assert caught.value.score == scorer(rule, hard_profile(), 6)(caught.value.committee)
    unlimited = abcstruct.solve(hard_profile(), 6, rule)
    assert abcstruct.solve(hard_profile(), 6, rule, time_limit=600).score == unlimited.score


@pytest.mark.parametrize("limit", [-1, float("nan"), "5"])
def test_a_bad_time_limit(limit):
    with pytest.raises((TypeError, ValueError), match="number of seconds"):
        abcstruct.solve(hard_profile(), 6, time_limit=limit)


@pytest.mark.parametrize("rule", ["cc", "minimaxav"])
def test_ctrl_c_stops_the_search_and_leaves_it_usable(rule, monkeypatch, capfd, request):
    # A run in the background of a shell starts with Ctrl-C ignored.
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    request.addfinalizer(lambda: signal.signal(signal.SIGINT, before))
    profile, calls = hard_profile(), count()
    expected = abcstruct.solve(profile, 6, rule).score

    def interrupt(*args):
        if next(calls) == 1:
            signal.raise_signal(signal.SIGINT)
        return 0

    with monkeypatch.context() as patch:
        patch.setattr(Budget, "spend", interrupt)
        with pytest.raises(KeyboardInterrupt):
            abcstruct.solve(profile, 6, rule)
    assert abcstruct.solve(profile, 6, rule).score == expected
    assert capfd.readouterr() == ("", "")
