"""Finds voters who have several rows, and keeps those that count."""

import re
from collections import Counter

import numpy as np

from abcstruct._base.arrays import Array
from abcstruct._base.text import counted, quoted
from abcstruct._files import marks
from abcstruct._files.limits import Malformed
from abcstruct._files.tables import words
from abcstruct._files.tables.fields import Field, Kind, Survey

_NO_ID = re.compile(r"-?|an[oó]n(?:[iy]m|iem).{0,12}|guest", re.IGNORECASE)
_SORTABLE_TIME = re.compile(r"\d{4}([-/])\d\d\1\d\d[ T]\d\d:\d\d[\d:.]*Z?|1\d{9}(?:\d{3})?")


def rows_that_count(survey: Survey, others: list[Field], rows: Array) -> Array:
    """Those of the rows that `--repeats` keeps. `others` are the columns beside the ballot."""
    repeats, columns = survey.options.repeats, _id_columns(survey, others)
    if repeats in ("first", "last") and not columns:
        raise Malformed("--repeats needs a column of ids; head it 'voter'")
    for field in columns if repeats != "all" else ():
        id_of_row = _repeated_ids(field, rows)
        if not id_of_row:
            continue
        _doubt(survey, field, others, id_of_row)
        if repeats is None:
            break
        order = id_of_row if repeats == "last" else reversed(id_of_row)
        kept = {id_of_row[row]: row for row in order}
        dropped = sorted(id_of_row.keys() - kept.values())
        reason = f"repeated ids in {quoted(field.label)}"
        survey.election.left_out.append((counted(len(dropped), "row"), reason))
        return np.setdiff1d(rows, dropped)
    return rows


def _id_columns(survey: Survey, others: list[Field]) -> list[Field]:
    """The columns in which a repeat means a second ballot, the surest first."""
    ids = [f for f in others if f.kind is Kind.IDS and _tells_rows_apart(f)]
    persons = [
        f for f in ids if words.mentions(f.name, words.VOTER) or f.column.share(words.is_email)
    ]
    names = [f for f in ids if f not in persons and words.mentions(f.name, words.NAME)]
    serials = [f for f in ids if f not in persons and f not in names]
    # Two people may share a name, which is no matter where something surer tells them apart.
    if any(2 * f.column.filled > len(f.column) for f in persons):
        return [*persons, *serials]
    # Nor does a part of a name identify anyone.
    names = names if len(names) == 1 else []
    questions = {f.heading.question.text for f in survey.fields if f.heading.question}
    # Under any other heading, a column that tells nearly all rows apart is taken to be meant to.
    unknown = [
        field
        for field in others[:3]
        if field.kind is Kind.TEXT and field.name not in questions
        if not (words.is_about_voters(field.name) or words.is_question(field.name))
        if field.column.filled == len(field.column) < len(field.column.values) / 0.6
    ]
    return [*persons, *(names or unknown[:1]), *serials]


def _tells_rows_apart(field: Field) -> bool:
    """Whether ids are those of voters. The number of a ballot box is shared by many."""
    if words.names_only(field.name, words.VOTER):
        return len(field.column.values) > 1 or len(field.column) < 4
    return 3 * len(field.column.values) > field.column.filled


def _repeated_ids(field: Field, rows: Array) -> dict[int, str]:
    """The id of each row that shares it with another."""
    column = field.column
    # People type their names and addresses in any letter case, but random codes differ in it.
    are_typed = column.share(lambda text: "@" in text or not any(map(str.isdecimal, text))) > 0.9
    folded = list(map(str.casefold, column.texts)) if are_typed else column.texts
    are_distinct = folded == column.texts or len(set(folded)) == len(folded)
    if are_distinct and column.counts[1:].max() == 1:
        return {}
    ids = list(map(folded.__getitem__, column.codes[rows].tolist()))
    repeated = {
        name
        for name, uses in Counter(ids).items()
        if uses > 1 and name.lower() not in marks.ABSENT and not _NO_ID.fullmatch(name)
    }
    return {row: name for row, name in zip(rows.tolist(), ids, strict=True) if name in repeated}


def _doubt(survey: Survey, field: Field, others: list[Field], id_of_row: dict[int, str]) -> None:
    example = next(iter(id_of_row.values()))
    first, second, *_ = (row for row, name in id_of_row.items() if name == example)
    place = (
        f"{quoted(field.column[first])} in {quoted(field.label)} is on lines "
        f"{survey.table.line(first)} and {survey.table.line(second)}"
    )
    backwards = _runs_backwards(others, first, second)
    place += ", of which the first has the later time" if backwards else ""
    if survey.options.repeats is None:
        survey.doubt(
            f"{place}, and all rows were counted; choose by their order in the file with "
            "--repeats first, --repeats last or --repeats all"
        )
    elif backwards and survey.options.repeats == "last":
        survey.doubt(f"{place}; to count the latest ballot, give --repeats first")


def _runs_backwards(others: list[Field], first: int, second: int) -> bool:
    for field in others:
        times = field.column[first], field.column[second]
        if all(map(_SORTABLE_TIME.fullmatch, times)):
            return times[0] > times[1]
    return False
