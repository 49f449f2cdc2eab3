"""The set of all winners, known through one of them and a way to move to another."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Iterator

from abcstruct._base.arrays import Array
from abcstruct._base.bits import mask_of_flags
from abcstruct._task.clones import Clones, Counts
from abcstruct._task.task import Task


class Ties(ABC):
    """Every winner is `fixed` plus candidates of `clones`; `counts` describes one of them."""

    def __init__(self, fixed: frozenset[int], clones: Clones, counts: Counts) -> None:
        self.fixed, self.clones, self.counts = fixed, clones, counts
        self.seats = sum(counts)

    def move(self, counts: Counts, group: int, lower: Counts, upper: Counts) -> Counts | None:
        """A winner within the bounds, given one that misses them only by 1 in `group`."""
        raise NotImplementedError

    @abstractmethod
    def slack(self, counts: Counts) -> tuple[Array, Array | None]:
        """How many members each ballot can lose, and gain, with the committee still winning.

        This may understate. None means that gaining does no harm.
        """

    def settled(self, counts: Counts, lower: Counts, upper: Counts) -> list[int]:
        """Some groups whose count is the same in all winners within the bounds, like `counts`."""
        return []

    def committees(self, expected: int = 1) -> Iterator[frozenset[int]]:
        """All winners in lexicographic order, of which about `expected` will be read.

        Candidates are decided by number, "in" before "out", and only branches that hold a winner
        are entered. So there are at most two moves per candidate between one winner and the next.
        """
        queue = sorted(
            (candidate, group, len(members) - place)
            for group, members in enumerate(self.clones.groups)
            for place, candidate in enumerate(members, start=1)
        )
        lower, upper, counts = [0] * len(self.counts), self.clones.sizes.copy(), self.counts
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
        clones = self.clones
        certain, possible = [0] * len(clones.sizes), clones.sizes.copy()
        for group in self.steady():
            certain[group] = possible[group] = self.counts[group]
        return self.fixed | clones.committee(certain), self.fixed | clones.committee(possible)

    def steady(self) -> set[int]:
        """The groups that are wholly in every winner, or wholly out of it."""
        return self.steady_by_moves()

    def steady_by_moves(self) -> set[int]:
        lower, upper = [0] * len(self.counts), self.clones.sizes.copy()
        settled = self.extreme(self.settled(self.counts, lower, upper))
        doubtful = self.extreme(range(len(upper))) - settled
        doubtful -= self.exchangeable(self.counts, doubtful)
        for group in sorted(doubtful):
            if group in doubtful:
                size = upper[group]
                lower[group], upper[group] = (0, size - 1) if self.counts[group] else (1, size)
                other = self.move(self.counts, group, lower, upper)
                lower[group], upper[group] = 0, size
                if other is None:
                    settled.add(group)
                    doubtful.remove(group)
                else:
                    doubtful = {each for each in doubtful if other[each] == self.counts[each]}
                    doubtful -= self.exchangeable(other, doubtful)
        return settled

    def extreme(self, groups: Iterable[int]) -> set[int]:
        """Those of the groups that `counts` takes wholly or not at all."""
        return {group for group in groups if self.counts[group] in (0, self.clones.sizes[group])}

    def exchangeable(self, counts: Counts, groups: set[int]) -> set[int]:
        """Those of the groups whose count can change by one exchange within the ballots' slack."""
        if not groups:
            return set()
        columns, sizes = self.clones.grid.columns, self.clones.sizes
        no_loss, no_gain = map(at_zero, self.slack(counts))
        found = set()
        with_room = [group for group, size in enumerate(sizes) if counts[group] < size]
        wanted = [group for group in with_room if group in groups]
        for member in (group for group, count in enumerate(counts) if count):
            needed, barred = columns[member] & no_loss, no_gain & ~columns[member]
            for other in with_room if member in groups else wanted:
                if (
                    columns[other] & needed == needed
                    and not columns[other] & barred
                    and other != member
                ):
                    found |= {member, other}
            wanted = [group for group in wanted if group not in found]
        return found & groups


def at_zero(slack: Array | None) -> int:
    """The mask of the ballots that have no slack left."""
    return 0 if slack is None else mask_of_flags(slack <= 0)


Find = Callable[[Counts, Counts, Counts], Counts | None]


class AskedTies(Ties):
    """Winners of which we know no more than `find(near, lower, upper)` tells."""

    def __init__(self, task: Task, counts: Counts, find: Find) -> None:
        super().__init__(frozenset(), task.clones, counts)
        self._task, self._find = task, find

    def move(self, counts: Counts, group: int, lower: Counts, upper: Counts) -> Counts | None:
        return self._find(counts, lower, upper) if sum(lower) <= self.seats <= sum(upper) else None

    def slack(self, counts: Counts) -> tuple[Array, None]:
        return self._task.slack(counts), None
