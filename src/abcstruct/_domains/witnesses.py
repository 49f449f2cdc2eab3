"""What shows that a profile lies in a domain."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Partition:
    """The parties of a PART or 2PART profile: its distinct ballots."""

    parts: tuple[frozenset[int], ...]


@dataclass(frozen=True)
class CandidateOrder:
    """An axis of all candidates."""

    candidate_order: tuple[int, ...]


@dataclass(frozen=True)
class VoterOrder:
    """A line of all voters."""

    voter_order: tuple[int, ...]
