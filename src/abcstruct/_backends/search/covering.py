"""Can some committee give every ballot the members it needs?

After a greedy try, three methods take turns. A search on masks decides small questions and short
ballots, a walk finds most other committees, and the tree refutes most other needs.
"""

from __future__ import annotations

import numpy as np

from abcstruct._backends.search import masks
from abcstruct._backends.search.field import Field
from abcstruct._backends.search.needs_goal import NeedsGoal
from abcstruct._backends.search.needs_walk import walk
from abcstruct._backends.search.nodes import Nodes
from abcstruct._backends.search.tree import AnyCommittee
from abcstruct._backends.search.turns import Method, Side, in_turns
from abcstruct._base.arrays import Array
from abcstruct._base.bits import mask_of_flags
from abcstruct._task.budget import Budget

# The turns of the side methods; see `Side`.
_WALK, _MASKS, _MASKS_ON_SHORT_BALLOTS = (6, 1, 0.8), (14, 0, 0), (14, 0.3, 1)
# Masks are tried where needy ballots are this short on average, or no need is above this.
_SHORT, _SHALLOW = 5, 4


class Covering:
    """Answers the question for one field and any needs. The walk goes on from `near`."""

    def __init__(self, field: Field, near: Array, budget: Budget) -> None:
        self._field, self._near, self._budget = field, near, budget
        self._lengths = field.ballots.row_sizes

    def serve(self, needs: Array) -> Method[Array | None]:
        """A committee that meets the needs, or None if there is none."""
        field, budget = self._field, self._budget
        budget.spend()
        most = int(needs.max(initial=0))
        if most > field.seats or (needs > self._lengths).any():
            return None
        sides, is_needy = [Side(walk(field.ballots, needs, self._near, budget), *_WALK)], needs > 0
        is_short = self._lengths[is_needy].sum() <= _SHORT * np.count_nonzero(is_needy)
        if is_short or most <= _SHALLOW:
            lack = [mask_of_flags(needs > held) for held in range(most)]
            chosen, unmet = masks.greedy(field.columns.rows, lack, field.seats)
            if not unmet:
                self._near = self._filled(chosen)
                return self._near
            turns = _MASKS_ON_SHORT_BALLOTS if is_short else _MASKS
            sides.insert(0, Side(self._by_masks(lack), *turns))
        found = yield from in_turns(budget, by_tree(field, needs, budget), *sides)
        if found is not None:
            self._near = found
        return found

    def _by_masks(self, lack: list[int]) -> Method[Array | None]:
        columns = self._field.columns
        search = masks.MaskSearch(columns.rows, columns.width, self._budget)
        chosen = yield from search.serve(lack, self._field.seats)
        return None if chosen is None else self._filled(chosen)

    def _filled(self, chosen: list[int]) -> Array:
        """The committee with these members, and for its other seats the first candidates."""
        committee = np.zeros(self._field.size, bool)
        committee[chosen] = True
        committee[(~committee).nonzero()[0][: self._field.seats - len(chosen)]] = True
        return committee


def by_tree(field: Field, needs: Array, budget: Budget) -> Method[Array | None]:
    goal = NeedsGoal.merged(field.clones, field.seats, needs)
    budget.work(10, goal.field.size * len(needs), len(needs), calls=100)
    tree = AnyCommittee(goal, Nodes.whole(goal.field.size), budget)
    while True:
        tree.step()
        if tree.found is not None:
            return field.flags(field.clones.counts(goal.field.committee(tree.found)))
        if tree.is_done:
            return None
        yield
