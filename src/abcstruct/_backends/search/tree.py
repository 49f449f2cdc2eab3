"""The one search behind all rules: branch and bound, on many nodes at a time.

A `Goal` says which committees are wanted, and bounds nodes. A subclass of `Tree` says what to do
with the committees that turn up. Nodes are rows of matrices, so one product serves a whole
batch, and the stack keeps the memory at the depth of the tree times the size of a batch.
The cost is exponential at worst.
"""

from __future__ import annotations

from abc import ABC, abstractmethod

import numpy as np

from abcstruct._backends.search.field import Field, row_counts
from abcstruct._backends.search.nodes import Nodes, Pending, rows_within_limit
from abcstruct._base.arrays import Array, steers_in_floats
from abcstruct._task.budget import Budget


class Goal(ABC):
    """Nodes whose bound is below `wanted` hold no committee that meets the goal."""

    field: Field
    wanted: float
    batch_size: int
    # Up to this many nodes cost hardly more than one, so fewer are halved more than once.
    least_batch = 1

    @abstractmethod
    def examine(self, nodes: Nodes, budget: Budget, may_fan_out: bool) -> tuple[Nodes, Nodes]:
        """Bounds the nodes. Returns those to be halved, and the children of all others."""

    @abstractmethod
    def appeal(self, nodes: Nodes, shares: Array) -> Array:
        """How good a choice each candidate is for halving each node."""

    @abstractmethod
    def are_met(self, committees: Array) -> Array:
        """Whether each committee meets the goal, exactly."""

    @abstractmethod
    def exchanges(self, committee: Array) -> Array:
        """For each member and each candidate, whether the goal may still be met after a swap."""


class Tree(ABC):
    def __init__(self, goal: Goal, roots: Nodes, budget: Budget) -> None:
        self.goal, self.field, self.budget = goal, goal.field, budget
        self.pending = Pending()
        self.pending.push(roots)
        self._in_hand = roots.part(slice(0))
        self._most_nodes = rows_within_limit(2 * self.field.size)

    @property
    def bound(self) -> float:
        """No committee that is still to be looked at is worth more."""
        return max(self.pending.bound, self._in_hand.bound.max(initial=-np.inf))

    @abstractmethod
    def offer(self, committees: Array) -> Array:
        """Takes note of these committees, and returns which of them met the goal."""

    def useful(self, nodes: Nodes) -> Nodes:
        """Those of the nodes that still need a look."""
        return nodes.where(nodes.bound >= self.goal.wanted)

    def split(self, nodes: Nodes, shares: Array, rounded: Array, are_met: Array) -> None:
        """Pushes the children of nodes, whose `rounded` committees have been offered."""
        times = 1 if self.pending else (self.goal.least_batch // nodes.size).bit_length() - 1
        times = min(times, int(row_counts(nodes.open).min())) if times > 1 else 1
        self.pending.push(nodes.halves(self.goal.appeal(nodes, shares), times))

    @steers_in_floats
    def step(self) -> None:
        """Replaces the last batch of nodes by their children."""
        self._in_hand = self.pending.pop(min(self.goal.batch_size, self._most_nodes))
        self.budget.spend()
        nodes = self.with_choice(self.field.in_order(self._in_hand))
        if nodes.size:
            nodes, children = self.goal.examine(nodes, self.budget, not self.pending.is_crowded)
            nodes = self.with_choice(nodes)
            if nodes.size:
                shares = self.field.first_of_kind(nodes.shares.clip(0, 1))
                rounded = self.field.rounded(nodes, shares)
                self.split(nodes, shares, rounded, self.offer(rounded))
            self.pending.push(children)
        self._in_hand = nodes.part(slice(0))

    def with_choice(self, nodes: Nodes) -> Nodes:
        """The useful nodes that hold several committees. Those that hold one are offered."""
        nodes = self.useful(nodes)
        if not nodes.size:
            return nodes
        taken, allowed, seats = row_counts(nodes.lower), row_counts(nodes.upper), self.field.seats
        has_choice = (taken < seats) & (seats < allowed)
        if has_choice.all():
            return nodes
        is_filled = (allowed == seats) & (taken < seats)
        leaves = np.concatenate([nodes.lower[taken == seats], nodes.upper[is_filled]])
        if len(leaves):
            self.offer(leaves)
        return nodes.where(has_choice)


class AnyCommittee(Tree):
    """Looks for one committee that meets the goal."""

    found: Array | None = None

    @property
    def is_done(self) -> bool:
        return self.found is not None or not self.pending

    def offer(self, committees: Array) -> Array:
        are_met = self.goal.are_met(committees)
        if are_met.any():
            self.found = committees[are_met.argmax()]
        return are_met
