"""The Method of Equal Shares, and its completions.

The voters share one coin for each seat. Supporters pay for a seat in equal shares, or with all
that they have left. Whoever needs the lowest share is elected.
"""

from __future__ import annotations

from itertools import islice

from abcstruct._sequential.electorate import Electorate
from abcstruct._sequential.rules.phragmen import Phragmen
from abcstruct._sequential.rules.totals import Approval, highest
from abcstruct._sequential.state import Cost, Spend, State, resolute_rounds


class EqualShares(Phragmen):
    """The ledger has what is left to spend, as a negative load. A price is per unit of weight."""

    measure = "price"
    fills = False

    def __init__(self, electorate: Electorate, seats: int, coins: int | None = None) -> None:
        super().__init__(electorate, seats)
        self.ledger, self.scale = electorate.ledger(-(coins or seats)), sum(electorate.weights)

    def cost(self, candidate: int) -> Cost | None:
        owed, payers = self.scale, self.electorate.approvals[candidate]
        for load, weight in sorted(self.ledger.tally(candidate), reverse=True):
            if -load * payers >= owed:
                return owed, self.scale * payers
            owed += load * weight
            payers -= weight
        return None

    def charge(self, candidate: int, cost: Cost) -> None:
        price, factor = cost[0], cost[1] // self.scale
        self.ledger = self.ledger.changed(
            candidate, lambda load: min(0, load * factor + price), factor
        )
        self.scale = cost[1]


class ThenPhragmen(EqualShares):
    fills = True

    def completion(self) -> State:
        state = Phragmen(self.electorate, self.todo)
        state.taken, state.ledger, state.scale = self.taken, self.ledger, self.scale
        # Nobody can afford a seat, so the loads that one would bring are positive.
        state.queue = [(0.0, candidate) for candidate in self.untaken()]
        return state


class ThenApprovals(EqualShares):
    fills = True

    def completion(self) -> State:
        state = ByApprovals(self.electorate, self.todo)
        state.taken = self.taken
        return state


class ByApprovals(Approval):
    def first_ends(self, limit: int) -> set[int]:
        """Those that abcvoting keeps: it enlarges the first AV committees until one is enough."""
        seats = self.todo + self.taken.bit_count()
        for size in range(self.todo, seats + 1):
            firsts = islice(highest(self.totals, 0, size).ends(), limit)
            ends = {self.taken | first for first in firsts}
            if full := {end for end in ends if end.bit_count() == seats}:
                break
        return full


class Incremented(State):
    """Equal Shares with the fewest coins that fill all seats."""

    def opening(self, spend: Spend) -> State:
        electorate, seats = self.electorate, self.todo
        if sorted(electorate.approvals)[-seats] == 0:
            return Approval(electorate, seats)
        coins = seats
        while True:
            start = EqualShares(electorate, seats, coins)
            if sum(1 for _ in resolute_rounds(start, spend)) == seats:
                return start
            # More coins can fill fewer seats, so no number can be skipped by bisection.
            coins = coins + 1 if coins > seats else max(coins + 1, self._coins_needed())

    def _coins_needed(self) -> int:
        """All but j members are outside the j most approved, and are paid by those supporters."""
        electorate, total = self.electorate, sum(self.electorate.weights)
        approvals = electorate.approvals
        ranking = sorted(range(electorate.num_cand), key=approvals.__getitem__, reverse=True)
        needed, unreached = -(-total // approvals[ranking[self.todo - 1]]), electorate.ledger(1)
        reached = 0
        for rank, candidate in reversed(list(enumerate(ranking))):
            reached += unreached.total(candidate)
            unreached = unreached.changed(candidate, lambda _: 0)
            if rank < self.todo:
                needed = max(needed, -(-(self.todo - rank) * total // reached))
        return needed
