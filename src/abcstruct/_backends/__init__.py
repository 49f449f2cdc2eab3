"""The built-in backends, registered like those of any plugin."""

from collections.abc import Callable

from abcstruct._backends import cei_prefix, chains, intervals, minimax_rows, part_greedy, prices
from abcstruct._backends.programs import all_programs
from abcstruct._core import Counts
from abcstruct._errors import Declined
from abcstruct._hookspecs import Backend, hookimpl
from abcstruct._problem import Problem
from abcstruct._rules import Additive, Minimax
from abcstruct._tasks import Task
from abcstruct._ties.winners import Solution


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
