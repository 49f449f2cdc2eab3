"""Against abcvoting with Gurobi, at sizes that its bundled licence allows, and real elections."""

import random

import pytest
from abcvoting import abcrules, properties

import abcstruct

import axiom_oracles as oracles
from profiles import make_profile, random_ballots
from shared_data import data_path, records


@pytest.mark.parametrize("domain", [None, "CI", "VI", "PART"])
def test_against_gurobi(domain):
    rng, seen = random.Random(1), set()
    for _ in range(12):
        profile = make_profile(14, random_ballots(rng, domain, 24, 14))
        [winner] = abcrules.compute(rng.choice(["av", "seqcc", "sav"]), profile, 6, resolute=True)
        for committee in winner, rng.sample(range(14), 6):
            for name, holds in properties.full_analysis(profile, committee).items():
                verdict = abcstruct.check(profile, committee, name)
                assert bool(verdict) == holds, name
                oracles.assert_evidence(profile, committee, verdict)
                seen.add(holds)
    assert seen == {True, False}


def test_real_elections():
    """The theory of the rules, abcvoting's own JR and EJR+, and the payments voter by voter."""
    small = [each for each in records("pabulib-expected.jsonl") if each["voters"] < 1500]
    for record in small[::4]:
        profile = abcstruct.read(data_path("pabulib") / record["file"])
        size = min(10, profile.num_cand // 2)
        with abcstruct.installed():
            [pav], [phragmen] = (
                abcrules.compute(rule, profile, size, resolute=True)
                for rule in ("pav", "seqphragmen")
            )
        for name in "pareto", "ejr+", "ejr":
            assert abcstruct.check(profile, pav, name)
        assert abcstruct.check(profile, phragmen, "pjr")
        verdict = abcstruct.check(profile, phragmen, "priceability")
        assert verdict
        oracles.assert_evidence(profile, phragmen, verdict)
        for name in "jr", "ejr+":
            critical = abcstruct.critical_quota(profile, range(size), name)
            assert not critical or not properties.check(name, profile, range(size), critical)
            assert properties.check(name, profile, range(size), critical + 0.001)
