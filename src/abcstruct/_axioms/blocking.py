"""FJR and the core: a proposal that satisfies a quota of voters for each of its candidates.

Each voter needs some number of the proposal's candidates. The search looks only for a smallest
proposal, in which every candidate is needed by a quota of those it satisfies.
"""

import math
from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

from abcstruct._axioms.objections import Objection, Quota
from abcstruct._axioms.voters import Voters, at_least
from abcstruct._task.budget import Budget


class _Node(NamedTuple):
    """`lacking[r]` has the voters who need r more candidates, and may yet get them."""

    chosen: tuple[int, ...]
    open: list[int]
    lacking: list[int]


def under_core(voters: Voters, quota: Quota, budget: Budget) -> Iterator[Objection]:
    lacking = [0] + [upto ^ below for below, upto in pairwise(voters.below)]
    return _proposals(voters, quota, budget, lacking)


def under_fjr(voters: Voters, quota: Quota, budget: Budget) -> Iterator[Objection]:
    for gain in range(1, len(voters.below)):
        yield from _proposals(voters, quota, budget, [0] * gain + [voters.below[gain]])


def most_per_seat(voters: Voters) -> int:
    """No objection has more weight for each seat: nobody pays more than their share of it."""
    levels = list(enumerate((upto ^ below for below, upto in pairwise(voters.below)), 1))
    return max(
        sum(-(-voters.weigh(supporters & level) // need) for need, level in levels)
        for supporters in voters.supporters
    )


def _proposals(
    voters: Voters, quota: Quota, budget: Budget, lacking: list[int]
) -> Iterator[Objection]:
    supporters = voters.supporters
    stack = [_Node((), list(range(len(supporters))), lacking)]
    while stack:
        node = stack.pop()
        if node.chosen:
            budget.spend(voters.steps_for(len(node.open) * (2 + len(node.lacking))))
        narrowed = _narrowed(voters, quota, node)
        if narrowed is None:
            continue
        chosen, (best, *rest), lacking = narrowed
        theirs, waiting = supporters[best], sum(lacking[1:])
        # A proposal with a candidate whom `best` could replace is met with `best` in it.
        elsewhere = waiting & ~theirs
        stack.append(_Node(chosen, [c for c in rest if supporters[c] & elsewhere], lacking))
        chosen, lacking = (*chosen, best), after_choosing(lacking, theirs)
        stack.append(_Node(chosen, rest, lacking))
        if (weight := voters.weigh(lacking[0])) >= quota.price(len(chosen)):
            yield Objection(lacking[0], weight, chosen, len(chosen))


def after_choosing(lacking: list[int], supporters: int) -> list[int]:
    """What voters lack once a candidate with these supporters is chosen."""
    helped = [0] + [level & supporters for level in lacking[1:]] + [0]
    return [level ^ helped[r] | helped[r + 1] for r, level in enumerate(lacking)]


def _narrowed(voters: Voters, quota: Quota, node: _Node) -> _Node | None:
    """Drops candidates and voters that cannot be part of it. The best paid comes first.

    A voter who lacks r candidates pays weight / r to each open one that they approve. No proposal
    satisfies more weight than its candidates are paid, beside what is satisfied already.
    """
    weigh, supporters = voters.weigh, voters.supporters
    chosen, candidates, lacking = node
    satisfied, one_seat = weigh(lacking[0]), quota.price(1)
    while True:
        waiting = sum(lacking[1:])
        affordable = (satisfied + weigh(waiting)) * quota.bottom // quota.top - len(chosen)
        candidates = [c for c in candidates if weigh(supporters[c] & waiting) >= one_seat]
        if (most := min(affordable, len(candidates), len(lacking) - 1)) < 1:
            return None
        reached = at_least([supporters[c] for c in candidates], waiting, most)
        lacking = [lacking[0]] + [lacking[r] & reached[r] for r in range(1, most + 1)]
        if sum(lacking[1:]) != waiting:
            continue
        needs = [r for r in range(1, most + 1) if lacking[r]]
        scale = math.lcm(*needs)
        levels = [(scale // r * quota.bottom, lacking[r]) for r in needs]
        cost, profit = scale * quota.top, {}
        for c in candidates:
            profit[c] = sum([rate * weigh(supporters[c] & level) for rate, level in levels]) - cost
        candidates.sort(key=profit.__getitem__, reverse=True)
        # At least the fewest that anybody lacks are still to come.
        taken = [profit[c] for c in candidates[:affordable]]
        taken = taken[: needs[0]] + [each for each in taken[needs[0] :] if each > 0]
        spare = satisfied * scale * quota.bottom - len(chosen) * cost + sum(taken)
        if spare < 0:
            return None
        least = min(taken[-1], 0) - spare
        if profit[candidates[-1]] >= least:
            return _Node(chosen, candidates, lacking)
        candidates = [c for c in candidates if profit[c] >= least]
