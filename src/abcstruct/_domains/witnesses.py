"""What shows that a profile lies in a domain: a class for each, which can check itself."""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from typing import ClassVar

from abcstruct._domains import definitions
from abcstruct._domains.definitions import Ballots
from abcstruct._election.matrix import BallotMatrix
from abcstruct._election.profiles import Profile

Numbers = tuple[int, ...]


class Witness(ABC):
    def verify(self, profile: Profile | BallotMatrix) -> bool:
        """Whether this shows a `Profile` or `BallotMatrix` to meet the domain's definition."""
        return self._holds(*definitions.read_ballots(profile))

    @abstractmethod
    def _holds(self, num_cand: int, ballots: Ballots) -> bool: ...


@dataclass(frozen=True)
class Partition(Witness):
    """PART: the parties, which are the distinct ballots."""

    parts: tuple[frozenset[int], ...]

    def _holds(self, num_cand: int, ballots: Ballots) -> bool:
        return definitions.partitions(self.parts, num_cand, ballots)


class TwoPartition(Partition):
    """2PART: the two parties."""

    def _holds(self, num_cand: int, ballots: Ballots) -> bool:
        return len(self.parts) == 2 and super()._holds(num_cand, ballots)


@dataclass(frozen=True)
class CandidateInterval(Witness):
    """CI: an axis of all candidates on which each ballot is an interval."""

    candidate_order: Numbers
    _extremal: ClassVar[bool] = False

    def _holds(self, num_cand: int, ballots: Ballots) -> bool:
        return definitions.is_order(self.candidate_order, num_cand) and definitions.are_intervals(
            set(ballots), self.candidate_order, self._extremal
        )


class CandidateExtremalInterval(CandidateInterval):
    """CEI: an axis of all candidates on which each ballot is a prefix or a suffix."""

    _extremal = True


@dataclass(frozen=True)
class VoterLine(Witness):
    """A line of all voters."""

    voter_order: Numbers

    def _holds(self, num_cand: int, ballots: Ballots) -> bool:
        return definitions.is_order(self.voter_order, len(ballots)) and self._holds_along(
            num_cand, definitions.line_up(ballots, self.voter_order)
        )

    @abstractmethod
    def _holds_along(self, num_cand: int, line: Ballots) -> bool: ...


class VoterInterval(VoterLine):
    """VI: a line of all voters on which each candidate's supporters are an interval."""

    _extremal: ClassVar[bool] = False

    def _holds_along(self, num_cand: int, line: Ballots) -> bool:
        supporters = definitions.supporters(num_cand, line)
        return definitions.are_intervals(supporters, range(len(line)), self._extremal)


class VoterExtremalInterval(VoterInterval):
    """VEI: a line of all voters on which each candidate's supporters are a prefix or a suffix."""

    _extremal = True


class WeaklySingleCrossing(VoterLine):
    """WSC: a line of all voters with, for any two candidates, the indifferent in the middle."""

    def _holds_along(self, num_cand: int, line: Ballots) -> bool:
        return definitions.weakly_single_crossing(num_cand, line)


class SeeminglySingleCrossing(VoterLine):
    """SSC: a line of all voters on which strict preference between two candidates turns once."""

    def _holds_along(self, num_cand: int, line: Ballots) -> bool:
        return definitions.seemingly_single_crossing(num_cand, line)


@dataclass(frozen=True)
class UniformlyEuclidean(Witness):
    """DUE: positions on a line, and the radius within which every voter approves."""

    voter_positions: Numbers
    candidate_positions: Numbers
    radius: int

    def _holds(self, num_cand: int, ballots: Ballots) -> bool:
        radii = [self.radius] * len(ballots)
        return definitions.approve_within_radius(
            num_cand, ballots, self.voter_positions, self.candidate_positions, radii
        )


@dataclass(frozen=True)
class Euclidean(Witness):
    """DE: positions on a line, and for each voter the radius within which they approve."""

    voter_positions: Numbers
    candidate_positions: Numbers
    radii: Numbers

    def _holds(self, num_cand: int, ballots: Ballots) -> bool:
        return definitions.approve_within_radius(
            num_cand, ballots, self.voter_positions, self.candidate_positions, self.radii
        )


@dataclass(frozen=True)
class Refinement(Witness):
    """For each voter a ranking of all candidates, best first, that starts with their ballot."""

    rankings: tuple[Numbers, ...]

    def _holds(self, num_cand: int, ballots: Ballots) -> bool:
        return definitions.refine(self.rankings, num_cand, ballots) and self._fits(num_cand)

    @abstractmethod
    def _fits(self, num_cand: int) -> bool: ...


@dataclass(frozen=True)
class PossiblySinglePeaked(Refinement):
    """PSP: refining rankings, and the axis on which they are single-peaked."""

    candidate_order: Numbers

    def _fits(self, num_cand: int) -> bool:
        axis = self.candidate_order
        return definitions.is_order(axis, num_cand) and definitions.single_peaked(
            self.rankings, axis
        )


@dataclass(frozen=True)
class PossiblySingleCrossing(Refinement):
    """PSC: refining rankings, and the line of voters along which they are single-crossing."""

    voter_order: Numbers

    def _fits(self, num_cand: int) -> bool:
        if not definitions.is_order(self.voter_order, len(self.rankings)):
            return False
        return definitions.single_crossing(self.rankings, self.voter_order)


@dataclass(frozen=True)
class PossiblyEuclidean(Refinement):
    """PE: refining rankings, and positions whose distances give them, with no ties."""

    voter_positions: Numbers
    candidate_positions: Numbers

    def _fits(self, num_cand: int) -> bool:
        return definitions.rank_by_distance(
            num_cand, self.rankings, self.voter_positions, self.candidate_positions
        )
