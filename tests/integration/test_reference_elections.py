from fractions import Fraction

import pytest
import yaml
from abcvoting import abcrules

import abcstruct

from profiles import make_profile
from shared_data import data_path, records

RULES = {"pav", "slav", "cc", "geom2", "minimaxav", "lexcc", "lexminimaxav", "adams"}

pytestmark = pytest.mark.usefixtures("plugin_on")


def test_recorded_winners_of_the_instances_of_abcvoting(monkeypatch):
    paths = sorted(data_path("abcvoting").glob("*.abc.yaml"))
    assert len(paths) == 240
    for path in paths:
        # abcvoting's own reader takes most of a minute for these files.
        data = yaml.load(path.read_text(), getattr(yaml, "CSafeLoader", yaml.SafeLoader))
        profile = make_profile(data["num_cand"], data["profile"], data.get("voter_weights"))
        election = {"profile": profile, "committeesize": data["committeesize"]}
        cases = [case | election for case in data["compute"] if case["rule_id"] in RULES]
        assert {case["rule_id"] for case in cases} == RULES
        for case in cases:
            case["result"] = list(map(set, case["result"]))
            abcrules.compute(**case, algorithm="abcstruct")
            with monkeypatch.context() as patch:
                patch.setattr("abcstruct._task.all_committees.MAX_CELLS", 0)
                abcrules.compute(**case, algorithm="abcstruct")


def test_pav_winners_of_real_elections(log):
    elections = records("pabulib-expected.jsonl")
    proofs = 0
    for expected in elections:
        profile = abcstruct.read(data_path("pabulib") / expected["file"])
        log.clear()
        winners = abcrules.compute("pav", profile, expected["k"])
        names = {frozenset(profile.cand_names[c] for c in winner) for winner in winners}
        assert names == set(map(frozenset, expected["pav_committees"])), expected["file"]
        outcome = abcstruct.solve(profile, expected["k"])
        assert log.messages == [f"solved by {outcome.backend}"] * 2
        assert outcome.score == Fraction(expected["pav_score"])
        if expected["CI"] or expected["VI"]:
            assert outcome.domain is not None
            assert outcome.proof is not None
        if outcome.proof is not None:
            assert outcome.proof.verify(profile)
            proofs += 1
    assert len(elections) == 150
    assert proofs >= 140


@pytest.mark.parametrize("rule", ["pav", "cc"])
def test_the_benchmark_of_abcvoting_is_rarely_handed_over(rule, log):
    instances, handed_over = records("abcvoting-benchmark.jsonl"), 0
    for instance in instances:
        log.clear()
        profile = make_profile(instance["m"], instance["ballots"])
        abcrules.compute(rule, profile, instance["k"], resolute=True)
        handed_over += "handing over to abcvoting" in log.messages
    assert handed_over <= len(instances) // 100
