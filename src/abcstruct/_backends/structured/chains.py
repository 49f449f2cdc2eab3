"""`wsc-blocks` and `vei-chains` (Elkind and Lackner, Proposition 22 and Theorem 20).

The first and the last ballot split the candidates into four blocks. Those that both approve go
first and those that neither approves go last. The other two blocks are chains, from the most to
the least approved, so all that is left to decide is how many seats each chain gets.

Bisection finds that split, in O(m log m + nk log k) steps for VEI and O(k log k) for WSC.
"""

from bisect import bisect_left
from functools import cache

from abcstruct._base.bits import members
from abcstruct._domains import orders
from abcstruct._task.clones import Counts, filled
from abcstruct._task.task import Task


def best_for_wsc(task: Task) -> Counts | None:
    return _best_split(task, orders.wsc_order(task.clones.without_repeats.approved))


def best_for_vei(task: Task) -> Counts | None:
    return _best_split(task, orders.vei_order(task.clones.without_repeats.grid))


def _best_split(task: Task, line: list[int] | None) -> Counts | None:
    if line is None:
        return None
    grid, sizes, seats = task.clones.without_repeats.grid, task.clones.sizes, task.seats
    first, last = grid.take_rows([line[0], line[-1]]).rows if line else (0, 0)

    def chain(block: int) -> list[int]:
        return sorted(members(block), key=lambda group: -grid.columns[group].bit_count())

    both, left, right = chain(first & last), chain(first & ~last), chain(last & ~first)
    in_both, in_left, in_right = (sum(sizes[g] for g in block) for block in (both, left, right))
    common = filled([0] * len(sizes), sizes, min(seats, in_both), both)
    contested = min(seats - sum(common), in_left + in_right)

    def committee(for_left: int) -> Counts:
        counts = filled(common, sizes, sum(common) + for_left, left)
        return filled(filled(counts, sizes, sum(common) + contested, right), sizes, seats)

    @cache
    def value(for_left: int) -> int:
        return task.value(committee(for_left))

    # The value is concave in the split, so the best one is the first that the next does not beat.
    splits = range(max(0, contested - in_right), min(contested, in_left) + 1)
    best = bisect_left(splits[:-1], True, key=lambda split: value(split) >= value(split + 1))
    return committee(splits[best])
