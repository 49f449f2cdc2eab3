"""From abcvoting's `Profile` to a `BallotMatrix`."""

from collections.abc import Iterator
from itertools import islice
from typing import Any

from abcstruct._matrix import BallotMatrix
from abcstruct._packing import Ballot, merge_ballots

# Few enough voters to be still in the processor's cache when their weights are read.
_BATCH = 1024


def as_matrix(profile: Any) -> BallotMatrix:
    """The matrix of a profile, read in one pass. A matrix is returned as it is."""
    if isinstance(profile, BallotMatrix):
        return profile
    if not hasattr(profile, "num_cand"):
        raise TypeError(
            f"Expected an abcvoting Profile or a BallotMatrix, not {type(profile).__name__}."
        )
    weights: list[Any] = []

    def batches() -> Iterator[list[Ballot]]:
        voters = iter(profile)
        while batch := list(islice(voters, _BATCH)):
            weights.extend([voter.weight for voter in batch])
            yield [voter.approved for voter in batch]

    grid, ballot_of_voter = merge_ballots(profile.num_cand, batches())
    return BallotMatrix(grid, ballot_of_voter, weights)
