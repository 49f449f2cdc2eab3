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
    """PART: the candidates are dealt at random into lists, each of which gets a voter.

    The other voters choose by prefsampling's `urn_partylist`.

    Parameters
    ----------
    num_voters, num_candidates
        The size of the profile.
    parties
        The number of lists. By default it is uniform, and one profile in ten has the empty ballot
        too, if voters suffice.
    alpha
        The urn's contagion: at 0 voters choose independently, and larger values give a few lists
        most of the votes.
    seed
        An integer or a NumPy `Generator`. Equal integers give equal samples.

    Returns
    -------
    list of set of int
        The approved candidates of each voter.

    Raises
    ------
    ValueError
        For a size below 1, more lists than voters or candidates, or a negative `alpha`.
    TypeError
        If a size is no integer.

    Examples
    --------
    >>> ballots = abcstruct.sampling.partition(50, 8, seed=1)
    >>> "PART" in abcstruct.detect(abcstruct.BallotMatrix.from_ballots(8, ballots))
    True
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

    Parameters
    ----------
    num_voters, num_candidates
        The size of the profile.
    rel_party_size
        The share of the candidates on the list, rounded down; by default uniform.
    alpha
        The urn's contagion: at 0 voters choose independently, and larger values give a few lists
        most of the votes.
    seed
        An integer or a NumPy `Generator`. Equal integers give equal samples.

    Returns
    -------
    list of set of int
        The approved candidates of each voter.

    Raises
    ------
    ValueError
        For fewer than 2 voters, a share that is not from 0 to 1, or a negative `alpha`.
    TypeError
        If a size is no integer.

    Examples
    --------
    >>> ballots = abcstruct.sampling.two_partition(50, 8, seed=1)
    >>> "2PART" in abcstruct.detect(abcstruct.BallotMatrix.from_ballots(8, ballots))
    True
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
