"""The six dynamic programs of Elkind and Lackner. They run only when named."""

from collections.abc import Callable, Iterator
from functools import partial

from abcstruct._backends.programs import on_axis, on_line, sweep
from abcstruct._backends.structured import intervals
from abcstruct._backends.ties.winners import Solution
from abcstruct._task.clones import Spans, filled
from abcstruct._task.task import Task, ThieleTask

Build = Callable[[ThieleTask, Spans], sweep.Program]


def all_programs() -> Iterator[tuple[str, str, Callable[[Task], Solution | None]]]:
    """Each program's name, domain and solver."""
    for domain, module in (("CI", on_axis), ("VI", on_line)):
        for parameter, build in (
            ("ballot-size", module.by_ballot_size),
            ("support", module.by_support),
            ("truncated", module.by_truncation),
        ):
            yield f"{domain.lower()}-{parameter}", domain, partial(_solve, build, domain == "CI")


def _solve(build: Build, is_ci: bool, task: Task) -> Solution | None:
    assert isinstance(task, ThieleTask)
    spans = task.core.axis if is_ci else task.core.line
    if spans is None:
        return None
    counts = sweep.run(task, build(task, spans), instead="ci-cut" if is_ci else "vi-flow")
    # More members never lower a score, so the best committee of at most k can be filled up.
    return intervals.around(task, filled(counts, task.core.sizes, task.seats), on_axis=is_ci)
