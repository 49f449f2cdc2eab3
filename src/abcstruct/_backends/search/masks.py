"""Meeting needs on integer masks, which takes no set-up and sees through short ballots.

A candidate is the mask of its supporters, and `lack[t]` is the mask of the ballots that lack more
than t members. The search serves the ballot with the fewest choices first, and solves apart the
ballots that share no candidate, where a tree of prices would try every combination.
"""

from __future__ import annotations

from collections.abc import Sequence
from heapq import heapify, heappop, heapreplace
from itertools import accumulate
from operator import and_, or_

from abcstruct._backends.search.turns import GaveUp, Method
from abcstruct._task.budget import Budget

# Candidates as (the number of their needy supporters, the mask of these, their place).
Ranked = list[tuple[int, int, int]]

# Well within Python's limit on recursion.
_DEEPEST = 150
_OPERATIONS_PER_STEP, _BITS_PER_OPERATION = 900, 400
_MOST_REMEMBERED_BYTES = 30 * 2**20
_WHOLE = 1 << 30
_FEW_CANDIDATES = 50


def greedy(columns: Sequence[int], lack: list[int], seats: int) -> tuple[list[int], list[int]]:
    """Up to `seats` places, each of whom serves most needy ballots; and what these still lack."""
    waiting = [(-column.bit_count(), place) for place, column in enumerate(columns)]
    heapify(waiting)
    chosen: list[int] = []
    while lack and waiting and len(chosen) < seats:
        stale, place = waiting[0]
        # Gains only fall, so the first is the best if it is up to date.
        if (gain := -(columns[place] & lack[0]).bit_count()) == stale:
            chosen.append(heappop(waiting)[1])
            lack = _after(lack, columns[place])
        else:
            heapreplace(waiting, (gain, place))
    return chosen, lack


