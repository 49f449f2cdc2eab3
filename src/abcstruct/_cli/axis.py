"""`abcstruct axis`."""

from argparse import Namespace

from abcstruct._axes.axis import closest_axis
from abcstruct._axes.budget import DEFAULT_BUDGET
from abcstruct._axes.methods import DEFAULT_COST, METHODS
from abcstruct._base.text import number_text
from abcstruct._cli import inputs, reading
from abcstruct._cli.many import Report, heading, report_on_files


def axis(options: Namespace) -> int:
    reading.check_reading(options)
    search_of(options)
    return report_on_files(_report, options)


def search_of(options: Namespace) -> tuple[str, int | None]:
    """The cost and the budget that the options ask for."""
    cost = DEFAULT_COST if options.cost is None else inputs.choice("cost", options.cost, METHODS)
    return cost, getattr(options, "axis_budget", DEFAULT_BUDGET)


def _report(path: str, options: Namespace) -> Report:
    election = reading.read_election(path, options)
    names, (cost, budget) = election.names, search_of(options)
    found = closest_axis(election.matrix(), cost, budget=budget, cand_names=names)
    record = {
        "cost_name": cost,
        "candidate_order": [names[candidate] for candidate in found.candidate_order],
        "cost": number_text(found.cost),
        "bound": number_text(found.bound),
        "is_optimal": found.is_optimal,
        "random_cost": number_text(found.random_cost),
        "interval_share": float(found.interval_share),
        "random_interval_share": float(found.random_interval_share),
    }
    lines = [heading(path, election), *str(found).split("\n")]
    if election.titles:
        width = max(map(len, names))
        listed = (f"  {names[c]:<{width}}  {election.titles[c]}" for c in found.candidate_order)
        lines += ["", *map(str.rstrip, listed)]
    return Report(record, lines, reading.notes_on(path, election, solving=False))
