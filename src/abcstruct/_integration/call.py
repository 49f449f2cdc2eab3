"""One call of abcvoting's `compute_*` functions, and the choice among ties that it asks for."""

import operator
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

from abcstruct._backends.solution import Solution
from abcstruct._task.budget import Budget


def their_rule(rule_id: Any) -> Any:
    """abcvoting's `Rule`, for its names and checks. Its function may be one that was replaced."""
    if not isinstance(rule_id, str):
        return _new_rule(rule_id)
    return _kept_rule(rule_id)


def _new_rule(rule_id: Any) -> Any:
    from abcvoting.abcrules import Rule

    return Rule(rule_id)


_kept_rule = lru_cache(maxsize=64)(_new_rule)


@dataclass
class Call:
    """The arguments, under abcvoting's names."""

    scorefct_id: Any
    profile: Any
    committeesize: Any
    algorithm: Any
    resolute: Any
    max_num_of_committees: Any
    lexicographic_tiebreaking: Any = False

    def verify(self) -> None:
        """Raises what abcvoting raises for these arguments."""
        rule = their_rule(self.scorefct_id)
        rule.verify_compute_parameters(
            self.profile,
            self.committeesize,
            rule.algorithms[0],
            self.resolute,
            self.max_num_of_committees,
        )

    @property
    def has_whole_size(self) -> bool:
        try:
            operator.index(self.committeesize)
        except TypeError:
            return False
        return True

    @property
    def limit(self) -> int | None:
        """How many winners are asked for; None for all."""
        return 1 if self.resolute else self.max_num_of_committees

    @property
    def takes_any_winner(self) -> bool:
        # abcvoting's default breaks lexminimaxav's ties lexicographically even when not asked.
        needs_first = self.lexicographic_tiebreaking or self.scorefct_id == "lexminimaxav"
        return bool(self.resolute and not needs_first)

    def winners(self, solution: Solution, budget: Budget) -> list[frozenset[int]]:
        if not self.resolute:
            return solution.listed(budget, self.limit)
        if self.takes_any_winner and solution.ties_are_hard:
            return [solution.some_winner]
        return [solution.first(budget)]
