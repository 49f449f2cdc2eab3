"""`Rivals`: what is known so far of each margin, in the units of a task."""

from __future__ import annotations

from itertools import compress
from operator import ne

from abcstruct._base.arrays import Array
from abcstruct._base.caching import cached_property
from abcstruct._task.clones import Counts
from abcstruct._task.task import Task

# The groups whose count differs from the winner's, each with its count.
Change = dict[int, int]
# The candidates that a rival must have, and those that it may have.
Limits = tuple[frozenset[int], frozenset[int]]


class Rivals:
    """Clones have one margin, so all is kept by group. A group's rivals change its count.

    `least[group]` is a loss that none of them is below. `limits[group]`, where known, hold one of
    the best. `partners[group]`, where known, is a good group to swap with.
    """

    def __init__(self, task: Task, winner: frozenset[int]) -> None:
        clones = task.clones
        self.task, self.winner, self.counts = task, winner, clones.counts(winner)
        self.optimum = task.value(self.counts)
        self.least = [0] * len(self.counts)
        self.limits: dict[int, Limits] = {}
        self.partners: dict[int, int] = {}
        has_choice = task.seats < sum(clones.sizes)
        groups = list(enumerate(clones.groups)) if has_choice else []
        self._group_of = {member: group for group, members in groups for member in members}
        # Where only some clones are elected, another can take their place at no loss.
        self._best: dict[int, tuple[int, Change]] = {
            group: (0, {}) for group, members in groups if 0 < self.counts[group] < len(members)
        }
        self.open = [group for group, _ in groups if group not in self._best]

    def group_of(self, candidate: int) -> int | None:
        """None for a candidate whom all committees decide alike."""
        return self._group_of.get(candidate)

    def note(self, counts: Counts, value: int | None = None) -> None:
        """Takes note of a committee, as a rival of all the groups that it changes."""
        value = self.task.value(counts) if value is None else value
        groups = compress(range(len(counts)), map(ne, counts, self.counts))
        self.note_change({group: counts[group] for group in groups}, self.optimum - value)

    def note_change(self, change: Change, loss: int) -> None:
        if loss < 0:
            raise RuntimeError("the committee that the backend found is not optimal")
        for group in change:
            if group not in self._best or loss < self._best[group][0]:
                self._best[group] = loss, change

    def raise_least(self, group: int, loss: int) -> None:
        self.least[group] = max(self.least[group], loss)

    def settle(self, group: int) -> None:
        """Records that the rival known is the best."""
        self.least[group] = self.most(group)

    def is_settled(self, group: int) -> bool:
        return group in self._best and self.least[group] >= self._best[group][0]

    def most(self, group: int) -> int:
        """The loss of the best rival known."""
        return self._known(group)[0]

    def swap(self, dropped: int, added: int) -> Change:
        return {dropped: self.counts[dropped] - 1, added: self.counts[added] + 1}

    def rival(self, candidate: int) -> frozenset[int]:
        """The best committee known that decides otherwise, with the winner's clones first."""
        own, groups = self._group_of[candidate], self.task.clones.groups
        rival = set(self.winner)
        for group, count in ({own: self.counts[own]} | self._known(own)[1]).items():
            others = [member for member in groups[group] if member != candidate]
            others.sort(key=lambda member: member not in self.winner)
            is_added = group == own and candidate not in self.winner
            rival.difference_update(groups[group])
            rival.update(([candidate] * is_added + others)[:count])
        return frozenset(rival)

    def constraints(self, group: int) -> tuple[frozenset[int], frozenset[int]]:
        """Whom to include and to exclude, for the best rival."""
        if group in self.limits:
            must, may = self.limits[group]
            return must, frozenset(self._group_of) - may
        members, nobody = self.task.clones.groups[group], frozenset[int]()
        if self.counts[group]:
            return nobody, frozenset(members[-1:])
        return frozenset(members[:1]), nobody

    def _known(self, group: int) -> tuple[int, Change]:
        if group not in self._best:
            # No step has got this far, so a swap will do.
            is_member, rows = bool(self.counts[group]), self.task.clones.grid.transposed.row_cells
            partner = self.partners.get(group, self._any_partners[is_member])
            dropped, added = (group, partner) if is_member else (partner, group)
            change, counts = self.swap(dropped, added), self.counts.copy()
            counts[dropped], counts[added] = change[dropped], change[added]
            value = self.task.value_given(counts, self._satisfaction - rows(dropped) + rows(added))
            self.note_change(change, self.optimum - value)
        return self._best[group]

    @cached_property
    def _any_partners(self) -> tuple[int, int]:
        """A group that has a member, and one that has room."""
        has_room = list(map(ne, self.counts, self.task.clones.sizes))
        return list(map(bool, self.counts)).index(True), has_room.index(True)

    @cached_property
    def _satisfaction(self) -> Array:
        return self.task.clones.satisfaction(self.counts)
