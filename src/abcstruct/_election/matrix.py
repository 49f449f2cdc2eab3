"""`BallotMatrix`, the public face of `Ballots`."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Sequence
from typing import Any

from abcstruct._base.arrays import Array, frozen
from abcstruct._base.bits import BitGrid
from abcstruct._base.caching import cached_property
from abcstruct._election.ballots import Ballots
from abcstruct._election.profiles import Profile, read_profile


class BallotMatrix:
    """The distinct ballots of an election, as bits, with exact weights. Immutable.

    Build one with `from_profile` or `from_ballots`. Ballots are numbered in order of first
    appearance. `detect` and `solve` take a matrix in place of a profile, which saves reading
    the ballots again.

    Examples
    --------
    >>> matrix = abcstruct.BallotMatrix.from_ballots(3, [{0, 1}, {2}, {0, 1}], [1, 0.5, 1])
    >>> matrix.ballots, matrix.weights, matrix.denominator
    ((3, 4), (4, 1), 2)
    """

    def __init__(self, _ballots: Ballots) -> None:
        self._ballots = _ballots

    @classmethod
    def from_profile(cls, profile: Profile | BallotMatrix) -> BallotMatrix:
        """The matrix of an abcvoting `Profile`, which is neither changed nor kept.

        Raises
        ------
        TypeError, ValueError
            If this is no profile, or a weight is negative, NaN or infinite.

        Examples
        --------
        >>> profile = abcstruct.sampling.sample("CI", 100, 9, seed=1)
        >>> abcstruct.BallotMatrix.from_profile(profile).num_voters
        100
        """
        return profile if isinstance(profile, BallotMatrix) else cls(read_profile(profile))

    @classmethod
    def from_ballots(
        cls,
        num_cand: int,
        ballots: Iterable[Collection[int]],
        weights: Iterable[Any] | None = None,
    ) -> BallotMatrix:
        """The matrix of plain sets of candidates.

        Parameters
        ----------
        num_cand
            The number of candidates, who count from 0.
        ballots
            The approved candidates of each voter.
        weights
            An int, Fraction or float for each voter; by default 1.

        Raises
        ------
        ValueError
            For a candidate out of range, a bad weight, or a wrong number of weights.

        Examples
        --------
        >>> abcstruct.BallotMatrix.from_ballots(3, [{0, 1}, {2}, {0, 1}])
        <BallotMatrix: 3 voters, 2 distinct ballots, 3 candidates>
        """
        return cls(Ballots.from_sets(num_cand, ballots, weights))

    @property
    def num_cand(self) -> int:
        """The number of candidates."""
        return self._ballots.num_cand

    @property
    def num_voters(self) -> int:
        """The number of voters, whatever their weights."""
        return self._ballots.num_voters

    @property
    def ballots(self) -> Sequence[int]:
        """The distinct ballots. Bit c is set if the ballot approves candidate c."""
        return self._ballots.grid.rows

    @property
    def supporters(self) -> Sequence[int]:
        """A mask for each candidate. Bit b is set if `ballots[b]` approves the candidate."""
        return self._ballots.grid.columns

    @cached_property
    def weights(self) -> Sequence[int]:
        """The total weight of each distinct ballot, in units of 1 / `denominator`."""
        return tuple(self._ballots.weights.tolist())

    @property
    def denominator(self) -> int:
        """The common denominator of the voters' weights."""
        return self._ballots.denominator

    @property
    def ballot_of_voter(self) -> Array:
        """For each voter, the place of their ballot in `ballots`."""
        return self._ballots.ballot_of_voter

    def __getstate__(self) -> dict[str, Any]:
        """The fields of format version 1, in their order in `Ballots`."""
        grid, *rest = self._ballots
        return dict(zip(_STORED, [BitGrid(grid.packed, grid.width), *rest], strict=True))

    def __setstate__(self, state: dict[str, Any]) -> None:
        grid, of_voter, weights, *rest = map(state.__getitem__, _STORED)
        self._ballots = Ballots(grid, frozen(of_voter), frozen(weights), *rest)

    def __repr__(self) -> str:
        return (
            f"<BallotMatrix: {self.num_voters} voters, {self._ballots.grid.height} distinct "
            f"ballots, {self.num_cand} candidates>"
        )


_STORED = ("_grid", "_ballot_of_voter", "_weights", "_denominator", "_unit_weights")


def ballots_of(profile: Profile | BallotMatrix) -> Ballots:
    """The ballots behind a matrix, or those of a profile."""
    return profile._ballots if isinstance(profile, BallotMatrix) else read_profile(profile)
