"""What the built-in backends solve: a clones, a number of seats, and a value to maximise."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Sequence
from itertools import accumulate
from typing import NamedTuple

import numpy as np

from abcstruct._base.arrays import Array, as_shares, exact_type, product, sum_by
from abcstruct._base.caching import cached_property
from abcstruct._task import all_committees
from abcstruct._task.clones import Clones, Counts


class Task(ABC):
    """A committee's value is `combine` applied to an integer from each ballot."""

    combine: np.ufunc

    def __init__(self, clones: Clones, seats: int) -> None:
        self.clones, self.seats = clones, seats

    @abstractmethod
    def values(self, satisfaction: Array) -> Array:
        """The values of committees, each given as a row of its members on each ballot."""

    @abstractmethod
    def ballot_values(self, ballot: int, satisfaction: Array) -> Array:
        """What one ballot contributes for each of these numbers of members."""

    @abstractmethod
    def urgency(self, ballot: int, satisfaction: int) -> int:
        """Orders disjoint ballots by how much they need one more member."""

    @abstractmethod
    def slack(self, counts: Counts) -> Array:
        """How many members each ballot can lose at no loss of value."""

    @abstractmethod
    def restricted(self, include: frozenset[int], exclude: frozenset[int]) -> Task:
        """The task of filling the seats that `include` leaves, from the undecided candidates."""

    @cached_property
    def tabled_winners(self) -> list[frozenset[int]]:
        """All winners of a tiny task, in lexicographic order; empty for any other."""
        sizes = self.clones.sizes
        if not all_committees.is_small(self.clones.grid.height, sum(sizes), self.seats):
            return []
        lower = [0] * len(sizes)
        return all_committees.best_committees(
            self.clones, self.seats, self.tabled_values, lower, sizes
        )

    def tabled_values(self, lower: Counts, groups: Array, seats: int) -> Array:
        return self.values(all_committees.satisfactions(self.clones, lower, groups, seats))

    def value(self, counts: Sequence[int]) -> int:
        return self.value_given(counts, self.clones.satisfaction(counts))

    def value_given(self, counts: Sequence[int], satisfaction: Array) -> int:
        """The value of a committee whose members on each ballot are known already."""
        return int(self.values(satisfaction[None])[0])


class ThieleTask(Task):
    """Ballot b has `base[b]` members already; its t-th adds `weights[b] * worths[t - 1]`.

    `worths` ends with a 0, which stands for all later members.
    """

    combine = np.add

    def __init__(
        self, clones: Clones, seats: int, weights: Array, worths: list[int], base: Array
    ) -> None:
        super().__init__(clones, seats)
        self.worths, self.base = worths, base
        # Members beyond this many add nothing to a ballot.
        self.depth = worths.index(0)
        self.total_weight = int(weights.sum())
        exact = exact_type((1 + self.total_weight) * (1 + sum(worths)))
        self.weights: Array = weights.astype(exact, copy=False)
        self.utility: Array = np.array([0, *accumulate(worths)], dtype=exact)

    def values(self, satisfaction: Array) -> Array:
        return product(self.utility.take(satisfaction + self.base, mode="clip"), self.weights)

    @cached_property
    def base_value(self) -> int:
        """The value of the members that the ballots have already."""
        return int(product(self.utility.take(self.base, mode="clip"), self.weights))

    def ballot_values(self, ballot: int, satisfaction: Array) -> Array:
        utility = self.utility.take(satisfaction + self.base[ballot], mode="clip")
        values: Array = utility * self.weights[ballot]
        return values

    def urgency(self, ballot: int, satisfaction: int) -> int:
        return int(self.weights[ballot]) * self.worth_after(satisfaction + int(self.base[ballot]))

    def worth_after(self, held: int) -> int:
        return self.worths[min(held, len(self.worths) - 1)]

    def slack(self, counts: Counts) -> Array:
        satisfaction = self.clones.satisfaction(counts)
        useless: Array = np.clip(satisfaction + self.base - self.depth, 0, None)
        return useless

    def restricted(self, include: frozenset[int], exclude: frozenset[int]) -> ThieleTask:
        held, grid, groups = self.clones.remainder(include, exclude)
        base = self.base + held
        rows = ((base < self.depth) & (grid.row_sizes % grid.width > 0)).nonzero()[0]
        weights = self.weights[rows]
        if not self.is_steep:
            first, kind = grid.take_rows(rows).kinds_of_rows(base[rows])
            rows, weights = rows[first], sum_by(kind, weights, len(first))
        # Worths that no ballot can reach any more would only drown the others in rounding.
        passed = int(base[rows].min()) if len(rows) else 0
        clones, seats = Clones(grid.take_rows(rows), groups, True), self.seats - len(include)
        return ThieleTask(clones, seats, weights, self.worths[passed:], base[rows] - passed)

    @property
    def is_steep(self) -> bool:
        """Whether the rule is lexicographic in effect. Merging ballots would mix its tiers."""
        return self.worths[0] > self.clones.grid.height * self.worths[1] > 0

    @cached_property
    def float_weights(self) -> Array:
        """The weights as shares of their total. Like `float_worths`, only good for steering."""
        return as_shares(self.weights, self.total_weight or 1)

    @cached_property
    def float_worths(self) -> Array:
        return np.array([worth / (self.worths[0] or 1) for worth in self.worths])


