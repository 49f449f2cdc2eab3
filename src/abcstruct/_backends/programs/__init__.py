"""The six dynamic programs of Elkind and Lackner. They run only when named."""

from collections.abc import Callable, Iterator
from functools import partial

from abcstruct._backends.programs import on_axis, on_line, sweep
from abcstruct._backends.solution import Solution
from abcstruct._backends.structured.intervals import AXIS, LINE, Order, around
from abcstruct._task.clones import Spans, filled
from abcstruct._task.task import Task, ThieleTask

Build = Callable[[ThieleTask, Spans], sweep.Program]


def all_programs() -> Iterator[tuple[str, str, Callable[[Task], Solution | None]]]:
    """Each program's name, domain and solver."""
    for order, module, instead in ((AXIS, on_axis, "ci-cut"), (LINE, on_line, "vi-flow")):
        for parameter, build in (
            ("ballot-size", module.by_ballot_size),
            ("support", module.by_support),
            ("truncated", module.by_truncation),
        ):
            name = f"{order.domain.lower()}-{parameter}"
            yield name, order.domain, partial(_solve, build, order, instead)


def _solve(build: Build, order: Order, instead: str, task: Task) -> Solution | None:
    assert isinstance(task, ThieleTask)
    spans = order.find(task.clones)
    if spans is None:
        return None
    counts = sweep.run(task, build(task, spans), instead)
    # More members never lower a score, so the best committee of at most k can be filled up.
    return around(task, order, filled(counts, task.clones.sizes, task.seats))
