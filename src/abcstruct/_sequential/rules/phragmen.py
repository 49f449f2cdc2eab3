"""Sequential Phragmén: a seat is a load of 1, which its supporters share to end up level."""

from __future__ import annotations

from fractions import Fraction

from abcstruct._sequential.electorate import Electorate
from abcstruct._sequential.state import INFINITE, Accounts, Cost, Queue, rounded


class Phragmen(Accounts):
    """The ledger has the loads. Whoever leaves their supporters with the lowest is elected."""

    measure = "load"

    def __init__(self, electorate: Electorate, seats: int) -> None:
        super().__init__(electorate, seats)
        self.ledger = electorate.ledger(0)

    def first_hopes(self) -> Queue:
        weights = self.electorate.approvals
        return [(rounded(1, weight), candidate) for candidate, weight in enumerate(weights)]

    def cost(self, candidate: int) -> Cost | None:
        weight = self.electorate.approvals[candidate]
        if not weight:
            return INFINITE
        return self.scale + self.ledger.total(candidate), self.scale * weight

    def charge(self, candidate: int, cost: Cost) -> None:
        load, scale = cost
        if scale:
            self.ledger = self.ledger.changed(candidate, lambda _: load, scale // self.scale)
            self.scale = scale

    def value(self, cost: Cost) -> Fraction | None:
        """None for a candidate whom nobody approves."""
        return Fraction(cost[0] * self.electorate.denominator, cost[1]) if cost[1] else None
