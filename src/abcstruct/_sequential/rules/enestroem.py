"""Phragmén-Eneström: the best supported is elected, and the supporters lose a quota of power."""

from __future__ import annotations

import math
from collections.abc import Hashable
from fractions import Fraction

from abcstruct._sequential.electorate import Electorate
from abcstruct._sequential.powers import WHOLE, Powers, Support
from abcstruct._sequential.rules.totals import Approval
from abcstruct._sequential.state import Accounts, Cost, State, rounded

# Each round can double the length of the numbers. Up to this length they are simply written out.
FEW_BITS = 1 << 13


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


class LongEnestroem(State):
    """The ledger has the number of each ballot's power, and a cost is a `Support`."""

    measure = "support"

    def __init__(self, electorate: Electorate, seats: int) -> None:
        super().__init__(electorate, seats)
        self.ledger, self.powers = electorate.ledger(WHOLE), Powers(sum(electorate.weights), seats)

    def cost(self, candidate: int) -> Support:
        return Support(self.powers, self.ledger, candidate)

    def leaders(self) -> tuple[Support | None, list[int]]:
        queue, fresh, tied, best, seen = self.hopes(), [], [], None, 0
        cutoff = math.inf
        for hope, candidate in queue:
            if hope > cutoff:
                break
            seen += 1
            if not self.taken >> candidate & 1:
                support = self.cost(candidate)
                fresh.append((rounded(-support.high, self.powers.unit), candidate))
                lead = self.powers.compare(support, best) if best else 1
                if lead > 0:
                    best, tied = support, [candidate]
                    cutoff = rounded(-best.low, self.powers.unit)
                elif not lead:
                    tied.append(candidate)
        self.queue, self.work = (
            sorted(fresh + queue[seen:]),
            1 + seen * self.electorate.effort // 20,
        )
        return best, sorted(tied)

    def cost_if_still(self, candidate: int, earlier: Support) -> Support | None:
        # The same support makes the same factor, whatever the order of the tied.
        return None if self.powers.compare(self.cost(candidate), earlier) else earlier

    def charge(self, candidate: int, cost: Support) -> None:
        self.ledger = self.ledger.changed(candidate, self.powers.after(cost))

    def key(self) -> Hashable:
        return self.taken, self.ledger.key()

    def has_exact_value(self, cost: Support) -> bool:
        return self.powers.is_short(cost)

    def value(self, cost: Support) -> Fraction:
        if self.has_exact_value(cost):
            return self.powers.exact(dict(cost.terms)) / self.electorate.denominator
        return Fraction(cost.low, self.powers.unit * self.electorate.denominator)


def start(electorate: Electorate, seats: int) -> State:
    if seats == 1:
        return Approval(electorate, seats)
    bits = (seats * sum(electorate.weights)).bit_length() << seats
    return (Enestroem if bits <= FEW_BITS else LongEnestroem)(electorate, seats)
