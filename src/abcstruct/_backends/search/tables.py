"""All best committees within bounds, where the bounds leave few."""

from functools import partial

from abcstruct._backends.search import subsets
from abcstruct._task import all_committees as _table
from abcstruct._task.clones import Counts
from abcstruct._task.task import ThieleTask

# In int64, a table this many times the usual size is quicker than more pricing and shrinking.
_LARGER_TABLE = 4


def winners(task: ThieleTask, lower: Counts, upper: Counts) -> list[frozenset[int]]:
    """In lexicographic order; none if there are many. Each group is in, out, or wholly open."""
    scoring = quickest(task, lower, upper)
    return _table.best_committees(task.core, task.seats, scoring, lower, upper) if scoring else []


def quickest(task: ThieleTask, lower: Counts, upper: Counts) -> _table.Scoring | None:
    """The quickest way to score every committee within the bounds, if there is a quick one."""
    size, seats = sum(upper) - sum(lower), task.seats - sum(lower)
    fits = partial(_table.is_small, task.core.grid.height, size, seats)
    if fits():
        return task.tabled_values
    if subsets.is_feasible(task, size):
        return partial(subsets.values, task)
    return task.tabled_values if task.utility.dtype != object and fits(_LARGER_TABLE) else None
