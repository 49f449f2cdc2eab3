"""`abcstruct solve`."""

import os
from argparse import Namespace
from collections.abc import Iterable
from typing import Any

from abcstruct._base.errors import BudgetExceededError
from abcstruct._base.text import counted, shortened
from abcstruct._cli import reading, winners
from abcstruct._cli.arguments import WrongCall
from abcstruct._cli.many import Report, heading, report_on_files
from abcstruct._files import formats
from abcstruct._files.contents import Contents
from abcstruct._solving.outcome import Outcome

_NO_SIZE = "give the number of seats with -k"


def solve(options: Namespace) -> int:
    reading.check_reading(options)
    winners.check_solving(options)
    if options.committeesize is None:
        for path in options.files:
            if formats.has_ending(path, ".pb"):
                raise WrongCall(f"{_NO_SIZE}; a Pabulib budget is money, not a committee size")
            if not (formats.has_ending(path, formats.YAML) or os.path.isdir(path)):
                raise WrongCall(_NO_SIZE)
    return report_on_files(_report, options)


def _report(path: str, options: Namespace) -> Report:
    election = reading.read_election(path, options)
    size = options.committeesize or election.committeesize
    if size is None:
        raise ValueError(f"The file states no committee size; {_NO_SIZE}.")
    notes = reading.notes_on(path, election, solving=True)

    def named(candidates: Iterable[int]) -> list[str]:
        return [election.names[candidate] for candidate in sorted(candidates)]

    with winners.in_command_line_terms():
        outcome = winners.outcome_of(election, size, options)
        committees = outcome.list_committees() if options.all else [winners.winner_of(outcome)]
    members = _certain_and_possible(outcome, committees if options.all else None)
    if members is None:
        notes.append(f"warning: {path}: the search for ties ran out of steps; raise --budget.")
    record = {
        "rule": winners.rule_name(options),
        "committeesize": size,
        "score": winners.score_text(outcome.score),
        "committees": list(map(named, committees)),
        "tied": members and members[0] != members[1],
        "certain": members and named(members[0]),
        "possible": members and named(members[1]),
        "backend": outcome.backend,
        "domain": outcome.domain,
    }
    return Report(record, [heading(path, election), *_lines(record, election)], notes)


def _certain_and_possible(
    outcome: Outcome, all_winners: list[frozenset[int]] | None
) -> tuple[frozenset[int], frozenset[int]] | None:
    """None where the winner is proved, but the budget does not reach to its ties."""
    if all_winners:
        return frozenset.intersection(*all_winners), frozenset.union(*all_winners)
    try:
        return outcome.certain, outcome.possible
    except BudgetExceededError:
        return None


def _lines(record: dict[str, Any], election: Contents) -> list[str]:
    committees = record["committees"]
    rows = [
        ("Rule", f"{record['rule']}, {counted(record['committeesize'], 'seat')}"),
        *_winner_rows(committees, election),
        ("Score", record["score"]),
    ]
    if not record["tied"]:
        rows.append(("Ties", "unknown" if record["tied"] is None else "none"))
    else:
        count = len(committees)
        rows += [
            ("Ties", f"{count:,} committees" if count > 1 else "yes; --all lists the committees"),
            ("Certain", ", ".join(record["certain"]) or "nobody"),
            ("Possible", ", ".join(record["possible"])),
        ]
    domain = f" ({record['domain']})" if record["domain"] else ""
    rows.append(("Solved by", record["backend"] + domain))
    return [f"{label + ':' if label else '':<11}{text}" for label, text in rows]


def _winner_rows(committees: list[list[str]], election: Contents) -> list[tuple[str, str]]:
    """A row for each committee; or for each member of the only one, if ids need their titles."""
    if election.titles and len(committees) == 1:
        title_of = dict(zip(election.names, election.titles, strict=True))
        width = max(map(len, committees[0]))
        texts = [f"{n:<{width}}  {shortened(title_of[n], 70)}".rstrip() for n in committees[0]]
    else:
        texts = list(map(", ".join, committees))
    return [("" if place else "Winners", text) for place, text in enumerate(texts)]
