import math
import random
from itertools import combinations_with_replacement, permutations
from statistics import mean

import numpy as np
import pytest
from abcvoting.generate import prefsampling_wrapper
from abcvoting.preferences import Profile

from abcstruct import BallotMatrix, detect, sampling

from domain_oracles import ALONG_CANDIDATES, ALONG_VOTERS, DOMAINS, in_domain

SAMPLERS = {
    "2PART": sampling.two_partition,
    "PART": sampling.partition,
    "VEI": sampling.voter_extremal_interval,
    "VI": sampling.voter_interval,
    "CEI": sampling.candidate_extremal_interval,
    "CI": sampling.candidate_interval,
    "DUE": sampling.dichotomous_uniformly_euclidean,
    "WSC": sampling.weakly_single_crossing,
    "SSC": sampling.seemingly_single_crossing,
}
every_sampler = pytest.mark.parametrize("name", SAMPLERS)
steerable = pytest.mark.parametrize("name", [name for name in SAMPLERS if "PART" not in name])


def structure_of(num_cand, ballots):
    return detect(BallotMatrix.from_ballots(num_cand, ballots))


@every_sampler
def test_small_samples_lie_in_their_domain(name):
    rng = random.Random(1)
    for seed in range(60):
        num_voters, num_cand = rng.randint(1 + (name == "2PART"), 6), rng.randint(1, 5)
        ballots = SAMPLERS[name](num_voters, num_cand, seed=seed)
        assert type(ballots) is list
        assert [type(ballot) for ballot in ballots] == [set] * num_voters
        assert len(set(map(id, ballots))) == num_voters
        assert all(type(c) is int and 0 <= c < num_cand for ballot in ballots for c in ballot)
        assert in_domain(name, num_cand, ballots)


@pytest.mark.parametrize("name", DOMAINS)
def test_sample_returns_a_profile_in_the_domain(name):
    profile = sampling.sample(name, 200, 25, seed=2)
    assert (type(profile), len(profile), profile.num_cand) == (Profile, 200, 25)
    assert detect(profile)[name].verify(profile)


def test_sample_passes_its_parameters_on():
    profile = sampling.sample("PART", 20, 9, seed=3, parties=4)
    assert [voter.approved for voter in profile] == sampling.partition(20, 9, parties=4, seed=3)


def test_many_candidates_avoid_the_cubic_model(monkeypatch):
    monkeypatch.delattr("abcstruct.sampling._crossing.single_crossing")
    profile = sampling.sample("SSC", 30, 1000, seed=4)
    structure = detect(profile)
    assert structure["SSC"].verify(profile)
    assert "CI" not in structure
    assert "VI" not in structure


@every_sampler
def test_the_seed_decides_the_sample(name):
    samples = [SAMPLERS[name](6, 4, seed=seed) for seed in range(100)]
    assert samples == [SAMPLERS[name](6, 4, seed=seed) for seed in range(100)]
    assert len({tuple(map(frozenset, ballots)) for ballots in samples}) > 70


@pytest.mark.parametrize("num_voters", [4, 6])
def test_voters_do_not_sit_on_the_candidates(num_voters):
    """If they did, a tiny radius would leave each candidate a supporter."""
    samples = [SAMPLERS["DUE"](num_voters, 4, 0.001, seed=seed) for seed in range(100)]
    assert sum(map(any, samples)) < 10


@every_sampler
def test_abcvoting_can_wrap_it(name):
    profile = prefsampling_wrapper(SAMPLERS[name], {"num_voters": 12, "num_candidates": 7})
    assert (len(profile), name in detect(profile)) == (12, True)


@every_sampler
def test_every_tiny_profile_of_the_domain_is_drawn(name):
    def shape(ballots):
        return min(
            tuple(sorted(tuple(sorted(label[c] for c in ballot)) for ballot in ballots))
            for label in permutations(range(3))
        )

    subsets = [{c for c in range(3) if mask >> c & 1} for mask in range(8)]
    profiles = combinations_with_replacement(subsets, 3)
    missing = {shape(ballots) for ballots in profiles if in_domain(name, 3, ballots)}
    assert len(missing) > 3
    rng = np.random.default_rng(5)
    halves = {} if "PART" in name else {"rel_num_approvals": 0.5}
    for _ in range(5000):
        missing.discard(shape(SAMPLERS[name](3, 3, seed=rng, **halves)))
        if not missing:
            break
    assert missing == set()


@pytest.mark.parametrize(
    ("name", "others"),
    [
        ("CI", ["VI"]),
        ("VI", ["CI"]),
        ("SSC", ["CI", "VI"]),
        ("DUE", ["CEI", "VEI", "WSC", "PART"]),
        ("CEI", ["VEI", "WSC"]),
        ("VEI", ["CEI", "WSC"]),
        ("WSC", ["2PART"]),
        ("PART", ["2PART"]),
    ],
)
def test_most_samples_are_in_no_narrower_domain(name, others):
    structures = [structure_of(12, SAMPLERS[name](30, 12, seed=seed)) for seed in range(60)]
    outside = [one for one in structures if not any(other in one for other in others)]
    assert len(outside) > len(structures) / 2


@every_sampler
def test_the_order_is_hidden(name):
    samples = [SAMPLERS[name](30, 12, seed=seed) for seed in range(30)]
    assert sum(ALONG_VOTERS["SSC"](12, ballots) for ballots in samples) < 12
    assert sum(ALONG_CANDIDATES["CI"](range(12), ballots) for ballots in samples) < 12


@steerable
@pytest.mark.parametrize("share", [0, 0.1, 0.7, 1])
def test_ballot_length_can_be_steered(name, share):
    ballots = [b for seed in range(40) for b in SAMPLERS[name](20, 20, share, seed=seed)]
    assert mean(map(len, ballots)) / 20 == pytest.approx(share, abs=0.05 if 0 < share < 1 else 0)


def test_parties_can_be_steered():
    assert len(set(map(frozenset, sampling.partition(7, 30, parties=7, seed=6)))) == 7
    assert set(map(len, sampling.two_partition(9, 10, rel_party_size=0.25, seed=6))) == {2, 8}
    herd = sampling.partition(100, 10, parties=10, alpha=1e9, seed=6)
    assert max(map(herd.count, herd)) == 91


@every_sampler
@pytest.mark.parametrize(
    ("sizes", "error", "message"),
    [
        ((0, 3), ValueError, "number of voters"),
        ((3, -1), ValueError, "number of candidates"),
        ((2.5, 3), TypeError, "number of voters"),
        ((3, None), TypeError, "number of candidates"),
    ],
)
def test_bad_sizes(name, sizes, error, message):
    with pytest.raises(error, match=message):
        SAMPLERS[name](*sizes)


@steerable
@pytest.mark.parametrize("share", [-0.1, 1.1, math.nan, "half"])
def test_a_bad_share(name, share):
    with pytest.raises(TypeError if share == "half" else ValueError, match="rel_num_approvals"):
        SAMPLERS[name](3, 3, share)


@pytest.mark.parametrize(
    ("name", "num_voters", "parameters", "message"),
    [
        ("2PART", 1, {}, "2 voters or more"),
        ("2PART", 3, {"rel_party_size": 2}, "rel_party_size"),
        ("PART", 3, {"parties": 4}, "parties needs to be 3 or less"),
        ("PART", 1, {"alpha": -1}, "alpha"),
        ("xx", 3, {}, "Unknown domain 'xx'. The choices are: 2PART, PART"),
    ],
)
def test_impossible_requests(name, num_voters, parameters, message):
    with pytest.raises(ValueError, match=message):
        sampling.sample(name, num_voters, 5, **parameters)
