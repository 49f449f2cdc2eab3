"""The choice of the step that bounds a task's margins."""

from collections.abc import Callable

from abcstruct._backends.solution import Solution
from abcstruct._domains import orders
from abcstruct._solving.margins.cuts import Cuts
from abcstruct._solving.margins.distances import Distances
from abcstruct._solving.margins.parties import settle_parties
from abcstruct._solving.margins.prices import Priced
from abcstruct._solving.margins.rivals import Rivals
from abcstruct._task.budget import Budget
from abcstruct._task.task import MinimaxTask, ThieleTask

# Adds to what the rivals know of one group. It may do so for others at the same time.
Step = Callable[[int, Budget], None]


def step_for(rivals: Rivals, solution: Solution) -> Step:
    task = rivals.task
    if rivals.open and isinstance(task, MinimaxTask):
        return Distances(rivals, task, solution).bound
    if rivals.open and isinstance(task, ThieleTask):
        if orders.is_partition(task.clones.without_repeats.approved):
            settle_parties(rivals, task)
        elif task.clones.axis is not None:
            return Cuts(rivals, task, task.clones.axis).bound
        else:
            return Priced(rivals, task).bound
    return lambda group, budget: None
