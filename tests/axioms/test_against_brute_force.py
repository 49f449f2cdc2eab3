import random
from fractions import Fraction

import pytest

import abcstruct
from abcstruct._axioms import audit, batches, blocking, cohesive, pareto, relaxation
from abcstruct._axioms.prices import mixing, search

import axiom_oracles as oracles
from profiles import make_profile

WEIGHTS = [
    [1],
    [1],
    [1, 2, 3, 6],
    [Fraction(1, 2), Fraction(1, 3), 1],
    [0.1, 0.2, 0.3],
    [10**17, 10**17 + 1],
    [10**17, 10**17 + 1, 1],
    [10**400, 10**400 + 1],
]


def cases(count, max_voters=7, max_cand=8):
    """Committees of middling size from the less approved, where the properties come apart."""
    rng = random.Random(count)
    for _ in range(count):
        num_cand, chance = rng.randint(2, max_cand), rng.choice([0.3, 0.5, 0.7])
        ballots = [
            {c for c in range(num_cand) if rng.random() < chance}
            for _ in range(rng.randint(1, max_voters))
        ]
        ballots += rng.choices(ballots, k=rng.randrange(3))
        weights = rng.choices(rng.choice(WEIGHTS), k=len(ballots))
        order = sorted(range(num_cand), key=lambda c: rng.random() * sum(c in b for b in ballots))
        size = rng.randint(1, num_cand // 2 + 1)
        committee = rng.choice([order[:size], order[-size:]])
        yield make_profile(num_cand, ballots, weights), committee


def spy_on(monkeypatch, owner, name):
    results, original = [], getattr(owner, name)

    def spy(*arguments):
        results.append(original(*arguments))
        return results[-1]

    monkeypatch.setattr(owner, name, spy)
    return results


@pytest.fixture(params=["by voter", "by ballot"])
def _either_reading(request, monkeypatch):
    monkeypatch.setattr(audit, "_FEW_VOTERS", 0 if request.param == "by ballot" else 100)


def assert_verdicts(name, elections):
    seen = set()
    for profile, committee in elections:
        verdict = abcstruct.check(profile, committee, name)
        oracles.assert_evidence(profile, committee, verdict)
        # Valid payments are a proof, and the oracle is slow.
        assert verdict.payments or bool(verdict) == oracles.holds(profile, committee, name)
        seen.add(bool(verdict))
    assert seen == {True, False}


def assert_critical_quotas(name, elections):
    for profile, committee in elections:
        critical = oracles.critical_quota(profile, committee, name)
        found = abcstruct.critical_quota(profile, committee, name)
        assert (found, type(found)) == (critical, Fraction)
        assert abcstruct.check(profile, committee, name, critical + Fraction(1, 10**30))
        if critical:
            verdict = abcstruct.check(profile, committee, name, critical)
            assert not verdict
            oracles.assert_evidence(profile, committee, verdict)


@pytest.mark.usefixtures("_either_reading")
@pytest.mark.parametrize("name", ["pareto", *oracles.WITH_QUOTA, *oracles.PRICEABLE])
def test_verdicts_and_evidence(name):
    assert_verdicts(name, cases(100))


@pytest.mark.usefixtures("_either_reading")
@pytest.mark.parametrize("name", oracles.WITH_QUOTA)
def test_on_and_just_above_the_critical_quota(name):
    assert_critical_quotas(name, cases(150))


@pytest.mark.parametrize("name", ["fjr", "core"])
@pytest.mark.parametrize("most_ballots", [0, 100], ids=["float64", "float32"])
def test_proposals_in_batches(name, most_ballots, monkeypatch):
    monkeypatch.setattr(blocking, "_PLAIN_STEPS", 0)
    monkeypatch.setattr(batches, "_FEW_BALLOTS", most_ballots)
    promising = spy_on(monkeypatch, batches.Batches, "_split")
    assert_critical_quotas(name, cases(120))
    assert any(map(len, promising))


@pytest.mark.parametrize("name", ["fjr", "core"])
def test_batches_agree_with_single_nodes_on_larger_elections(name, monkeypatch):
    elections, found = list(cases(40, max_voters=40, max_cand=13)), []
    for steps in 0, 10**9:
        monkeypatch.setattr(blocking, "_PLAIN_STEPS", steps)
        found.append([abcstruct.critical_quota(*election, name) for election in elections])
    assert found[0] == found[1]


def test_pjr_with_flows(monkeypatch):
    monkeypatch.setattr(cohesive, "_FEW_WAYS", 0)
    paid_off = spy_on(monkeypatch, cohesive, "_is_paid_off")
    rng, elections = random.Random(1), []
    for _ in range(100):
        # Voters who agree on outsiders, and each have few members of their own.
        ballots = [{*rng.sample(range(6), rng.randint(1, 2)), 6, 7, 8} for _ in range(7)]
        weights = rng.choices(rng.choice(WEIGHTS), k=7)
        elections.append((make_profile(9, ballots, weights), range(6)))
    assert_critical_quotas("pjr", elections)
    assert set(paid_off) == {True, False}


def test_pareto_with_linear_programs(monkeypatch):
    monkeypatch.setattr(pareto, "_PLAIN_NODES", 1)
    narrowed = spy_on(monkeypatch, relaxation.Relaxation, "narrowed")
    assert_verdicts("pareto", cases(300, max_voters=14, max_cand=11))
    assert {bool(kept) for kept, _ in narrowed} == {True, False}


@pytest.mark.parametrize("name", oracles.PRICEABLE)
def test_priceability_when_highs_fails(name, monkeypatch):
    monkeypatch.setattr(mixing.Mixture, "solve", lambda *_: False)
    pivoted = spy_on(monkeypatch, search, "mixture_without_excess")
    assert_verdicts(name, cases(400, max_voters=5, max_cand=7))
    assert {shares is None for shares in pivoted} == {True, False}


@pytest.mark.parametrize("name", oracles.PRICEABLE)
@pytest.mark.parametrize("extra", [-1, 0, 1])
def test_priceability_one_unit_from_the_boundary(name, extra):
    """Two seats cost what three halves can pay; the fourth voter could just match that."""
    half = 2 * 10**17
    profile = make_profile(3, [{0}, {0, 1}, {1}, {2}], [half, half, half, 3 * 10**17 + extra])
    verdict = abcstruct.check(profile, {0, 1}, name)
    assert bool(verdict) == (extra <= 0)
    oracles.assert_evidence(profile, {0, 1}, verdict)


@pytest.mark.parametrize("name", oracles.WITH_QUOTA)
def test_one_unit_of_weight_decides(name):
    profile = make_profile(3, [{0, 1}, {2}], [10**17 + 1, 10**17])
    assert abcstruct.check(profile, {0, 1}, name)
    profile[0].weight -= 1
    assert abcstruct.check(profile, {0, 1}, name).voters == {1}


def test_a_shared_audit_gives_the_verdicts_of_separate_ones():
    rng = random.Random(1)
    names = ["pareto", *oracles.WITH_QUOTA, *oracles.PRICEABLE]
    for profile, committee in cases(200):
        shared = audit.Audit(profile, frozenset(committee))
        for name in rng.sample(names, len(names)):
            verdict = shared.verdict(name)
            assert bool(verdict) == bool(abcstruct.check(profile, committee, name))
            oracles.assert_evidence(profile, committee, verdict)
