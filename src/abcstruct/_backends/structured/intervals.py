"""Ties and prices for every backend on a CI or VI profile.

All structured domains lie in CI or VI. So a backend need only find one winner: the cuts or the
circulation then confirm it, and their prices describe all other winners.
"""

from collections.abc import Callable
from functools import cache

import numpy as np

from abcstruct._backends.structured import ci_cut, covers, vi_flow
from abcstruct._backends.ties.face import Face
from abcstruct._backends.ties.on_axis import AxisWinners
from abcstruct._backends.ties.on_line import LineWinners
from abcstruct._backends.ties.winners import Solution, Winners
from abcstruct._task.clones import Counts, Spans
from abcstruct._task.task import MinimaxTask, Prices, Task, ThieleTask


def solve_on_axis(task: Task) -> Solution | None:
    return None if task.core.axis is None else _solve(task, on_axis=True)


def solve_on_line(task: Task) -> Solution | None:
    return None if task.core.line is None else _solve(task, on_axis=False)


def _solve(task: Task, on_axis: bool) -> Solution | None:
    if task.tabled_winners:
        return around(task, task.core.counts(task.tabled_winners[0]), on_axis)
    order = _order(task, on_axis)
    if isinstance(task, MinimaxTask):
        return around(task, (covers.on_axis if on_axis else covers.on_line)(task, order), on_axis)
    assert isinstance(task, ThieleTask)
    method = ci_cut if on_axis else vi_flow
    counts, prices = method.optimise(task, order, method.greedy_start(task, order))
    return _solution(task, counts, lambda: prices, on_axis)


def around(task: Task, counts: Counts | None, on_axis: bool = True) -> Solution | None:
    """The whole solution from one winner that a backend found, if it found one."""
    if counts is None:
        return None

    @cache
    def prices() -> Prices | None:
        if not isinstance(task, ThieleTask):
            return None
        optimise = ci_cut.optimise if on_axis else vi_flow.optimise
        best, found = optimise(task, _order(task, on_axis), counts)
        if best != counts and task.value(best) != task.value(counts):
            raise RuntimeError("the committee that the backend found is not optimal")
        return found

    return _solution(task, counts, prices, on_axis)


def exact_prices(task: Task, counts: Counts) -> Prices | None:
    """Prices that prove a winner, if the profile is CI or VI."""
    on_axis = task.core.axis is not None
    solution = around(task, counts if on_axis or task.core.line else None, on_axis)
    return solution.prices() if solution else None


def _order(task: Task, on_axis: bool) -> Spans:
    order = task.core.axis if on_axis else task.core.line
    assert order is not None
    return order


def _solution(
    task: Task, counts: Counts, prices: Callable[[], Prices | None], on_axis: bool
) -> Solution:
    def winners() -> Winners:
        order = _order(task, on_axis)
        if isinstance(task, MinimaxTask):
            face = Face.of_distance(task, counts)
        else:
            found = prices()
            assert isinstance(task, ThieleTask)
            assert found is not None
            if on_axis:
                values = ci_cut.group_values(order, found.totals)[np.argsort(order.order)]
            else:
                values = vi_flow.group_values(order, found.totals)
            face = Face.of_prices(task, counts, found, values)
        return (AxisWinners if on_axis else LineWinners)(face, order)

    return Solution(counts, winners, prices)
