"""`prices`: Thiele rules on any profile, by prices, fixing, and branching on what is left."""

from dataclasses import replace
from functools import partial

from abcstruct._backends.search import greedy_prices, subsets, tables
from abcstruct._backends.search.branching import Node, Search, as_structured, plain_winners
from abcstruct._backends.search.certificate import rounded_prices
from abcstruct._backends.search.remainder import Remainder
from abcstruct._backends.search.swaps import by_one_swap
from abcstruct._backends.solution import Solution
from abcstruct._backends.structured import intervals
from abcstruct._backends.ties.walk import AskedTies, Ties
from abcstruct._base.errors import logger
from abcstruct._task.budget import Budget, OutOfSteps, standing_text
from abcstruct._task.clones import Counts
from abcstruct._task.election import Election
from abcstruct._task.problem import Problem, election_of
from abcstruct._task.task import ThieleTask

_NODES_PER_REPORT = 1000


def solve(problem: Problem) -> Solution:
    election = election_of(problem)
    task = election.task
    assert isinstance(task, ThieleTask)
    found = _any_solution(election, task)
    return replace(
        found,
        prices=lambda: (
            intervals.exact_prices(task, found.counts) or rounded_prices(task, found.counts)
        ),
    )


def _any_solution(election: Election, task: ThieleTask) -> Solution:
    sizes = task.clones.sizes
    is_few = sum(sizes) <= subsets.MOST_CANDIDATES
    if is_few and (listed := tables.winners(task, [0] * len(sizes), sizes)):
        return _from_all(task, listed)
    if plain := plain_winners(task):
        return Solution.among(task, plain)
    settled = greedy_prices.settle(task)
    if settled and (listed := tables.winners(task, settled.lower, settled.upper)):
        logger.debug("prices: a greedy committee leaves few enough for a table")
        return _from_all(task, listed)
    return _by_search(election, task, settled.counts if settled else None)


def _by_search(election: Election, task: ThieleTask, good: Counts | None) -> Solution:
    search = Search(election.budget, Node.whole(Remainder(task)))
    election.budget.standing = lambda: election.standing(search.best or frozenset(), search.bound)
    if good is not None:
        search.start_from(good)
    try:
        while True:
            root = search.narrow()
            if listed := tables.winners(root.remainder.task, root.lower, root.upper):
                logger.debug("prices: the committees left are few enough for a table")
                return _from_all(task, list(map(root.remainder.fixed.union, listed)))
            if not root.settled_share:
                return _lifted(task, root.remainder, _by_branching(election, search))
            search.pending[0] = root = root.shrunk()
            if inner := _without_search(root.remainder.task):
                return _lifted(task, root.remainder, inner)
    except OutOfSteps:
        raise election.budget.error() from None


def _from_all(task: ThieleTask, listed: list[frozenset[int]]) -> Solution:
    return Solution(
        task,
        task.clones.counts(listed[0]),
        lambda budget: Solution.among(task, list(map(task.clones.counts, listed))).ties(budget),
        all_winners=listed,
    )


def _lifted(task: ThieleTask, remainder: Remainder, inner: Solution) -> Solution:
    """The solution of the whole task, from that of its remainder."""

    def ties(budget: Budget) -> Ties:
        found = inner.ties(budget)
        found.fixed |= remainder.fixed
        return found

    counts = task.clones.counts(remainder.fixed | remainder.task.clones.committee(inner.counts))
    return Solution(task, counts, ties, ties_are_hard=inner.ties_are_hard)


def _without_search(task: ThieleTask) -> Solution | None:
    if listed := plain_winners(task):
        return Solution.among(task, listed)
    solution = as_structured(task)
    if solution is not None:
        logger.debug("prices: the %d candidates left are structured", sum(task.clones.sizes))
    return solution


def _by_branching(election: Election, search: Search) -> Solution:
    root = search.pending[0]
    task = root.remainder.task
    nodes = 0
    while search.pending:
        search.step()
        nodes += 1
        if nodes % _NODES_PER_REPORT == 0:
            assert search.best is not None
            _, score, bound = election.standing(search.best, search.bound)
            standing = "is not yet proved" if bound is None else standing_text(score, bound)
            logger.info(
                "prices: after %d steps the best committee %s", search.budget.spent, standing
            )
    winner, optimum = search.best, search.wanted - 1
    assert winner is not None

    def find(budget: Budget, near: Counts, lower: Counts, upper: Counts) -> Counts | None:
        budget.standing = lambda: election.standing(winner, optimum)
        try:
            budget.spend()
            swapped = by_one_swap(task, near, lower, upper)
            if swapped is not None:
                return swapped
            tie = Search(budget, root._replace(lower=lower, upper=upper), optimum)
            while tie.pending and tie.best is None:
                tie.step()
        except OutOfSteps:
            raise budget.error() from None
        return None if tie.best is None else task.clones.counts(tie.best)

    counts = task.clones.counts(winner)
    return Solution(
        task,
        counts,
        lambda budget: AskedTies(task, counts, partial(find, budget)),
        ties_are_hard=True,
    )
