"""Good committees for Monroe, by a greedy start and by swaps. Nothing here proves anything."""

from collections.abc import Iterator

import numpy as np

from abcstruct._backends.search.monroe.goal import MonroeGoal
from abcstruct._base.arrays import Array

# The newcomers who are tried in each member's place, and how often each place is tried in vain.
_TRIES, _PATIENCE = 3, 2


def greedy(goal: MonroeGoal) -> tuple[Array, int]:
    """A committee and its score. Each seat goes to who could add most, then to the most liked."""
    districts, chosen = goal.districts, np.zeros(goal.field.size, bool)
    flow, taken, gains = districts.flow(), None, goal.support
    for member in goal.fixed:
        flow.add(districts.supporters(member), districts.quota)
    for _ in range(goal.field.seats):
        if flow.taken != taken:
            taken, gains = flow.taken, goal.gains(flow.taken)
        chosen[best := _by_promise(goal, gains, chosen)[0]] = True
        flow.add(districts.supporters(int(goal.field.members[best])), districts.quota)
    return chosen, goal.score(chosen)


def improved(
    goal: MonroeGoal, committee: Array, may_change: Array | None = None
) -> Iterator[tuple[Array, int]]:
    """The committee and ever better ones, with their scores, until swaps no longer help.

    A swap may also keep the score, if it brings in someone who has not been a member since.
    """
    score = goal.score(committee)
    yield committee, score
    is_fixed = np.zeros_like(committee) if may_change is None else ~may_change
    members, has_served = (committee & ~is_fixed).nonzero()[0], committee.copy()
    failures = turn = 0
    while failures < _PATIENCE * len(members) and score < goal.ceiling:
        failures, turn = failures + 1, (turn - 1) % len(members)
        rest = committee.copy()
        rest[members[turn]] = False
        bounds = goal.with_one_more(rest) - has_served
        for added in _by_promise(goal, bounds, committee | is_fixed)[:_TRIES].tolist():
            if bounds[added] < score:
                break
            other = rest.copy()
            other[added] = True
            if (found := goal.score(other)) - has_served[added] >= score:
                committee, members[turn], has_served[added] = other, added, True
                if found > score:
                    score, failures, has_served = found, 0, committee.copy()
                    yield committee, score
                break
            has_served[added] = True


def _by_promise(goal: MonroeGoal, bounds: Array, barred: Array) -> Array:
    order = np.lexsort((-goal.support, -bounds))
    allowed: Array = order[~barred[order]]
    return allowed
