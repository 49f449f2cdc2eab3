import json
import random
from fractions import Fraction

import pytest

import abcstruct
from abcstruct import Proof
from abcstruct._solving import proof_file

from checks import THIELE_RULES, as_argument
from oracles import brute_force
from profiles import awkward_election, make_profile

BALLOTS = [{0, 1}, {0, 1}, {1, 2}, {2, 3}, {3}, {3, 4}]
PROFILE = make_profile(5, BALLOTS, names=["Café", "Park, north", "Pool", "Zoo", "Gym"])


@pytest.fixture
def path(tmp_path):
    abcstruct.solve(PROFILE, 2).proof.save(tmp_path / "proof.json")
    return tmp_path / "proof.json"


def check_as_documented(document):
    """A stranger's checker, from docs/proofs.md alone."""
    members, worths = set(document["committee"]), [*map(Fraction, document["weights"]), 0]
    paid = [0] * len(document["candidates"])
    for ballot in document["ballots"]:
        weight, price = Fraction(ballot["weight"]), Fraction(ballot["price"])
        held = len(members.intersection(ballot["approves"]))
        assert price >= (worths[held] if held < len(ballot["approves"]) else 0)
        assert held == 0 or price <= worths[held - 1]
        for candidate in ballot["approves"]:
            paid[candidate] += weight * price
    assert sum(paid[member] for member in members) == sum(sorted(paid)[-len(members) :])


def test_a_proof_comes_back_whole(tmp_path):
    rng = random.Random(1)
    for _ in range(80):
        profile, size = awkward_election(rng, rng.choice(["CI", "VI"]))
        rule = as_argument(rng.choice([*THIELE_RULES, "lexcc", "adams"]))
        proof = abcstruct.solve(profile, size, rule).proof
        proof.save(tmp_path / "p.json")
        loaded = Proof.load(tmp_path / "p.json")
        assert (loaded, loaded.rule, loaded.cand_names) == (proof, proof.rule, proof.cand_names)
        assert loaded.verify(profile)
        assert loaded.verify(profile, rule)
        check_as_documented(json.loads((tmp_path / "p.json").read_text()))


def test_numbers_with_thousands_of_digits(tmp_path):
    profile = make_profile(301, [range(300), [299, 300]], [10**17, 1])
    abcstruct.solve(profile, 299, "lexcc").proof.save(tmp_path / "p.json")
    assert Proof.load(tmp_path / "p.json").verify(profile, "lexcc")


def test_the_names_are_part_of_the_claim(path):
    assert Proof.load(path).verify(make_profile(5, BALLOTS))
    assert not Proof.load(path).verify(make_profile(5, BALLOTS, names=list("abcde")))


@pytest.mark.parametrize(
    ("in_proof", "in_election", "holds"),
    [
        ("01234", "01234", True),
        ("01234", "abcde", True),
        ("01234", "12345", True),
        ("abcde", "01234", True),
        ("43210", "01234", False),
        ("01234", "43210", False),
        ("12345", "01234", False),
        ("a1cde", "01234", False),
    ],
)
def test_numbers_stand_for_no_names_only_where_none_could_be_mistaken(
    path, in_proof, in_election, holds
):
    path.write_text(json.dumps(json.loads(path.read_text()) | {"candidates": list(in_proof)}))
    assert Proof.load(path).verify(make_profile(5, BALLOTS, names=list(in_election))) is holds


def test_no_cut_off_or_changed_file_proves_a_loser(path):
    whole, rng, refused = path.read_bytes().rstrip(), random.Random(1), 0
    for length in range(len(whole)):
        path.write_bytes(whole[:length])
        with pytest.raises(ValueError, match="cut off"):
            Proof.load(path)
    for _ in range(2000):
        place = rng.randrange(len(whole))
        path.write_bytes(
            whole[:place] + bytes([rng.choice(b'01234/-e"[{, \xff')]) + whole[place + 1 :]
        )
        try:
            proof = Proof.load(path)
        except ValueError:
            refused += 1
        else:
            assert (
                not proof.verify(PROFILE) or proof.committee in brute_force("pav", PROFILE, 2)[1]
            )
    assert 1000 < refused < 2000


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"format": "other"}, "lacks"),
        ({"version": 2}, "format version is '2'"),
        ({"version": True}, "format version"),
        ({"extra": 1}, "exactly the keys"),
        ({"rule": "geom1e999999999"}, "unknown"),
        ({"committee": [1, 1]}, "distinct candidates"),
        ({"committee": [1, 5]}, "from 0 to 4"),
        ({"committeesize": 3}, "wrong size"),
        ({"committeesize": 10**30}, "too long"),
        ({"weights": ["1"]}, "one weight"),
        ({"weights": ["1", "NaN"]}, "not a number"),
        ({"weights": ["1", "1/0"]}, "not a number"),
        ({"weights": ["1", "1e999999999"]}, "not a number"),
        ({"weights": ["1", "1/" + "7" * 30_000]}, "digits"),
        ({"weights": ["1/" + "7" * 15_000, "1/1" + "0" * 15_000]}, "common denominator"),
        ({"ballots": [{"approves": [], "weight": "1", "price": 0.5}]}, "not a number"),
        ({"ballots": [{"approves": [], "weight": "1", "price": "0"}] * 2}, "repeats"),
    ],
    ids=lambda value: str(value)[:30],
)
def test_a_malformed_file_is_refused(path, change, cause):
    path.write_text(json.dumps(json.loads(path.read_text()) | change))
    with pytest.raises(ValueError, match=rf"proof\.json is refused.*{cause}"):
        Proof.load(path)


@pytest.mark.parametrize(
    ("text", "cause"),
    [("[" * 100_000, "nested"), ("[]", "lacks"), ('{"a": 1, "a": 2}', "twice")],
    ids=range(3),
)
def test_other_json_is_refused(path, text, cause):
    path.write_text(text)
    with pytest.raises(ValueError, match=cause):
        Proof.load(path)


@pytest.mark.parametrize("limit", ["MAX_BYTES", "MAX_BRACKETS", "MAX_WORK", "MAX_SQUARED_DIGITS"])
def test_an_oversized_proof_is_neither_loaded_nor_saved(path, limit, monkeypatch):
    proof, before = Proof.load(path), path.read_bytes()
    monkeypatch.setattr(proof_file, limit, 5)
    for action in (Proof.load, proof.save):
        with pytest.raises(ValueError, match="too large"):
            action(path)
    assert path.read_bytes() == before
