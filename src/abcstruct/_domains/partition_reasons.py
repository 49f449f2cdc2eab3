"""Why a profile is not PART or 2PART. Deleting voters can leave these, so nothing is shrunk."""

from itertools import combinations, islice

import numpy as np

from abcstruct._base.bits import members
from abcstruct._election.matrix import BallotMatrix, ballots_of
from abcstruct._plugins.hooks import Explanation


def why_not_partition(matrix: BallotMatrix) -> Explanation:
    for candidate, supporters in enumerate(matrix.supporters):
        if supporters.bit_count() > 1:
            voters, differences = _told_apart(matrix, list(islice(members(supporters), 2)))
            return voters, [candidate, *differences], "two ballots overlap without being equal"
    return [], [matrix.supporters.index(0)], "nobody approves this candidate"


def why_not_two_parts(matrix: BallotMatrix) -> Explanation:
    count = ballots_of(matrix).grid.height
    if count == 2:
        return why_not_partition(matrix)
    voters, differences = _told_apart(matrix, list(range(min(count, 3))))
    return voters, differences, f"the number of distinct ballots is {count}, not 2"


def _told_apart(matrix: BallotMatrix, ballots: list[int]) -> tuple[list[int], list[int]]:
    """A voter for each of these ballots, and for each two a candidate on which they differ."""
    voters = [int(np.argmax(matrix.ballot_of_voter == ballot)) for ballot in ballots]
    masks = ballots_of(matrix).grid.take_rows(ballots).rows
    return voters, [next(members(one ^ other)) for one, other in combinations(masks, 2)]
