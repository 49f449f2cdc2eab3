"""`Election`: ballots, seats and a rule, and the task that they shrink to."""

from __future__ import annotations

import operator
from collections.abc import Callable, Iterable
from copy import copy
from typing import Any

import numpy as np

from abcstruct._base.arrays import Array
from abcstruct._base.caching import cached_property
from abcstruct._base.text import counted
from abcstruct._election.ballots import Ballots
from abcstruct._election.districts import Districts
from abcstruct._election.matrix import BallotMatrix, ballots_of
from abcstruct._election.profiles import Profile
from abcstruct._election.rules import Monroe, as_rule, scoring_of
from abcstruct._task.budget import Budget, Standing
from abcstruct._task.clones import Clones
from abcstruct._task.monroe import MonroeTask
from abcstruct._task.task import MinimaxTask, Task, ThieleTask


class Election:
    """What one call asks for, checked, and the budget that it allows."""

    # False if one winner is known to be enough, which can spare a search some work.
    wants_ties = True
    # Every committee has all of `include` and none of `exclude`.
    include = exclude = frozenset[int]()
    # The members that the task, and so each `Solution`, leaves out.
    fixed = frozenset[int]()

    def __init__(
        self, profile: Profile | BallotMatrix, seats: int, rule: object, budget: Budget
    ) -> None:
        self.rule, self.seats = as_rule(rule), whole_number("committeesize", seats)
        self.matrix, self.budget = BallotMatrix.from_profile(profile), budget
        self.cand_names = tuple(getattr(profile, "cand_names", ()))
        self.ballots, self.scoring = ballots_of(self.matrix), scoring_of(self.rule)
        check_size(self.ballots, self.seats)
        self.scoring.check(self.ballots, self.seats)

    def constrained(self, include: frozenset[int], exclude: frozenset[int]) -> Election:
        """The election with these further constraints. Raises if they leave no committee."""
        child = copy(self)
        child.include, child.exclude = self.include | include, self.exclude | exclude
        check_constraints(child.include, child.exclude, self.seats, self.ballots.num_cand)
        child.fixed, barred = child.include, child.exclude
        if len(child.include) == self.seats:
            # Backends need a seat to fill, so one member is left as the only one who can.
            child.fixed -= {max(child.include - self.fixed)}
            barred = frozenset(range(self.ballots.num_cand)) - child.include
        child.task = self.task.restricted(child.fixed - self.fixed, barred)
        return child

    def whole(self, committee: frozenset[int]) -> frozenset[int]:
        """The committee that one of the task stands for."""
        return committee | self.fixed if self.fixed else committee

    def score(self, committee: Iterable[int]) -> Any:
        return self.scoring.committee_score(self.ballots, self.seats, committee)

    def value(self, committee: frozenset[int]) -> int:
        """An integer that is higher for a better committee."""
        return self.task.value(self.task.clones.counts(committee))

    def standing(self, best: frozenset[int], bound: int) -> Standing:
        """The best committee so far and a bound on the task's value, in terms of scores."""
        best = self.whole(best)
        score, unit = self.score(best), self.scoring.score_per_unit(self.ballots, self.depth)
        return Standing(best, score, unit and score + unit * (bound - self.value(best)))

    @cached_property
    def rows(self) -> Array:
        """The ballots that tell committees apart: not the empty, the full or weightless ones."""
        lengths = self.ballots.grid.row_sizes % self.ballots.num_cand
        rows: Array = np.logical_and(lengths, self.scoring.counted(self.ballots)).nonzero()[0]
        return rows

    @cached_property
    def depth(self) -> int:
        """The most members that one of the `rows` can have."""
        return min(self.seats, int(self.ballots.grid.row_sizes[self.rows].max(initial=1)))

    @cached_property
    def task(self) -> Task:
        grid, rows, seats = self.ballots.grid, self.rows, self.seats
        has_trivial = len(rows) < grid.height
        clones = Clones(
            grid.take_rows(rows) if has_trivial else grid,
            [(candidate,) for candidate in range(grid.width)],
        )
        if isinstance(self.rule, Monroe):
            return MonroeTask(clones, seats, Districts(self.ballots, seats))
        if form := self.scoring.integer_form(self.ballots, self.depth):
            base = np.zeros(len(rows), np.int64)
            return ThieleTask(clones, seats, form.ballot_weights[rows], [*form.worths, 0], base)
        trivial = np.delete(grid.row_sizes, rows).tolist() if has_trivial else []
        floor = max((abs(length - seats) for length in trivial), default=0)
        return MinimaxTask(clones, seats, grid.row_sizes[rows], floor)


def check_size(ballots: Ballots, seats: int) -> None:
    if not 1 <= seats <= ballots.num_cand:
        raise ValueError(
            "Parameter `committeesize` must be a positive integer, smaller or equal to the "
            f"number of candidates ({ballots.num_cand}), not {seats}."
        )
    if ballots.num_voters == 0:
        raise ValueError("The profile contains no voters.")


def check_constraints(
    include: frozenset[int],
    exclude: frozenset[int],
    seats: int,
    num_cand: int,
    named: Callable[[frozenset[int]], object] = sorted,
) -> None:
    if both := include & exclude:
        raise ValueError(f"A candidate cannot be both included and excluded: {named(both)}.")
    if len(include) > seats:
        raise ValueError(
            f"No committee is left: {len(include):,} candidates are included, for "
            f"{counted(seats, 'seat')}."
        )
    if num_cand - len(exclude) < seats:
        raise ValueError(
            f"No committee is left: with {len(exclude):,} of {counted(num_cand, 'candidate')} "
            f"excluded, {counted(seats, 'seat')} cannot be filled."
        )


def candidate_numbers(name: str, candidates: Any, num_cand: int) -> frozenset[int]:
    """The candidates that the parameter `name` lists."""
    if isinstance(candidates, str | bytes) or not isinstance(candidates, Iterable):
        raise TypeError(f"Parameter `{name}` must list candidates by number, not {candidates!r}.")
    return frozenset(candidate_number(name, candidate, num_cand) for candidate in candidates)


def candidate_number(name: str, candidate: Any, num_cand: int) -> int:
    if not hasattr(candidate, "__index__"):
        raise TypeError(f"Parameter `{name}` takes candidates by number, not {candidate!r}.")
    if not 0 <= candidate < num_cand:
        raise ValueError(
            f"There is no candidate {candidate}, as in `{name}`. The numbers are 0 to "
            f"{num_cand - 1}."
        )
    return operator.index(candidate)


def whole_number(name: str, value: Any) -> int:
    try:
        return operator.index(value)
    except TypeError:
        raise TypeError(f"Parameter `{name}` must be an integer, not {value!r}.") from None
