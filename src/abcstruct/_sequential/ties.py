"""The walk over ties: where a count can end, without trying every order.

It visits a state once, follows one of several interchangeable candidates, and takes candidates who
do not get in each other's way in one order.
"""

from __future__ import annotations

import math
from collections.abc import Hashable, Iterator
from typing import Any

from abcstruct._base.bits import mask_of, members
from abcstruct._base.errors import MAX_LISTED, too_many_winners
from abcstruct._sequential.state import Choice, Spend, State, next_round
from abcstruct._sequential.symmetry import Symmetry

# States are remembered until they have this many ballots in all.
_MOST_REMEMBERED = 20_000_000


class Visits:
    """The states that a walk has entered. To forget some costs only time."""

    def __init__(self, start: State) -> None:
        self._keys: set[Hashable] = set()
        self._room = _MOST_REMEMBERED // (20 + len(start.electorate.weights))

    def is_first(self, state: State) -> bool:
        if (key := state.key()) in self._keys:
            return False
        if len(self._keys) > self._room:
            self._keys.clear()
        self._keys.add(key)
        return True


def all_ends(start: State, spend: Spend) -> set[int]:
    """The masks of taken candidates at every end. Raises if there are too many to list."""
    symmetry = Symmetry(start.electorate)
    kinds = _kinds(start, symmetry, spend, MAX_LISTED)
    return {end for kind in kinds for end in symmetry.images(kind)}


def number_of_ends(start: State, spend: Spend) -> int:
    return sum(_kinds(start, Symmetry(start.electorate), spend, math.inf).values())


def always_and_ever_taken(start: State, spend: Spend) -> tuple[int, int]:
    symmetry, always, ever = Symmetry(start.electorate), -1, 0
    for taken, pool, size in _choices(start, symmetry, spend):
        always &= taken | mask_of(pool if size == len(pool) else ())
        ever |= taken | mask_of(pool if size else ())
    return ~symmetry.with_groups(~always), symmetry.with_groups(ever)


def has_end_outside(start: State, known: set[int], spend: Spend) -> bool:
    symmetry = Symmetry(start.electorate)
    return any(
        symmetry.count_images(kind) > len(known) or not known.issuperset(symmetry.images(kind))
        for choice in _choices(start, symmetry, spend)
        for kind in symmetry.kinds(choice)
    )


def _kinds(start: State, symmetry: Symmetry, spend: Spend, most: float) -> dict[int, int]:
    """The ends up to symmetry, each with the number of ends that it stands for."""
    kinds: dict[int, int] = {}
    total = 0
    for choice in _choices(start, symmetry, spend):
        if choice.count() > most:
            raise too_many_winners()
        for number, kind in enumerate(symmetry.kinds(choice), 1):
            if not number % 100:
                spend(1)
            if kind not in kinds:
                kinds[kind] = symmetry.count_images(kind)
                if (total := total + kinds[kind]) > most:
                    raise too_many_winners()
    return kinds


def _choices(start: State, symmetry: Symmetry, spend: Spend) -> Iterator[Choice]:
    """Every end is an image, under `symmetry`, of an end of one of these."""
    if start.fills and start.todo + start.taken.bit_count() == start.electorate.num_cand:
        yield Choice((1 << start.electorate.num_cand) - 1, [], 0)
        return
    visits, largest = Visits(start), 50
    stack: list[Iterator[State]] = [iter([start])]
    while stack:
        if (state := next(stack[-1], None)) is None:
            stack.pop()
            continue
        state, cost, tied = next_round(state, spend)
        while len(tied) == 1 < state.todo:
            state, cost, tied = next_round(state.after(tied[0], cost), spend)
        choice = state.shortcut(spend)
        if choice is None and (state.todo == 1 or not tied):
            choice = Choice(state.taken, tied, min(1, len(tied)))
        if choice is not None:
            symmetry.meet(choice.pool)
            yield choice
        elif visits.is_first(state):
            symmetry.meet(tied)
            if state.is_orderly:
                spend(state.work)
                last, run = _run(state, cost, tied)
                choice, is_free = Choice(state.taken, run, state.todo), len(run) == len(tied)
                if is_free and last.todo > 0:
                    stack.append(iter([last]))
                elif is_free or choice.count() > 2 * largest:
                    # A long run shows early that there are too many winners.
                    largest = max(largest, choice.count())
                    yield choice
                if is_free:
                    continue
                tied = _unavoidable(state, cost, tied, symmetry)
            stack.append(_children(state, cost, symmetry.representatives(tied, state.taken)))


def _children(state: State, cost: Any, candidates: list[int]) -> Iterator[State]:
    return (state.after(candidate, cost) for candidate in candidates)


def _run(state: State, cost: Any, tied: list[int]) -> tuple[State, list[int]]:
    """Takes each of the tied whose cost is still the same, whatever the number of seats."""
    run, state = tied[:1], state.after(tied[0], cost)
    for candidate in tied[1:]:
        if (same := state.cost_if_still(candidate, cost)) is not None:
            state = state.after(candidate, same)
            run.append(candidate)
    return state, run


def _unavoidable(state: State, cost: Any, tied: list[int], symmetry: Symmetry) -> list[int]:
    """Some of the tied, of whom every count takes one at this cost, and so may take them first.

    Those who are left out do not affect them, and cannot fill the seats on their own.
    """
    camps, room = _camps(state, tied), state.todo
    while len(camps) > 1:
        camp = camps[-1]
        room -= len(camp) if len(tied) <= state.todo else _most_taken(state, cost, camp, symmetry)
        if room <= 0:
            break
        camps.pop()
    return [candidate for camp in camps for candidate in camp]


def _camps(state: State, tied: list[int]) -> list[list[int]]:
    """The tied in sets that cannot affect each other, the largest last."""
    camps: list[tuple[int, list[int]]] = []
    links = [] if state.is_local else list(members(state.taken))
    for candidate in tied + links:
        ballots, apart = state.electorate.columns[candidate], []
        camp = [] if state.taken >> candidate & 1 else [candidate]
        for other in camps:
            if other[0] & ballots:
                ballots, camp = ballots | other[0], other[1] + camp
            else:
                apart.append(other)
        camps = [*apart, (ballots, camp)]
    return sorted((camp for _, camp in camps if camp), key=len)


def _most_taken(state: State, cost: Any, camp: list[int], symmetry: Symmetry) -> int:
    """No more of the camp than this can be taken at this cost."""
    if len(camp) == 1:
        return 1
    most = 0
    for first in symmetry.one_of_each_group(camp):
        child = state.after(first, cost)
        others = (each for each in camp if each != first)
        most = max(most, sum(child.cost_if_still(each, cost) is not None for each in others))
    return 1 + most
