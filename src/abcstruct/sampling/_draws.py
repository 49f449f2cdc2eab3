"""The checks and random steps that the samplers share."""

from collections.abc import Iterable
from numbers import Real

import numpy as np
from prefsampling.inputvalidators import validate_int

from abcstruct._base.arrays import Array

Ballots = list[set[int]]
# abcvoting's `prefsampling_wrapper` passes a generator.
Seed = int | np.random.Generator | None

DEFAULT_SHARE = 0.3
# The sum of the beta distribution's parameters: lengths vary widely, but few are 0.
_CONCENTRATION = 6


def checked_sizes(num_voters: int, num_candidates: int) -> tuple[int, int]:
    validate_int(num_voters, "number of voters", lower_bound=1)
    validate_int(num_candidates, "number of candidates", lower_bound=1)
    return int(num_voters), int(num_candidates)


def checked_share(share: object, name: str = "rel_num_approvals") -> float:
    if not isinstance(share, Real):
        raise TypeError(f"{name} needs to be a number, not {share!r}.")
    if not 0 <= float(share) <= 1:
        raise ValueError(f"{name} needs to be between 0 and 1, not {share}.")
    return float(share)


def lengths(rng: np.random.Generator, count: int, longest: int, share: float) -> Array:
    """Beta-binomial numbers from 0 to `longest`, whose mean is that share of it."""
    if share in (0, 1):
        return np.full(count, int(share) * longest)
    shares = rng.beta(_CONCENTRATION * share, _CONCENTRATION * (1 - share), count)
    return np.asarray(rng.binomial(longest, shares))


def flip_at_random(
    rng: np.random.Generator, num_candidates: int, ballots: Ballots, noise: float
) -> None:
    """Adds or removes each candidate of each ballot independently, with this chance."""
    if noise:
        for ballot in ballots:
            ballot ^= set(np.flatnonzero(rng.random(num_candidates) < noise).tolist())


def shuffled(
    rng: np.random.Generator, num_candidates: int, ballots: Iterable[Iterable[int]]
) -> Ballots:
    """The ballots as sets of their own, in random order, with the candidates renamed at random."""
    label = rng.permutation(num_candidates).tolist()
    renamed = [set(map(label.__getitem__, ballot)) for ballot in ballots]
    return [renamed[voter] for voter in rng.permutation(len(renamed))]
