"""What is left of a Thiele election once some candidates are in and some are out."""

from __future__ import annotations

from typing import NamedTuple

from abcstruct._backends.solution import Solution
from abcstruct._backends.ties.walk import Ties
from abcstruct._base.arrays import sum_by
from abcstruct._task.budget import Budget
from abcstruct._task.clones import Clones, Counts
from abcstruct._task.task import Task, ThieleTask


class Remainder(NamedTuple):
    """A committee is `fixed` plus one of `task`. Its value is `offset` plus the task's."""

    task: ThieleTask
    fixed: frozenset[int] = frozenset()
    offset: int = 0

    def restricted(self, lower: Counts, upper: Counts) -> Remainder:
        """The remainder within these bounds.

        Ballots that nothing open can improve are dropped, and those that have become equal are
        merged.
        """
        task, clones = self.task, self.task.clones
        seats = task.seats - sum(lower)
        held = clones.satisfaction(lower)
        base = task.base + held
        kept = [group for group in range(len(lower)) if lower[group] < upper[group]]
        grid = clones.grid.take_columns(kept)
        live = ((base < task.depth) & (grid.row_sizes > 0)).nonzero()[0]
        first, merged = grid.take_rows(live).kinds_of_rows(base[live])
        rows = live[first]
        groups = [clones.groups[group][lower[group] : upper[group]] for group in kept]
        inner = Clones(grid.take_rows(rows), groups, has_repeats=True)
        weights = sum_by(merged, task.weights[live], len(rows))
        # Worths that no ballot can reach any more would only drown the others in rounding.
        passed = int(base[rows].min()) if len(rows) else 0
        rest = ThieleTask(inner, seats, weights, task.worths[passed:], base[rows] - passed)
        offset = self.offset + int(task.values(held[None])[0]) - rest.base_value
        return Remainder(rest, self.fixed | clones.committee(lower), offset)

    def lifted(self, whole: Task, inner: Solution) -> Solution:
        """The solution of the whole task, from that of the remainder."""

        def ties(budget: Budget) -> Ties:
            found = inner.ties(budget)
            found.fixed |= self.fixed
            return found

        counts = whole.clones.counts(self.fixed | inner.some_winner)
        return Solution(whole, counts, ties, ties_are_hard=inner.ties_are_hard)
