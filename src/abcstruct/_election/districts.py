"""Monroe's districts: as many voters as possible go to a member whom they approve.

With n = qk + r, each of k members takes up to q voters, and r of them one more. Whoever is left
over fills the districts up. This is a maximum flow, here by shortest paths from member to member.
Sets of voters are bit masks, so a path moves many at once.
"""

from __future__ import annotations

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from abcstruct._base.arrays import Array, sum_by
from abcstruct._base.bits import mask_of_flags
from abcstruct._election.ballots import Ballots

# A set of voters takes a bit for each.
MAX_VOTERS, _MOST_KEPT_BITS = 20_000_000, 1 << 30


def check_voters(ballots: Ballots, rule_name: str) -> None:
    if ballots.weights.sum() > MAX_VOTERS:
        raise ValueError(f"{rule_name} is computed for at most {MAX_VOTERS:,} voters.")


class Assignment(NamedTuple):
    """`score` voters have a member whom they approve. A further member gains none of `taken`."""

    score: int
    taken: int


class Districts:
    """Voters are numbered ballot by ballot."""

    def __init__(self, ballots: Ballots, seats: int) -> None:
        self.ballots, self.seats = ballots, seats
        # A file may give one ballot with the number of its voters.
        self.num_voters = int(ballots.weights.sum())
        self.quota, self.larger = divmod(self.num_voters, seats)
        self._everyone = (1 << self.num_voters) - 1
        self._supporters: dict[int, int] = {}

    def supporters(self, candidate: int) -> int:
        mask = self._supporters.get(candidate)
        if mask is None:
            approves = self.ballots.grid.transposed.row_cells(candidate)
            mask = mask_of_flags(np.repeat(approves, self.ballots.weights))
            if len(self._supporters) * self.num_voters < _MOST_KEPT_BITS:
                self._supporters[candidate] = mask
        return mask

    def score(self, members: Iterable[int]) -> int:
        return self.assignment(members).score

    def all_scores(self, candidates: list[int]) -> Array:
        """Entry i is the score of the candidates at the bits of i, if they fill the seats.

        This is the flow's least cut: some members get all of their supporters, and the others
        fill their districts.
        """
        grid, size = self.ballots.grid, len(candidates)
        masks = np.zeros(grid.height, np.intp)
        for place, candidate in enumerate(candidates):
            masks += grid.transposed.row_cells(candidate).astype(np.intp) << place
        within = sum_by(masks, self.ballots.weights.astype(np.int32), 1 << size)
        _over_subsets(np.add, within)
        others = (self.seats - np.arange(size + 1)).clip(0)
        room = (self.num_voters + others * self.quota + others.clip(max=self.larger)).astype(
            np.int32
        )
        cuts: Array = room.take(np.bitwise_count(np.arange(1 << size))) - within[::-1]
        _over_subsets(np.minimum, cuts)
        return cuts

    def flow(self) -> Flow:
        """Districts without members."""
        return Flow(self._everyone)

    def assignment(self, members: Iterable[int]) -> Assignment:
        """The best one. There may be fewer members than seats, and one listed twice has two."""
        # Those with the least choice go first, which saves paths.
        flow, in_order = self.flow(), sorted(map(self.supporters, members), key=int.bit_count)
        score = sum(flow.add(supporters, self.quota) for supporters in in_order)
        taken, extra = flow.taken, 0
        for place in range(len(in_order)):
            if extra == self.larger:
                # A large district could now give up a voter, for another to grow.
                return Assignment(score + extra, taken)
            extra += flow.grow(place, 1)
        return Assignment(score + extra, flow.taken)


class Flow:
    """`taken` has the supporters of the members whose districts can grow no more."""

    def __init__(self, everyone: int) -> None:
        self.supporters: list[int] = []
        self._districts: list[int] = []
        self._free, self.taken = everyone, 0

    def add(self, supporters: int, room: int) -> int:
        """Gives a new member up to `room` voters, and returns how many."""
        self.supporters.append(supporters)
        self._districts.append(0)
        return self.grow(len(self.supporters) - 1, room)

    def grow(self, member: int, room: int) -> int:
        """Adds up to `room` voters to one district, at no loss to any other. Returns how many."""
        supporters, districts, left = self.supporters, self._districts, room
        while left and (path := self._path(member)):
            # Each member on the path takes voters from the next, and the last takes free ones.
            sources = [*map(districts.__getitem__, path[1:]), self._free]
            offers = [supporters[taker] & each for taker, each in zip(path, sources, strict=True)]
            count = min(left, *map(int.bit_count, offers))
            lost = 0
            for taker, offer in zip(path, offers, strict=True):
                gained = _some(offer, count)
                districts[taker] ^= lost | gained
                lost = gained
            self._free ^= lost
            left -= count
        return room - left

    def _path(self, first: int) -> list[int]:
        """A shortest chain of members to a free voter. If there is none, `taken` grows."""
        supporters, districts = self.supporters, self._districts
        if supporters[first] & self._free:
            return [first]
        paths, seen = [[first]], self.taken | districts[first]
        for path in paths:
            if wanted := supporters[path[-1]] & ~seen:
                for other, district in enumerate(districts):
                    if district & wanted:
                        if supporters[other] & self._free:
                            return [*path, other]
                        seen |= district
                        paths.append([*path, other])
        self.taken = seen
        return []


def _over_subsets(combine: np.ufunc, table: Array) -> None:
    """Combines each entry, in place, with those at the subsets of its bits."""
    for bit in range(len(table).bit_length() - 1):
        pairs = table.reshape(-1, 2, 1 << bit)
        # numpy is slow along short rows, so it is sent down the columns.
        combine(pairs[:, 1], pairs[:, 0], out=pairs[:, 1], order="F" if bit < 4 else "C")


def _some(voters: int, count: int) -> int:
    """The last `count` of the voters."""
    if voters.bit_count() == count:
        return voters
    # The first `dropped` go. The part that holds the last of them is halved again and again.
    dropped, part, shift, width = voters.bit_count() - count, voters, 0, voters.bit_length()
    while dropped:
        width = (width + 1) // 2
        low = part & (1 << width) - 1
        if (size := low.bit_count()) > dropped:
            part = low
        else:
            dropped, part, shift = dropped - size, part >> width, shift + width
    return voters >> shift << shift
