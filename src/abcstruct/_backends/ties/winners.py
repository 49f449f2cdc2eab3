"""The set of all winners, known through one of them and a way to move to another."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from operator import le

from abcstruct._base.arrays import Array
from abcstruct._task.clones import Core, Counts
from abcstruct._task.task import Prices, Task


class Winners(ABC):
    """Every winner is `fixed` plus candidates of `core`; `counts` describes one of them."""

    def __init__(self, fixed: frozenset[int], core: Core, counts: Counts) -> None:
        self.fixed, self.core, self.counts = fixed, core, counts
        self.seats = sum(counts)

    @abstractmethod
    def move(self, counts: Counts, group: int, lower: Counts, upper: Counts) -> Counts | None:
        """A winner within the bounds, given one that misses them only by 1 in `group`."""

    @abstractmethod
    def slack(self, counts: Counts) -> tuple[Array, Array | None]:
        """How many members each ballot can lose, and gain, with the committee still winning.

        This may understate. None means that gaining does no harm.
        """

    def settled(self, counts: Counts, lower: Counts, upper: Counts) -> list[int]:
        """Some groups whose count is the same in all winners within the bounds, like `counts`."""
        return []

    def committees(self) -> Iterator[frozenset[int]]:
        """All winners in lexicographic order.

        Candidates are decided by number, "in" before "out", and only branches that hold a winner
        are entered. So there are at most two moves per candidate between one winner and the next.
        """
        queue = sorted(
            (candidate, group, len(clones) - place)
            for group, clones in enumerate(self.core.groups)
            for place, candidate in enumerate(clones, start=1)
        )
        lower, upper, counts = [0] * len(self.counts), self.core.sizes.copy(), self.counts
        chosen: list[int] = []
        # An "in" is a place in the queue and None; an "out" is a group and its former bound.
        trail: list[tuple[int, int | None]] = []
        place = 0
        while True:
            while len(chosen) < self.seats:
                candidate, group, _ = queue[place]
                if lower[group] < upper[group]:
                    lower[group] += 1
                    fits = counts[group] >= lower[group]
                    moved = counts if fits else self.move(counts, group, lower, upper)
                    if moved is None:
                        lower[group] -= 1
                        # One refusal tends to be followed by many, so they are taken together.
                        for closed in (group, *self.settled(counts, lower, upper)):
                            if counts[closed] < upper[closed]:
                                trail.append((closed, upper[closed]))
                                upper[closed] = counts[closed]
                    else:
                        counts = moved
                        chosen.append(candidate)
                        trail.append((place, None))
                place += 1
            yield self.fixed.union(chosen)
            moved = None
            while moved is None:
                if not trail:
                    return
                place, replaced = trail.pop()
                if replaced is not None:
                    upper[place] = replaced
                    continue
                _, group, later_clones = queue[place]
                chosen.pop()
                lower[group] -= 1
                trail.append((group, upper[group]))
                upper[group] = min(upper[group], lower[group] + later_clones)
                fits = counts[group] <= upper[group]
                moved = counts if fits else self.move(counts, group, lower, upper)
            counts, place = moved, place + 1

    def certain_and_possible(self) -> tuple[frozenset[int], frozenset[int]]:
        """The candidates in every winner, and those in some winner."""
        sizes = self.core.sizes
        fewest = most = self.counts
        lower, upper = [0] * len(sizes), sizes.copy()
        settled = set(self.settled(self.counts, lower, upper))
        for group, size in enumerate(sizes):
            if group in settled:
                continue
            if most[group] == 0:
                lower[group] = 1
            elif fewest[group] == size:
                upper[group] = size - 1
            else:
                continue
            other = self.move(self.counts, group, lower, upper)
            lower[group], upper[group] = 0, size
            if other is not None:
                fewest, most = list(map(min, fewest, other)), list(map(max, most, other))
        certain = [size * (count == size) for count, size in zip(fewest, sizes, strict=True)]
        possible = [size * (count > 0) for count, size in zip(most, sizes, strict=True)]
        return self.fixed | self.core.committee(certain), self.fixed | self.core.committee(
            possible
        )


Find = Callable[[Counts, Counts, Counts], Counts | None]


class SearchedWinners(Winners):
    """Winners of which we know no more than `find(near, lower, upper)` tells."""

    def __init__(self, fixed: frozenset[int], task: Task, counts: Counts, find: Find) -> None:
        super().__init__(fixed, task.core, counts)
        self._task, self._find = task, find

    def move(self, counts: Counts, group: int, lower: Counts, upper: Counts) -> Counts | None:
        return self._find(counts, lower, upper) if sum(lower) <= self.seats <= sum(upper) else None

    def slack(self, counts: Counts) -> tuple[Array, None]:
        return self._task.slack(counts), None


class SoleCounts(Winners):
    """Winners that differ only in the clones that they take."""

    def __init__(self, task: Task, counts: Counts) -> None:
        super().__init__(frozenset(), task.core, counts)
        self._task = task

    def move(self, counts: Counts, group: int, lower: Counts, upper: Counts) -> None:
        return None

    def slack(self, counts: Counts) -> tuple[Array, None]:
        return self._task.slack(counts), None

    def settled(self, counts: Counts, lower: Counts, upper: Counts) -> list[int]:
        return list(range(len(counts)))


def is_within(counts: Counts, lower: Counts, upper: Counts) -> bool:
    return all(map(le, lower, counts)) and all(map(le, counts, upper))


@dataclass(frozen=True)
class Solution:
    """A backend's answer: one winner of the task, and the rest on demand."""

    counts: Counts
    winners: Callable[[], Winners]
    prices: Callable[[], Prices | None] = lambda: None
    # Whether finding the lexicographically first winner may take another search.
    ties_are_hard: bool = False
    # Whether every winner has these counts.
    is_sole: bool = False
    # Every winner in lexicographic order, if the backend has come upon them anyway.
    all_winners: list[frozenset[int]] | None = None

    @classmethod
    def among(cls, task: Task, listed: list[Counts]) -> Solution:
        """The solution whose winners have these counts."""

        def find(near: Counts, lower: Counts, upper: Counts) -> Counts | None:
            return next((counts for counts in listed if is_within(counts, lower, upper)), None)

        return cls(listed[0], lambda: SearchedWinners(frozenset(), task, listed[0], find))
