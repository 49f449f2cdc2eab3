"""Samplers for the domains in which voters or candidates stand on a line."""

import math
from collections import defaultdict
from collections.abc import Iterator
from statistics import NormalDist

import numpy as np

from abcstruct.sampling._draws import (
    DEFAULT_SHARE,
    Ballots,
    Seed,
    checked_share,
    checked_sizes,
    lengths,
    shuffled,
)


def candidate_interval(
    num_voters: int,
    num_candidates: int,
    rel_num_approvals: float = DEFAULT_SHARE,
    seed: Seed = None,
) -> Ballots:
    """CI: each voter approves an interval of a hidden axis, of random length and place.

    Parameters
    ----------
    num_voters, num_candidates
        The size of the profile.
    rel_num_approvals
        The expected share of the candidates on a ballot, from 0 to 1.
    seed
        An integer or a NumPy `Generator`. Equal integers give equal samples.

    Returns
    -------
    list of set of int
        The approved candidates of each voter.

    Raises
    ------
    ValueError
        For a size below 1, or a share that is not from 0 to 1.
    TypeError
        If a size is no integer.

    Examples
    --------
    >>> ballots = abcstruct.sampling.candidate_interval(50, 8, seed=1)
    >>> "CI" in abcstruct.detect(abcstruct.BallotMatrix.from_ballots(8, ballots))
    True
    """
    return _sample(num_voters, num_candidates, rel_num_approvals, seed)


def candidate_extremal_interval(
    num_voters: int,
    num_candidates: int,
    rel_num_approvals: float = DEFAULT_SHARE,
    seed: Seed = None,
) -> Ballots:
    """CEI: as `candidate_interval`, with each ballot at either end of the axis.

    Parameters
    ----------
    num_voters, num_candidates
        The size of the profile.
    rel_num_approvals
        The expected share of the candidates on a ballot, from 0 to 1.
    seed
        An integer or a NumPy `Generator`. Equal integers give equal samples.

    Returns
    -------
    list of set of int
        The approved candidates of each voter.

    Raises
    ------
    ValueError
        For a size below 1, or a share that is not from 0 to 1.
    TypeError
        If a size is no integer.

    Examples
    --------
    >>> ballots = abcstruct.sampling.candidate_extremal_interval(50, 8, seed=1)
    >>> "CEI" in abcstruct.detect(abcstruct.BallotMatrix.from_ballots(8, ballots))
    True
    """
    return _sample(num_voters, num_candidates, rel_num_approvals, seed, extremal=True)


def voter_interval(
    num_voters: int,
    num_candidates: int,
    rel_num_approvals: float = DEFAULT_SHARE,
    seed: Seed = None,
) -> Ballots:
    """VI: each candidate is approved by an interval of a hidden line of voters.

    Parameters
    ----------
    num_voters, num_candidates
        The size of the profile.
    rel_num_approvals
        The expected share of the candidates on a ballot, from 0 to 1.
    seed
        An integer or a NumPy `Generator`. Equal integers give equal samples.

    Returns
    -------
    list of set of int
        The approved candidates of each voter.

    Raises
    ------
    ValueError
        For a size below 1, or a share that is not from 0 to 1.
    TypeError
        If a size is no integer.

    Examples
    --------
    >>> ballots = abcstruct.sampling.voter_interval(50, 8, seed=1)
    >>> "VI" in abcstruct.detect(abcstruct.BallotMatrix.from_ballots(8, ballots))
    True
    """
    return _sample(num_voters, num_candidates, rel_num_approvals, seed, of_voters=True)


def voter_extremal_interval(
    num_voters: int,
    num_candidates: int,
    rel_num_approvals: float = DEFAULT_SHARE,
    seed: Seed = None,
) -> Ballots:
    """VEI: as `voter_interval`, with each candidate's supporters at either end of the line.

    Parameters
    ----------
    num_voters, num_candidates
        The size of the profile.
    rel_num_approvals
        The expected share of the candidates on a ballot, from 0 to 1.
    seed
        An integer or a NumPy `Generator`. Equal integers give equal samples.

    Returns
    -------
    list of set of int
        The approved candidates of each voter.

    Raises
    ------
    ValueError
        For a size below 1, or a share that is not from 0 to 1.
    TypeError
        If a size is no integer.

    Examples
    --------
    >>> ballots = abcstruct.sampling.voter_extremal_interval(50, 8, seed=1)
    >>> "VEI" in abcstruct.detect(abcstruct.BallotMatrix.from_ballots(8, ballots))
    True
    """
    return _sample(
        num_voters, num_candidates, rel_num_approvals, seed, of_voters=True, extremal=True
    )


def dichotomous_uniformly_euclidean(
    num_voters: int,
    num_candidates: int,
    rel_num_approvals: float = DEFAULT_SHARE,
    seed: Seed = None,
) -> Ballots:
    """DUE: voters and candidates are independent standard normal points, with one radius.

    Parameters
    ----------
    num_voters, num_candidates
        The size of the profile.
    rel_num_approvals
        The expected share of the candidates on a ballot, from 0 to 1.
    seed
        An integer or a NumPy `Generator`. Equal integers give equal samples.

    Returns
    -------
    list of set of int
        The approved candidates of each voter.

    Raises
    ------
    ValueError
        For a size below 1, or a share that is not from 0 to 1.
    TypeError
        If a size is no integer.

    Examples
    --------
    >>> ballots = abcstruct.sampling.dichotomous_uniformly_euclidean(50, 8, seed=1)
    >>> "DUE" in abcstruct.detect(abcstruct.BallotMatrix.from_ballots(8, ballots))
    True
    """
    # This is prefsampling's `euclidean_vcr` on a line, which calls NumPy once for each pair of
    # voter and candidate, and, when seeded, puts the candidates on the voters' points.
    num_voters, num_candidates = checked_sizes(num_voters, num_candidates)
    tail = (1 - checked_share(rel_num_approvals)) / 2
    radius = -NormalDist(sigma=math.sqrt(2)).inv_cdf(tail) if tail else math.inf
    rng = np.random.default_rng(seed)
    voters, axis = rng.normal(size=num_voters), np.sort(rng.normal(size=num_candidates))
    starts, stops = axis.searchsorted([voters - radius, voters + radius]).tolist()
    return shuffled(rng, num_candidates, map(range, starts, stops))


def _sample(
    num_voters: int,
    num_candidates: int,
    share: float,
    seed: Seed,
    *,
    of_voters: bool = False,
    extremal: bool = False,
) -> Ballots:
    num_voters, num_candidates = checked_sizes(num_voters, num_candidates)
    rng = np.random.default_rng(seed)
    count, line = (num_candidates, num_voters) if of_voters else (num_voters, num_candidates)
    sizes = lengths(rng, count, line, checked_share(share))
    room = line - sizes
    starts = room * rng.integers(2, size=count) if extremal else rng.integers(room + 1)
    intervals = list(map(range, starts.tolist(), (starts + sizes).tolist()))
    ballots = _sweep(intervals, num_voters) if of_voters else intervals
    return shuffled(rng, num_candidates, ballots)


def _sweep(supporters: list[range], num_voters: int) -> Iterator[frozenset[int]]:
    """The ballots along the line of voters."""
    changes: defaultdict[int, set[int]] = defaultdict(set)
    for candidate, voters in enumerate(supporters):
        changes[voters.start] ^= {candidate}
        changes[voters.stop] ^= {candidate}
    ballot: frozenset[int] = frozenset()
    for voter in range(num_voters):
        if voter in changes:
            ballot ^= changes[voter]
        yield ballot
