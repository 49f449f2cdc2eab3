"""`part-greedy`: party lists, seat by seat (Elkind and Lackner, Proposition 22)."""

from heapq import heapify, heappop, heappush

from abcstruct._core import Counts, filled
from abcstruct._domains import orders
from abcstruct._tasks import Task


def best(task: Task) -> Counts | None:
    """Each seat goes to the party that gains most or, for Minimax AV, is farthest away."""
    grid, sizes = task.core.approved, task.core.sizes
    if not orders.is_partition(grid):
        return None
    ballots = [column.bit_length() - 1 for column in grid.columns]
    counts = [0] * len(sizes)
    waiting = [(-task.urgency(ballot, 0), party) for party, ballot in enumerate(ballots)]
    heapify(waiting)
    for _ in range(min(task.seats, sum(sizes[: grid.width]))):
        _, party = heappop(waiting)
        counts[party] += 1
        if counts[party] < sizes[party]:
            heappush(waiting, (-task.urgency(ballots[party], counts[party]), party))
    return filled(counts, sizes, task.seats)
