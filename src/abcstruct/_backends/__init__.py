"""The built-in backends, registered like those of any plugin."""

from collections.abc import Callable

from abcstruct._backends.programs import all_programs
from abcstruct._backends.search import minimax, monroe, thiele
from abcstruct._backends.solution import Solution
from abcstruct._backends.structured import cei_prefix, chains, part_greedy
from abcstruct._backends.structured.intervals import AXIS, LINE, around
from abcstruct._base.errors import Declined
from abcstruct._election.rules import Additive, Minimax, Monroe
from abcstruct._plugins.hooks import Backend, hookimpl
from abcstruct._task.clones import Counts
from abcstruct._task.problem import Problem, election_of
from abcstruct._task.task import Task


def _structured(
    name: str,
    domain: str,
    rules: tuple[type, ...],
    priority: int,
    solve_task: Callable[[Task], Solution | None],
    automatic: bool = True,
) -> Backend:
    """A backend that tests its domain itself: the shrunk task lies in it more often."""

    def solve(problem: Problem) -> Solution:
        solution = solve_task(election_of(problem).task)
        if solution is None:
            raise Declined(f"the profile is not {domain}")
        solution.domain = domain
        return solution

    return Backend(name, solve, rules=rules, priority=priority, automatic=automatic)


def _from_one_winner(best: Callable[[Task], Counts | None]) -> Callable[[Task], Solution | None]:
    return lambda task: around(task, AXIS, winner) if (winner := best(task)) else None


@hookimpl
def abcstruct_backends() -> list[Backend]:
    both = (Additive, Minimax)
    return [
        _structured("part-greedy", "PART", both, 90, part_greedy.solve),
        _structured("wsc-blocks", "WSC", both, 80, _from_one_winner(chains.best_for_wsc)),
        _structured("vei-chains", "VEI", both, 70, _from_one_winner(chains.best_for_vei)),
        _structured("cei-prefix", "CEI", both, 60, _from_one_winner(cei_prefix.best)),
        _structured("ci-cut", "CI", (Additive,), 50, AXIS.solve),
        _structured("ci-cover", "CI", (Minimax,), 50, AXIS.solve),
        _structured("vi-flow", "VI", (Additive,), 40, LINE.solve),
        _structured("vi-cover", "VI", (Minimax,), 40, LINE.solve),
        Backend("prices", thiele.solve, rules=(Additive,), priority=-10),
        Backend("minimax-rows", minimax.solve, rules=(Minimax,), priority=-10),
        Backend("monroe-flow", monroe.solve, rules=(Monroe,), priority=-10),
        *(
            _structured(name, domain, (Additive,), -20, solve_task, automatic=False)
            for name, domain, solve_task in all_programs()
        ),
    ]
