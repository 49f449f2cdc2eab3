"""Order sets so that no two elements a, b alternate: a without b, b without a, a without b.

Set j may not stand between i and k if both have an element that j lacks and both lack one that j
has. So the other sets fall into groups around j, each of which lies wholly on one side of it.

It takes O(n^3) operations on masks for n sets. The method is our own; docs/domains.md says which
part of it is proved.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from graphlib import CycleError, TopologicalSorter
from itertools import combinations

from abcstruct._base.bits import mask_of

# Entry [j][i] lists the members of i's group around j.
Groups = list[list[list[int]]]


def order_without_alternation(sets: Sequence[int]) -> list[int] | None:
    """Such an order of the masks' places, if there is one. At worst cubic in their number."""
    groups = [_groups_around(centre, sets) for centre in sets]
    earlier = _orient(groups)
    if earlier is None:
        return None
    try:
        return list(TopologicalSorter(dict(enumerate(earlier))).static_order())
    except CycleError:
        # No cycle has ever been seen, but that `_orient` makes none is not proved.
        return _search(groups)


@dataclass
class _Group:
    """Sets on one side of a centre, and all that any of them has extra or missing against it."""

    places: list[int]
    extra: int
    missing: int


def _groups_around(centre: int, sets: Sequence[int]) -> list[list[int]]:
    shared = [one & centre for one in sets]
    extras = [one ^ common for one, common in zip(sets, shared, strict=True)]
    missings = [centre ^ common for common in shared]
    groups: list[_Group] = []
    for place, (extra, missing) in enumerate(zip(extras, missings, strict=True)):
        if not extra or not missing:
            continue
        joined, apart = _Group([place], extra, missing), []
        for group in groups:
            # The unions rule out most groups without a look at their members.
            if (
                extra & group.extra
                and missing & group.missing
                and any(extra & extras[k] and missing & missings[k] for k in group.places)
            ):
                joined.places += group.places
                joined.extra |= group.extra
                joined.missing |= group.missing
            else:
                apart.append(group)
        groups = [*apart, joined]
    group_of = [[place] for place in range(len(sets))]
    for group in groups:
        for place in group.places:
            group_of[place] = group.places
    return group_of


def _orient(groups: Groups) -> list[set[int]] | None:
    """For each set, those that come before it; None if some pair is forced both ways.

    A free choice always puts the lower place first, and a pair that is in no group is left open.
    Other ways to choose are known to make cycles.
    """
    earlier: list[set[int]] = [set() for _ in groups]
    spread: list[set[int]] = [set() for _ in groups]
    for low, high in combinations(range(len(groups)), 2):
        if low in earlier[high] or high in earlier[low]:
            continue
        if len(groups[low][high]) == len(groups[high][low]) == 1:
            continue
        earlier[high].add(low)
        pending = [(low, high)]
        while pending:
            first, second = pending.pop()
            forced = []
            if groups[second][first][0] not in spread[second]:
                spread[second].add(groups[second][first][0])
                forced += [(other, second) for other in groups[second][first]]
            if groups[first][second][0] not in spread[first]:
                spread[first].add(groups[first][second][0])
                forced += [(first, other) for other in groups[first][second]]
            for before, after in forced:
                if after in earlier[before]:
                    return None
                if before not in earlier[after]:
                    earlier[after].add(before)
                    pending.append((before, after))
    return earlier


def _search(groups: Groups) -> list[int] | None:
    """Exact, in exponential time: a set may come next unless that splits a group around it."""
    masks = [{mask_of(group) for group in around} for around in groups]
    seen = {0}
    stack: list[tuple[int, list[int]]] = [(0, [])]
    while stack:
        placed, order = stack.pop()
        if len(order) == len(groups):
            return order
        for place, around in enumerate(masks):
            longer = placed | 1 << place
            if longer not in seen and all(group & placed in (0, group) for group in around):
                seen.add(longer)
                stack.append((longer, [*order, place]))
    return None
