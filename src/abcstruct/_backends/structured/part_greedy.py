"""`part-greedy`: a winner on party lists.

Each seat goes to the party that gains most or, for Minimax AV, is farthest away. With a heap this
takes O(m + k log m). Source: Elkind and Lackner, Proposition 22, corrected.
"""

from dataclasses import replace
from heapq import heapify, heappop, heappush

from abcstruct._backends.solution import Solution
from abcstruct._backends.structured import intervals
from abcstruct._backends.ties.listed import ListedTies
from abcstruct._domains import orders
from abcstruct._task.clones import filled
from abcstruct._task.task import Task, ThieleTask


def solve(task: Task) -> Solution | None:
    """The solution, if the ballots are party lists."""
    grid, sizes = task.clones.approved, task.clones.sizes
    if not orders.is_partition(grid):
        return None
    ballots = [column.bit_length() - 1 for column in grid.columns]
    counts = [0] * len(sizes)
    waiting = [(-task.urgency(ballot, 0), party) for party, ballot in enumerate(ballots)]
    heapify(waiting)
    last = 0
    for _ in range(min(task.seats, sum(sizes[: grid.width]))):
        last, party = heappop(waiting)
        counts[party] += 1
        if counts[party] < sizes[party]:
            heappush(waiting, (-task.urgency(ballots[party], counts[party]), party))
    counts = filled(counts, sizes, task.seats)
    solution = intervals.around(task, intervals.AXIS, counts)
    # Where the last seat gains more than any other use of it would, the seats have no ties.
    if isinstance(task, ThieleTask) and last < (waiting[0][0] if waiting else 0):
        return replace(
            solution,
            ties=lambda budget: ListedTies(task.clones, [counts], task.slack),
            is_sole=True,
        )
    return solution
