"""Good committees for Monroe, by a greedy start and by swaps. Nothing here proves anything."""

from collections.abc import Iterator

import numpy as np

from abcstruct._backends.search.monroe.goal import MonroeGoal
from abcstruct._base.arrays import Array

# The newcomers who are tried in each member's place.
_TRIES = 3


def greedy(goal: MonroeGoal) -> tuple[Array, int]:
    """A committee and its score. Each seat goes to who could add most, then to the most liked."""
    chosen = np.zeros(goal.field.size, bool)
    for _ in range(goal.field.seats):
        chosen[_by_promise(goal, goal.with_one_more(chosen), chosen)[0]] = True
    return chosen, goal.score(chosen)


def improved(goal: MonroeGoal, committee: Array) -> Iterator[tuple[Array, int]]:
    """The committee and ever better ones, with their scores, until no swap helps."""
    score = goal.score(committee)
    yield committee, score
    members, failures, turn = committee.nonzero()[0], 0, 0
    while failures < len(members) and score < goal.ceiling:
        failures, turn = failures + 1, (turn - 1) % len(members)
        rest = committee.copy()
        rest[members[turn]] = False
        bounds = goal.with_one_more(rest)
        for added in _by_promise(goal, bounds, committee)[:_TRIES].tolist():
            if bounds[added] <= score:
                break
            other = rest.copy()
            other[added] = True
            if (found := goal.score(other)) > score:
                committee, score, members[turn], failures = other, found, added, 0
                yield committee, score
                break


def _by_promise(goal: MonroeGoal, bounds: Array, barred: Array) -> Array:
    order = np.lexsort((-goal.support, -bounds))
    allowed: Array = order[~barred[order]]
    return allowed
