"""The ends of a count in the order in which abcvoting meets them: depth first, by tie-breaking."""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from typing import Any

from abcstruct._sequential.state import Spend, State, next_round
from abcstruct._sequential.ties import Visits, has_end_outside

# After this many dead ends in a row, a state is entered only if it leads to a new end.
PATIENCE = 100


@dataclass(slots=True)
class _Fork:
    state: State
    cost: Any
    untried: Iterator[int]
    # How many ends were known when it was last seen to lead to another.
    promising_at: int = -1


def ends_in_order(
    start: State,
    found: set[int],
    spend: Spend,
    complete: Callable[[State], Iterable[int]] | None = None,
) -> Iterator[int]:
    """Yields each end once, after adding it to `found`.

    If given, `complete` names the ends of a completion. They are all added before one is yielded.
    """
    visits = Visits(start)
    forks: list[_Fork] = []
    idle = 0
    state: State | None = start
    while state is not None:
        entered = state
        state, cost, tied = next_round(state, spend)
        ends: Iterable[int] = ()
        if complete and state is not entered:
            batch = [end for end in complete(state) if end not in found]
            found.update(batch)
            yield from batch
        elif state.todo == 1 or not tied:
            ends = [state.taken | 1 << last for last in tied] or [state.taken]
        elif len(tied) == 1:
            state = state.after(tied[0], cost)
            continue
        elif choice := state.shortcut(spend):
            ends = choice.ends()
        # A first fork comes only once, and a last one is quicker to walk than to look up.
        elif not forks or state.todo == 2 or visits.is_first(state):
            forks.append(_Fork(state, cost, iter(tied)))
            idle -= 1
        idle += 1
        for end in ends:
            if end not in found:
                found.add(end)
                idle = 0
                yield end
        if not forks:
            return
        state = _next_state(forks, found, idle > PATIENCE + len(found), spend)


def _next_state(forks: list[_Fork], found: set[int], is_stuck: bool, spend: Spend) -> State | None:
    def is_spent(fork: _Fork) -> bool:
        if fork.promising_at != len(found) and not has_end_outside(fork.state, found, spend):
            return True
        fork.promising_at = len(found)
        return False

    while forks:
        if is_stuck and is_spent(forks[-1]):
            # A fork leads to all that the later ones lead to.
            del forks[bisect_left(forks, True, hi=len(forks) - 1, key=is_spent) :]
        elif (candidate := next(forks[-1].untried, None)) is not None:
            return forks[-1].state.after(candidate, forks[-1].cost)
        else:
            forks.pop()
    return None