class MaskSearch:
    def __init__(self, columns: Sequence[int], num_ballots: int, budget: Budget) -> None:
        self._everyone = [(0, column, place) for place, column in enumerate(columns)]
        self._budget, self._operations = budget, 0
        self._operation = 1 + num_ballots // _BITS_PER_OPERATION
        # The fewest members that each part is known to take.
        self._fewest: dict[tuple[int, ...], int] = {}
        self._remembered = 0

    def serve(self, lack: list[int], seats: int) -> Method[list[int] | None]:
        """The places of at most `seats` candidates who meet the needs, or None."""
        return self._serve(lack, self._everyone, seats, 0)

    def _serve(
        self, lack: list[int], ranked: Ranked, seats: int, depth: int
    ) -> Method[list[int] | None]:
        if depth > _DEEPEST:
            raise GaveUp
        if not lack:
            return []
        if seats <= 1 or (seats == 2 and len(ranked) <= _FEW_CANDIDATES):
            self._operations += (
                self._operation * len(ranked) * (1 + (seats > 1) * len(ranked) // 5)
            )
            return _by_trying(lack, ranked, seats)
        ranked = _ranked(ranked, lack[0])
        while len(lack) <= seats:
            self._operations += self._operation * (len(ranked) + 15) * (len(lack) + 4)
            if self._operations > _OPERATIONS_PER_STEP:
                steps, self._operations = divmod(self._operations, _OPERATIONS_PER_STEP)
                self._budget.spend(steps)
                yield
            supplied = _supplied(ranked, len(lack) + 2)
            if _least_members(lack, ranked, supplied) > seats:
                break
            pairs = lack[0] & ~supplied[2][-1]
            if pairs.bit_count() > len(ranked) // 2 and self._by_cliques(ranked, pairs) > seats:
                break
            if len(parts := _parts(ranked, lack[0])) > 1:
                return (yield from self._serve_apart(parts, lack, ranked, seats, depth + 1))
            ballot = _most_urgent(lack, ranked, supplied)
            first = next(each for each in ranked if each[1] & ballot)
            _, column, place = first
            ranked.remove(first)
            rest = yield from self._serve(_after(lack, column), ranked, seats - 1, depth + 1)
            if rest is not None:
                return [place, *rest]
            # One whose supporters all approve this candidate too would do no better.
            ranked = [each for each in ranked if each[1] | column != column]
        return None

    def _serve_apart(
        self, parts: list[int], lack: list[int], ranked: Ranked, seats: int, depth: int
    ) -> Method[list[int] | None]:
        """Gives each part its fewest members, and the largest whatever seats are left."""
        chosen: list[int] = []
        tasks = []
        for part in sorted(parts, key=int.bit_count):
            own_lack = [level & part for level in lack if level & part]
            own = [each for each in ranked if each[1] & part]
            key = (*own_lack, 0, *[column for _, column, _ in own])
            least = self._fewest.get(key) or _least_members(
                own_lack, own, _supplied(own, len(own_lack))
            )
            tasks.append((own_lack, own, key, least))
            seats -= least
            self._operations += self._operation * (len(ranked) + 60)
        for own_lack, own, key, least in tasks:
            size = least + seats if own is tasks[-1][1] else least
            while size <= least + seats:
                found = yield from self._serve(own_lack, own, size, depth)
                if found is not None:
                    break
                size += 1
                self._remember(key, size)
            else:
                return None
            chosen += found
            seats -= size - least
        return chosen

    def _by_cliques(self, ranked: Ranked, pairs: int) -> int:
        """A bound: where any two of some candidates are all that a ballot has, one can be out."""
        left, members = [own for _, column, _ in ranked if (own := column & pairs)], 0
        while left:
            latest = left.pop()
            joined = [own for own in left if own & latest]
            self._operations += self._operation * (len(left) // 2 + 10)
            while joined:
                left.remove(latest := joined.pop())
                joined = [own for own in joined if own & latest]
                members += 1
        return members

    def _remember(self, key: tuple[int, ...], fewest: int) -> None:
        self._remembered += 200 + len(key) * 50 * self._operation
        if self._remembered > _MOST_REMEMBERED_BYTES:
            self._fewest, self._remembered = {}, 0
        self._fewest[key] = fewest


def _by_trying(lack: list[int], ranked: Ranked, seats: int) -> list[int] | None:
    """For the last seats, trying everyone is quicker than any bound."""
    if not lack or len(lack) > seats:
        return None if lack else []
    # The next member must serve all ballots that need every seat, or else any one ballot.
    needy = lack[-1] if len(lack) == seats else lack[-1] & -lack[-1]
    for first in [each for each in ranked if each[1] & needy == needy]:
        ranked = ranked.copy()
        ranked.remove(first)
        if (rest := _by_trying(_after(lack, first[1]), ranked, seats - 1)) is not None:
            return [first[2], *rest]
    return None


def _after(lack: list[int], column: int) -> list[int]:
    """What the ballots lack once this candidate is in."""
    left = [level & ~column | more for level, more in zip(lack, [*lack[1:], 0], strict=True)]
    return left if left[-1] else left[:-1]


def _ranked(candidates: Ranked, needy: int) -> Ranked:
    served = [
        (own.bit_count(), own, place) for _, column, place in candidates if (own := column & needy)
    ]
    served.sort(reverse=True)
    return served


def _supplied(ranked: Ranked, levels: int) -> list[list[int]]:
    """Entry (t, i) has the ballots that approve more than t of the first i candidates."""
    columns = [column for _, column, _ in ranked]
    supplied = [[*accumulate(columns, or_, initial=0)]]
    for _ in range(levels - 1):
        supplied.append([*accumulate(map(and_, supplied[-1], columns), or_, initial=0)])
    return supplied


def _least_members(lack: list[int], ranked: Ranked, supplied: list[list[int]]) -> int:
    """A bound: a member who serves d ballots costs each 1 / d, so each pays at least for its best.

    The members must also supply as many approvals as are lacking.
    """
    if any(level & ~supply[-1] for level, supply in zip(lack, supplied, strict=False)):
        return _WHOLE
    degrees = [degree for degree, _, _ in ranked]
    cost = served = 0
    for degree, end in dict(zip(degrees, range(1, len(degrees) + 1), strict=True)).items():
        before, served = served, 0
        for level, supply in zip(lack, supplied, strict=False):
            served += (level & supply[end]).bit_count()
        cost += (served - before) * (_WHOLE // degree)
    enough = next(size for size, total in enumerate(accumulate(degrees), 1) if total >= served)
    return max(-(-cost // _WHOLE), enough)


def _most_urgent(lack: list[int], ranked: Ranked, supplied: list[list[int]]) -> int:
    """A ballot with the fewest candidates to spare. Those who serve it alone do not count."""
    end = len(ranked)
    while end and ranked[end - 1][0] == 1:
        end -= 1
    for spare in range(3):
        for held in range(len(lack) - 1, -1, -1):
            if ballots := lack[held] & ~supplied[held + spare][end]:
                return ballots & -ballots
    ballots = lack[-1] & ranked[0][1] or lack[-1]
    return ballots & -ballots


def _parts(ranked: Ranked, needy: int) -> list[int]:
    """The masks of the ballots that are linked by candidates."""
    parts, columns = [], [column for _, column, _ in ranked]
    while needy:
        part, before = columns[0], 0
        while part not in (before, needy):
            before = part
            for column in columns:
                if column & part:
                    part |= column
        parts.append(part)
        if needy := needy ^ part:
            columns = [column for column in columns if column & needy]
    return parts
