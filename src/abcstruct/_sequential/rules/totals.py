"""AV and SAV: each candidate has a fixed total, and the highest are elected."""

from __future__ import annotations

from math import lcm

from abcstruct._sequential.electorate import Electorate
from abcstruct._sequential.state import Choice, Cost, Spend, State


class Approval(State):
    measure = "approvals"
    scale = 1

    def __init__(self, electorate: Electorate, seats: int) -> None:
        super().__init__(electorate, seats)
        self.totals = electorate.approvals

    def cost(self, candidate: int) -> Cost:
        return -self.totals[candidate], self.scale

    def charge(self, candidate: int, cost: Cost) -> None:
        pass

    def shortcut(self, spend: Spend) -> Choice:
        return highest(self.totals, self.taken, self.todo)


class Satisfaction(Approval):
    """A ballot's weight is split evenly among its candidates."""

    measure = "points"

    def __init__(self, electorate: Electorate, seats: int) -> None:
        super().__init__(electorate, seats)
        ledger = electorate.ledger_of_lengths()
        self.scale, parts = even_parts(set(ledger.amounts))
        self.totals = [ledger.total_by(each, parts) for each in range(electorate.num_cand)]


def highest(totals: list[int], taken: int, seats: int) -> Choice:
    """The ways to add those with the highest totals to the mask `taken`."""
    if taken:
        totals = [-1 if taken >> each & 1 else total for each, total in enumerate(totals)]
    cutoff, pool = sorted(totals)[-seats], []
    for candidate, total in enumerate(totals):
        if total > cutoff:
            taken |= 1 << candidate
            seats -= 1
        elif total == cutoff:
            pool.append(candidate)
    return Choice(taken, pool, seats)


def even_parts(lengths: set[int]) -> tuple[int, list[int]]:
    """A denominator, and at each of these places the numerator of 1 / place."""
    scale = lcm(*lengths - {0})
    return scale, [0] + [scale // length for length in range(1, max(lengths, default=0) + 1)]
