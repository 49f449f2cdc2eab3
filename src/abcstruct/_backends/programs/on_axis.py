"""Elkind and Lackner's programs for CI (Theorems 14, 15 and 19, corrected).

All three decide on one candidate after another along the axis. A new member gives each of its
supporters the worth of their next member, so a state must tell how many those have already.

The cost is the size of the table, which is exponential in the parameter; see docs/backends.md.
"""

from bisect import bisect_left
from collections.abc import Iterator
from functools import lru_cache
from itertools import repeat
from math import comb, prod

import numpy as np

from abcstruct._backends.programs.sweep import Move, Program, subsets
from abcstruct._base.arrays import running_total, sum_by
from abcstruct._task.clones import Spans
from abcstruct._task.task import ThieleTask

State = tuple[int, ...]


class _Axis:
    """The axis with clones laid out one by one."""

    def __init__(self, task: ThieleTask, axis: Spans) -> None:
        sizes = [task.clones.sizes[group] for group in axis.order]
        edges = running_total(sizes)
        self.task = task
        self.groups: list[int] = np.repeat(axis.order, sizes).tolist()
        self.start, self.stop = edges[axis.start], edges[axis.stop]

    def supporters(self, place: int) -> list[int]:
        ballots: list[int] = np.flatnonzero((self.start <= place) & (place < self.stop)).tolist()
        return ballots


def _remembering_members(axis: _Axis, most: int) -> Program:
    """The state is the last `most` members, as far as they share a ballot with what follows."""
    task, length = axis.task, len(axis.groups)
    leftmost = [int(axis.start[axis.supporters(p)].min(initial=p)) for p in range(length + 1)]

    @lru_cache(maxsize=1)
    def supporters_by_start(place: int) -> list[tuple[int, int, int]]:
        """The weight for each number of members that a ballot has already, and each start."""
        ballots = axis.supporters(place)
        kinds = task.base[ballots] * length + axis.start[ballots]
        totals = sum_by(kinds, task.weights[ballots], kinds.max(initial=0) + 1).tolist()
        return [(*divmod(kind, length), weight) for kind, weight in enumerate(totals) if weight]

    def moves(place: int, members: State) -> Iterator[Move]:
        def remembered(latest: State) -> State:
            return latest[max(len(latest) - most, bisect_left(latest, leftmost[place + 1])) :]

        yield Move(remembered(members), (), 0)
        gain = sum(
            weight * task.worth_after(base + len(members) - bisect_left(members, start))
            for base, start, weight in supporters_by_start(place)
        )
        yield Move(remembered((*members, place)), (axis.groups[place],), gain)

    most_held = min(most, task.seats)
    windows = (place - leftmost[place] for place in range(length))
    return Program([2 * subsets(window, most_held) for window in windows], moves)


def by_ballot_size(task: ThieleTask, spans: Spans) -> Program:
    """With ballots of at most s candidates, the members among the last s - 1 are the state."""
    axis = _Axis(task, spans)
    return _remembering_members(axis, int((axis.stop - axis.start).max(initial=1)) - 1)


def by_truncation(task: ThieleTask, spans: Spans) -> Program:
    """If only a voter's first i0 members count, the last i0 members are the state."""
    return _remembering_members(_Axis(task, spans), task.depth)


def by_support(task: ThieleTask, spans: Spans) -> Program:
    """With at most d supporters each, the state is the number of members on these d ballots."""
    axis = _Axis(task, spans)
    length = len(axis.groups)

    @lru_cache(maxsize=2)
    def active(place: int) -> list[int]:
        return axis.supporters(place)

    def moves(place: int, state: State) -> Iterator[Move]:
        held = dict(zip(active(place), state or repeat(0), strict=False))
        gain = sum(task.urgency(ballot, count) for ballot, count in held.items())
        for added in (0, 1):
            after = tuple(held[b] + added if b in held else 0 for b in active(place + 1))
            yield Move(after, (axis.groups[place],) * added, gain * added)

    def states(place: int) -> int:
        # Ballots that start together have equal counts, and a later start has no more.
        starts = np.unique(np.append(axis.start[axis.supporters(place)], place))
        by_stretch = prod((np.minimum(np.diff(starts), task.seats) + 1).tolist())
        return min(by_stretch, comb(len(starts) - 1 + task.seats, task.seats))

    return Program([2 * states(place) for place in range(length)], moves)
