"""`abcstruct axis`."""

import json
import math
import time
from argparse import Namespace
from contextlib import suppress

from abcstruct._axes.axis import Axis, AxisSearch
from abcstruct._axes.budget import DEFAULT_BUDGET
from abcstruct._axes.methods import DEFAULT_COST, METHODS
from abcstruct._axes.wording import amount
from abcstruct._base.text import number_text, printable
from abcstruct._cli import inputs, reading
from abcstruct._cli.live import LiveLine
from abcstruct._cli.many import Report, heading, report_on_files
from abcstruct._cli.titles import title_lines
from abcstruct._files.contents import Contents

# The cost in the live line takes a pass over the ballots. It gets this share of the time at most.
_SHARE_FOR_LINE = 0.05


def axis(options: Namespace) -> int:
    reading.check_reading(options)
    search_of(options)
    return report_on_files(_report, options)


def search_of(options: Namespace) -> tuple[str, int | None]:
    """The cost and the budget that the options ask for."""
    cost = DEFAULT_COST if options.cost is None else inputs.choice("cost", options.cost, METHODS)
    return cost, getattr(options, "axis_budget", DEFAULT_BUDGET)


def run_live(search: AxisSearch, is_alone: bool = True, seconds: float | None = None) -> Axis:
    """The result of the search, or the best after so many seconds, with a live line meanwhile."""
    text, due, deadline = "", 0.0, time.monotonic() + (seconds or math.inf)

    def progress() -> str:
        nonlocal text, due
        if (start := time.monotonic()) >= due:
            best = search.best()
            text = f"the best axis so far costs {amount(best.cost)}"
            due = start + (time.monotonic() - start) / _SHARE_FOR_LINE
        return text

    def watch() -> None:
        if time.monotonic() > deadline:
            raise TimeoutError
        live.update(progress)

    with LiveLine(is_alone) as live, suppress(TimeoutError):
        return search.run(watch)
    return search.best()


def _report(path: str, options: Namespace) -> Report:
    election = reading.read_election(path, options)
    search = AxisSearch(election.matrix(), *search_of(options), election.names)
    try:
        return _described(path, election, run_live(search, options.files == [path]))
    except KeyboardInterrupt:
        # An order with its true cost and bound is a result, just as at the end of the budget.
        last = _described(path, election, search.best())
        as_json = json.dumps({"file": path, **last.record})
        print(as_json if options.json else "\n".join(map(printable, last.lines)), flush=True)
        raise


def _described(path: str, election: Contents, found: Axis) -> Report:
    record = {
        "cost_name": found.cost_name,
        "candidate_order": [election.names[candidate] for candidate in found.candidate_order],
        "cost": number_text(found.cost),
        "bound": number_text(found.bound),
        "is_optimal": found.is_optimal,
        "random_cost": number_text(found.random_cost),
        "interval_share": float(found.interval_share),
        "random_interval_share": float(found.random_interval_share),
    }
    lines = [heading(path, election), *str(found).split("\n")]
    lines += title_lines(election, found.candidate_order)
    return Report(record, lines, reading.notes_on(path, election, solving=False))
