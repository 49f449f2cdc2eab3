"""Interchangeable candidates: two whose exchange on all ballots leaves the election as it is.

Clones are the plainest case, and candidates with equally many voters of their own are another.
While none of them is taken they tie, and it is enough to follow one.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator
from math import comb, prod

from abcstruct._base.bits import mask_of, members
from abcstruct._base.caching import cached_property
from abcstruct._sequential.electorate import Electorate
from abcstruct._sequential.state import Choice


class Symmetry:
    """The groups of interchangeable candidates that one walk has met."""

    def __init__(self, electorate: Electorate) -> None:
        self._electorate = electorate
        self._group_of: dict[int, list[int]] = {}
        self._groups: list[tuple[int, list[int]]] = []

    def meet(self, tied: list[int]) -> None:
        """A group is met all at once, since its members tie until the first is taken."""
        alike: dict[int, list[list[int]]] = {}
        for candidate in tied:
            if candidate not in self._group_of:
                groups = alike.setdefault(self._electorate.approvals[candidate], [])
                for group in groups:
                    if self._can_swap(group[0], candidate):
                        break
                else:
                    groups.append(group := [])
                group.append(candidate)
                self._group_of[candidate] = group
        for groups in alike.values():
            self._groups += [(mask_of(group), group) for group in groups if len(group) > 1]

    def one_of_each_group(self, candidates: list[int]) -> Iterable[int]:
        return {self._group_of[each][0]: each for each in candidates}.values()

    def representatives(self, candidates: list[int], taken: int) -> list[int]:
        """The first who is not taken, of each group that has one of these candidates."""
        groups = map(self._group_of.__getitem__, self.one_of_each_group(candidates))
        return [next(each for each in group if not taken >> each & 1) for group in groups]

    def kinds(self, choice: Choice) -> Iterator[int]:
        """The ends of a choice that take the first of each group."""
        parts: dict[int, list[int]] = {}
        for candidate in choice.pool if self._groups else ():
            parts.setdefault(self._group_of[candidate][0], []).append(candidate)
        groups = [part for part in parts.values() if len(part) > 1]
        alone = [part[0] for part in parts.values() if len(part) == 1] if groups else choice.pool
        stack = [(choice.taken, choice.size, len(choice.pool), len(groups))]
        while stack:
            taken, size, room, left = stack.pop()
            if not left:
                yield from Choice(taken, alone, size).ends()
                continue
            room -= len(group := groups[left - 1])
            for count in range(max(0, size - room), min(size, len(group)) + 1):
                stack.append((taken | mask_of(group[:count]), size - count, room, left - 1))

    def count_images(self, end: int) -> int:
        return prod([comb(len(group), (end & mask).bit_count()) for mask, group in self._groups])

    def images(self, end: int) -> Iterable[int]:
        """All ends that differ from this one only within groups."""
        ends = [end]
        for mask, group in self._groups:
            if 0 != end & mask != mask:
                parts = list(Choice(0, group, (end & mask).bit_count()).ends())
                ends = [each & ~mask | part for each in ends for part in parts]
        return ends

    def with_groups(self, candidates: int) -> int:
        """The mask with all who are interchangeable with one of its candidates."""
        return candidates | sum(mask for mask, _ in self._groups if mask & candidates)

    def _can_swap(self, one: int, other: int) -> bool:
        columns, both = self._electorate.columns, 1 << one | 1 << other
        for ballot in members(columns[one] ^ columns[other]):
            row = self._electorate.rows[ballot]
            if self._weight_of[row] != self._weight_of[row ^ both]:
                return False
        return True

    @cached_property
    def _weight_of(self) -> Counter[int]:
        weight_of: Counter[int] = Counter()
        for row, weight in zip(self._electorate.rows, self._electorate.weights, strict=True):
            weight_of[row] += weight
        return weight_of
