"""Samplers for the single-crossing domains."""

from collections.abc import Iterator

import numpy as np
from prefsampling.ordinal import single_crossing

from abcstruct.sampling._draws import (
    DEFAULT_SHARE,
    Ballots,
    Seed,
    checked_share,
    checked_sizes,
    lengths,
    shuffled,
)

# prefsampling keeps every ranking on its way, which takes time and memory cubic in this number.
_MAX_CANDIDATES_TO_SWAP = 300


def seemingly_single_crossing(
    num_voters: int,
    num_candidates: int,
    rel_num_approvals: float = DEFAULT_SHARE,
    seed: Seed = None,
) -> Ballots:
    """SSC: each voter approves the top of a ranking from prefsampling's `single_crossing`.

    Beyond 300 candidates, the rankings come from utilities that are linear in the voter's place.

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
    >>> ballots = abcstruct.sampling.seemingly_single_crossing(50, 8, seed=1)
    >>> "SSC" in abcstruct.detect(abcstruct.BallotMatrix.from_ballots(8, ballots))
    True
    """
    num_voters, num_candidates = checked_sizes(num_voters, num_candidates)
    rng = np.random.default_rng(seed)
    sizes = lengths(rng, num_voters, num_candidates, checked_share(rel_num_approvals)).tolist()
    if num_candidates <= _MAX_CANDIDATES_TO_SWAP:
        rankings = single_crossing(num_voters, num_candidates, seed=rng)
    else:
        rankings = _linear_rankings(rng, num_voters, num_candidates)
    tops = (ranking[:size] for ranking, size in zip(rankings, sizes, strict=True))
    return shuffled(rng, num_candidates, tops)


def _linear_rankings(
    rng: np.random.Generator, num_voters: int, num_candidates: int
) -> Iterator[list[int]]:
    """Two straight lines cross once. Integers keep rounding from adding a crossing."""
    scale = 1 << 20
    left, right = rng.integers(scale, size=(2, num_candidates))
    for place in rng.integers(scale, size=num_voters):
        utilities = left * (scale - place) + right * place
        yield (utilities * num_candidates + np.arange(num_candidates)).argsort().tolist()


def weakly_single_crossing(
    num_voters: int,
    num_candidates: int,
    rel_num_approvals: float = DEFAULT_SHARE,
    seed: Seed = None,
) -> Ballots:
    """WSC: each voter casts one of two random ballots, or the one between them.

    That is their union or their intersection, by a coin toss for the profile.

    Parameters
    ----------
    num_voters, num_candidates
        The size of the profile.
    rel_num_approvals
        The chance that a candidate is on each of the two ballots, from 0 to 1.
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
    >>> ballots = abcstruct.sampling.weakly_single_crossing(50, 8, seed=1)
    >>> "WSC" in abcstruct.detect(abcstruct.BallotMatrix.from_ballots(8, ballots))
    True
    """
    num_voters, num_candidates = checked_sizes(num_voters, num_candidates)
    share = checked_share(rel_num_approvals)
    rng = np.random.default_rng(seed)
    first, last = rng.random((2, num_candidates)) < share
    middle = first | last if rng.integers(2) else first & last
    three = [np.flatnonzero(flags).tolist() for flags in (first, middle, last)]
    picks = rng.integers(3, size=num_voters).tolist()
    # The empty and the full ballot are the same weak order, so a profile may mix them.
    trivial = [[], list(range(num_candidates))]
    fulls = (rng.random(num_voters) < share).tolist()
    ballots = (
        three[pick] if 0 < len(three[pick]) < num_candidates else trivial[full]
        for pick, full in zip(picks, fulls, strict=True)
    )
    return shuffled(rng, num_candidates, ballots)
