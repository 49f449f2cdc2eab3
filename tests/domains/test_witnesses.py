import dataclasses
import math
import pickle
import random
from collections import Counter
from fractions import Fraction
from itertools import permutations

import pytest

from abcstruct import BallotMatrix, detect

from domain_oracles import DOMAINS, SAME_AS, in_domain, witness_holds
from profiles import make_profile, random_ballots
from shared_data import records

DRAWN = ["PART", "WSC", "VEI", "VI", "CEI", "CI", None]


def small_profiles(rng, count):
    for _ in range(count):
        num_cand = rng.randint(1, 5)
        yield num_cand, random_ballots(rng, rng.choice(DRAWN), rng.randint(1, 6), num_cand)


def assert_witnesses_hold(num_cand, ballots):
    profile = make_profile(num_cand, ballots)
    matrix = BallotMatrix.from_profile(profile)
    structure = detect(profile)
    for name in filter(structure.__contains__, DOMAINS):
        witness = structure[name]
        assert witness_holds(name, witness, num_cand, ballots), (name, ballots)
        assert witness.verify(profile) is True
        assert witness.verify(matrix) is True
    return structure


def test_witnesses_of_the_reference_profiles():
    for record in records("domains.jsonl"):
        assert_witnesses_hold(record["m"], record["ballots"])


def test_answers_and_witnesses_match_brute_force():
    seen = set()
    for num_cand, ballots in small_profiles(random.Random(1), 400):
        structure = assert_witnesses_hold(num_cand, ballots)
        for name in DOMAINS:
            assert (name in structure) == in_domain(name, num_cand, ballots), (name, ballots)
            seen.add((name, name in structure))
    assert len(seen) == 2 * len(DOMAINS)


@pytest.mark.parametrize("domain", DRAWN[:-1])
def test_hidden_structure_beyond_brute_force(domain):
    rng = random.Random(2)
    for _ in range(8):
        num_cand = rng.randint(8, 14)
        ballots = random_ballots(rng, domain, rng.randint(8, 30), num_cand)
        assert domain in assert_witnesses_hold(num_cand, ballots)


def test_a_profile_without_voters():
    assert set(DOMAINS) - set(assert_witnesses_hold(3, [])) == {"2PART", "PART"}


def test_the_order_of_the_ballots_does_not_matter_for_an_axis():
    for ballots in permutations([{0, 4}, {2, 4, 6}, {1, 6}, {1, 5}, set(range(7))]):
        assert witness_holds("CI", detect(make_profile(8, ballots))["CI"], 8, ballots)
    for ballots in permutations([{0, 1}, {0, 2}, {0, 3}]):
        assert "CI" not in detect(make_profile(4, ballots))


def tampered(rng, value):
    if isinstance(value, int):
        return value + rng.choice([-3, -2, -1, 1, 2, 3])
    if isinstance(value, frozenset):
        return value ^ {rng.randrange(5)}
    items = list(value)
    if not items:
        return value
    place, other = rng.randrange(len(items)), rng.randrange(len(items))
    change = rng.random()
    if change < 0.5:
        items[place], items[other] = items[other], items[place]
    elif change < 0.9:
        items[place] = tampered(rng, items[place])
    else:
        items[place : place + 1] = [items[place]] * rng.choice([0, 2])
    return tuple(items)


def test_verify_follows_the_definition_on_tampered_witnesses_and_profiles():
    rng = random.Random(3)
    verdicts = Counter()
    for num_cand, ballots in small_profiles(rng, 500):
        profile = make_profile(num_cand, ballots)
        changed = list(tampered(rng, tuple(map(frozenset, ballots))))
        other = make_profile(5, changed)
        structure = detect(profile)
        for name in filter(structure.__contains__, DOMAINS):
            witness = structure[name]
            assert witness.verify(other) is witness_holds(name, witness, 5, changed)
            for field in dataclasses.fields(witness):
                value = tampered(rng, getattr(witness, field.name))
                forged = dataclasses.replace(witness, **{field.name: value})
                verdict = witness_holds(name, forged, num_cand, ballots)
                assert forged.verify(profile) is verdict, (forged, ballots)
                verdicts[name, verdict] += 1
    assert min(verdicts[name, verdict] for name in DOMAINS for verdict in (True, False)) > 5


@pytest.mark.parametrize(
    ("narrow", "wide", "ballots"),
    [
        ("2PART", "PART", [{0}, {1}, {2}]),
        ("CEI", "CI", [{0}, {1}, {2}]),
        ("VEI", "VI", [{0}, {1}, {2}]),
        ("WSC", "SSC", [{0}, {1}, {2}]),
        ("VI", "SSC", [{0, 1}, {0, 2}, {1, 2}]),
    ],
)
def test_a_witness_checks_its_own_domain_and_not_a_wider_one(narrow, wide, ballots):
    profile = make_profile(3, ballots)
    borrowed = vars(detect(profile)[wide])
    witness = detect(make_profile(2, [{0}, {1}]))[narrow]
    assert not dataclasses.replace(witness, **borrowed).verify(profile)


def test_pe_refuses_a_tie_in_distance():
    profile = make_profile(2, [{0, 1}])
    witness = detect(profile)["PE"]
    midway = Fraction(sum(witness.candidate_positions), 2)
    assert not dataclasses.replace(witness, voter_positions=(midway,)).verify(profile)


def test_positions_may_be_any_finite_numbers_and_are_not_rounded():
    profile = make_profile(1, [set()])

    def verdict(voter, candidate, radius):
        witness = detect(profile)["DUE"]
        return type(witness)((voter,), (candidate,), radius).verify(profile)

    assert verdict(0.5, Fraction(1, 3), 0.125)
    assert verdict(1e17, -1.0, 1e17)
    assert not verdict(math.nan, 0, 1)
    assert not verdict(0, 0, -1)


def test_witnesses_can_be_pickled_and_hold_plain_integers():
    structure = detect(make_profile(3, [{0}, {1, 2}]))
    for name in DOMAINS:
        assert pickle.loads(pickle.dumps(structure[name])) == structure[name]
        assert "np." not in repr(structure[name])


@pytest.mark.parametrize("name", sorted(set(SAME_AS) - {"DE"}))
def test_equal_ballots_share_one_ranking(name):
    rankings = detect(make_profile(3, [{0}, {1}] * 50))[name].rankings
    assert (len(rankings), len(set(map(id, rankings)))) == (100, 2)


def test_verify_refuses_what_is_not_a_profile():
    with pytest.raises(TypeError, match="Profile or a BallotMatrix, not list"):
        detect(make_profile(1, [{0}]))["CI"].verify([{0}])
