"""FJR and the core: a proposal that satisfies a quota of voters for each of its candidates.

Each voter needs some number of the proposal's candidates. The search looks only for a smallest
proposal, in which every candidate is needed by a quota of those it satisfies.
"""

import math
from collections.abc import Iterator
from functools import reduce
from itertools import pairwise
from typing import NamedTuple

from abcstruct._axioms.batches import Batches
from abcstruct._axioms.objections import Objection, Quota
from abcstruct._axioms.voters import Voters, at_least
from abcstruct._task.budget import Budget

# Most searches end within these steps, which is less than it takes to set up batches.
_PLAIN_STEPS = 20


class _Node(NamedTuple):
    """`lacking[r]` has the voters who need r more candidates, and may yet get them.

    The `spoiled` have more than they need. At most `room` of the open candidates are to come.
    """

    chosen: tuple[int, ...]
    open: list[int]
    lacking: list[int]
    spoiled: int
    room: int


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
    root = _Node((), list(range(len(supporters))), lacking, 0, len(supporters))
    stack, last_step = [root], budget.spent + _PLAIN_STEPS
    while stack:
        if (node := stack.pop()) is not root:
            if budget.spent >= last_step:
                yield from _in_batches(voters, quota, budget, root)
                return
            budget.spend(voters.steps_for(len(node.open) * (2 + len(node.lacking))))
        if (narrowed := _narrowed(voters, quota, node)) is None:
            continue
        chosen, (best, *rest), lacking, spoiled, room = narrowed
        theirs = supporters[best]
        # A proposal with a candidate whom `best` could replace is met with `best` in it.
        elsewhere = sum(lacking[1:]) & ~theirs
        stack.append(narrowed._replace(open=[c for c in rest if supporters[c] & elsewhere]))
        spoiled |= lacking[0] & theirs
        chosen, lacking = (*chosen, best), after_choosing(lacking, theirs)
        stack.append(_Node(chosen, rest, lacking, spoiled, room - 1))
        if (weight := voters.weigh(lacking[0])) >= quota.price(len(chosen)):
            yield Objection(lacking[0], weight, chosen, len(chosen))


def _in_batches(voters: Voters, quota: Quota, budget: Budget, root: _Node) -> Iterator[Objection]:
    if (node := _narrowed(voters, quota, root)) is None:
        return
    for chosen in Batches(voters, quota, node.open, node.lacking).proposals(node.room, budget):
        group = reduce(after_choosing, [voters.supporters[c] for c in chosen], root.lacking)[0]
        if (weight := voters.weigh(group)) >= quota.price(len(chosen)):
            yield Objection(group, weight, tuple(chosen), len(chosen))


def after_choosing(lacking: list[int], supporters: int) -> list[int]:
    """What voters lack once a candidate with these supporters is chosen."""
    helped = [0] + [level & supporters for level in lacking[1:]] + [0]
    return [level ^ helped[r] | helped[r + 1] for r, level in enumerate(lacking)]


def _narrowed(voters: Voters, quota: Quota, node: _Node) -> _Node | None:
    """Drops candidates and voters that cannot be part of it. The most promising comes first."""
    weigh, supporters, one_seat = voters.weigh, voters.supporters, quota.price(1)
    chosen, candidates, lacking, spoiled, room = node
    while True:
        waiting = sum(lacking[1:])
        needy = waiting | lacking[0] ^ spoiled
        if any(weigh(supporters[c] & needy) < one_seat for c in chosen):
            return None
        candidates = [c for c in candidates if weigh(supporters[c] & waiting) >= one_seat]
        affordable = weigh(waiting | lacking[0]) * quota.bottom // quota.top - len(chosen)
        room = min(room, affordable, len(candidates))
        if (most := min(room, len(lacking) - 1)) < 1:
            return None
        reached = at_least([supporters[c] for c in candidates], waiting, most)
        lacking = [lacking[0]] + [lacking[r] & reached[r] for r in range(1, most + 1)]
        if sum(lacking[1:]) == waiting:
            kept, room = _paid(voters, quota, _Node(chosen, candidates, lacking, spoiled, room))
            if len(kept) == len(candidates) and not any(lacking[room + 1 :]):
                return _Node(chosen, kept, lacking, spoiled, room)
            candidates = kept


def _paid(voters: Voters, quota: Quota, node: _Node) -> tuple[list[int], int]:
    """The open candidates who can be paid enough, the best paid first, and how many at most.

    With j more candidates, a voter who lacks r <= j pays weight / r to each that they approve.
    No proposal satisfies more weight than is satisfied now and paid to its candidates.
    """
    weigh, lacking = voters.weigh, node.lacking
    masks = [voters.supporters[c] for c in node.open]
    scale = math.lcm(*[r for r in range(1, len(lacking)) if lacking[r]])
    satisfied = within_reach = weigh(lacking[0])
    pays = ranked = [0] * len(masks)
    leads, room = [-1] * len(masks), 0
    for more in range(1, node.room + 1):
        if more < len(lacking) and (level := lacking[more]):
            rate, within_reach = scale // more, within_reach + weigh(level)
            pays = [
                pay + rate * weigh(mask & level) for pay, mask in zip(pays, masks, strict=True)
            ]
            ranked = sorted(pays, reverse=True)
        price = quota.price(len(node.chosen) + more)
        spare = (satisfied - price) * scale + sum(ranked[:more])
        if spare >= 0 and within_reach >= price:
            least, room = ranked[more - 1] - spare, more
            leads = [max(lead, pay - least) for lead, pay in zip(leads, pays, strict=True)]
    order = sorted(range(len(masks)), key=leads.__getitem__, reverse=True)
    return [node.open[place] for place in order if leads[place] >= 0], room
