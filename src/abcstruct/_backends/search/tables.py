"""All best committees within bounds, where the bounds leave few."""

from functools import partial

from abcstruct._backends.search import subsets
from abcstruct._task import all_committees
from abcstruct._task.clones import Counts
from abcstruct._task.task import ThieleTask

# In int64, a table this many times the usual size is quicker than more pricing and shrinking.
_LARGER_TABLE = 4


def winners(task: ThieleTask, lower: Counts, upper: Counts) -> list[frozenset[int]]:
    """In lexicographic order; none if there are many. Each group is in, out, or wholly open."""
    scoring = quickest(task, lower, upper)
    return (
        all_committees.best_committees(task.clones, task.seats, scoring, lower, upper)
        if scoring
        else []
    )


def quickest(task: ThieleTask, lower: Counts, upper: Counts) -> all_committees.Ranking | None:
    """The quickest way to score every committee within the bounds, if there is a quick one."""
    size, seats = sum(upper) - sum(lower), task.seats - sum(lower)
    fits = partial(all_committees.is_small, task.clones.grid.height, size, seats)
    if fits():
        return task.tabled_values
    if subsets.is_feasible(task, size):
        return partial(subsets.values, task)
    return task.tabled_values if task.utility.dtype != object and fits(_LARGER_TABLE) else None
