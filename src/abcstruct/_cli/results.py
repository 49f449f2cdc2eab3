"""What `compare` and `report` ask of every committee: its ties, its voters and its properties."""

from argparse import Namespace
from collections.abc import Collection

from abcstruct._axioms.check import audit_of
from abcstruct._base.errors import BudgetExceededError
from abcstruct._cli.checking import Verdicts, verdicts
from abcstruct._election.matrix import BallotMatrix
from abcstruct._report.result import Members, Result
from abcstruct._solving.outcome import Outcome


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
) -> Verdicts:
    """Each verdict within the limits of the options. An empty committee has none."""
    if not committee:
        return {}
    return verdicts(audit_of(matrix, committee), properties, options, is_alone)


def open_questions(result: Result) -> list[str]:
    """The parts that reached their limit."""
    unknown = [name for name, verdict in result.verdicts.items() if verdict is None]
    return unknown if result.members else ["ties", *unknown]


def limit_warning(place: str, parts: list[str], options: Namespace) -> list[str]:
    flag = "--time-limit" if options.time_limit and "budget" not in options else "--budget"
    flag += " or --time-limit" if options.time_limit and "budget" in options else ""
    text = f"warning: {place}: a limit left these open: {', '.join(parts)}; raise {flag}."
    return [text] if parts else []
