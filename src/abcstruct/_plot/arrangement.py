"""Which ballots and candidates a panel shows, and in what order."""

from dataclasses import dataclass

import numpy as np

from abcstruct._axes.axis import Axis
from abcstruct._axes.parts import approvals
from abcstruct._axes.wording import amount, percent
from abcstruct._base.arrays import Array, running_total, sum_by
from abcstruct._base.bits import BitGrid
from abcstruct._domains.detection import Structure
from abcstruct._election.matrix import BallotMatrix, ballots_of

# The domains that an order makes visible. Each comes before the wider ones that contain it.
_CAPTIONS = {
    "PART": "each ballot is a party",
    "CEI": "each ballot is a prefix or a suffix",
    "VEI": "supporters are a prefix or a suffix",
    "CI": "each ballot is an interval",
    "VI": "supporters are an interval",
    "SSC": "each pair of candidates crosses once",
}
_MANY_BALLOTS = 2_000


@dataclass(frozen=True)
class Arrangement:
    title: str
    voters: Array
    candidates: Array
    # The domain that the order makes visible, if it does.
    domain: str | None = None


def as_given(matrix: BallotMatrix) -> Arrangement:
    return Arrangement("As given", np.arange(matrix.num_voters), np.arange(matrix.num_cand))


def by_structure(matrix: BallotMatrix, structure: Structure) -> Arrangement | None:
    """The witness's order on one side, and on the other one that follows it."""
    domain = next((domain for domain in _CAPTIONS if domain in structure), None)
    if domain is None:
        return None
    witness = structure["CI" if domain == "PART" else domain]
    if hasattr(witness, "candidate_order"):
        candidates = np.array(witness.candidate_order)
        ballots = _by_span(ballots_of(matrix).grid.take_columns(candidates).rows)
        voters = _voters_of(matrix, ballots)
    else:
        voters = np.array(witness.voter_order)
        ballots = np.array(list(dict.fromkeys(matrix.ballot_of_voter[voters].tolist())))
        candidates = _by_span(ballots_of(matrix).grid.take_rows(ballots).columns)
    return Arrangement(f"Sorted by {domain}: {_CAPTIONS[domain]}", voters, candidates, domain)


def along_axis(matrix: BallotMatrix, axis: Axis) -> Arrangement:
    """The candidates on the axis, and the voters by the centre of their approvals."""
    candidates = np.array(axis.candidate_order)
    ballots = _by_centre(ballots_of(matrix).grid.take_columns(candidates))
    standing = "Closest axis" if axis.is_optimal else "Closest axis found"
    title = (
        f"{standing}: {percent(axis.interval_share)} intervals "
        f"(random order: {percent(axis.random_interval_share)})\n"
        f"{axis.cost_name}: {amount(axis.cost)} (random order: {amount(axis.random_cost)})"
    )
    return Arrangement(title, _voters_of(matrix, ballots), candidates)


def _voters_of(matrix: BallotMatrix, ballots: Array) -> Array:
    """The voters, in the order of their ballots."""
    return np.argsort(np.argsort(ballots)[matrix.ballot_of_voter], kind="stable")


def obstruction(structure: Structure, domain: str) -> Arrangement:
    reason = structure.why_not(domain)
    return Arrangement(f"Not {domain}", np.array(reason.voters), np.array(reason.candidates))


def _by_span(masks: tuple[int, ...]) -> Array:
    """Sorts sets by their first member and then their last, with empty ones at the end."""
    spans = [(not mask, (mask & -mask).bit_length(), mask.bit_length()) for mask in masks]
    return np.array(sorted(range(len(masks)), key=spans.__getitem__))


def _by_centre(grid: BitGrid) -> Array:
    """Sorts rows by their median approval, which a stray one hardly moves; empty ones go last."""
    rows, places = approvals(grid)
    sizes, starts = grid.row_sizes, running_total(grid.row_sizes)
    filled, medians = np.flatnonzero(sizes), np.full(grid.height, 2 * grid.width)
    lower, upper = (starts[filled] + (sizes[filled] - odd) // 2 for odd in (1, 0))
    medians[filled] = places[lower] + places[upper]
    if grid.height > _MANY_BALLOTS:
        # Any further sorting would show as stripes once the rows are averaged into bands.
        return np.lexsort([np.random.default_rng(0).permutation(grid.height), medians])
    return np.lexsort([sum_by(rows, places, grid.height) / np.maximum(sizes, 1), medians])
