"""The Maximin Support Method: elects whoever leaves the least supported member best off.

Voters split their weight among their members. By Hall's theorem, the most that every member can
have is the least, over all sets of members, of their supporters' weight for each of them.
"""

from __future__ import annotations

from collections import Counter

import numpy as np

from abcstruct._backends.graphs.routing import Arcs, route
from abcstruct._base.arrays import Array, exact_type
from abcstruct._base.bits import BitGrid, mask_of
from abcstruct._sequential.electorate import Electorate
from abcstruct._sequential.ledger import Tally
from abcstruct._sequential.state import INFINITE, Cost, Queue, State, rounded


class MaximinSupport(State):
    """The ledger has each ballot's members, as a mask of their places in the order of election."""

    measure = "support"
    is_local = False

    def __init__(self, electorate: Electorate, seats: int) -> None:
        super().__init__(electorate, seats)
        self.ledger, self.size = electorate.ledger(0), 0
        self.patterns = Counter({0: sum(electorate.weights)})
        # Sets of members that were found to be weak, with the weight of their supporters.
        self.weak = {0: 0}
        # The support of the members, and the most that a candidate has kept in this round.
        self.level, self.best = INFINITE, (0, 1)

    def hopes(self) -> Queue:
        """The weak sets often give a better bound than an earlier round."""
        hopes = []
        for earlier, candidate in super().hopes():
            if not self.taken >> candidate & 1:
                weight, size = self._bound(self.ledger.tally(candidate))
                hopes.append((max(earlier, rounded(-weight, size)), candidate))
        return sorted(hopes)

    def _bound(self, tally: Tally) -> Cost:
        """The support of the weakest known set, once the candidate with this tally is in."""
        least, size = self.level
        for weak, weight in self.weak.items():
            weight += sum([more for pattern, more in tally if not pattern & weak])
            if weight * size < least * (weak.bit_count() + 1):
                least, size = weight, weak.bit_count() + 1
        return least, size

    def cost(self, candidate: int) -> Cost:
        """For one who is behind another in this round, only a bound that shows it."""
        tally, newcomer = self.ledger.tally(candidate), 1 << self.size
        weight, size = self._bound(tally)
        patterns = self.patterns.copy()
        for pattern, moved in tally:
            patterns[pattern] -= moved
            patterns[pattern | newcomer] += moved
        while weight * self.best[1] >= self.best[0] * size:
            if not (weight and (weak := _set_below(patterns, self.size + 1, weight, size))):
                self.best = weight, size
                break
            weight, size = _backing(patterns, weak), weak.bit_count()
            self.weak[weak & ~newcomer] = _backing(self.patterns, weak & ~newcomer)
        return -weight, size

    def charge(self, candidate: int, cost: Cost) -> None:
        newcomer = 1 << self.size
        self.ledger, self.size = self.ledger.changed(candidate, newcomer.__or__), self.size + 1
        self.patterns = Counter()
        for pattern, weight in self.ledger.tally_of_all():
            self.patterns[pattern] += weight
        latest = [weak | newcomer for weak in list(self.weak)[-3:]]
        sets = [0, 2 * newcomer - 1, *latest]
        self.weak = {weak: _backing(self.patterns, weak) for weak in sets}
        self.level, self.best = (-cost[0], cost[1]), (0, 1)


def _backing(patterns: Counter[int], members: int) -> int:
    return sum([weight for pattern, weight in patterns.items() if pattern & members])


def _set_below(patterns: Counter[int], count: int, weight: int, size: int) -> int:
    """A set of members with less than `weight / size` for each, as a mask; 0 if there is none."""
    kept = {pattern: each for pattern, each in patterns.items() if pattern and each}
    total = size * sum(kept.values())
    if total < count * weight:
        return (1 << count) - 1
    # Each member's need flows to the patterns, and on to the last node, as far as they can pay.
    ballots, places = BitGrid.from_rows(list(kept), count).dense().nonzero()
    numbers, sink = exact_type(2 * total), count + len(kept)
    tails = np.concatenate([places, np.arange(count, sink)])
    heads = np.concatenate([count + ballots, np.full(len(kept), sink)])
    limits: Array = np.array(
        [total] * len(places) + [size * each for each in kept.values()], numbers
    )
    excess: Array = np.array([weight] * count + [0] * len(kept) + [-count * weight], numbers)
    _, stuck = route(Arcs(tails, heads, limits, np.zeros_like(limits)), excess)
    return 0 if stuck is None else mask_of(stuck[:count].nonzero()[0].tolist())
