"""Which ballots and candidates a panel shows, and in what order."""

from dataclasses import dataclass

import numpy as np

from abcstruct._base.arrays import Array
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


@dataclass(frozen=True)
class Arrangement:
    title: str
    voters: Array
    candidates: Array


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
        voters = np.argsort(np.argsort(ballots)[matrix.ballot_of_voter], kind="stable")
    else:
        voters = np.array(witness.voter_order)
        ballots = np.array(list(dict.fromkeys(matrix.ballot_of_voter[voters].tolist())))
        candidates = _by_span(ballots_of(matrix).grid.take_rows(ballots).columns)
    return Arrangement(f"Sorted by {domain}: {_CAPTIONS[domain]}", voters, candidates)


def obstruction(structure: Structure, domain: str) -> Arrangement:
    reason = structure.why_not(domain)
    return Arrangement(f"Not {domain}", np.array(reason.voters), np.array(reason.candidates))


def _by_span(masks: tuple[int, ...]) -> Array:
    """Sorts sets by their first member and then their last, with empty ones at the end."""
    spans = [(not mask, (mask & -mask).bit_length(), mask.bit_length()) for mask in masks]
    return np.array(sorted(range(len(masks)), key=spans.__getitem__))
