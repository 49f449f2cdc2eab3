"""`cei-prefix`: prefix and suffix ballots (Elkind and Lackner, Theorem 21, corrected).

The number of members to the left of a point on the axis settles every ballot that ends or
starts there, so that number is the whole state of a dynamic program.

It takes O(mk) steps.
"""

import numpy as np

from abcstruct._base.arrays import Array
from abcstruct._domains import orders
from abcstruct._task.clones import Counts, filled, spans
from abcstruct._task.task import Task


def best(task: Task) -> Counts | None:
    grid, sizes = task.clones.approved, task.clones.sizes
    order = orders.cei_order(task.clones.without_repeats.approved)
    if order is None:
        return None
    # The ties need an axis, and this one saves looking for another.
    task.clones.axis = spans(task.clones.grid, [*order, *range(grid.width, len(sizes))])
    _, start, stop = task.clones.axis
    seats = min(task.seats, sum(sizes[: grid.width]))
    settled_at: list[list[tuple[int, bool]]] = [[] for _ in range(grid.width + 1)]
    for ballot, (first, end) in enumerate(zip(start.tolist(), stop.tolist(), strict=True)):
        settled_at[first or end].append((ballot, first == 0))

    # `table[l]` is the best value of the settled ballots with l members so far.
    table: Array = np.zeros(1, np.int64)
    steps: list[tuple[int, Array]] = []
    for place, group in enumerate(order, start=1):
        for _ in range(sizes[group]):
            skipping = np.concatenate([table, table[-1:] - 1])[: seats + 1]
            taking = np.concatenate([table[:1] - 1, table])[: seats + 1]
            steps.append((group, taking > skipping))
            table = np.maximum(taking, skipping)
        left = np.arange(len(table))
        for ballot, is_prefix in settled_at[place]:
            table = task.combine(
                table, task.ballot_values(ballot, left if is_prefix else seats - left)
            )

    counts = [0] * len(sizes)
    for group, took in reversed(steps):
        if took[seats]:
            counts[group] += 1
            seats -= 1
    return filled(counts, sizes, task.seats)
