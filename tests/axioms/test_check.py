"""Bad input, limits, and the confirmation of evidence."""

import pickle
import random
from dataclasses import replace
from fractions import Fraction

import pytest

import abcstruct
from abcstruct._axioms import audit, confirm
from abcstruct._axioms.objections import Objection
from abcstruct._axioms.verdict import Payments, spending_of
from abcstruct._election.matrix import ballots_of

import axiom_oracles as oracles
from profiles import make_profile

PROFILE = make_profile(5, [{0, 1}, {0, 1}, {2, 3}, {2, 3}])


@pytest.mark.parametrize("function", [abcstruct.check, abcstruct.critical_quota])
@pytest.mark.parametrize(
    ("arguments", "error", "cause"),
    [
        ((PROFILE, [0], "EJR++"), ValueError, "Unknown property 'EJR\\+\\+'.*ejr\\+"),
        ((PROFILE, [0], ["jr"]), ValueError, "Unknown property"),
        ((PROFILE, [5], "jr"), ValueError, "no candidate 5"),
        ((PROFILE, [-1], "jr"), ValueError, "no candidate -1"),
        ((PROFILE, ["a"], "jr"), TypeError, "by number"),
        ((PROFILE, 2, "jr"), TypeError, "by number"),
        ((PROFILE, [], "jr"), ValueError, "empty"),
        ((PROFILE, [1, 1], "jr"), ValueError, "candidate 1 twice"),
        ((make_profile(2, []), [1], "jr"), ValueError, "no voters"),
        (([{0}], [0], "jr"), TypeError, "Profile"),
    ],
)
def test_bad_arguments(function, arguments, error, cause):
    with pytest.raises(error, match=cause):
        function(*arguments)


@pytest.mark.parametrize(
    "quota", [0, -1, Fraction(-1, 2), float("nan"), float("inf"), "many", [1]]
)
def test_a_bad_quota(quota):
    with pytest.raises((TypeError, ValueError), match="quota"):
        abcstruct.check(PROFILE, [0], "jr", quota)


@pytest.mark.parametrize("name", ["pareto", *oracles.PRICEABLE])
def test_properties_without_a_quota(name):
    with pytest.raises(ValueError, match="has no quota"):
        abcstruct.check(PROFILE, [0], name, 2)
    with pytest.raises(ValueError, match="has no quota"):
        abcstruct.critical_quota(PROFILE, [0], name)


@pytest.fixture(scope="module")
def dense():
    rng = random.Random(3)
    return make_profile(30, [rng.sample(range(30), 12) for _ in range(60)])


@pytest.mark.parametrize("limit", [{"budget": 0}, {"time_limit": 0}])
@pytest.mark.parametrize("name", ["pareto", "core", *oracles.PRICEABLE])
def test_a_limit_is_no_verdict(dense, name, limit):
    with pytest.raises(abcstruct.BudgetExceededError, match=f"{name} is not settled"):
        abcstruct.check(dense, range(10), name, **limit)


@pytest.mark.parametrize("name", ["pjr", "ejr", "fjr", "core"])
def test_a_limit_gives_the_interval_of_a_critical_quota(dense, name):
    profile = make_profile(12, [voter.approved & set(range(12)) for voter in dense])
    with pytest.raises(abcstruct.BudgetExceededError, match="is between") as caught:
        abcstruct.critical_quota(profile, range(5), name, budget=0)
    critical = abcstruct.critical_quota(profile, range(5), name)
    assert 0 < caught.value.score <= critical <= caught.value.bound


def test_verdicts_can_be_stored_and_compared():
    for name in "ejr", "priceability":
        for committee in [0, 1], [0, 2]:
            verdict = abcstruct.check(PROFILE, committee, name)
            assert pickle.loads(pickle.dumps(verdict)) == verdict


def test_payments_are_those_of_the_profile_as_it_was():
    profile = make_profile(3, [{0}, {0}, {1}, {2}], [1, 3, 4, 1])
    verdict = abcstruct.check(profile, [0, 1], "priceability")
    profile[0].weight = 9
    assert (verdict.price, verdict.payments) == (4, [{0: 1}, {0: 3}, {1: 4}, {}])


def test_a_voter_of_weight_zero_pays_for_nobody():
    profile = make_profile(3, [{0}, {1}, {2}])
    profile[1].weight = 0
    assert not abcstruct.check(profile, [0, 1], "priceability")
    assert abcstruct.check(profile, [0, 2], "stable-priceability").payments == [{0: 1}, {}, {2: 1}]


def test_a_false_objection_is_never_returned(monkeypatch):
    monkeypatch.setitem(audit._SEARCHES, "core", lambda *_: iter([Objection(3, 2, (1,), 1)]))
    with pytest.raises(RuntimeError, match="each voter gains"):
        abcstruct.check(PROFILE, [0, 2], "core")


@pytest.mark.parametrize("name", ["pareto", *oracles.WITH_QUOTA])
@pytest.mark.parametrize(
    "change",
    [
        {"voters": frozenset({0, 1})},
        {"voters": frozenset({2})},
        {"candidates": frozenset({4})},
        {"candidates": frozenset({2, 3})},
    ],
    ids=str,
)
def test_tampered_objections_are_refused(name, change):
    verdict = abcstruct.check(PROFILE, [0, 4], name)
    if name == "pareto" and change == {"voters": verdict.voters}:
        change = {"voters": frozenset({2, 3})}
    with pytest.raises(RuntimeError, match="fails the test"):
        confirm.evidence(replace(verdict, **change), ballots_of(PROFILE), {0, 4})


@pytest.mark.parametrize(
    ("tamper", "cause"),
    [
        (lambda s: s._replace(price=2 * s.price, amounts=2 * s.amounts), "nobody borrows"),
        (lambda s: s._replace(payees=s.payees[::-1]), "supporters pay"),
        (lambda s: s._replace(price=s.price - 1), "supporters pay"),
        (lambda s: s._replace(price=s.price // 4, amounts=s.amounts // 4), "no loser"),
        (lambda s: s._replace(weights=s.weights + 1), "weight"),
    ],
)
def test_tampered_payments_are_refused(tamper, cause):
    verdict, ballots = abcstruct.check(PROFILE, [0, 2], "priceability"), ballots_of(PROFILE)
    spending = tamper(spending_of(verdict))
    price, payments = Fraction(spending.price, spending.unit), Payments(spending, ballots, None)
    with pytest.raises(RuntimeError, match=cause):
        confirm.evidence(replace(verdict, price=price, payments=payments), ballots, {0, 2})
