"""`prices`: Thiele rules on any profile, by prices, fixing, and branching on what is left."""

from dataclasses import replace
from fractions import Fraction
from functools import partial
from typing import Any, NoReturn

from abcstruct._backends.search import greedy_prices, subsets, tables
from abcstruct._backends.search.branching import Node, Search, as_structured, plain_winners
from abcstruct._backends.search.certificate import rounded_prices
from abcstruct._backends.search.remainder import Remainder
from abcstruct._backends.search.swaps import by_one_swap
from abcstruct._backends.structured import intervals
from abcstruct._backends.ties.winners import SearchedWinners, Solution, Winners
from abcstruct._base.errors import logger
from abcstruct._election.rules import Thiele
from abcstruct._task.budget import OutOfSteps, standing_text
from abcstruct._task.clones import Counts
from abcstruct._task.problem import Problem
from abcstruct._task.task import ThieleTask

_NODES_PER_REPORT = 1000


def solve(problem: Problem) -> Solution:
    task = problem._task
    assert isinstance(task, ThieleTask)
    found = _any_solution(problem, task)
    return replace(
        found,
        prices=lambda: (
            intervals.exact_prices(task, found.counts) or rounded_prices(task, found.counts)
        ),
    )


def _any_solution(problem: Problem, task: ThieleTask) -> Solution:
    sizes = task.core.sizes
    is_few = sum(sizes) <= subsets.MOST_CANDIDATES
    if is_few and (listed := tables.winners(task, [0] * len(sizes), sizes)):
        return _from_all(task, listed)
    if plain := plain_winners(task):
        return Solution.among(task, plain)
    settled = greedy_prices.settle(task)
    if settled and (listed := tables.winners(task, settled.lower, settled.upper)):
        logger.debug("prices: a greedy committee leaves few enough for a table")
        return _from_all(task, listed)
    return _by_search(problem, task, settled.counts if settled else None)


def _by_search(problem: Problem, task: ThieleTask, good: Counts | None) -> Solution:
    search = Search(problem._budget, Node.whole(Remainder(task)))
    if good is not None:
        search.start_from(good)
    try:
        while True:
            root = search.narrow()
            if listed := tables.winners(root.remainder.task, root.lower, root.upper):
                logger.debug("prices: the committees left are few enough for a table")
                return _from_all(task, list(map(root.remainder.fixed.union, listed)))
            if not root.settled_share:
                return _lifted(task, root.remainder, _by_branching(problem, search))
            search.pending[0] = root = root.shrunk()
            if inner := _without_search(root.remainder.task):
                return _lifted(task, root.remainder, inner)
    except OutOfSteps:
        assert search.best is not None
        _give_up(problem, search.best, search.bound)


def _from_all(task: ThieleTask, listed: list[frozenset[int]]) -> Solution:
    return Solution(
        task.core.counts(listed[0]),
        lambda: Solution.among(task, list(map(task.core.counts, listed))).winners(),
        all_winners=listed,
    )


def _lifted(task: ThieleTask, remainder: Remainder, inner: Solution) -> Solution:
    """The solution of the whole task, from that of its remainder."""

    def winners() -> Winners:
        found = inner.winners()
        found.fixed |= remainder.fixed
        return found

    counts = task.core.counts(remainder.fixed | remainder.task.core.committee(inner.counts))
    return Solution(counts, winners, ties_are_hard=inner.ties_are_hard)


def _without_search(task: ThieleTask) -> Solution | None:
    if listed := plain_winners(task):
        return Solution.among(task, listed)
    solution = as_structured(task)
    if solution is not None:
        logger.debug("prices: the %d candidates left are structured", sum(task.core.sizes))
    return solution


def _by_branching(problem: Problem, search: Search) -> Solution:
    root = search.pending[0]
    task = root.remainder.task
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

    counts = task.core.counts(winner)
    winners = partial(SearchedWinners, frozenset(), task, counts, find)
    return Solution(counts, winners, ties_are_hard=True)


def _standing(problem: Problem, best: frozenset[int], bound: int) -> tuple[Any, Fraction | None]:
    """The best score so far, and a bound on the task's value as a score."""
    score, task = problem.score(best), problem._task
    if not isinstance(problem.rule, Thiele):
        return score, None
    unit = problem._form.denominator * problem.matrix.denominator
    return score, score + Fraction(bound - task.value(task.core.counts(best)), unit)


def _give_up(problem: Problem, best: frozenset[int], bound: int) -> NoReturn:
    raise problem._budget.error(best, *_standing(problem, best, bound)) from None
