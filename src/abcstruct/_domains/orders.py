"""The tests behind PART, WSC and the interval domains, on a grid of distinct ballots.

Backends run them on the shrunk election, and `detect` on the election as it is.
"""

from collections.abc import Sequence
from itertools import combinations, islice, pairwise, permutations

from abcstruct._base.bits import BitGrid, members
from abcstruct._domains.consecutive_ones import consecutive_order

# In a small grid, the set-up of the full test is a large part of a whole call.
_FEW_ROWS, _TRIED_FOR_CLAW = 256, 6


def is_partition(grid: BitGrid) -> bool:
    """Whether the ballots are disjoint and cover the candidates."""
    if grid.height > grid.width + 1 or grid.row_sizes.sum() != grid.width:
        return False
    return all(grid.columns)


def ci_order(grid: BitGrid) -> list[int] | None:
    """An order of the candidates in which every ballot is an interval."""
    if grid.height > grid.width * (grid.width + 1) // 2 + 1:
        return None
    return _interval_order(grid)


def vi_order(grid: BitGrid) -> list[int] | None:
    """An order of the ballots in which every candidate's supporters are an interval."""
    return _interval_order(grid.transposed) if _few_ballots(grid) else None


def _interval_order(grid: BitGrid) -> list[int] | None:
    if grid.height <= _FEW_ROWS and _has_claw(
        grid.rows, max(grid.columns, key=int.bit_count, default=0)
    ):
        return None
    return consecutive_order(grid)


def _has_claw(rows: Sequence[int], meeting: int) -> bool:
    """A quick refutation: of three intervals that meet, one lies within the two others."""
    some = [rows[place] for place in islice(members(meeting), _TRIED_FOR_CLAW)]
    return any(a & ~(b | c) and b & ~(a | c) and c & ~(a | b) for a, b, c in combinations(some, 3))


def cei_order(grid: BitGrid) -> list[int] | None:
    """An order of the candidates in which every ballot is a prefix or a suffix."""
    return _extremal_order(grid.rows, grid.width) if _few_ballots(grid) else None


def vei_order(grid: BitGrid) -> list[int] | None:
    """An order of the ballots in which every candidate's supporters are a prefix or a suffix."""
    return _extremal_order(grid.columns, grid.height) if _few_ballots(grid) else None


def _few_ballots(grid: BitGrid) -> bool:
    """Whether the ballots are few enough: each candidate adds at most two distinct ones."""
    return grid.height <= 2 * grid.width + 1


def _extremal_order(sets: Sequence[int], width: int) -> list[int] | None:
    """An order in which each of the sets is a prefix or a suffix.

    The smallest of the sets and their complements may be taken as a prefix. Of every other set
    and its complement, the one that contains it is then the prefix, and these must form a chain.
    """
    everything = (1 << width) - 1
    sides = [side for one in sets if 0 < one < everything for side in (one, everything ^ one)]
    smallest = min(sides, key=int.bit_count, default=0)
    prefixes = [side for side in sides if side & smallest == smallest]
    if 2 * len(prefixes) != len(sides):
        return None
    order: list[int] = []
    for shorter, longer in pairwise([0, *sorted(prefixes, key=int.bit_count), everything]):
        if shorter & ~longer:
            return None
        order += members(shorter ^ longer)
    return order


def wsc_order(grid: BitGrid) -> list[int] | None:
    """An order of the ballots that is weakly single-crossing (Elkind and Lackner, Lemma 1).

    There are at most three weak orders, the middle one being the intersection or the union of
    the outer two. The empty and the full ballot are the same weak order.
    """
    if grid.height > 4:
        return None
    everything = (1 << grid.width) - 1
    ballots_of: dict[int, list[int]] = {}
    for place, ballot in enumerate(grid.rows):
        ballots_of.setdefault(0 if ballot == everything else ballot, []).append(place)
    if len(ballots_of) > 3:
        return None
    for line in permutations(ballots_of):
        if len(line) < 3 or _is_between(line, everything):
            return [place for weak_order in line for place in ballots_of[weak_order]]
    return None


def _is_between(line: tuple[int, ...], everything: int) -> bool:
    first, middle, last = line

    def spellings(weak_order: int) -> tuple[int, ...]:
        return (weak_order,) if weak_order else (0, everything)

    return any(
        one & other in spellings(middle) or one | other in spellings(middle)
        for one in spellings(first)
        for other in spellings(last)
    )
