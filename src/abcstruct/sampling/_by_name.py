"""A `Profile` from any domain, by the domain's name."""

from collections.abc import Callable
from typing import Any

from abcstruct._base.errors import unknown
from abcstruct.sampling import _crossing, _intervals, _parties
from abcstruct.sampling._draws import Ballots, Seed

_SAMPLERS: dict[str, Callable[..., Ballots]] = {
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
    domain: str, num_voters: int, num_candidates: int, seed: Seed = None, **parameters: Any
) -> Any:
    """A random abcvoting `Profile` in the named domain. Other keywords go to its sampler."""
    from abcvoting.preferences import Profile

    if domain not in _SAMPLERS:
        raise unknown("domain", domain, _SAMPLERS)
    ballots = _SAMPLERS[domain](num_voters, num_candidates, seed=seed, **parameters)
    profile = Profile(int(num_candidates))
    # The profile copies each ballot, so letting go of ours as we go halves the memory.
    ballots.reverse()
    while ballots:
        profile.add_voter(ballots.pop())
    return profile
