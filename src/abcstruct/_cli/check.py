"""`abcstruct check`."""

import os
from argparse import Namespace
from fractions import Fraction
from typing import Any

from abcstruct._axioms.audit import Audit
from abcstruct._axioms.check import audit_of
from abcstruct._axioms.properties import PROPERTIES
from abcstruct._axioms.verdict import Verdict
from abcstruct._axioms.wording import percent, sentence
from abcstruct._base.errors import BudgetExceededError
from abcstruct._base.names import Names
from abcstruct._base.text import counted, number_text
from abcstruct._cli import reading, winners
from abcstruct._cli.arguments import WrongCall
from abcstruct._cli.checking import Verdicts, verdicts
from abcstruct._cli.many import Report, heading, labelled, report_on_files
from abcstruct._cli.messages import say
from abcstruct._cli.searching import Search
from abcstruct._files import formats

_NO_COMMITTEE = "give the number of seats with -k, or the committee with --member"
_UNKNOWN = "The check reached its limit. Raise --budget or --time-limit."


def check(options: Namespace) -> int:
    reading.check_reading(options)
    if options.member:
        choosing = options.committeesize, options.rule, options.weights, options.backend
        if any(option is not None for option in choosing):
            raise WrongCall("--member names the committee, so -k and a rule have no use beside it")
    else:
        winners.check_solving(options)
        may_state_size = [
            formats.has_ending(p, formats.YAML) or os.path.isdir(p) for p in options.files
        ]
        if options.committeesize is None and not all(may_state_size):
            raise WrongCall(_NO_COMMITTEE)
    return report_on_files(_report, options)


def _report(path: str, options: Namespace) -> Report:
    contents = reading.read_election(path, options)
    notes = reading.notes_on(path, contents, solving=not options.member)
    names, is_alone = Names(contents.names, contents.titles), options.files == [path]
    search = Search(contents, options, is_alone)
    size = options.committeesize or contents.committeesize
    if options.member:
        committee, rule, is_tied = _named_members(names, options.member), None, None
        size = len(committee)
    elif size is None:
        raise ValueError(f"The file states no committee size; {_NO_COMMITTEE}.")
    else:
        (committee, is_tied), rule = _winner(search, size), winners.rule_name(options)
    audit = audit_of(search.matrix, committee)

    def show_so_far(found: Verdicts) -> None:
        for line in _lines(found, audit, names):
            say(line)

    asked = [name for name in PROPERTIES if name in (options.property or PROPERTIES)]
    found = verdicts(audit, asked, options, is_alone, show_so_far)
    record = {
        "rule": rule,
        "committeesize": size,
        "committee": names.ids(committee),
        "tied": is_tied,
        "properties": {name: _record(verdict, names) for name, verdict in found.items()},
    }
    rows = [("Rule", f"{rule}, {counted(size, 'seat')}")] if rule else []
    labels = map(names.label, sorted(committee)) if contents.titles else [names.listed(committee)]
    rows += [("" if place else "Members", label) for place, label in enumerate(labels)]
    if is_tied:
        rows.append(("Ties", "yes; this is the first winner, and the others may fare differently"))
    quota = f"{percent(Fraction(1, len(committee)))} of the voters earn a seat"
    rows.append(("Quota", f"{quota}; a voter has the members whom they approve"))
    lines = [heading(path, contents), *labelled(rows), "", *_lines(found, audit, names)]
    return Report(record, lines, notes)


def _named_members(names: Names, texts: list[str]) -> frozenset[int]:
    members = list(map(names.number, texts))
    if twice := [member for member in members if members.count(member) > 1]:
        raise ValueError(f"--member names {names.label(twice[0])} twice.")
    return frozenset(members)


def _winner(search: Search, size: int) -> tuple[frozenset[int], bool | None]:
    """The rule's first winner, and whether others tie with it, if the limits reach to that."""
    with search:
        outcome = search.outcome(size)
        if not (committee := winners.winner_of(outcome)):
            raise ValueError("The rule elects nobody, so there is no committee to check.")
        try:
            return committee, len(outcome.list_committees(2)) > 1
        except BudgetExceededError:
            return committee, None


def _lines(found: Verdicts, audit: Audit, names: Names) -> list[str]:
    is_weighted = not audit.ballots.unit_weights
    width, lines = max(map(len, found), default=0), []
    for name, verdict in found.items():
        state = "unknown" if verdict is None else "holds" if verdict else "fails"
        text = _UNKNOWN if verdict is None else sentence(verdict, names.listed, is_weighted)
        lines.append(f"{name:<{width}}  {state:<7}  {text}")
    return lines


def _record(verdict: Verdict | None, names: Names) -> dict[str, Any]:
    """Exact numbers are text, and what does not apply is left out."""
    if verdict is None:
        return {"holds": None}
    record: dict[str, Any] = {"holds": verdict.holds}
    for field, number in ("quota", verdict.quota), ("price", verdict.price):
        if number is not None:
            record[field] = number_text(number)
    if verdict.voters:
        record |= {
            "share": number_text(verdict.share),
            "seats": verdict.seats,
            "candidates": names.ids(verdict.candidates),
        }
    return record
