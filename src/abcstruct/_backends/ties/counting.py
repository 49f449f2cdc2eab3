"""Showing quickly that there are very many winners, without listing them.

Both methods give numbers that the number of winners is sure to reach. The first is for huge
numbers. The second meets winners far faster than they can be listed in order.
"""

from math import comb, prod
from typing import NamedTuple

import numpy as np

from abcstruct._backends.ties.walk import Ties, at_zero
from abcstruct._base.arrays import Array, product
from abcstruct._base.bits import flags_of
from abcstruct._task.clones import Counts

_BATCH_CELLS = 1 << 20
_MAX_GRID_CELLS = 1 << 24
# After this many winners, nearly all neighbours are met for the second time.
_MAX_VISITED = 100_000


def count_at_least(ties: Ties, counts: Counts, enough: int) -> int:
    """A lower bound from around the winner `counts`; it stops once that is above `enough`."""
    found = by_independent_choices(ties, counts)
    return found if found > enough else max(found, by_swapping(ties, counts, enough))


def by_independent_choices(ties: Ties, counts: Counts) -> int:
    """Counts winners whose members can be chosen independently of each other.

    Members that no ballot needs can be anyone. Each other member gets stand-ins for as long
    as every ballot stays in its range in the worst case.
    """
    sizes, columns = ties.clones.sizes, ties.clones.grid.columns
    can_lose, can_gain = ties.slack(counts)
    unused = [group for group, held in enumerate(counts) if not held]
    ways = {group: comb(sizes[group], held) for group, held in enumerate(counts) if held}
    anyone, free_seats = sum(sizes[group] for group in unused), 0
    for group in list(ways) if can_gain is None else []:
        rest = can_lose - counts[group] * flags_of(columns[group], len(can_lose))
        if rest.min(initial=0) >= 0:
            can_lose, anyone, free_seats = rest, anyone + sizes[group], free_seats + counts[group]
            del ways[group]

    # The ballots that approve all, and that approve any, of a member and its stand-ins.
    pools = {group: (columns[group], columns[group]) for group in ways if counts[group] == 1}
    no_loss, no_gain = at_zero(can_lose), at_zero(can_gain)
    for group in unused:
        column = columns[group]
        for member, (all_of, any_of) in pools.items():
            lost, gained = all_of & ~column, column & ~any_of
            is_worth_it = free_seats * ways[member] <= anyone - sizes[group] - free_seats
            if is_worth_it and not (lost & no_loss or gained & no_gain):
                anyone -= sizes[group]
                ways[member] += sizes[group]
                can_lose = can_lose - flags_of(lost, len(can_lose))
                can_gain = None if can_gain is None else can_gain - flags_of(gained, len(can_gain))
                no_loss, no_gain = at_zero(can_lose), at_zero(can_gain)
                # To the back of the queue: equal pools give the largest product.
                del pools[member]
                pools[member] = all_of & column, any_of | column
                break
    return prod(ways.values()) * comb(anyone, free_seats)


class _Swapped(NamedTuple):
    """Winners, each as a row of `parents` with one member exchanged, and its ways among clones."""

    parents: Array
    parent: Array
    dropped: Array
    added: Array
    ways: Array

    def part(self, chosen: Array) -> "_Swapped":
        return _Swapped(self.parents, *(column[chosen] for column in self[1:]))

    def counts(self) -> Array:
        counts: Array = self.parents[self.parent]
        counts[np.arange(len(counts)), self.dropped] -= 1
        counts[np.arange(len(counts)), self.added] += 1
        return counts


def by_swapping(ties: Ties, counts: Counts, enough: int) -> int:
    """Counts the winners reached by exchanging one member at a time.

    They are told apart by a hash; a collision only makes the count smaller.
    """
    clones = ties.clones
    sizes, cells = np.array(clones.sizes), clones.grid.height * clones.grid.width
    total = prod(map(comb, clones.sizes, counts))
    if not 0 < cells <= _MAX_GRID_CELLS or total > enough:
        return total
    supports = clones.grid.transposed.dense()
    as_floats, held = supports.astype(np.float32), clones.satisfaction(counts)
    can_lose, can_gain = ties.slack(counts)
    limits = [(held - can_lose, supports, 1 - as_floats.T)]
    if can_gain is not None:
        limits.append((held + can_gain, ~supports, as_floats.T))
    keys = np.random.default_rng(0).integers(1 << 64, size=len(sizes), dtype=np.uint64)
    batch = max(1, _BATCH_CELLS // ((ties.seats + 1) * (clones.grid.height + len(sizes))))
    nowhere = np.zeros(1, np.intp)
    waiting = [_Swapped(np.array([counts]), nowhere, nowhere, nowhere, np.array([float(total)]))]
    seen = set(product(np.array([counts], np.uint64), keys).tolist())
    visited = 0
    while waiting and total <= enough and visited < _MAX_VISITED:
        latest = waiting.pop()
        # Winners that lie far apart share the fewest neighbours.
        now = np.arange(len(latest.ways)) % -(-len(latest.ways) // batch) == 0
        if not now.all():
            waiting.append(latest.part(~now))
        parents, ways = latest.part(now).counts(), latest.ways[now]
        visited += len(parents)
        parent, dropped = parents.nonzero()
        is_open = (parents < sizes)[parent]
        satisfaction = product(parents.astype(np.float32), as_floats)
        for limit, at_risk, harms in limits:
            is_open &= product((satisfaction == limit)[parent] & at_risk[dropped], harms) == 0
        pair, added = is_open.nonzero()
        parent, dropped = parent[pair], dropped[pair]
        hashes = product(parents.astype(np.uint64), keys)[parent] + keys[added] - keys[dropped]
        hashes, first = np.unique(hashes, return_index=True)
        new = first[~np.fromiter(map(seen.__contains__, hashes.tolist()), bool, len(hashes))]
        seen.update(hashes.tolist())
        if len(new):
            parent, dropped, added = parent[new], dropped[new], added[new]
            out, into = parents[parent, dropped], parents[parent, added]
            ways = (
                ways[parent]
                * out
                / (sizes[dropped] - out + 1)
                * (sizes[added] - into)
                / (into + 1)
            )
            waiting.append(_Swapped(parents, parent, dropped, added, ways.round()))
            total += int(ways.round().sum())
    return total
