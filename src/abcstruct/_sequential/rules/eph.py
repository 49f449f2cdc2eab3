"""E Pluribus Hugo: of the two with the fewest points, the one with fewer approvals is removed.

A ballot's points are split evenly among its remaining candidates. All who tie go together.
"""

from __future__ import annotations

from bisect import insort

from abcstruct._sequential.electorate import Electorate
from abcstruct._sequential.rules.totals import even_parts
from abcstruct._sequential.state import Choice, Cost, Spend, State, resolute_rounds


class PluribusHugo(State):
    """The ledger has each ballot's number of remaining candidates."""

    measure = "approvals"
    removes = True

    def __init__(self, electorate: Electorate, seats: int) -> None:
        super().__init__(electorate, seats)
        self.ledger = electorate.ledger_of_lengths()
        _, self.parts = even_parts(set(range(max(self.ledger.amounts, default=0) + 1)))
        # Points only rise, so earlier ones show who is worth a second look.
        self.standings = [(0, candidate) for candidate in range(electorate.num_cand)]
        self.leaving: list[int] = []

    def leaders(self) -> tuple[Cost, list[int]]:
        approvals = self.electorate.approvals
        if not self.leaving:
            weakest = self._weakest()
            fewest = min(map(approvals.__getitem__, weakest))
            self.leaving = sorted([c for c in weakest if approvals[c] == fewest], reverse=True)
        return (approvals[self.leaving[0]], 1), self.leaving

    def _weakest(self) -> list[int]:
        """All who have no more points than the second last."""
        fresh: list[tuple[int, int]] = []
        seen = 0
        for earlier, candidate in self.standings:
            if len(fresh) > 1 and earlier > fresh[1][0]:
                break
            seen += 1
            if not self.taken >> candidate & 1:
                insort(fresh, (self.ledger.total_by(candidate, self.parts), candidate))
        self.standings = sorted(fresh + self.standings[seen:])
        self.work = 1 + seen * self.electorate.effort // 100
        return [candidate for points, candidate in fresh if points <= fresh[1][0]]

    def charge(self, candidate: int, cost: Cost) -> None:
        self.ledger = self.ledger.changed(candidate, (-1).__add__)
        self.leaving = [other for other in self.leaving if other != candidate]

    def shortcut(self, spend: Spend) -> Choice:
        for state, _, leaving in resolute_rounds(self, spend):
            if len(leaving) >= state.todo:
                return Choice(state.taken, leaving, state.todo)
        return Choice(self.taken, [], 0)
