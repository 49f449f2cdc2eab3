"""Seeded elections for the benchmarks. Voters and candidates come in random order."""

import gc
from collections.abc import Iterable, Iterator

import numpy as np
from abcvoting.preferences import Profile, Voter

DOMAINS = ["PART", "WSC", "VEI", "CEI", "CI", "VI"]
_BLOCK = 10_000


def as_profile(num_cand: int, ballots: Iterable, weights: Iterable | None = None) -> Profile:
    """What `Profile.add_voters` builds, without its checks, which take minutes at these sizes."""
    profile = Profile(num_cand)
    gc.disable()
    for ballot in ballots:
        voter = Voter(())
        voter.approved.update(set(ballot))
        profile._voters.append(voter)
    gc.enable()
    for voter, weight in zip(profile, () if weights is None else weights, strict=False):
        voter.weight = weight
    return profile


def ballots(domain: str, num_voters: int, num_cand: int, seed: int = 0) -> Iterator[list[int]]:
    """Voters and candidates are random points in [0, 1]. Ballots hold 10 to 17% of candidates."""
    rng = np.random.default_rng(seed)
    spot, reach = rng.random(num_cand), rng.uniform(0.02, 0.15, num_cand)
    for done in range(0, num_voters, _BLOCK):
        count = min(_BLOCK, num_voters - done)
        voter, radius = rng.random((count, 1)), rng.uniform(0.02, 0.15, (count, 1))
        if domain == "PART":
            approves = (10 * voter**2).astype(int) == (10 * spot).astype(int)
        elif domain == "WSC":
            left, right = (spot < 0.1) & (voter < 0.45), (spot > 0.9) & (voter > 0.65)
            approves = (abs(spot - 0.5) < 0.025) | left | right
        elif domain == "VEI":
            approves = np.where(spot < 0.5, voter, 1 - voter) < 2 * reach
        elif domain == "CEI":
            # Some prefixes must overlap some suffixes, or the profile would be VEI as well.
            length = 0.02 + 0.6 * rng.random((count, 1)) ** 3
            approves = np.where(voter < 0.5, spot, 1 - spot) < length
        else:
            approves = abs(voter - spot) <= {"CI": radius, "VI": reach}[domain]
        yield from (row.nonzero()[0].tolist() for row in approves)


def election(domain: str, num_voters: int, num_cand: int, seed: int = 0) -> Profile:
    return as_profile(num_cand, ballots(domain, num_voters, num_cand, seed))


def relabelled(num_cand: int, spans: Iterable[Iterable[int]]) -> list[list[int]]:
    """The ballots in random order, with the candidates renamed at random."""
    rng = np.random.default_rng(0)
    label = rng.permutation(num_cand).tolist()
    renamed = [[label[candidate] for candidate in span] for span in spans]
    return [renamed[place] for place in rng.permutation(len(renamed))]


def staking(seed: int, num_voters: int = 20_000, num_cand: int = 1_000) -> Profile:
    """A simulated staking election at Polkadot's size, with stakes of up to 10^17."""
    rng = np.random.default_rng(seed)
    appeal = rng.pareto(1.2, num_cand) + 0.3
    lengths = np.where(rng.random(num_voters) < 0.45, 16, rng.integers(1, 17, num_voters))
    ballots = [rng.choice(num_cand, n, False, appeal / appeal.sum()).tolist() for n in lengths]
    stakes = (1e12 * (1 + rng.pareto(0.8, num_voters))).clip(0, 1e17).astype(np.int64)
    return as_profile(num_cand, ballots, (stakes - rng.integers(1000, size=num_voters)).tolist())
