"""EJR and PJR: a group that agrees on as many candidates as it claims seats.

For t seats, the group lies within t of the masks of supporters. Under PJR it also lies within
those who do not approve a member, for all members but t - 1. One search meets both demands.
"""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from abcstruct._axioms.objections import Objection, Quota
from abcstruct._axioms.voters import Voters, at_least
from abcstruct._backends.graphs.routing import Arcs, route
from abcstruct._base.arrays import exact_type
from abcstruct._task.budget import Budget

# With fewer ways to choose the members, trying them is quicker than a flow.
_FEW_WAYS = 2000


class _Demand(NamedTuple):
    """The group must lie within `needed` more of these masks."""

    needed: int
    masks: list[int]


def under_ejr(voters: Voters, quota: Quota, budget: Budget) -> Iterator[Objection]:
    for seats in range(1, len(voters.below)):
        yield from _claims(voters, quota, budget, seats, _Demand(0, []))


def under_pjr(voters: Voters, quota: Quota, budget: Budget) -> Iterator[Objection]:
    indifferent = [voters.everyone ^ voters.supporters[c] for c in sorted(voters.committee)]
    for seats in range(1, len(indifferent) + 2):
        avoided = _Demand(len(indifferent) - seats + 1, indifferent)
        yield from _claims(voters, quota, budget, seats, avoided)


def _claims(
    voters: Voters, quota: Quota, budget: Budget, seats: int, avoided: _Demand
) -> Iterator[Objection]:
    """Fewer members than seats cannot be all that the group agrees on, so an outsider starts."""
    pool, weigh = voters.approving_fewer(seats), voters.weigh
    if weigh(pool) < (price := quota.price(seats)):
        return
    starts = [voters.supporters[c] & pool for c in voters.outsiders]
    starts = sorted([mask for mask in starts if weigh(mask) >= price], key=weigh)
    elected = [voters.supporters[c] for c in sorted(voters.committee)]
    for place, start in enumerate(starts):
        stack = [(start, _Demand(seats - 1, starts[place + 1 :] + elected), avoided, True)]
        while stack:
            group, agreed, unmet, is_new = stack.pop()
            if seats > 1:
                budget.spend(voters.steps_for(2 * len(agreed.masks) + 2 * len(unmet.masks)))
            narrowed = _narrowed(voters, quota.price(seats), group, [agreed, unmet])
            if narrowed is None:
                continue
            group, (agreed, unmet) = narrowed
            if not agreed.needed and not unmet.needed:
                common = [c for c, mask in enumerate(voters.supporters) if mask & group == group]
                common.sort(key=voters.committee.__contains__)
                yield Objection(group, weigh(group), tuple(common[:seats]), seats)
                continue
            is_wide = math.comb(len(unmet.masks), unmet.needed) > _FEW_WAYS
            if is_new and is_wide and _is_paid_off(voters, quota, budget, group):
                continue
            count, (mask, *rest) = agreed if agreed.needed else unmet
            for part, left in (group, count), (group & mask, count - 1):
                if agreed.needed:
                    stack.append((part, _Demand(left, rest), unmet, left < count))
                else:
                    stack.append((part, agreed, _Demand(left, rest), False))


def _narrowed(
    voters: Voters, price: int, group: int, demands: list[_Demand]
) -> tuple[int, list[_Demand]] | None:
    """Drops masks and voters that cannot be part of it. The lightest mask comes first."""
    weigh, before = voters.weigh, None
    while group != before:
        before = group
        if weigh(group) < price:
            return None
        for place, (count, masks) in enumerate(demands):
            parts = [part for mask in masks if (part := mask & group) != group]
            count -= len(masks) - len(parts)
            if count <= 0:
                demands[place] = _Demand(0, [])
                continue
            heavy = sorted([(weight, part) for part in parts if (weight := weigh(part)) >= price])
            parts = [part for _, part in heavy]
            if (spare := len(parts) - count) < 0:
                return None
            demands[place] = _Demand(count, parts)
            if count <= spare:
                group = at_least(parts, group, count)[-1]
            else:
                group ^= at_least([group ^ part for part in parts], group, spare + 1)[-1]
    return group, demands


def _is_paid_off(voters: Voters, quota: Quota, budget: Budget, group: int) -> bool:
    """Whether the group can hand all but less than a quota to its members, a quota to each.

    Then no part of it outweighs the members that it approves by a seat.
    """
    elected = [voters.supporters[c] & group for c in sorted(voters.committee)]
    blocs: dict[int, tuple[int, ...]] = {group: (0,)}
    for node, supporters in enumerate(elected, 1):
        budget.spend(voters.steps_for(len(blocs)))
        for bloc, nodes in list(blocs.items()):
            if inside := bloc & supporters:
                del blocs[bloc]
                blocs[inside] = (*nodes, node)
                if inside != bloc:
                    blocs[bloc ^ inside] = nodes
    # Node 0 takes what the group keeps.
    excess = [1 - quota.top] + [-quota.top] * len(elected)
    tails = np.arange(len(blocs)).repeat([len(nodes) for nodes in blocs.values()]) + len(excess)
    heads = np.array([node for nodes in blocs.values() for node in nodes])
    excess += [voters.weigh(bloc) * quota.bottom for bloc in blocs]
    kind = exact_type(room := sum(map(abs, excess)))
    budget.spend(20 + len(heads) // 20)
    arcs = Arcs(tails, heads, np.full(len(heads), room, kind), np.zeros(len(heads), kind))
    return route(arcs, np.array(excess, kind))[1] is None
