"""What a profile is, and the one pass that reads it. Nothing here imports abcvoting."""

from collections.abc import Iterator, Sequence, Set
from itertools import islice
from typing import Any, Protocol

from abcstruct._election.ballots import Ballots
from abcstruct._election.packing import Ballot, merge_ballots, merge_choices

# Enough voters to spread the cost of the numpy calls, and few enough to stay in the cache.
_BATCH = 4096


class Voter(Protocol):
    approved: Set[int]
    weight: Any


class Profile(Protocol):
    """What abcstruct needs of an `abcvoting.preferences.Profile`."""

    num_cand: int

    def __iter__(self) -> Iterator[Voter]: ...

    def __len__(self) -> int: ...


def read_profile(profile: Profile) -> Ballots:
    """The ballots of a profile, read in one pass."""
    if not hasattr(profile, "num_cand"):
        raise TypeError(
            f"Expected an abcvoting Profile or a BallotMatrix, not {type(profile).__name__}."
        )
    if choices := _single_choices(profile):
        return Ballots.weighed(*merge_choices(profile.num_cand, choices))
    weights: list[Any] = []

    def batches() -> Iterator[Sequence[Ballot]]:
        done = 0
        for batch in [profile] if len(profile) <= _BATCH else _split(profile):
            # Weights are only collected from the first one that is not 1.
            ballots = [] if weights else [voter.approved for voter in batch if voter.weight == 1]
            if len(ballots) < len(batch):
                weights.extend([1] * (done - len(weights)))
                weights.extend([voter.weight for voter in batch])
                ballots = [voter.approved for voter in batch]
            done += len(batch)
            yield ballots

    grid, ballot_of_voter = merge_ballots(profile.num_cand, batches())
    # abcvoting refuses a weight of 0 in a new voter, but scripts set it later to leave one out.
    return Ballots.weighed(grid, ballot_of_voter, weights or None, allow_zero=True)


def _split(profile: Profile) -> Iterator[list[Voter]]:
    voters = iter(profile)
    while batch := list(islice(voters, _BATCH)):
        yield batch


def _single_choices(profile: Profile) -> list[int] | None:
    """Each voter's candidate, if all have weight 1 and approve just one.

    Many real elections are like this, and unpacking is much quicker than reading a whole set.
    It fails at the first voter who is different.
    """
    try:
        return [
            only for voter in profile for (only,) in [voter.approved if voter.weight == 1 else []]
        ]
    except ValueError:
        return None
