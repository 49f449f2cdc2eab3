"""The column that weighs or counts the voters."""

import re

import numpy as np

from abcstruct._base.arrays import Array
from abcstruct._base.text import quoted
from abcstruct._files import numerals
from abcstruct._files.contents import Contents, Weight, keyword
from abcstruct._files.limits import Malformed
from abcstruct._files.options import flag
from abcstruct._files.table import words
from abcstruct._files.table.questions.fields import COUNT_HEADINGS, Field, Role
from abcstruct._files.table.questions.outsiders import is_total
from abcstruct._files.table.questions.question import Claim, Question
from abcstruct._files.table.questions.survey import Survey

_FEW_OTHERS = 4
_TELEPHONE_OR_CODE = re.compile(r"[-+]|0\d")


def find_column(
    survey: Survey, question: Question, others: list[Field], doubts: list[str]
) -> Field | None:
    def adds_up(field: Field) -> bool:
        """Whether a column counts each row's ticks, with or without those that were left out."""
        marked = [other for other in survey.all_fields if other.role is Role.MARKS]
        return question.fields[0] in marked and (
            is_total(field, question.fields) or is_total(field, marked)
        )

    found = [field for field in others if field.role is Role.WEIGHTS]
    for field in [f for f in found if keyword(f.name) == "count" and len(f.column) > 3]:
        if not field.column.is_constant and adds_up(field):
            found.remove(field)
            field.role = Role.TOTALS
            doubts.append(
                f"{quoted(field.label)} was left out, since it counts each row's approvals; "
                f"confirm that with {flag('ignore', field.label)}, or if it counts voters, head "
                "it 'multiplicity'"
            )
    if len(found) > 1:
        advice = f"leave one out, as in {flag('ignore', found[1].label)}"
        raise Malformed(
            f"there are two columns of weights or counts; {advice}", survey.header.line
        )
    doubts += [
        f"the numbers in {quoted(field.label)} were left out; confirm that with "
        f"{flag('ignore', field.label)}, or if they weigh the voters, head them 'weight'"
        for field in (() if found or survey.options.column else others)
        if _may_be_weights(field, question, len(others)) and not adds_up(field)
    ]
    return found[0] if found else None


def _may_be_weights(field: Field, question: Question, num_others: int) -> bool:
    column = field.column
    if (
        field.role not in (Role.NUMBERS, Role.GRADES, Role.TOTALS)
        or column.is_constant
        or not field.is_numeric
    ):
        return False
    if words.mentions(field.name, words.WEALTH) and not words.is_question(field.name):
        return True
    # One blank or zero may be a slip.
    gaps = len(column) - column.filled + column.sample.get("0", 0)
    if gaps > (len(column) > 4) or words.is_question(field.name):
        return False
    # A survey records many numbers about each response.
    is_asked = (
        question.claim in (Claim.ASKED_TICKS, Claim.ASKED_LIST, Claim.ONE_CHOICE) or question.voter
    )
    if (
        num_others > (2 if is_asked else _FEW_OTHERS)
        or column.share(_TELEPHONE_OR_CODE.match) > 0.2
    ):
        return False
    if field.role is not Role.TOTALS and words.mentions(field.name, words.DETAIL | words.SERIAL):
        return False
    return not (question.voter and column.varies_within(question.voter.column))


def weigh(survey: Survey, field: Field, rows: Array, has_points: bool, election: Contents) -> None:
    column, are_counts = field.column, keyword(field.name) in COUNT_HEADINGS
    mark = numerals.decimal_mark(
        [text for text in column.values if words.is_number(text) or text[0] in ".,"]
    )
    if mark is None and has_points and not any("," in text for text in column.values):
        mark = "."
    codes = column.codes[rows]
    value_of: dict[int, Weight] = {}
    for row in np.sort(rows[np.unique(codes, return_index=True)[1]]).tolist():
        line = survey.table.line(row)
        try:
            value = value_of[int(column.codes[row])] = numerals.weight(column[row], line, mark)
        except Malformed as error:
            is_sure = keyword(field.name) == "weight"
            advice = (
                ""
                if is_sure
                else f"; if {quoted(field.label)} weighs nobody, give {flag('ignore', field.label)}"
            )
            raise Malformed(f"{error}{advice}", line) from None
        if are_counts and value.denominator != 1:
            raise Malformed(f"a count must be a whole number, not {quoted(column[row])}", line)
    election.weights, election.weights_are_counts = (
        list(map(value_of.__getitem__, codes.tolist())),
        are_counts,
    )
    election.layout += f", and {'counts' if are_counts else 'weights'} in {quoted(field.label)}"
