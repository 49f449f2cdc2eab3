"""Winners, ties and prices on a candidate axis (CI) or a voter line (VI).

All structured domains lie in CI or VI. So a backend need only find one winner: the cuts or the
circulation then confirm it, and their prices describe all other winners.
"""

from collections.abc import Callable
from functools import partial, singledispatch
from operator import attrgetter
from typing import NamedTuple

from abcstruct._backends.solution import Solution
from abcstruct._backends.structured import ci_cut, covers, vi_flow
from abcstruct._backends.ties.on_axis import AxisTies
from abcstruct._backends.ties.on_line import LineTies
from abcstruct._backends.ties.ranges import Ranges
from abcstruct._backends.ties.walk import Ties
from abcstruct._base.arrays import Array
from abcstruct._base.caching import once
from abcstruct._task.clones import Clones, Counts, Spans
from abcstruct._task.task import MinimaxTask, Prices, Task, ThieleTask


class Order(NamedTuple):
    """A kind of order, the axis or the line, with the methods that work along it."""

    domain: str
    find: Callable[[Clones], Spans | None]
    greedy_start: Callable[[ThieleTask, Spans], Counts]
    optimise: Callable[[ThieleTask, Spans, Counts], tuple[Counts, Prices]]
    group_values: Callable[[Spans, Array], Array]
    cover: Callable[[MinimaxTask, Spans], Counts]
    ties: Callable[[Ranges, Spans], Ties]

    def solve(self, task: Task) -> Solution | None:
        """The solution, if the task has such an order."""
        if self.find(task.clones) is None:
            return None
        tabled = task.tabled_winners
        return around(task, self, task.clones.counts(tabled[0]) if tabled else None)

    def spans(self, task: Task) -> Spans:
        spans = self.find(task.clones)
        assert spans is not None
        return spans


AXIS = Order(
    "CI",
    attrgetter("axis"),
    ci_cut.greedy_start,
    ci_cut.optimise,
    ci_cut.group_values,
    covers.on_axis,
    AxisTies,
)
LINE = Order(
    "VI",
    attrgetter("line"),
    vi_flow.greedy_start,
    vi_flow.optimise,
    vi_flow.group_values,
    covers.on_line,
    LineTies,
)


@singledispatch
def around(task: Task, order: Order, winner: Counts | None) -> Solution:
    """The whole solution of a task that has the order, from a winner if one is known."""
    raise NotImplementedError


@around.register
def _by_prices(task: ThieleTask, order: Order, winner: Counts | None) -> Solution:
    @once
    def optimum() -> tuple[Counts, Prices]:
        spans = order.spans(task)
        best, prices = order.optimise(task, spans, winner or order.greedy_start(task, spans))
        if winner and best != winner and task.value(best) != task.value(winner):
            raise RuntimeError("the committee that the backend found is not optimal")
        return best, prices

    def ranges() -> Ranges:
        prices = optimum()[1]
        values = order.group_values(order.spans(task), prices.totals)
        return Ranges.of_prices(task, counts, prices, values)

    counts = winner or optimum()[0]
    return Solution(task, counts, _ties(task, order, ranges), lambda: optimum()[1])


@around.register
def _by_needs(task: MinimaxTask, order: Order, winner: Counts | None) -> Solution:
    counts = winner or order.cover(task, order.spans(task))
    return Solution(task, counts, _ties(task, order, partial(Ranges.of_distance, task, counts)))


def _ties(task: Task, order: Order, ranges: Callable[[], Ranges]) -> Callable[[object], Ties]:
    """Builds the ties once, when they are first asked for. They need no budget."""
    built = once(lambda: order.ties(ranges(), order.spans(task)))
    return lambda budget: built()


def exact_prices(task: Task, winner: Counts) -> Prices | None:
    """Prices that prove a winner, if the task has an axis or a line."""
    order = next((order for order in (AXIS, LINE) if order.find(task.clones)), None)
    return None if order is None else around(task, order, winner).prices()
