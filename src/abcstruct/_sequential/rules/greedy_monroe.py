"""Greedy Monroe: whoever has most voters left is elected, and takes the first as a district."""

from __future__ import annotations

from bisect import bisect_left

from abcstruct._sequential.electorate import Electorate
from abcstruct._sequential.state import Cost, State


class GreedyMonroe(State):
    """Sets of voters are masks, since their order matters."""

    measure = "voters"

    def __init__(self, electorate: Electorate, seats: int) -> None:
        super().__init__(electorate, seats)
        self.supporters, self.places = electorate.voter_masks(), sum(electorate.weights)
        self.free = (1 << self.places) - 1

    def cost(self, candidate: int) -> Cost:
        return -(self.supporters[candidate] & self.free).bit_count(), 1

    def charge(self, candidate: int, cost: Cost) -> None:
        # The larger districts come first. This round is no longer among `todo`.
        size = -(-self.places // (self.todo + 1))
        self.places -= size
        self.free ^= _first(self.supporters[candidate] & self.free, size)


def _first(voters: int, count: int) -> int:
    """The first `count` of the voters, or all."""
    if voters.bit_count() <= count:
        return voters
    lengths = range(voters.bit_length())
    length = bisect_left(lengths, count, key=lambda bits: (voters & (1 << bits) - 1).bit_count())
    return voters & (1 << length) - 1
