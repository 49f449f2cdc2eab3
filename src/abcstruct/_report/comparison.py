"""Several results of one election side by side: as text, as JSON, and as rows of a tidy table."""

import unicodedata
from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import groupby
from typing import Any

from abcstruct._axes.wording import percent
from abcstruct._base.names import Names
from abcstruct._base.text import counted, printable, score_text, shortened
from abcstruct._files.contents import Contents
from abcstruct._plot.labels import fitted, with_titles, without_question
from abcstruct._report.numerals import number
from abcstruct._report.result import Failure, Result

_LONGEST_LABEL, _LONGEST_CELL = 44, 14
# More candidates than this who are only tied for a seat are counted, and not listed.
_MOST_TIED = 15
_ANSWERS = {True: "yes", False: "no", None: "unknown"}
_KEY = "x elected, x? elected in a tie, ? not elected in a tie"


def record(result: Result | Failure, contents: Contents) -> dict[str, Any]:
    head = {"rule": result.rule, "committeesize": result.seats}
    if isinstance(result, Failure):
        return {**head, "status": result.status, "error": result.cause}
    ids, members = Names(contents.names).ids, result.members
    return {
        **head,
        "status": "solved",
        "committee": ids(result.committee),
        "score": None if result.score is None else score_text(result.score),
        "tied": result.is_tied,
        "certain": members and ids(members.certain),
        "possible": members and ids(members.possible),
        "represented": float(result.represented),
        "properties": result.holds,
    }


def lines(
    results: Sequence[Result | Failure], contents: Contents, approvals: list[Fraction]
) -> list[str]:
    """A table for each number of seats, with a column for each rule."""
    question, _ = without_question(contents.names)
    short = fitted(with_titles(contents.names, contents.titles), _LONGEST_LABEL)
    found = [question] if question else []
    for seats, group in groupby(results, lambda result: result.seats):
        columns = list(group)
        rows = [[counted(seats, "seat"), "Approvals", *(result.rule for result in columns)]]
        listed, unlisted = _worth_listing(columns, approvals)
        for candidate in listed:
            marks = (_mark(result, candidate) for result in columns)
            rows.append([f"  {short[candidate]}", number(approvals[candidate]), *marks])
        if unlisted:
            rows.append([f"  ({unlisted:,} more in a tie)"])
        facts = list(map(_facts, columns))
        for label in dict.fromkeys(label for column in facts for label in column):
            rows.append([label, "", *(column.get(label, "-") for column in facts)])
        found += ["", *_aligned(rows)]
    if any(isinstance(result, Result) and result.is_tied for result in results):
        found += ["", _KEY]
    return found


def _worth_listing(
    columns: list[Result | Failure], approvals: list[Fraction]
) -> tuple[list[int], int]:
    """Those who win or might, the most approved first, and the number that are left off."""
    solved = [result for result in columns if isinstance(result, Result)]
    elected = {member for result in solved for member in result.committee}
    tied = {c for result in solved if result.members for c in result.members.possible} - elected
    listed = elected if len(tied) > _MOST_TIED else elected | tied
    return sorted(listed, key=lambda c: (-approvals[c], c)), len(tied - listed)


def _mark(result: Result | Failure, candidate: int) -> str:
    if isinstance(result, Failure):
        return "-"
    doubt = "?" if result.members and candidate in result.members.undecided else ""
    return f"x{doubt}" if candidate in result.committee else doubt or "."


def _facts(result: Result | Failure) -> dict[str, str]:
    if isinstance(result, Failure):
        return {"Ties": result.status}
    return {
        "Ties": "none" if result.is_tied is False else _ANSWERS[result.is_tied],
        "Score": "-" if result.score is None else shortened(number(result.score), _LONGEST_CELL),
        "Voters represented": percent(result.represented),
        **{name: _ANSWERS[holds] for name, holds in result.holds.items()},
    }


def _aligned(rows: list[list[str]]) -> Iterator[str]:
    rows = [[printable(cell) for cell in row] + [""] * (len(rows[0]) - len(row)) for row in rows]
    widths = [max(map(_width, column)) for column in zip(*rows, strict=True)]
    for row in rows:
        gaps = [" " * (width - _width(cell)) for cell, width in zip(row, widths, strict=True)]
        cells = [cell + gap for cell, gap in zip(row, gaps, strict=True)]
        cells[1] = gaps[1] + row[1]
        yield "  ".join(cells).rstrip()


def _width(text: str) -> int:
    """The columns that a terminal gives it."""
    letters = (char for char in text if unicodedata.category(char) not in ("Mn", "Me", "Cf"))
    return sum(2 if unicodedata.east_asian_width(char) in "WF" else 1 for char in letters)
