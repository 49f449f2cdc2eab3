"""What the built-in backends solve: a clones, a number of seats, and a value to maximise."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Sequence
from itertools import accumulate
from typing import NamedTuple

import numpy as np

from abcstruct._base.arrays import Array, as_shares, exact_type, product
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
        return int(self.values(self.clones.satisfaction(counts)[None])[0])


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

    @cached_property
    def float_weights(self) -> Array:
        """The weights as shares of their total. Like `float_worths`, only good for steering."""
        return as_shares(self.weights, self.total_weight or 1)

    @cached_property
    def float_worths(self) -> Array:
        return np.array([worth / (self.worths[0] or 1) for worth in self.worths])


class MinimaxTask(Task):
    """The value is minus the largest distance, which trivial ballots keep at `floor` or more."""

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

    def needs(self, distance: int) -> Array:
        """The members that each ballot needs to be within `distance`; may be negative."""
        needs: Array = (self.lengths + (self.seats - distance + 1)) // 2
        return needs

    @cached_property
    def distances(self) -> range:
        """The distances that can be optimal. At each, no ballot needs more than it approves."""
        least = max(self.floor, int(np.abs(self.lengths - self.seats).max(initial=0)))
        return range(least, max(least, int(self.lengths.max(initial=0)) + self.seats) + 1)


class Prices(NamedTuple):
    """`totals[b] / scale` is ballot b's weight times its price, in the units of a task."""

    totals: Array
    scale: int = 1
