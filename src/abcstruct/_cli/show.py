"""`abcstruct show`."""

from argparse import Namespace
from collections import Counter
from collections.abc import Sequence
from fractions import Fraction
from itertools import repeat
from typing import Any

from abcstruct._base.text import number_text
from abcstruct._cli import reading
from abcstruct._cli.many import Report, heading, report_on_files
from abcstruct._files.contents import Contents, Weight
from abcstruct._files.limits import FileRefused, MenuEntry


def show(options: Namespace) -> int:
    reading.check_reading(options)
    return report_on_files(_report, options)


def _report(path: str, options: Namespace) -> Report:
    try:
        election = reading.read_election(path, options)
    except FileRefused as error:
        if not (error.questions and options.json):
            raise
        refusal = {"error": str(error), "questions": _questions(error.questions)}
        return Report(refusal, [], [f"error: {error.in_lines}"], failed=True)
    candidates = _candidates(election)
    record = {
        "layout": election.layout,
        "voters": election.num_voters,
        "candidates": candidates,
        "left_out": [{"name": name, "reason": reason} for name, reason in election.left_out],
        "warnings": election.doubts,
        "questions": _questions(election.questions),
    }
    lines = [heading(path, election), f"Layout: {election.layout}", *_table(candidates)]
    if election.left_out:
        lines += ["Left out:", *(f"  {name} ({reason})" for name, reason in election.left_out)]
    if len(election.questions) > 1:
        lines += [
            "Questions, of which the first was read:",
            *(f"  {q}" for q in election.questions),
        ]
    return Report(record, lines, reading.notes_on(path, election, solving=False))


def _questions(menu: Sequence[MenuEntry]) -> list[dict[str, Any]]:
    return [{"name": entry.name, "options": entry.words} for entry in menu]


def _candidates(election: Contents) -> list[dict[str, Any]]:
    """Each candidate's name and approvals, and the title and approving weight if there are any."""
    voters, weights = [0] * len(election.names), list[Weight]([0] * len(election.names))
    entries = Counter(zip(election.ballots, election.weights or repeat(1), strict=False))
    for (ballot, weight), times in entries.items():
        for candidate in ballot:
            voters[candidate] += times
            weights[candidate] += times * weight
    records = []
    for candidate, name in enumerate(election.names):
        approvals = weights[candidate] if election.weights_are_counts else voters[candidate]
        record: dict[str, Any] = {"name": name, "approvals": approvals}
        if election.weights and not election.weights_are_counts:
            record["weight"] = number_text(Fraction(weights[candidate]))
        if election.titles:
            record["title"] = election.titles[candidate]
        records.append(record)
    return records


def _table(candidates: list[dict[str, Any]]) -> list[str]:
    columns = [["Approvals", *(f"{record['approvals']:,}" for record in candidates)]]
    if "weight" in candidates[0]:
        columns.append(["Weight", *(record["weight"] for record in candidates)])
    widths = [max(map(len, column)) for column in columns]
    names = ["Candidate", *(f"{c['name']}  {c.get('title', '')}".rstrip() for c in candidates)]
    return [
        "  ".join([*map(str.rjust, numbers, widths), name])
        for name, *numbers in zip(names, *columns, strict=True)
    ]
