"""Can some committee give every ballot the members it needs?

Three methods take turns, since each is quick where the others are not. A walk finds most
committees. The tree refutes most needs. HiGHS, on the ballots that bind, sees through short
ballots that fall into separate cliques, where the tree would try every combination.
"""

from __future__ import annotations

from contextlib import suppress

import numpy as np

from abcstruct._backends.search import highs
from abcstruct._backends.search.needs_goal import NeedsGoal
from abcstruct._backends.search.needs_walk import NeedsWalk
from abcstruct._backends.search.nodes import Nodes
from abcstruct._backends.search.tree import AnyCommittee
from abcstruct._base.arrays import Array
from abcstruct._base.errors import logger
from abcstruct._task.budget import Budget

_FIRST_SWAPS = 30
# The steps before HiGHS first gets a turn, and the mean length up to which ballots are short.
_FIRST_TURN, _SHORT = 4000, 4
_FIRST_BALLOTS_PER_CANDIDATE = 4


def serve_all(goal: NeedsGoal, near: Array, budget: Budget) -> Array | None:
    """A committee that meets the goal, looked for from `near`; or None if there is none."""
    budget.spend()
    if (goal.needs > np.minimum(goal.grid.row_sizes, goal.field.seats)).any():
        return None
    walk = NeedsWalk(goal.grid, goal.needs, near)
    if walk.succeeds(_FIRST_SWAPS, budget):
        return walk.committee
    return _in_turns(goal, walk, budget)


def _in_turns(goal: NeedsGoal, walk: NeedsWalk, budget: Budget) -> Array | None:
    tree, turn = AnyCommittee(goal, Nodes.whole(goal.field.size), budget), _FIRST_TURN
    next_turn = budget.spent + turn if goal.grid.row_sizes.mean() <= _SHORT else np.inf
    searched = walked = 0
    while True:
        before = budget.spent
        tree.step()
        if tree.is_done:
            return tree.found
        searched += budget.spent - before
        swaps, walked = _swaps(searched) - walked, _swaps(searched)
        if walk.succeeds(swaps, budget):
            return walk.committee
        if budget.spent >= next_turn:
            with suppress(highs.Interrupted):
                return _by_highs(goal, walk, highs.Turn(budget, turn // 2))
            turn *= 4
            next_turn = budget.spent + turn


def _swaps(steps: int) -> int:
    """The steps that the walk gets beside these steps of the tree: a share that keeps falling."""
    return int(2 * steps**0.75)


def _by_highs(goal: NeedsGoal, walk: NeedsWalk, turn: highs.Turn) -> Array | None:
    """Solves on the heaviest ballots, adds those that the answer fails, and repeats."""
    binding, count = (
        np.zeros(len(goal.needs), bool),
        _FIRST_BALLOTS_PER_CANDIDATE * goal.field.size,
    )
    binding[(-walk.weights).argsort(kind="stable")[:count]] = True
    while len(walk.failed):
        logger.info("asking HiGHS about %d ballots", np.count_nonzero(binding))
        cells, needs = goal.grid.dense()[binding], goal.needs[binding]
        committee = highs.serve(cells, needs, goal.field.seats, turn)
        if committee is None:
            return None
        walk.move_to(committee)
        binding[walk.failed[:count]] = True
    return walk.committee
