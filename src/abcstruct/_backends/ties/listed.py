"""Winners that are known by their kinds: the counts that they take from each group of clones."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from heapq import heappop, heappush

from abcstruct._backends.ties.walk import Ties
from abcstruct._base.arrays import Array
from abcstruct._task.clones import Clones, Counts

Slack = Callable[[Counts], Array]


class ListedTies(Ties):
    def __init__(self, clones: Clones, listed: list[Counts], slack: Slack) -> None:
        super().__init__(frozenset(), clones, listed[0])
        self.listed, self._slack = listed, slack

    def kinds(self, expected: int) -> Iterator[Counts]:
        """All kinds, in the order of their first committees. About `expected` will be read."""
        return iter(sorted(self.listed, key=lambda counts: sorted(self.clones.committee(counts))))

    def committees(self, expected: int = 1) -> Iterator[frozenset[int]]:
        waiting: list[tuple[list[int], Iterator[list[int]]]] = []

        def until(limit: list[int] | None) -> Iterator[frozenset[int]]:
            while waiting and (limit is None or waiting[0][0] < limit):
                members, rest = heappop(waiting)
                yield self.fixed.union(members)
                if following := next(rest, None):
                    heappush(waiting, (following, rest))

        for counts in self.kinds(expected):
            choices = _choices(self.clones, counts)
            first = next(choices)
            yield from until(first)
            yield self.fixed.union(first)
            if second := next(choices, None):
                heappush(waiting, (second, choices))
        yield from until(None)

    def steady(self) -> set[int]:
        alike = (
            group
            for group, taken in enumerate(zip(*self.listed, strict=True))
            if len(set(taken)) == 1
        )
        return self.extreme(alike)

    def slack(self, counts: Counts) -> tuple[Array, None]:
        return self._slack(counts), None


def _choices(clones: Clones, counts: Counts) -> Iterator[list[int]]:
    """The sorted committees with these counts, in lexicographic order."""
    yield sorted(clones.committee(counts))
    if all(count in (0, size) for count, size in zip(counts, clones.sizes, strict=True)):
        return
    queue = sorted(
        (member, group, len(members) - rank)
        for group, members in enumerate(clones.groups)
        if counts[group]
        for rank, member in enumerate(members, start=1)
    )
    lacking, chosen, place, is_first = counts.copy(), list[int](), 0, True
    while True:
        while len(chosen) < sum(counts):
            if lacking[queue[place][1]]:
                lacking[queue[place][1]] -= 1
                chosen.append(place)
            place += 1
        if not is_first:
            yield [queue[each][0] for each in chosen]
        is_first = False
        while chosen:
            _, group, later_clones = queue[place := chosen.pop()]
            lacking[group] += 1
            if lacking[group] <= later_clones:
                break
        else:
            return
        place += 1
