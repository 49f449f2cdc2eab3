"""What release 0.2 stored opens whole, and answers the questions that came later too."""

import json
import pickle
from fractions import Fraction

import pytest

import abcstruct
from abcstruct._cli.main import main

from oracles import all_scores, brute_force
from shared_data import data_path


def stored(name):
    path = data_path("stored-0.2") / name
    return pickle.loads(path.read_bytes()) if path.suffix == ".pickle" else path


def test_no_stored_file_is_left_untested():
    pickles = [
        "axis",
        "matrix",
        "outcome",
        "outcome-lexcc",
        "outcome-searched",
        "proof",
        "rule",
        "structure",
    ]
    others = {"abcstruct-autoload.pth", "noisy.csv", "proof.json", "sample.csv"}
    names = {path.name for path in data_path("stored-0.2").iterdir()}
    assert names == others | {f"{name}.pickle" for name in pickles}


@pytest.mark.parametrize(
    ("name", "election", "rule"),
    [
        ("outcome", "sample.csv", "pav"),
        ("outcome-lexcc", "noisy.csv", "lexcc"),
        ("outcome-searched", "noisy.csv", "minimaxav"),
    ],
)
def test_outcomes(name, election, rule):
    profile, old = abcstruct.read(stored(election)), stored(f"{name}.pickle")
    for outcome in (old, pickle.loads(pickle.dumps(old))):
        size = len(outcome.committee)
        best, winners = brute_force(rule, profile, size)
        assert (outcome.score, outcome.list_committees(), outcome.rounds) == (best, winners, None)
        assert outcome.committee == winners[0]
        assert outcome.certain == frozenset.intersection(*winners)
        assert outcome.possible == frozenset.union(*winners)
        assert outcome.proof.verify(profile, rule) if rule == "pav" else outcome.domain is None
        scores = all_scores(rule, profile, size)
        for each in range(profile.num_cand) if rule != "lexcc" else ():
            rivals = [c for c in scores if (each in c) != (each in winners[0])]
            assert outcome.margin(each) == min(abs(best - scores[c]) for c in rivals)


@pytest.mark.parametrize("release", ["0.1", "0.2"])
def test_a_matrix_serves_all_rules_and_constraints(release):
    folder = data_path(f"stored-{release}")
    matrix = pickle.loads((folder / "matrix.pickle").read_bytes())
    profile = abcstruct.read(folder / "sample.csv")
    outcome = abcstruct.solve(matrix, 3)
    assert abcstruct.score(matrix, outcome.committee) == Fraction(95, 3)
    without = abcstruct.solve(matrix, 3, exclude=[member := min(outcome.committee)])
    assert outcome.margin(member) == outcome.score - without.score
    assert abcstruct.solve(matrix, 3, "monroe").score == brute_force("monroe", profile, 3)[0]
    for rule in ("seqpav", "equal-shares", "greedy-monroe"):
        assert abcstruct.solve(matrix, 3, rule).rounds == abcstruct.solve(profile, 3, rule).rounds
    assert abcstruct.check(matrix, outcome.committee, "ejr")


def test_a_rule_a_structure_and_an_axis():
    profile, noisy = abcstruct.read(stored("sample.csv")), abcstruct.read(stored("noisy.csv"))
    outcome = abcstruct.solve(profile, 3, stored("rule.pickle"), include=[])
    assert (outcome.score, outcome.list_committees()) == brute_force([1, "1/2"], profile, 3)
    structure, fresh = stored("structure.pickle"), abcstruct.detect(profile)
    assert list(structure) == list(fresh)
    assert structure["CI"].verify(profile)
    assert structure.why_not("VI") == fresh.why_not("VI")
    axis = stored("axis.pickle")
    assert (
        axis.cost
        == abcstruct.axis_cost(noisy, axis.candidate_order)
        == abcstruct.closest_axis(noisy).cost
    )


def test_proofs_hold_and_are_written_alike(tmp_path):
    profile, loaded = (
        abcstruct.read(stored("sample.csv")),
        abcstruct.Proof.load(stored("proof.json")),
    )
    for proof in (loaded, stored("proof.pickle")):
        assert (proof.verify(profile, "pav"), proof.verify(profile, "av")) == (True, False)
    loaded.save(tmp_path / "again.json")
    assert (tmp_path / "again.json").read_bytes() == stored("proof.json").read_bytes()
    assert main(["verify", str(stored("sample.csv")), str(stored("proof.json"))]) == 0


def test_a_proof_whose_numbered_names_are_reversed_is_refused(tmp_path):
    document, path = json.loads(stored("proof.json").read_text()), tmp_path / "reversed.json"
    document["candidates"].reverse()
    path.write_text(json.dumps(document))
    assert not abcstruct.Proof.load(path).verify(abcstruct.read(stored("sample.csv")))
    assert main(["verify", str(stored("sample.csv")), str(path)]) == 1
