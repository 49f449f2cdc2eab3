"""`Ballots`: an election's distinct ballots as bits, with exact weights."""

from __future__ import annotations

from collections.abc import Collection, Iterable
from typing import Any, NamedTuple

import numpy as np

from abcstruct._base.arrays import Array, frozen, sum_by, summable
from abcstruct._base.bits import BitGrid
from abcstruct._base.numbers import integer_weights
from abcstruct._election.packing import merge_ballots


class Ballots(NamedTuple):
    """Row b of `grid` is a distinct ballot, of the total weight `weights[b] / denominator`.

    With `unit_weights`, each weight counts voters of weight 1.
    """

    grid: BitGrid
    ballot_of_voter: Array
    weights: Array
    denominator: int = 1
    unit_weights: bool = True

    @classmethod
    def weighed(
        cls,
        grid: BitGrid,
        of_voter: Array,
        weights: list[Any] | None = None,
        allow_zero: bool = False,
    ) -> Ballots:
        """The ballots of voters who cast the rows `of_voter`, with these weights or else 1."""
        if weights is None or weights.count(1) == len(weights):
            return cls(grid, frozen(of_voter), frozen(np.bincount(of_voter, None, grid.height)))
        numerators, denominator = integer_weights(weights, allow_zero)
        totals = sum_by(of_voter, summable(numerators), grid.height)
        return cls(grid, frozen(of_voter), frozen(totals), denominator, False)

    @classmethod
    def from_sets(
        cls, num_cand: int, sets: Iterable[Collection[int]], weights: Iterable[Any] | None = None
    ) -> Ballots:
        """The ballots of one set of candidates, and perhaps one weight, for each voter."""
        if num_cand < 1:
            raise ValueError(f"An election needs at least one candidate, not {num_cand}.")
        grid, of_voter = merge_ballots(num_cand, [list(sets)])
        listed = None if weights is None else list(weights)
        if listed is not None and len(listed) != len(of_voter):
            raise ValueError(f"There are {len(of_voter)} ballots but {len(listed)} weights.")
        return cls.weighed(grid, of_voter, listed)

    @property
    def num_cand(self) -> int:
        return self.grid.width

    @property
    def num_voters(self) -> int:
        return len(self.ballot_of_voter)
