"""The built-in backends, registered like those of any plugin."""

from collections.abc import Callable

from abcstruct._backends.programs import all_programs
from abcstruct._backends.search import minimax_rows, prices
from abcstruct._backends.structured import cei_prefix, chains, intervals, part_greedy
from abcstruct._backends.ties.winners import Solution
from abcstruct._base.errors import Declined
from abcstruct._election.rules import Additive, Minimax
from abcstruct._plugins.hooks import Backend, hookimpl
from abcstruct._task.clones import Counts
from abcstruct._task.problem import Problem
from abcstruct._task.task import Task


class ShrinkingBackend(Backend):
    """Tests its domain itself, without trivial ballots and unapproved candidates."""


def _structured(
    name: str,
    domain: str,
    rules: tuple[type, ...],
    priority: int,
    solve_task: Callable[[Task], Solution | None],
    automatic: bool = True,
) -> Backend:
    def solve(problem: Problem) -> Solution:
        solution = solve_task(problem._task)
        if solution is None:
            raise Declined(f"the profile is not {domain}")
        return solution

    return ShrinkingBackend(
        name, solve, rules=rules, domain=domain, priority=priority, automatic=automatic
    )


def _from_one_winner(best: Callable[[Task], Counts | None]) -> Callable[[Task], Solution | None]:
    return lambda task: intervals.around(task, best(task))


@hookimpl
def abcstruct_backends() -> list[Backend]:
    both = (Additive, Minimax)
    return [
        _structured("part-greedy", "PART", both, 90, part_greedy.solve),
        _structured("wsc-blocks", "WSC", both, 80, _from_one_winner(chains.best_for_wsc)),
        _structured("vei-chains", "VEI", both, 70, _from_one_winner(chains.best_for_vei)),
        _structured("cei-prefix", "CEI", both, 60, _from_one_winner(cei_prefix.best)),
        _structured("ci-cut", "CI", (Additive,), 50, intervals.solve_on_axis),
        _structured("ci-cover", "CI", (Minimax,), 50, intervals.solve_on_axis),
        _structured("vi-flow", "VI", (Additive,), 40, intervals.solve_on_line),
        _structured("vi-cover", "VI", (Minimax,), 40, intervals.solve_on_line),
        Backend("prices", prices.solve, rules=(Additive,), priority=-10),
        Backend("minimax-rows", minimax_rows.solve, rules=(Minimax,), priority=-10),
        *(
            _structured(name, domain, (Additive,), -20, solve_task, automatic=False)
            for name, domain, solve_task in all_programs()
        ),
    ]
