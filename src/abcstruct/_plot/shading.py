"""The colours of a picture of ballots: a row for each band of voters, a column for a candidate."""

from collections.abc import Sequence
from fractions import Fraction

import numpy as np
from matplotlib.colors import to_rgb

from abcstruct._base.arrays import Array, product, running_total
from abcstruct._election.matrix import BallotMatrix, ballots_of
from abcstruct._plot.arrangement import Arrangement

# Blue and orange stay apart for colour-blind readers.
APPROVED, WINNER = "#2f5f8f", "#d95f02"
_PAPER, _WINNER_PAPER = "#f3f4f6", "#fde9d7"
# The shares that a legend shows.
SCALE = (0.05, 0.25, 1.0)

# More than a picture has pixels for are averaged, so that none is dropped in drawing.
MAX_BANDS, _MAX_COLUMNS = 300, 400

# One for each voter, or None if all are 1.
Weights = Sequence[int | Fraction] | None


def bands(matrix: BallotMatrix, weights: Weights, arrangement: Arrangement) -> Array:
    """For bands of voters of equal weight, the share of the band that approves each candidate."""
    voters = arrangement.voters
    if weights is None or not any(weights):
        count, heights = min(len(voters), MAX_BANDS), np.ones(len(voters))
    else:
        largest = max(weights)
        count = MAX_BANDS
        heights = np.array([float(weights[voter] / largest) for voter in voters])
    edges = running_total(heights) * (count / heights.sum())
    ballots = matrix.ballot_of_voter[voters]
    shares = np.zeros((count, matrix.num_cand), np.float32)
    for band in range(count):
        first = np.searchsorted(edges, band, side="right") - 1
        last = min(int(np.searchsorted(edges, band + 1)), len(voters))
        overlaps = np.diff(edges[first : last + 1].clip(band, band + 1))
        rows, row_of_voter = np.unique(ballots[first:last], return_inverse=True)
        cells = ballots_of(matrix).grid.take_rows(rows).dense()
        shares[band] = product(np.bincount(row_of_voter, overlaps), cells)
    return shares[:, arrangement.candidates]


def colours(shares: Array, winning: Array, most_columns: int = _MAX_COLUMNS) -> Array:
    """Red, green and blue, from 0 to 1, for each share."""
    if len(winning) > most_columns:
        starts = np.linspace(0, len(winning), most_columns, endpoint=False).astype(int)
        shares = np.add.reduceat(shares, starts, axis=1) / np.diff(starts, append=len(winning))
        winning = np.logical_or.reduceat(winning, starts)
    ink = np.where(winning[:, None], to_rgb(WINNER), to_rgb(APPROVED))
    paper = np.where(winning[:, None], to_rgb(_WINNER_PAPER), to_rgb(_PAPER))
    # The root keeps a small share visible.
    strength = np.sqrt(shares.clip(0, 1))[:, :, None]
    mixed: Array = paper + strength * (ink - paper)
    return mixed


def scale_colours() -> Array:
    """The colour of each share in `SCALE`."""
    return colours(np.array(SCALE)[:, None], np.array([False]))[:, 0]
