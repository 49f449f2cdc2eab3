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
    The expected length of a ballot is `rel_num_approvals * num_candidates`.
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

    That is their union or their intersection, by a coin toss for the profile. The two ballots
    hold each candidate with probability `rel_num_approvals`.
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
