"""Groups of voters as bit masks, and how many members of a committee each voter approves."""

from collections.abc import Callable, Iterable, Sequence, Set
from fractions import Fraction
from functools import reduce
from operator import and_, or_

import numpy as np

from abcstruct._base.arrays import Array, summable
from abcstruct._base.bits import flags_of, mask_of_flags, members
from abcstruct._base.numbers import integer_weights
from abcstruct._election.ballots import Ballots
from abcstruct._election.profiles import Profile


class Voters:
    """A bit of a mask is a voter or, after `from_ballots`, all who cast one ballot.

    Weights are integers in units of 1 / `denominator`. `below[t]` has those who approve fewer
    than t members, up to the first t at which that is everyone.
    """

    weigh: Callable[[int], int]

    def __init__(
        self,
        supporters: Sequence[int],
        everyone: int,
        classes: list[tuple[int, int]],
        denominator: int,
        committee: Set[int],
    ) -> None:
        """A bit weighs the sum of the weights of the `classes`, (weight, mask), that have it."""
        self.supporters, self.everyone, self.committee = supporters, everyone, committee
        self.denominator, self._classes = denominator, classes
        self._ballots: Ballots | None = None
        self.weigh = int.bit_count if classes == [(1, everyone)] else _weigher(classes)
        self.total = self.weigh(everyone)
        reached = at_least([supporters[c] for c in committee], everyone, len(committee))
        self.below = [everyone ^ mask for mask in reached if mask] + [everyone]

    @classmethod
    def from_profile(cls, profile: Profile, committee: Set[int]) -> "Voters":
        """Without numpy, whose calls alone would take longer than a small check."""
        supporters, bit = [0] * profile.num_cand, 1
        weights = []
        for voter in profile:
            for candidate in voter.approved:
                supporters[candidate] |= bit
            weights.append(voter.weight)
            bit += bit
        if weights.count(1) == len(weights):
            return cls(supporters, bit - 1, [(1, bit - 1)], 1, committee)
        numerators, denominator = integer_weights(weights, allow_zero=True)
        classes: dict[int, int] = {}
        for place, weight in enumerate(numerators):
            classes[weight] = classes.get(weight, 0) | 1 << place
        return cls(supporters, bit - 1, list(classes.items()), denominator, committee)

    @classmethod
    def from_ballots(cls, ballots: Ballots, committee: Set[int]) -> "Voters":
        grid, weights = ballots.grid, ballots.weights
        digits, distinct = int(weights.max(initial=0)).bit_length(), set(weights.tolist())
        if len(distinct) <= digits:
            classes = [(weight, mask_of_flags(weights == weight)) for weight in distinct]
        else:
            classes = [(1 << d, mask_of_flags(weights >> d & 1 != 0)) for d in range(digits)]
        voters = cls(grid.columns, (1 << grid.height) - 1, classes, ballots.denominator, committee)
        voters._ballots = ballots
        return voters

    @property
    def outsiders(self) -> list[int]:
        return [c for c in range(len(self.supporters)) if c not in self.committee]

    def approving_fewer(self, count: int) -> int:
        """Those who approve fewer than this many members."""
        return self.below[min(count, len(self.below) - 1)]

    def gaining_from(self, committee: Set[int]) -> int:
        """Those who approve more of its members."""
        reached = at_least([self.supporters[c] for c in committee], self.everyone, len(self.below))
        return int(reduce(or_, map(and_, reached, self.below)))

    def numbers(self, group: int) -> frozenset[int]:
        """The places in the profile of the voters in a group."""
        if self._ballots is None:
            return frozenset(members(group))
        is_in = flags_of(group, self._ballots.grid.height)
        return frozenset(np.flatnonzero(is_in[self._ballots.ballot_of_voter]).tolist())

    def weights(self) -> Array:
        """The weight of each bit."""
        if self._ballots is not None:
            return self._ballots.weights
        return summable([self.weigh(1 << bit) for bit in range(self.everyone.bit_length())])

    def in_weight(self, units: int | Fraction) -> Fraction:
        return Fraction(units, self.denominator)

    def steps_for(self, weighings: int) -> int:
        """What it costs of a budget to weigh this many groups."""
        each = 2000 + len(self._classes) * (400 + self.everyone.bit_length() // 4)
        return 1 + weighings * each // 400_000


def _weigher(classes: list[tuple[int, int]]) -> Callable[[int], int]:
    def weigh(group: int) -> int:
        total = 0
        if group:
            for weight, mask in classes:
                total += weight * (group & mask).bit_count()
        return total

    return weigh


def at_least(masks: Iterable[int], group: int, most: int) -> list[int]:
    """For each count from 0 to `most`, those of the group who are in that many masks or more."""
    reached, top = [group] + [0] * most, 0
    for mask in masks:
        if top < most and reached[top]:
            top += 1
        for count in range(top, 0, -1):
            reached[count] |= reached[count - 1] & mask
    return reached
