"""`prices`: Thiele rules on any profile, by prices, fixing, and branching on what is left."""

from fractions import Fraction
from typing import Any, NoReturn

from abcstruct._backends import intervals
from abcstruct._backends.search.branching import Node, Search, as_structured, plain_winners
from abcstruct._backends.search.certificate import rounded_prices
from abcstruct._backends.search.remainder import Remainder
from abcstruct._backends.search.swaps import by_one_swap
from abcstruct._budget import OutOfSteps, standing_text
from abcstruct._core import Counts
from abcstruct._errors import logger
from abcstruct._problem import Problem
from abcstruct._rules import Thiele
from abcstruct._tasks import ThieleTask
from abcstruct._ties.winners import Find, SearchedWinners, Solution, Winners, is_within

_NODES_PER_REPORT = 1000


def solve(problem: Problem) -> Solution:
    task = problem._task
    assert isinstance(task, ThieleTask)
    search = Search(problem._budget, Node.whole(Remainder(task)))
    try:
        while True:
            remainder = search.pending[0].remainder
            inner = _without_search(remainder.task, may_hand_over=remainder.task is not task)
            if inner is not None or not search.narrow():
                break
        inner = inner or _by_branching(problem, search, remainder)
    except OutOfSteps:
        assert search.best is not None
        _give_up(problem, search.best, search.bound)
    counts = task.core.counts(remainder.fixed | remainder.task.core.committee(inner.counts))

    def winners() -> Winners:
        found = inner.winners()
        found.fixed |= remainder.fixed
        return found

    return Solution(
        counts,
        winners,
        lambda: intervals.exact_prices(task, counts) or rounded_prices(task, counts),
        inner.ties_are_hard,
    )


def _without_search(task: ThieleTask, may_hand_over: bool) -> Solution | None:
    if listed := plain_winners(task):
        return _solution(
            task,
            listed[0],
            lambda _, lower, upper: next((c for c in listed if is_within(c, lower, upper)), None),
        )
    if not may_hand_over:
        return None
    solution = as_structured(task)
    if solution is not None:
        logger.debug("prices: the %d candidates left are structured", sum(task.core.sizes))
    return solution


def _by_branching(problem: Problem, search: Search, remainder: Remainder) -> Solution:
    root, task = search.pending[0], remainder.task
    nodes = 0
    while search.pending:
        search.step()
        nodes += 1
        if nodes % _NODES_PER_REPORT == 0:
            assert search.best is not None
            score, bound = _standing(problem, search.best, search.bound)
            standing = "is not yet proved" if bound is None else standing_text(score, bound)
            logger.info(
                "prices: after %d steps the best committee %s", search.budget.spent, standing
            )
    winner, optimum = search.best, search.wanted - 1
    assert winner is not None

    def find(near: Counts, lower: Counts, upper: Counts) -> Counts | None:
        try:
            problem._budget.spend()
            swapped = by_one_swap(task, near, lower, upper)
            if swapped is not None:
                return swapped
            tie = Search(problem._budget, root._replace(lower=lower, upper=upper), optimum)
            while tie.pending and tie.best is None:
                tie.step()
        except OutOfSteps:
            _give_up(problem, winner, optimum)
        return None if tie.best is None else task.core.counts(tie.best)

    return _solution(task, task.core.counts(winner), find, ties_are_hard=True)


def _solution(
    task: ThieleTask, counts: Counts, find: Find, ties_are_hard: bool = False
) -> Solution:
    return Solution(
        counts,
        lambda: SearchedWinners(frozenset(), task, counts, find),
        ties_are_hard=ties_are_hard,
    )


def _standing(problem: Problem, best: frozenset[int], bound: int) -> tuple[Any, Fraction | None]:
    """The best score so far, and a bound on the task's value as a score."""
    score, task = problem.score(best), problem._task
    if not isinstance(problem.rule, Thiele):
        return score, None
    unit = problem._form.denominator * problem.matrix.denominator
    return score, score + Fraction(bound - task.value(task.core.counts(best)), unit)


def _give_up(problem: Problem, best: frozenset[int], bound: int) -> NoReturn:
    raise problem._budget.error(best, *_standing(problem, best, bound)) from None
