"""The Consensus Rule: voters earn their weight in each round, and a seat costs the total."""

from __future__ import annotations

import math

from abcstruct._sequential.electorate import Electorate
from abcstruct._sequential.state import Accounts, Cost, Queue

_LARGEST_FLOAT = 1e308
# More than makes up for four roundings.
_SLACK = 1 + 2**-48


class Consensus(Accounts):
    """The ledger has the balances. Only supporters who are in credit count, and pay."""

    measure = "support"
    is_orderly = False

    def __init__(self, electorate: Electorate, seats: int) -> None:
        super().__init__(electorate, seats)
        self.ledger, self.price = electorate.ledger(1), sum(electorate.weights)

    def hopes(self) -> Queue:
        """Since the last round, each has gained at most the weight of their supporters."""
        weights = self.electorate.approvals
        if self.queue is None or self.price > _LARGEST_FLOAT:
            return [(-math.inf, candidate) for candidate in self.untaken()]
        return sorted([((hope - weights[each]) * _SLACK, each) for hope, each in self.queue])

    def cost(self, candidate: int) -> Cost:
        tally = self.ledger.tally(candidate)
        return -sum([balance * weight for balance, weight in tally if balance > 0]), self.scale

    def charge(self, candidate: int, cost: Cost) -> None:
        tally = self.ledger.tally(candidate)
        payers = sum([weight for balance, weight in tally if balance > 0]) or 1
        fee, income = self.price * self.scale, payers * self.scale

        def settled(balance: int) -> int:
            return balance * payers + income - (fee if balance > 0 else 0)

        self.ledger = self.ledger.changed(candidate, settled, payers, income)
        self.scale = income
