"""A solved election as plain data for a pickle, and back."""

from functools import cache
from typing import Any

from abcstruct._backends.solution import Solution
from abcstruct._election.rules import Thiele, id_of
from abcstruct._plugins.registry import registry
from abcstruct._solving.dispatch import first_answer, named_solution
from abcstruct._task.budget import Budget
from abcstruct._task.election import Election


def stored(election: Election, backend: str, solution: Solution) -> dict[str, Any]:
    rule: object = id_of(election.rule) or election.rule
    if isinstance(rule, Thiele):
        # The weights may come from a lambda.
        rule = Thiele(rule.weights(election.seats))
    return {
        "matrix": election.matrix,
        "cand_names": election.cand_names,
        "seats": election.seats,
        "rule": rule,
        "include": election.include,
        "exclude": election.exclude,
        "budget": election.budget.limit,
        "time_limit": election.budget.seconds,
        "backend": backend,
        "domain": solution.domain,
        "winner": solution.some_winner,
        "all_winners": solution.all_winners,
    }


def restored(record: dict[str, Any]) -> tuple[Election, str, Solution]:
    """The election is solved again only if ties or prices are asked for that were not stored."""
    backend, budget = record["backend"], Budget(record["budget"], record["time_limit"])
    election = Election(record["matrix"], record["seats"], record["rule"], budget)
    election.cand_names = record["cand_names"]
    if record.get("include") or record.get("exclude"):
        election = election.constrained(record["include"], record["exclude"])

    @cache
    def again() -> Solution:
        election.budget = budget.fresh()
        if backend in registry().backends:
            return named_solution(election, backend)
        return first_answer(election, lambda name, solution: solution)

    solution = Solution(
        election.task,
        election.task.clones.counts(record["winner"]),
        lambda budget: again().ties(budget),
        lambda: again().prices(),
        record["domain"],
        all_winners=record["all_winners"],
    )
    return election, backend, solution
