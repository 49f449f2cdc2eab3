"""The examples and the containment figure of Elkind and Lackner, and where they are wrong."""

from itertools import combinations, product

import pytest

from abcstruct import BallotMatrix, detect
from abcstruct._domains.containments import settled_by

from domain_oracles import DOMAINS, in_domain, with_synonyms

EXAMPLES = [
    # ballots, candidates, domains that hold, domains that do not
    ("ab - bc", "abc", "WSC", "VEI"),
    ("ab bc", "abcd", "WSC", "CEI"),
    ("ab b bc", "abc", "WSC DUE", "CEI"),
    ("abc bcd b c", "abcd", "CI VI", "DUE"),
    ("ab ac bc", "abc", "PSC SSC", "PE PSP"),
    ("abc a b c", "abc", "CI", "VI"),
    ("ab ac ad", "abcd", "VI", "CI"),
    ("ab ad cd", "abcd", "VEI", "CEI"),
    ("ab a c bc", "abc", "CEI", "VEI"),
    ("a b c", "abc", "PART CI", "VEI CEI WSC"),
    ("a ab bc", "abc", "SSC", ""),
    ("- a b", "ab", "VI WSC CEI VEI", "2PART"),
    # Against the paper's propositions on WSC.
    ("a b abc", "abc", "WSC DUE", "VEI"),
    ("a b", "abc", "WSC CEI VEI", "2PART PART"),
    ("a ab", "abc", "WSC CEI VEI", "2PART"),
    ("a abc abd", "abcd", "CI VI", "DUE"),
    # The readings of the definitions.
    ("- ab", "ab", "2PART PART", ""),
    ("ab", "ab", "PART WSC CEI VEI", "2PART"),
    ("- a ab", "abc", "", "WSC"),
]


def alone(name, matrix):
    """The detector's own answer, which no other answer has settled."""
    return name in detect(matrix)


@pytest.mark.parametrize(("words", "letters", "inside", "outside"), EXAMPLES)
def test_examples(words, letters, inside, outside):
    ballots = [{letters.index(c) for c in word.strip("-")} for word in words.split()]
    matrix = BallotMatrix.from_ballots(len(letters), ballots)
    for name in inside.split() + outside.split():
        assert alone(name, matrix) == (name in inside.split())
        assert in_domain(name, len(letters), ballots) == (name in inside.split())


@pytest.fixture(scope="module")
def memberships():
    """Each set of ballots on 3 candidates and each of 3 ballots on 4, with its domains."""
    found = []
    for num_cand, counts in [(3, range(1, 9)), (4, [3])]:
        subsets = [{c for c in range(num_cand) if mask >> c & 1} for mask in range(1 << num_cand)]
        for ballots in (chosen for count in counts for chosen in combinations(subsets, count)):
            matrix = BallotMatrix.from_ballots(num_cand, ballots)
            found.append((num_cand, ballots, {name for name in DOMAINS if alone(name, matrix)}))
    return found


def test_the_containments_used_are_exactly_those_that_hold(memberships):
    """So each arrow holds, is strict, and none is missing."""
    for inner, outer in product(DOMAINS, repeat=2):
        holds = all(outer in names for *_, names in memberships if inner in names)
        assert (outer in settled_by(inner, True)) == holds, (inner, outer)
        assert (inner in settled_by(outer, False)) == holds, (inner, outer)
    assert set(settled_by("PART", True)) == with_synonyms({"PART", "DUE", "VI", "CI", "SSC"})


def test_the_dashed_arrows_as_corrected(memberships):
    weakly_crossing = [entry for entry in memberships if "WSC" in entry[2]]
    assert len(weakly_crossing) > 100
    for num_cand, ballots, names in weakly_crossing:
        no_trivial_ballot = all(0 < len(ballot) < num_cand for ballot in ballots)
        divisive = len(set.union(*ballots)) == num_cand and not set.intersection(*ballots)
        assert "VEI" in names or not no_trivial_ballot
        assert "CEI" in names or (no_trivial_ballot and not divisive)
        assert "2PART" in names or not (no_trivial_ballot and divisive)
