"""A `Profile` from any domain, by the domain's name."""

from collections.abc import Callable
from typing import Any

import numpy as np

from abcstruct._base.errors import unknown
from abcstruct.sampling import _crossing, _intervals, _parties
from abcstruct.sampling._draws import Ballots, Seed, checked_share, flip_at_random

SAMPLERS: dict[str, Callable[..., Ballots]] = {
    "2PART": _parties.two_partition,
    "PART": _parties.partition,
    "VEI": _intervals.voter_extremal_interval,
    "VI": _intervals.voter_interval,
    "CEI": _intervals.candidate_extremal_interval,
    "CI": _intervals.candidate_interval,
    "DUE": _intervals.dichotomous_uniformly_euclidean,
    "DE": _intervals.candidate_interval,
    "PSP": _intervals.candidate_interval,
    "PSC": _crossing.seemingly_single_crossing,
    "PE": _intervals.candidate_interval,
    "SSC": _crossing.seemingly_single_crossing,
    "WSC": _crossing.weakly_single_crossing,
}


def sample(
    domain: str,
    num_voters: int,
    num_candidates: int,
    seed: Seed = None,
    *,
    noise: float = 0,
    **parameters: Any,
) -> Any:
    """A random abcvoting `Profile` in the named domain, or with `noise`, near it.

    Parameters
    ----------
    domain
        One of the thirteen built-in domains, such as "CI".
    num_voters, num_candidates
        The size of the profile.
    seed
        An integer or a NumPy `Generator`. Equal integers give equal samples.
    noise
        The chance with which each voter's approval or disapproval of each candidate is flipped,
        independently. The profile before the flips is that of the same seed without noise.
    **parameters
        Passed to the domain's sampler, such as `rel_num_approvals` to `candidate_interval`.

    Raises
    ------
    ValueError
        For an unknown domain, or a value out of range.
    TypeError
        If a size is no integer, or the noise is no number.

    Examples
    --------
    >>> "CI" in abcstruct.detect(abcstruct.sampling.sample("CI", 200, 10, seed=1))
    True
    >>> "CI" in abcstruct.detect(abcstruct.sampling.sample("CI", 200, 10, seed=1, noise=0.05))
    False
    """
    from abcvoting.preferences import Profile

    ballots = ballots_near(domain, num_voters, num_candidates, seed, noise, **parameters)
    profile = Profile(int(num_candidates))
    # The profile copies each ballot, so letting go of ours as we go halves the memory.
    ballots.reverse()
    while ballots:
        profile.add_voter(ballots.pop())
    return profile


def ballots_near(
    domain: str, num_voters: int, num_candidates: int, seed: Seed, noise: float, **parameters: Any
) -> Ballots:
    """The ballots of `sample`."""
    if domain not in SAMPLERS:
        raise unknown("domain", domain, SAMPLERS)
    noise, rng = checked_share(noise, "noise"), np.random.default_rng(seed)
    ballots = SAMPLERS[domain](num_voters, num_candidates, seed=rng, **parameters)
    flip_at_random(rng, int(num_candidates), ballots, noise)
    return ballots
