"""`BallotMatrix`: all that detectors and backends know of an election."""

from __future__ import annotations

import copy
from collections.abc import Collection, Iterable, Sequence
from functools import cached_property
from typing import Any

import numpy as np

from abcstruct._base.arrays import Array, frozen, sum_by, summable
from abcstruct._base.bits import BitGrid
from abcstruct._base.numbers import integer_weights
from abcstruct._election.packing import merge_ballots


class BallotMatrix:
    """The distinct ballots of an election, as bits, with exact weights. Immutable.

    Build one with `from_profile` or `from_ballots`. Ballots are numbered in order of first
    appearance. `detect` and `solve` take a matrix in place of a profile, which saves reading
    the ballots again.
    """

    def __init__(self, _grid: BitGrid, _ballot_of_voter: Array, _weights: list[Any] | None):
        self._grid = _grid
        self._ballot_of_voter = frozen(_ballot_of_voter)
        self._weights = frozen(np.bincount(_ballot_of_voter, minlength=_grid.height))
        self._denominator = 1
        self._unit_weights = _weights is None or _weights.count(1) == len(_weights)
        if _weights is not None and not self._unit_weights:
            numerators, self._denominator = integer_weights(_weights)
            self._weights = frozen(sum_by(_ballot_of_voter, summable(numerators), _grid.height))

    @classmethod
    def from_profile(cls, profile: Any) -> BallotMatrix:
        """The matrix of an abcvoting `Profile`, which is neither changed nor kept."""
        from abcstruct._election.profiles import as_matrix

        return as_matrix(profile)

    @classmethod
    def from_ballots(
        cls,
        num_cand: int,
        ballots: Iterable[Collection[int]],
        weights: Iterable[Any] | None = None,
    ) -> BallotMatrix:
        """The matrix of one set of approved candidates, and optionally one weight, per voter."""
        if num_cand < 1:
            raise ValueError(f"An election needs at least one candidate, not {num_cand}.")
        grid, ballot_of_voter = merge_ballots(num_cand, [list(ballots)])
        listed = None if weights is None else list(weights)
        if listed is not None and len(listed) != len(ballot_of_voter):
            raise ValueError(
                f"There are {len(ballot_of_voter)} ballots but {len(listed)} weights."
            )
        return cls(grid, ballot_of_voter, listed)

    @property
    def num_cand(self) -> int:
        return self._grid.width

    @property
    def num_voters(self) -> int:
        return len(self._ballot_of_voter)

    @property
    def ballots(self) -> Sequence[int]:
        """The distinct ballots. Bit c is set if the ballot approves candidate c."""
        return self._grid.rows

    @property
    def supporters(self) -> Sequence[int]:
        """A mask for each candidate. Bit b is set if `ballots[b]` approves the candidate."""
        return self._grid.columns

    @cached_property
    def weights(self) -> Sequence[int]:
        """The total weight of each distinct ballot, in units of 1 / `denominator`."""
        return tuple(self._weights.tolist())

    @property
    def denominator(self) -> int:
        return self._denominator

    @property
    def ballot_of_voter(self) -> Array:
        """For each voter, the place of their ballot in `ballots`."""
        return self._ballot_of_voter

    def _as_repeated_voters(self) -> BallotMatrix:
        """The same election, with each whole-number weight read as that many unit voters."""
        if self._denominator != 1:
            return self
        repeated = copy.copy(self)
        repeated._unit_weights = True
        return repeated

    def __repr__(self) -> str:
        return (
            f"<BallotMatrix: {self.num_voters} voters, {self._grid.height} distinct ballots, "
            f"{self.num_cand} candidates>"
        )
