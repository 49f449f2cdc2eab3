"""`Electorate`: who supports whom, in lists for few ballots and in arrays for many."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Collection, Sequence
from typing import Any

import numpy as np

from abcstruct._base.bits import mask_of, mask_of_flags, members
from abcstruct._base.caching import cached_property
from abcstruct._base.numbers import integer_weights
from abcstruct._election.ballots import Ballots
from abcstruct._election.matrix import BallotMatrix, ballots_of
from abcstruct._election.profiles import Profile
from abcstruct._sequential.ledger import ArrayLedger, Ledger, ListLedger, Supporters

# Up to this many voters, reading them one by one is quicker than starting numpy.
FEW_VOTERS = 250
# The same for the supporters of an average candidate.
FEW_SUPPORTERS = 50


class Electorate(ABC):
    """Ballots with positive integer weights, in units of 1 / `denominator`."""

    num_cand: int
    weights: list[int]
    denominator: int
    # The weight of each candidate's supporters.
    approvals: list[int]
    # The ballots that were merged, if any were.
    merged: Ballots | None = None
    # What the supporters of one candidate cost to visit, in microseconds.
    effort: int

    @abstractmethod
    def ledger(self, amount: Any) -> Ledger:
        """The ledger in which every ballot has this amount."""

    @abstractmethod
    def ledger_of_lengths(self) -> Ledger:
        """The ledger in which every ballot has its number of approvals."""

    @cached_property
    @abstractmethod
    def rows(self) -> Sequence[int]:
        """Each ballot as a mask of candidates."""

    @cached_property
    @abstractmethod
    def columns(self) -> Sequence[int]:
        """Each candidate's supporters as a mask of ballots."""

    def voter_masks(self) -> Sequence[int]:
        """Each candidate's supporters as a mask of voters, if none of them has weight 0."""
        if self.merged is None:
            return self.columns
        cells, of_voter = self.merged.grid.transposed.row_cells, self.merged.ballot_of_voter
        return [mask_of_flags(cells(candidate)[of_voter]) for candidate in range(self.num_cand)]


class _Few(Electorate):
    def __init__(
        self, num_cand: int, sets: list[Collection[int]], weights: list[int], denominator: int
    ) -> None:
        self.num_cand, self.weights, self.denominator = num_cand, weights, denominator
        self._sets, self.effort = sets, 2 + len(sets) // 50
        self.approvals = approvals = [0] * num_cand
        for ballot, weight in enumerate(weights):
            for candidate in sets[ballot]:
                approvals[candidate] += weight

    @cached_property
    def _supporters(self) -> list[list[tuple[int, int]]]:
        supporters: list[list[tuple[int, int]]] = [[] for _ in self.approvals]
        for pair, approved in zip(enumerate(self.weights), self._sets, strict=True):
            for candidate in approved:
                supporters[candidate].append(pair)
        return supporters

    def ledger(self, amount: Any) -> Ledger:
        return ListLedger(self._supporters, self.weights, [amount] * len(self.weights))

    def ledger_of_lengths(self) -> Ledger:
        return ListLedger(self._supporters, self.weights, list(map(len, self._sets)))

    @cached_property
    def rows(self) -> Sequence[int]:
        return [mask_of(map(int, approved)) for approved in self._sets]

    @cached_property
    def columns(self) -> Sequence[int]:
        return [sum([1 << ballot for ballot, _ in pairs]) for pairs in self._supporters]


class _Many(Electorate):
    def __init__(self, ballots: Ballots) -> None:
        self._grid, self._weights = ballots.grid, ballots.weights
        self.num_cand, self.denominator = ballots.num_cand, ballots.denominator
        self.weights = ballots.weights.tolist()
        self.effort = 15 + int(ballots.grid.row_sizes.sum()) // (50 * self.num_cand)
        cells = self._grid.transposed.row_cells
        places = [cells(each).view(bool).nonzero()[0] for each in range(self.num_cand)]
        self._supporters = [Supporters(each, self._weights[each]) for each in places]
        self.approvals = [int(each.weights.sum()) for each in self._supporters]

    def ledger(self, amount: Any) -> Ledger:
        classes = np.zeros(self._grid.height, np.intp)
        return ArrayLedger(self._supporters, self._weights, classes, [amount])

    def ledger_of_lengths(self) -> Ledger:
        lengths = self._grid.row_sizes
        amounts = list(range(lengths.max(initial=0) + 1))
        return ArrayLedger(self._supporters, self._weights, lengths, amounts)

    @cached_property
    def rows(self) -> Sequence[int]:
        return self._grid.rows

    @cached_property
    def columns(self) -> Sequence[int]:
        return self._grid.columns


def electorate_of(profile: Profile | BallotMatrix, merges: bool) -> tuple[Electorate, bool]:
    """The electorate, and whether every voter has the weight 1."""
    if not isinstance(profile, BallotMatrix) and (len(profile) <= FEW_VOTERS or not merges):
        sets: list[Collection[int]] = [voter.approved for voter in profile if voter.weight == 1]
        weights, denominator = [1] * len(sets), 1
        if not (is_plain := len(sets) == len(profile)):
            sets = [voter.approved for voter in profile if voter.weight]
            weights, denominator = integer_weights([voter.weight for voter in profile], True)
            weights = list(filter(None, weights))
        try:
            return _Few(profile.num_cand, sets, weights, denominator), is_plain
        except IndexError:
            pass  # The reader below names the candidate who does not exist.
    ballots = ballots_of(profile)
    return _of_merged(ballots), ballots.unit_weights


def _of_merged(merged: Ballots) -> Electorate:
    ballots = merged
    electorate: Electorate
    if not merged.weights.all():
        kept = merged.weights.nonzero()[0]
        ballots = merged._replace(grid=merged.grid.take_rows(kept), weights=merged.weights[kept])
    if ballots.grid.row_sizes.sum() > FEW_SUPPORTERS * ballots.num_cand:
        electorate = _Many(ballots)
    else:
        sets: list[Collection[int]] = [list(members(row)) for row in ballots.grid.rows]
        electorate = _Few(ballots.num_cand, sets, ballots.weights.tolist(), ballots.denominator)
    electorate.merged = merged
    return electorate
