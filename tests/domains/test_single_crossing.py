import random

import pytest

from abcstruct import BallotMatrix, detect, sampling
from abcstruct._base.bits import mask_of
from abcstruct._domains import betweenness, single_crossing

from domain_oracles import ALONG_VOTERS, in_domain, witness_holds
from profiles import random_ballots


def near_misses(seed, count):
    """SSC profiles with a few cells flipped, and brute force's answer."""
    rng = random.Random(seed)
    for _ in range(count):
        num_cand = rng.randint(4, 7)
        ballots = sampling.seemingly_single_crossing(6, num_cand, 0.5, seed=rng.getrandbits(32))
        for ballot in rng.sample(ballots, 5):
            ballot ^= {rng.randrange(num_cand)}
        yield num_cand, ballots, in_domain("SSC", num_cand, ballots)


@pytest.fixture
def cubic_runs(monkeypatch):
    """The number of sets in each call of the cubic method."""
    sizes = []

    def counted(sets):
        sizes.append(len(sets))
        return betweenness.order_without_alternation(sets)

    monkeypatch.setattr(single_crossing, "order_without_alternation", counted)
    return sizes


def test_near_misses_match_brute_force_either_way_round(cubic_runs):
    answers = set()
    for num_cand, ballots, expected in near_misses(1, 100):
        supporters = [{v for v, b in enumerate(ballots) if c in b} for c in range(num_cand)]
        for width, rows in [(num_cand, ballots), (len(ballots), supporters)]:
            witness = detect(BallotMatrix.from_ballots(width, rows)).get("PSC")
            assert (witness is not None) == expected, rows
            assert not expected or witness_holds("PSC", witness, width, rows)
        answers.add(expected)
    assert answers == {True, False}
    assert len(cubic_runs) > 100


def test_a_cycle_falls_back_to_the_exact_search(monkeypatch):
    monkeypatch.setattr(betweenness, "_orient", lambda groups: [{1}, {0}])
    answers = set()
    for num_cand, ballots, expected in near_misses(2, 60):
        order = betweenness.order_without_alternation([mask_of(ballot) for ballot in ballots])
        assert (order is not None) == expected, ballots
        if expected:
            assert sorted(order) == list(range(len(ballots)))
            assert ALONG_VOTERS["SSC"](num_cand, [ballots[place] for place in order])
        answers.add(expected)
    assert answers == {True, False}


@pytest.mark.parametrize("words", ["ac abc b - a", "ab c cd b a e"])
def test_profiles_on_which_other_orientations_make_cycles(words, monkeypatch):
    monkeypatch.delattr(betweenness, "_search")
    ballots = [{"abcde".index(c) for c in word.strip("-")} for word in words.split()]
    order = betweenness.order_without_alternation([mask_of(ballot) for ballot in ballots])
    assert ALONG_VOTERS["SSC"](5, [ballots[place] for place in order])


@pytest.mark.parametrize("domain", ["CI", "VI"])
def test_large_interval_profiles_avoid_the_cubic_method(domain, cubic_runs):
    matrix = BallotMatrix.from_ballots(60, random_ballots(random.Random(3), domain, 2000, 60))
    assert detect(matrix)["SSC"].verify(matrix)
    assert cubic_runs == []


def test_a_large_unstructured_profile_is_refused_from_a_few_candidates(cubic_runs):
    rng = random.Random(4)
    ballots = [rng.sample(range(150), 3) for _ in range(5000)]
    assert "SSC" not in detect(BallotMatrix.from_ballots(150, ballots))
    assert 0 < max(cubic_runs) <= 32


@pytest.mark.parametrize(("num_voters", "num_cand"), [(5000, 40), (40, 400)])
def test_a_large_profile_is_solved_once_and_on_its_shorter_side(num_voters, num_cand, cubic_runs):
    ballots = sampling.seemingly_single_crossing(num_voters, num_cand, seed=5)
    matrix = BallotMatrix.from_ballots(num_cand, ballots)
    structure = detect(matrix)
    assert "SSC" in structure
    assert structure["SSC"].verify(matrix)
    assert structure["PSC"].verify(matrix)
    assert 32 < max(cubic_runs) <= 40
    assert cubic_runs.count(max(cubic_runs)) == 1
