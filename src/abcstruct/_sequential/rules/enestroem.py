"""Phragmén-Eneström: the best supported is elected, and the supporters lose a quota of power."""

from __future__ import annotations

from abcstruct._sequential.electorate import Electorate
from abcstruct._sequential.rules.enestroem_long import LongEnestroem
from abcstruct._sequential.state import Accounts, Cost, State

# Each round can double the length of the numbers. Up to this length they are simply written out.
FEW_BITS = 1 << 12


class Enestroem(Accounts):
    """The ledger has the voting power that is left."""

    measure = "support"

    def __init__(self, electorate: Electorate, seats: int) -> None:
        super().__init__(electorate, seats)
        self.ledger, self.seats, self.weight = electorate.ledger(1), seats, sum(electorate.weights)

    def cost(self, candidate: int) -> Cost:
        return -self.ledger.total(candidate), self.scale

    def charge(self, candidate: int, cost: Cost) -> None:
        support = -cost[0] * self.seats
        surplus = support - self.weight * self.scale
        if surplus > 0:
            self.ledger = self.ledger.changed(candidate, surplus.__mul__, support)
            self.scale *= support
        else:
            self.ledger = self.ledger.changed(candidate, (0).__mul__)


def start(electorate: Electorate, seats: int) -> State:
    bits = (seats * sum(electorate.weights)).bit_length() << seats
    return (Enestroem if bits <= FEW_BITS else LongEnestroem)(electorate, seats)
