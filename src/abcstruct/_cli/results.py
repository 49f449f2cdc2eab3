"""What `compare` and `report` ask of every committee: its ties, its voters and its properties."""

from argparse import Namespace
from collections.abc import Collection

from abcstruct._axioms.check import audit_of, verdicts
from abcstruct._axioms.verdict import Verdict
from abcstruct._base.errors import BudgetExceededError
from abcstruct._cli.live import LiveLine
from abcstruct._election.matrix import BallotMatrix
from abcstruct._report.result import Members, Result
from abcstruct._solving.outcome import Outcome
from abcstruct._task.budget import DEFAULT_BUDGET, Budget


def members_of(outcome: Outcome) -> Members | None:
    """None if a limit ends the search for ties."""
    try:
        return Members(outcome.certain, outcome.possible)
    except BudgetExceededError:
        return None


def checked(
    matrix: BallotMatrix,
    committee: frozenset[int],
    properties: Collection[str],
    options: Namespace,
    is_alone: bool = True,
) -> dict[str, Verdict | None]:
    """Each verdict within the limits of the options. An empty committee has none."""
    if not committee:
        return {}
    steps = getattr(options, "budget", None if options.time_limit else DEFAULT_BUDGET)
    with LiveLine(is_alone) as live:
        limits = Budget(steps, options.time_limit, lambda budget: live.update(budget.progress))
        # These two can take longest, and stable priceability settles them.
        order = sorted(properties, key=("fjr", "core").__contains__)
        found = verdicts(audit_of(matrix, committee), order, limits)
    return {name: found[name] for name in properties}


def open_questions(result: Result) -> list[str]:
    """The parts that reached their limit."""
    unknown = [name for name, verdict in result.verdicts.items() if verdict is None]
    return unknown if result.members else ["ties", *unknown]


def limit_warning(place: str, parts: list[str], options: Namespace) -> list[str]:
    flag = "--time-limit" if options.time_limit and "budget" not in options else "--budget"
    flag += " or --time-limit" if options.time_limit and "budget" in options else ""
    text = f"warning: {place}: a limit left these open: {', '.join(parts)}; raise {flag}."
    return [text] if parts else []
