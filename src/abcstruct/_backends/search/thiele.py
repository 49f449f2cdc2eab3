"""`prices`: Thiele rules and the lexicographic rules on any profile.

Prices first fix the candidates who are in every winner or in none, and the election shrinks to
the rest. That is scored in a table if it is small, goes to the structured backends if it has
an axis or a line, and is searched otherwise.
"""

from __future__ import annotations

import operator
from dataclasses import replace
from functools import partial

import numpy as np

from abcstruct._backends.search import greedy_prices, subsets, tables
from abcstruct._backends.search.certificate import rounded_prices
from abcstruct._backends.search.field import Field
from abcstruct._backends.search.greedy_prices import Settled
from abcstruct._backends.search.narrowing import Narrowing
from abcstruct._backends.search.nodes import Nodes
from abcstruct._backends.search.optimum import Optimum, goal_for
from abcstruct._backends.search.remainder import Remainder
from abcstruct._backends.search.tiers import tiers_of
from abcstruct._backends.search.ties import SearchedTies
from abcstruct._backends.search.worths import loss_of, table_of
from abcstruct._backends.solution import Solution
from abcstruct._backends.structured import intervals
from abcstruct._backends.ties.walk import Ties
from abcstruct._base.arrays import steers_in_floats
from abcstruct._base.errors import logger
from abcstruct._task.budget import Budget, Standing
from abcstruct._task.clones import Counts, filled
from abcstruct._task.election import Election
from abcstruct._task.problem import Problem, election_of
from abcstruct._task.task import ThieleTask

# Shrinking is worth its cost if it leaves less than this share.
_WORTH_SHRINKING = 0.85
_LARGE = 20_000


@steers_in_floats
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
        return Solution.of_all(task, listed)
    if plain := _plain(task):
        return plain
    settled = greedy_prices.settle(task)
    if settled and (listed := tables.winners(task, settled.lower, settled.upper)):
        logger.debug("prices: a greedy committee leaves few enough for a table")
        return Solution.of_all(task, listed)
    return _by_shrinking(election, task, settled)


def _by_shrinking(election: Election, task: ThieleTask, settled: Settled | None) -> Solution:
    """Prices and shrinks in turn, for as long as that pays, and then searches what is left."""
    rest = Remainder(task)
    start: Narrowing | None = None
    best = settled and task.clones.committee(settled.counts)
    limits = settled[1:] if settled else _no_limits(task)
    # Merging ballots would mix the tiers of a lexicographic rule.
    is_steep = task.worths[0] > task.clones.grid.height * task.worths[1] > 0
    while True:
        if not is_steep and _may_shrink(rest.task, *limits):
            smaller = rest.restricted(*limits)
            if inner := _plain(smaller.task) or _structured(smaller.task):
                return smaller.lifted(task, inner)
            if start and _cells(smaller.task) > _WORTH_SHRINKING * _cells(rest.task):
                break
            rest, limits = smaller, _no_limits(smaller.task)
        elif start:
            break
        field = Field(rest.task.clones, rest.task.seats)
        root = Nodes.cold(*(field.flags(counts)[None] for counts in limits))
        if start:
            shares = np.zeros(election.ballots.num_cand, np.float32)
            shares[start.field.members] = start.root.shares[0]
            root = root._replace(shares=shares[None, field.members])
        near = field.flags(field.clones.counts(best)) if best else None
        start = Narrowing(field, table_of(rest.task), root, near)
        if is_steep:
            break
        election.budget.standing = partial(_standing, election, rest, start)
        start.run(election.budget, rest.task)
        best, limits = field.committee(start.best), field.limits(start.root)
        if listed := tables.winners(rest.task, *limits):
            logger.debug("prices: the committees left are few enough for a table")
            return Solution.of_all(task, list(map(rest.fixed.union, listed)))
    assert start is not None
    return _by_search(election, rest, start)


def _no_limits(task: ThieleTask) -> tuple[Counts, Counts]:
    return [0] * len(task.clones.sizes), task.clones.sizes


def _cells(task: ThieleTask) -> int:
    return task.clones.grid.height * task.clones.grid.width


def _may_shrink(task: ThieleTask, lower: Counts, upper: Counts) -> bool:
    """In a large task, even one settled candidate can leave few ballots, or an axis."""
    open_share = sum(map(operator.lt, lower, upper)) / len(lower)
    return open_share < (1 if _cells(task) > _LARGE else _WORTH_SHRINKING)


def _plain(task: ThieleTask) -> Solution | None:
    """The solution, if there is no real choice or there are few committees."""
    sizes = task.clones.sizes
    if task.seats in (0, sum(sizes)) or len(sizes) == 1:
        return Solution.among(task, [filled([0] * len(sizes), sizes, task.seats)])
    return Solution.of_all(task, task.tabled_winners) if task.tabled_winners else None


def _structured(task: ThieleTask) -> Solution | None:
    solution = intervals.AXIS.solve(task) or intervals.LINE.solve(task)
    if solution is not None:
        logger.debug("prices: the %d candidates left are structured", sum(task.clones.sizes))
    return solution


def _by_search(election: Election, rest: Remainder, start: Narrowing) -> Solution:
    task, field, tiers = rest.task, start.field, tiers_of(start.table)
    root = Nodes.cold(*start.root[:2])._replace(shares=start.root.shares)
    optimum = Optimum(field, start.best, root, election.budget)

    def standing() -> Standing:
        best = rest.fixed | field.committee(optimum.best)
        if len(tiers) > 1:
            return election.standing(best, rest.offset + task.value(task.clones.sizes))
        gap = optimum.loss - max(optimum.least_loss, start.least_loss)
        return election.standing(best, election.value(best) + gap)

    election.budget.standing = standing
    table = optimum.by_tiers(tiers, keeps_ties=election.wants_ties)
    counts = field.counts(optimum.best)
    if optimum.ties is not None:
        return rest.lifted(
            election.task, Solution.among(task, list(map(field.counts, optimum.ties.values())))
        )
    winner, best = rest.fixed | task.clones.committee(counts), field.flags(counts)

    def ties(budget: Budget) -> Ties:
        budget.standing = lambda: election.standing(winner, election.value(winner))
        goal = goal_for(field, table, loss_of(field, table, best), best, root, is_tied=True)
        return SearchedTies(goal, root, best, task.slack, budget)

    return rest.lifted(election.task, Solution(task, counts, ties, ties_are_hard=True))


def _standing(election: Election, rest: Remainder, start: Narrowing) -> Standing:
    best = rest.fixed | start.field.committee(start.best)
    return election.standing(best, election.value(best) + start.loss - start.least_loss)
