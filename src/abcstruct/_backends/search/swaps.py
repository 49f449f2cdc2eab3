"""The cheap way to another winner: exchanging one member."""

import numpy as np

from abcstruct._task.clones import Counts
from abcstruct._task.task import Task

# Only the first few partners are tried, so that this stays cheaper than a search.
_MAX_CELLS = 100_000


def by_one_swap(task: Task, near: Counts, lower: Counts, upper: Counts) -> Counts | None:
    """A committee within the bounds that ties with `near`, which misses them by 1 in one group."""
    counts = np.array(near)
    group = int(((counts < lower) | (counts > upper)).argmax())
    step = 1 if near[group] < lower[group] else -1
    partners = np.flatnonzero(counts > lower)[::-1] if step > 0 else np.flatnonzero(counts < upper)
    partners = partners[: max(4, _MAX_CELLS // max(1, task.clones.grid.height))]
    held = task.clones.satisfaction(near)
    columns = task.clones.grid.transposed.row_cells([group, *partners]).view(np.int8)
    tied = task.values(held + step * (columns[0] - columns[1:])) == task.values(held[None])
    if not tied.any():
        return None
    counts[group] += step
    counts[partners[tied.argmax()]] -= step
    swapped: Counts = counts.tolist()
    return swapped
