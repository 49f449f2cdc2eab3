"""Samplers for party lists, on prefsampling's urn model."""

import math

import numpy as np
from prefsampling.approval import urn_partylist
from prefsampling.inputvalidators import validate_int

from abcstruct.sampling._draws import Ballots, Seed, checked_share, checked_sizes, shuffled

_CHANCE_OF_EMPTY_PARTY = 0.1


def partition(
    num_voters: int,
    num_candidates: int,
    parties: int | None = None,
    alpha: float = 0,
    seed: Seed = None,
) -> Ballots:
    """PART: the candidates are dealt at random into `parties` lists, each of which gets a voter.

    The other voters choose by prefsampling's `urn_partylist` with `alpha`. Without `parties`,
    their number is uniform, and one profile in ten has the empty ballot too, if voters suffice.
    """
    num_voters, num_candidates = checked_sizes(num_voters, num_candidates)
    most = min(num_voters, num_candidates)
    rng = np.random.default_rng(seed)
    lists: Ballots = []
    if parties is None:
        parties = int(rng.integers(most)) + 1
        if parties < num_voters and rng.random() < _CHANCE_OF_EMPTY_PARTY:
            lists.append(set())
    validate_int(parties, "number of parties", lower_bound=1, upper_bound=most)
    filled = [{leader} for leader in range(int(parties))]
    for candidate in range(len(filled), num_candidates):
        filled[rng.integers(len(filled))].add(candidate)
    return _vote(rng, num_voters, num_candidates, lists + filled, alpha)


def two_partition(
    num_voters: int,
    num_candidates: int,
    rel_party_size: float | None = None,
    alpha: float = 0,
    seed: Seed = None,
) -> Ballots:
    """2PART: as `partition`, for one list and its complement, either of which may be empty.

    The list has `rel_party_size * num_candidates` members, rounded down, or a uniform number.
    """
    num_voters, num_candidates = checked_sizes(num_voters, num_candidates)
    if num_voters < 2:
        raise ValueError("A 2PART profile has two distinct ballots, so it needs 2 voters or more.")
    rng = np.random.default_rng(seed)
    if rel_party_size is None:
        size = int(rng.integers(num_candidates + 1))
    else:
        size = int(checked_share(rel_party_size, "rel_party_size") * num_candidates)
    lists = [set(range(size)), set(range(size, num_candidates))]
    return _vote(rng, num_voters, num_candidates, lists, alpha)


def _vote(
    rng: np.random.Generator, num_voters: int, num_candidates: int, lists: Ballots, alpha: float
) -> Ballots:
    if not 0 <= alpha < math.inf:
        raise ValueError(f"alpha needs to be finite and 0 or more, not {alpha}.")
    ballots = list(lists)
    if others := num_voters - len(lists):
        ballots += urn_partylist(others, num_candidates, alpha, party_votes=lists, seed=rng)
    return shuffled(rng, num_candidates, ballots)
