"""Branch and bound for Thiele rules: price, fix what the prices settle, and split the rest."""

from __future__ import annotations

from math import inf
from typing import NamedTuple

import numpy as np

from abcstruct._backends.search import tables
from abcstruct._backends.search.relaxation import Relaxation, Start
from abcstruct._backends.search.remainder import Remainder
from abcstruct._backends.solution import Solution
from abcstruct._backends.structured import intervals
from abcstruct._base.arrays import steers_in_floats
from abcstruct._task.budget import Budget
from abcstruct._task.clones import Counts, filled
from abcstruct._task.task import Task

_STEPS_PER_ROUND = 6
_MAX_ROUNDS = 40
# What setting up a remainder, and trying the structured backends on it, cost in price steps.
_SETUP_STEPS = 16
_STRUCTURE_STEPS = 16
# Shrinking the remainder pays once this share of its groups is settled.
_ENOUGH_SETTLED = 0.4
# Pricing gives way to branching when a round leaves more than this share of the gap, and a
# fractional committee shows that no prices can close it by more than their rounding.
_STALLED = 0.9


class Node(NamedTuple):
    """A remainder within bounds, a limit to its value, and where to start pricing it."""

    remainder: Remainder
    lower: Counts
    upper: Counts
    bound: int
    start: Start | None = None

    @classmethod
    def whole(cls, remainder: Remainder) -> Node:
        sizes = remainder.task.clones.sizes
        bound = remainder.offset + remainder.task.value(sizes)
        return cls(remainder, [0] * len(sizes), sizes, bound)

    @property
    def settled_share(self) -> float:
        return sum(map(int.__eq__, self.lower, self.upper)) / len(self.lower)

    def shrunk(self) -> Node:
        """The same committees, with the bounds built into the remainder."""
        remainder, rows, groups = self.remainder.restricted(self.lower, self.upper)
        start = self.start and self.start.select(groups, rows)
        sizes = remainder.task.clones.sizes
        return Node(remainder, [0] * len(sizes), sizes, self.bound, start)


def plain_winners(task: Task) -> list[Counts]:
    """All winners, if there is no real choice or there are few committees; otherwise none."""
    sizes = task.clones.sizes
    if task.seats in (0, sum(sizes)) or len(sizes) == 1:
        return [filled([0] * len(sizes), sizes, task.seats)]
    distinct = dict.fromkeys(tuple(task.clones.counts(best)) for best in task.tabled_winners)
    return list(map(list, distinct))


def as_structured(task: Task) -> Solution | None:
    return intervals.AXIS.solve(task) or intervals.LINE.solve(task)


class Search:
    """Looks for a committee of a value of at least `wanted`, and raises that with each find."""

    def __init__(self, budget: Budget, root: Node, wanted: int = 0) -> None:
        self.budget, self.wanted = budget, wanted
        self.best: frozenset[int] | None = None
        self.pending = [root]

    @property
    def bound(self) -> int:
        """No committee has a higher value than this."""
        return max([self.wanted - 1, *(node.bound for node in self.pending)])

    def offer(self, remainder: Remainder, counts: Counts) -> None:
        value = remainder.offset + remainder.task.value(counts)
        if value >= self.wanted:
            self.best = remainder.fixed | remainder.task.clones.committee(counts)
            self.wanted = value + 1

    def start_from(self, counts: Counts) -> None:
        """Prices the root from this committee, in place of a greedy one."""
        root = self.pending[0]
        self.offer(root.remainder, counts)
        self.pending[0] = root._replace(start=Start(np.divide(counts, root.upper)))

    @steers_in_floats
    def narrow(self) -> Node:
        """Fixes candidates in the root, keeping every winner, and returns it."""
        self.pending[0], _ = self._priced(self.pending[0], keep_ties=True)
        return self.pending[0]

    @steers_in_floats
    def step(self) -> None:
        """Replaces the last pending node by its children."""
        node = self.pending[-1]
        self.pending[-1:] = self._children(node) if node.bound >= self.wanted else []

    def _children(self, node: Node) -> list[Node]:
        self.budget.spend(_SETUP_STEPS)
        node = node.shrunk()
        task = node.remainder.task
        if winners := plain_winners(task):
            self.offer(node.remainder, winners[0])
            return []
        # With more ballots than this, structure is too rare to look for.
        if task.clones.grid.height <= 3 * task.clones.grid.width:
            self.budget.spend(_STRUCTURE_STEPS)
            if solution := as_structured(task):
                self.offer(node.remainder, solution.counts)
                return []
        node, relaxation = self._priced(node, keep_ties=False)
        if node.bound < self.wanted:
            return []
        if node.settled_share > _ENOUGH_SETTLED:
            return [node]
        group, cut = relaxation.branching_group(list(map(int.__lt__, node.lower, node.upper)))
        more, fewer = node.lower.copy(), node.upper.copy()
        more[group], fewer[group] = cut, cut - 1
        children = node._replace(upper=fewer), node._replace(lower=more)
        return [child for child in children if sum(child.lower) <= task.seats <= sum(child.upper)]

    def _priced(self, node: Node, keep_ties: bool) -> tuple[Node, Relaxation]:
        """The node with a better bound, and with the groups fixed that prices settle."""
        remainder, seats = node.remainder, node.remainder.task.seats
        relaxation = Relaxation(remainder.task, node.start)
        if node.start is None:
            self.offer(remainder, relaxation.rounded().tolist())
        secured = remainder.offset + remainder.task.base_value

        def gap_to(bound: float) -> float:
            # Capped, since the quotient of two huge integers may be beyond floats.
            missing, most = self.wanted - keep_ties - secured, 2 * (seats + 1) * relaxation.unit
            return bound - max(-most, min(missing, most)) / relaxation.unit

        last_gap = inf
        for done in range(_MAX_ROUNDS):
            if done:
                # On real elections, half a round usually leaves few enough for a table.
                steps = _STEPS_PER_ROUND // (2 if keep_ties and done == 1 else 1)
                self.budget.spend(steps)
                relaxation.improve(steps)
            ranked = relaxation.ranked()
            bound = relaxation.bound(ranked)
            if done and gap_to(bound) >= 0:
                self.offer(remainder, relaxation.rounded().tolist())
            gap = max(gap_to(bound), 0.0)
            # Going against the prices on one group costs the bound more than it can spare.
            must = relaxation.values - ranked[seats] > gap
            cannot = ranked[seats - 1] - relaxation.values > gap
            lower, upper = (
                (relaxation.sizes * must).tolist(),
                (relaxation.sizes * ~cannot).tolist(),
            )
            if keep_ties and tables.quickest(remainder.task, lower, upper):
                break
            is_stalled = done > 1 and gap > _STALLED * last_gap
            is_stalled = (
                is_stalled and gap_to(relaxation.fractional_value() + relaxation.margin) > 0
            )
            settled = np.count_nonzero(must | cannot) / len(must)
            if gap == 0 or is_stalled or settled > _ENOUGH_SETTLED:
                break
            last_gap = gap
        numerator, denominator = bound.as_integer_ratio()
        priced = Node(
            remainder,
            lower,
            upper,
            min(node.bound, secured + numerator * relaxation.unit // denominator),
            relaxation.state,
        )
        return priced, relaxation