class MinimaxTask(Task):
    """The value is minus the largest distance, which trivial ballots keep at `floor` or more.

    Ballot b is `lengths[b] + seats` away, less 2 for each member that it approves.
    """

    combine = np.minimum

    def __init__(self, clones: Clones, seats: int, lengths: Array, floor: int) -> None:
        super().__init__(clones, seats)
        self.lengths, self.floor = lengths, floor

    def values(self, satisfaction: Array) -> Array:
        closeness = 2 * satisfaction - (self.lengths + self.seats)
        values: Array = closeness.min(axis=1, initial=-self.floor)
        return values

    def ballot_values(self, ballot: int, satisfaction: Array) -> Array:
        values: Array = 2 * satisfaction - (self.lengths[ballot] + self.seats)
        return values

    def urgency(self, ballot: int, satisfaction: int) -> int:
        return int(self.lengths[ballot]) - 2 * satisfaction

    def slack(self, counts: Counts) -> Array:
        slack: Array = self.clones.satisfaction(counts) - self.needs(-self.value(counts))
        return slack

    def restricted(self, include: frozenset[int], exclude: frozenset[int]) -> MinimaxTask:
        held, grid, groups = self.clones.remainder(include, exclude)
        seats, lengths = self.seats - len(include), self.lengths + len(include) - 2 * held
        is_trivial = grid.row_sizes % grid.width == 0
        distances = lengths + np.where(grid.row_sizes > 0, -seats, seats)
        floor = int(distances[is_trivial].max(initial=self.floor))
        # Of equal ballots, only the farthest counts.
        rows = (~is_trivial).nonzero()[0]
        rows = rows[(-lengths[rows]).argsort(kind="stable")]
        rows = rows[grid.take_rows(rows).kinds_of_rows()[0]]
        return MinimaxTask(Clones(grid.take_rows(rows), groups), seats, lengths[rows], floor)

    def needs(self, distance: int) -> Array:
        """The members that each ballot needs to be within `distance`; may be negative."""
        needs: Array = (self.lengths + (self.seats - distance + 1)) // 2
        return needs

    @cached_property
    def distances(self) -> range:
        """The distances that can be optimal. At each, no ballot needs more than it approves."""
        reach = np.minimum(self.clones.lengths, self.seats)
        least = int((self.lengths + self.seats - 2 * reach).max(initial=self.floor))
        return range(least, max(least, int(self.lengths.max(initial=0)) + self.seats) + 1)


class Prices(NamedTuple):
    """`totals[b] / scale` is ballot b's weight times its price, in the units of a task."""

    totals: Array
    scale: int = 1
