"""Who counts, and how much: weights, and rows that may be empty ballots."""

import re

import numpy as np

from abcstruct._base.arrays import Array
from abcstruct._base.text import counted, quoted
from abcstruct._files import numerals
from abcstruct._files.contents import Weight, keyword
from abcstruct._files.limits import Malformed
from abcstruct._files.options import flag
from abcstruct._files.tables import words
from abcstruct._files.tables.fields import COUNT_HEADINGS, Field, Kind, Survey
from abcstruct._files.tables.grid import Grid
from abcstruct._files.tables.layout import Layout
from abcstruct._files.tables.long_form import LongForm
from abcstruct._files.tables.repeats import rows_that_count
from abcstruct._files.tables.slate import is_total

_NUMERIC = (Kind.NUMBERS, Kind.MIXED, Kind.TOTALS)
_FEW_OTHERS = 4
_TELEPHONE_OR_CODE = re.compile(r"[-+]|0\d")


def settle(
    survey: Survey, layout: Layout, rows: Array, blank_lines: Array, has_points: bool
) -> None:
    """Leaves the election with the ballots of those of the rows that count, and their weights."""
    election, used = survey.election, set(layout.fields)
    others = [field for field in survey.fields if field not in used]
    if not isinstance(layout, LongForm):
        rows = rows_that_count(survey, others, rows)
    if len(rows) < len(election.ballots):
        election.ballots = [election.ballots[row] for row in rows.tolist()]
    if weights := _weight_column(survey, layout, others):
        election.weights_are_counts = keyword(weights.name) in COUNT_HEADINGS
        election.weights = _weights(survey, weights, rows, has_points)
        noun = "counts" if election.weights_are_counts else "weights"
        election.layout += f", and {noun} in {quoted(weights.label)}"
    elif (
        isinstance(layout, Grid)
        and not layout.has_written_noes
        and not any(field.column.filled == len(field.column) for field in others)
    ):
        _count_blank_rows(survey, survey.table.lines[rows], blank_lines)


def _weight_column(survey: Survey, layout: Layout, others: list[Field]) -> Field | None:
    for field in others:
        if field.kind is Kind.WEIGHTS and _counts_approvals(survey, field, layout):
            field.kind = Kind.TOTALS
            survey.doubt(
                f"{quoted(field.label)} was left out, since it counts each row's approvals; "
                f"confirm that with {flag('ignore', field.label)}, or if it counts voters, head "
                "it 'multiplicity'"
            )
    found = [field for field in others if field.kind is Kind.WEIGHTS]
    if len(found) > 1:
        raise Malformed(
            "there are two columns of weights or counts; leave one out, as in "
            + flag("ignore", found[1].label),
            survey.header.line,
        )
    for field in others if not found else ():
        if _may_be_weights(field, layout, len(others)) and not _adds_up(survey, field, layout):
            survey.doubt(
                f"the numbers in {quoted(field.label)} were left out; confirm that with "
                f"{flag('ignore', field.label)}, or if they weigh the voters, head them 'weight'"
            )
    return found[0] if found else None


def _adds_up(survey: Survey, field: Field, layout: Layout) -> bool:
    """Whether a column counts each row's approvals, with or without those that were left out."""
    marked = [other for other in survey.all_fields if other.kind is Kind.MARKS]
    return isinstance(layout, Grid) and (is_total(field, layout.fields) or is_total(field, marked))


def _counts_approvals(survey: Survey, field: Field, layout: Layout) -> bool:
    if keyword(field.name) != "count" or len(field.column) <= 3 or field.column.is_constant:
        return False
    return _adds_up(survey, field, layout)


def _may_be_weights(field: Field, layout: Layout, num_others: int) -> bool:
    column = field.column
    if field.kind not in _NUMERIC or not field.is_numeric or column.is_constant:
        return False
    if words.mentions(field.name, words.WEALTH):
        return True
    if column.filled < len(column) or "0" in field.spellings or words.is_question(field.name):
        return False
    if any(map(_TELEPHONE_OR_CODE.match, column.sample)):
        return False
    # A survey records many numbers about each response.
    if num_others > _FEW_OTHERS or (layout.is_declared and num_others > 2):
        return False
    if field.kind is not Kind.TOTALS and words.mentions(field.name, words.DETAIL | words.SERIAL):
        return False
    return not (isinstance(layout, LongForm) and column.varies_within(layout.voter.column))


def _weights(survey: Survey, field: Field, rows: Array, has_points: bool) -> list[Weight]:
    column = field.column
    mark = numerals.decimal_mark(column.values)
    if mark is None and has_points and not any("," in text for text in column.values):
        mark = "."
    codes = column.codes[rows]
    value_of: dict[int, Weight] = {}
    for row in np.sort(rows[np.unique(codes, return_index=True)[1]]).tolist():
        line = survey.table.line(row)
        value = value_of[int(column.codes[row])] = numerals.weight(column[row], line, mark)
        if survey.election.weights_are_counts and value.denominator != 1:
            raise Malformed(f"a count must be a whole number, not {quoted(column[row])}", line)
    return list(map(value_of.__getitem__, codes.tolist()))


def _count_blank_rows(survey: Survey, lines: Array, blank_lines: Array) -> None:
    """Where a blank means no and rows have no id, an empty row may be an empty ballot."""
    inner, last = blank_lines[blank_lines < lines[-1]], blank_lines[blank_lines > lines[-1]]
    for found, fate in ((inner, "counted as approving nobody"), (last, "left out at the end")):
        if len(found):
            survey.doubt(
                f"{counted(len(found), 'empty row')} {fate}, from line {found[0]}; "
                "add an id column to tell empty ballots from empty rows"
            )
    if len(inner):
        ballots = [*survey.election.ballots, *[()] * len(inner)]
        order = np.argsort(np.concatenate([lines, inner]))
        survey.election.ballots = [ballots[place] for place in order.tolist()]
