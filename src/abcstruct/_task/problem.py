"""`Problem`: one election, rule and committee size, as a backend receives it."""

from __future__ import annotations

import copy
from collections.abc import Iterable
from typing import Any

import numpy as np

from abcstruct._base.arrays import Array
from abcstruct._base.caching import cached_property
from abcstruct._election.matrix import BallotMatrix, ballots_of
from abcstruct._election.rules import Additive, IntegerForm, Rule
from abcstruct._task.budget import Budget
from abcstruct._task.clones import Core
from abcstruct._task.task import MinimaxTask, Task, ThieleTask


class Problem:
    """The `matrix`, `committeesize` and `rule`, and the `witness` of the backend's domain."""

    def __init__(self, _matrix: BallotMatrix, _size: int, _rule: Rule, _budget: Budget) -> None:
        self.matrix, self.committeesize, self.rule = _matrix, _size, _rule
        self.witness: Any = None
        self._budget, self._all = _budget, ballots_of(_matrix)

    def score(self, committee: Iterable[int]) -> Any:
        """The exact score of a committee of `committeesize` candidates."""
        satisfaction = self._all.grid.count_in_rows(list(committee))
        return self.rule._score(self._all, self.committeesize, satisfaction)

    def _with_witness(self, witness: Any) -> Problem:
        problem = copy.copy(self)
        problem.witness = witness
        return problem

    @cached_property
    def _ballots(self) -> Array:
        """The ballots that tell committees apart: all but the empty and the full one."""
        return (self._all.grid.row_sizes % self.matrix.num_cand).nonzero()[0]

    @cached_property
    def _form(self) -> IntegerForm:
        assert isinstance(self.rule, Additive)
        longest = int(self._all.grid.row_sizes[self._ballots].max(initial=1))
        return self.rule._integer_form(self._all, min(self.committeesize, longest))

    @cached_property
    def _task(self) -> Task:
        grid, ballots, seats = self._all.grid, self._ballots, self.committeesize
        has_trivial = len(ballots) < grid.height
        core = Core(
            grid.take_rows(ballots) if has_trivial else grid,
            [(candidate,) for candidate in range(grid.width)],
        )
        if isinstance(self.rule, Additive):
            weights, worths, _ = self._form
            base = np.zeros(len(ballots), np.int64)
            return ThieleTask(core, seats, weights[ballots], [*worths, 0], base)
        trivial = np.delete(grid.row_sizes, ballots).tolist() if has_trivial else []
        floor = max((abs(length - seats) for length in trivial), default=0)
        return MinimaxTask(core, seats, grid.row_sizes[ballots], floor)
