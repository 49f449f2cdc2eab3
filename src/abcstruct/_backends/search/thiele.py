"""`prices`: Thiele rules and the lexicographic rules on any profile.

Prices first fix the candidates who are in every winner or in none, and the election shrinks to
the rest. That is scored in a table if it is small, goes to the structured backends if it has
an axis or a line, and is searched otherwise.
"""

from __future__ import annotations

from dataclasses import replace
from functools import partial

from abcstruct._backends.search import masks, subsets, tables
from abcstruct._backends.search.certificate import rounded_prices
from abcstruct._backends.search.field import Field
from abcstruct._backends.search.optimum import Optimum, goal_of_ties
from abcstruct._backends.search.shrinking import Remainder, remainders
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


def solve(problem: Problem) -> Solution:
    election = election_of(problem)
    task = election.task
    assert isinstance(task, ThieleTask)
    found = _solution(election, task, election.budget, election.wants_ties)
    return replace(
        found,
        prices=lambda: (
            intervals.exact_prices(task, found.counts) or rounded_prices(task, found.counts)
        ),
    )


@steers_in_floats
def _solution(election: Election, task: ThieleTask, budget: Budget, wants_ties: bool) -> Solution:
    def one_winner(counts: Counts) -> Solution:
        return Solution(
            task,
            counts,
            lambda budget: _solution(election, task, budget, wants_ties=True).ties(budget),
            ties_are_hard=True,
        )

    if not wants_ties and (cover := _cover(task)):
        logger.debug("prices: a greedy committee reaches everyone")
        return one_winner(cover)
    if plain := _plain(task):
        return plain
    for rest in remainders(task, budget, wants_ties):
        budget.standing = partial(_standing, election, rest)
        if not wants_ties and rest.settled.gap == 0:
            logger.debug("prices: the best committee so far is proved")
            return one_winner(task.clones.counts(rest.best))
        if found := _by_table(rest) or (rest.task is not task and _structured(rest.task)):
            return _lifted(task, rest.fixed, found)
    return _lifted(task, rest.fixed, _by_search(election, rest, budget, wants_ties))


def _cover(task: ThieleTask) -> Counts | None:
    """Where only first members count, a greedy committee that gives every ballot one."""
    if task.depth > 1:
        return None
    grid, sizes = task.clones.grid, task.clones.sizes
    chosen, unmet = masks.greedy(grid.columns, [(1 << grid.height) - 1], task.seats)
    if unmet:
        return None
    counts = [0] * len(sizes)
    for group in chosen:
        counts[group] = 1
    return filled(counts, sizes, task.seats)


def _plain(task: ThieleTask) -> Solution | None:
    """The solution, if there is no real choice or there are few committees."""
    sizes = task.clones.sizes
    nobody = [0] * len(sizes)
    if task.seats in (0, sum(sizes)) or len(sizes) == 1:
        return Solution.among(task, [filled(nobody, sizes, task.seats)])
    is_few = sum(sizes) <= subsets.MOST_CANDIDATES
    listed = tables.winners(task, nobody, sizes) if is_few else task.tabled_winners
    return Solution.of_all(task, listed) if listed else None


def _by_table(rest: Remainder) -> Solution | None:
    task, (counts, lower, upper, _) = rest.task, rest.settled
    if task.seats in (sum(lower), sum(upper)) or len(counts) == 1:
        return Solution.among(task, [counts])
    if listed := tables.winners(task, lower, upper):
        logger.debug("prices: the committees left are few enough for a table")
        return Solution.of_all(task, listed)
    return None


def _structured(task: ThieleTask) -> Solution | None:
    solution = intervals.AXIS.solve(task) or intervals.LINE.solve(task)
    if solution is not None:
        logger.debug("prices: the %d candidates left are structured", sum(task.clones.sizes))
    return solution


def _by_search(election: Election, rest: Remainder, budget: Budget, wants_ties: bool) -> Solution:
    task, fixed = rest.task, rest.fixed
    field, whole_table = Field(task.clones, task.seats), table_of(task)
    root, start = rest.root(field)
    optimum, tiers = Optimum(field, start, root, budget), tiers_of(whole_table)

    def standing() -> Standing:
        best, loss = fixed | field.committee(optimum.best), partial(loss_of, field, whole_table)
        searched = optimum.least_loss if len(tiers) == 1 else 0
        gap = loss(optimum.best) - max(searched, loss(start) - rest.settled.gap)
        return election.standing(best, election.value(best) + gap)

    budget.standing = standing
    table = optimum.by_tiers(tiers, keeps_ties=wants_ties)
    if optimum.ties is not None:
        return Solution.among(task, list(map(field.counts, optimum.ties)))
    counts = field.counts(optimum.best)
    winner, best = fixed | task.clones.committee(counts), field.flags(counts)

    def ties(budget: Budget) -> Ties:
        budget.standing = lambda: election.standing(winner, election.value(winner))
        return SearchedTies(goal_of_ties(field, table, best, root), root, best, task.slack, budget)

    return Solution(task, counts, ties, ties_are_hard=True)


def _standing(election: Election, rest: Remainder) -> Standing:
    return election.standing(rest.best, election.value(rest.best) + rest.settled.gap)


def _lifted(task: ThieleTask, fixed: frozenset[int], inner: Solution) -> Solution:
    """The solution of the whole task, from that of what was left beside the `fixed` members."""
    if inner.task is task:
        return inner

    def ties(budget: Budget) -> Ties:
        found = inner.ties(budget)
        found.fixed |= fixed
        return found

    counts = task.clones.counts(fixed | inner.some_winner)
    winners = inner.all_winners and list(map(fixed.union, inner.all_winners))
    return Solution(task, counts, ties, ties_are_hard=inner.ties_are_hard, all_winners=winners)
