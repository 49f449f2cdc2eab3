"""Showing quickly that there are very many winners, without listing them."""

from collections.abc import Iterator
from heapq import heappop, heappush
from itertools import count
from math import comb, prod

from abcstruct._arrays import Array
from abcstruct._bits import flags_of, mask_of_flags
from abcstruct._core import Counts
from abcstruct._ties.winners import Winners


def rising_lower_bounds(winners: Winners) -> Iterator[int]:
    """Numbers that the number of winners is sure to reach, ending with that number itself.

    The winners are split into disjoint regions by bounds on the groups. Each region counts the
    winners that are plain to see around one of its own, and the fullest is split next.
    """
    regions: list[tuple[int, int, Counts, Counts, Counts]] = []
    serial = count()

    def add(counts: Counts, lower: Counts, upper: Counts) -> int:
        visible = _visible(winners, counts, lower, upper)
        heappush(regions, (-visible, next(serial), counts, lower, upper))
        return visible

    total = add(winners.counts, [0] * len(winners.counts), winners.core.sizes)
    while regions:
        yield total
        negated, _, counts, lower, upper = heappop(regions)
        group = next((group for group, held in enumerate(counts) if held > lower[group]), None)
        if group is None:
            continue
        at_least, fewer = lower.copy(), upper.copy()
        at_least[group], fewer[group] = counts[group], counts[group] - 1
        total += negated + add(counts, at_least, upper)
        other = winners.move(counts, group, lower, fewer)
        if other is not None:
            total += add(other, lower, fewer)
    yield total


def _visible(winners: Winners, counts: Counts, lower: Counts, upper: Counts) -> int:
    """The number of winners that come from independent choices around `counts`.

    Members that no ballot needs can be anyone. Each other member gets stand-ins for as long as
    every ballot stays in its range in the worst case.
    """
    sizes = winners.core.sizes
    columns = winners.core.grid.columns
    can_lose, can_gain = winners.slack(counts)
    movable = [group for group, held in enumerate(counts) if held and not lower[group]]
    unused = [group for group, held in enumerate(counts) if not held and upper[group]]
    ways = {group: comb(sizes[group], held) for group, held in enumerate(counts) if held}

    anyone, free_seats = 0, 0
    if can_gain is None:
        for group in movable:
            rest = can_lose - counts[group] * flags_of(columns[group], len(can_lose))
            if upper[group] == sizes[group] and rest.min(initial=0) >= 0:
                can_lose, anyone, free_seats = (
                    rest,
                    anyone + sizes[group],
                    free_seats + counts[group],
                )
                del ways[group]

    # The ballots that approve all, and that approve any, of a member and its stand-ins.
    pools = {
        group: (columns[group],) * 2 for group in movable if group in ways and counts[group] == 1
    }
    anyone += sum(upper[group] for group in unused) if free_seats else 0
    no_loss, no_gain = _at_zero(can_lose), _at_zero(can_gain)
    for group in unused:
        column = columns[group]
        for member in sorted(pools, key=ways.__getitem__):
            all_of, any_of = pools[member]
            lost, gained = all_of & ~column, column & ~any_of
            if lost & no_loss or gained & no_gain:
                continue
            if free_seats and free_seats * ways[member] >= anyone - upper[group] - free_seats:
                break
            anyone -= upper[group] if free_seats else 0
            pools[member] = all_of & column, any_of | column
            ways[member] += sizes[group]
            can_lose = can_lose - flags_of(lost, len(can_lose))
            can_gain = None if can_gain is None else can_gain - flags_of(gained, len(can_gain))
            no_loss, no_gain = _at_zero(can_lose), _at_zero(can_gain)
            break
    return prod(ways.values()) * comb(anyone, free_seats)


def _at_zero(slack: Array | None) -> int:
    return 0 if slack is None else mask_of_flags(slack <= 0)
