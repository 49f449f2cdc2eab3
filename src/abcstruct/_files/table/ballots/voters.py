"""Which rows count, and how much: voters who have several rows, and weights."""

import re

import numpy as np

from abcstruct._base.arrays import Array
from abcstruct._base.text import counted, quoted
from abcstruct._files import numerals, repeats
from abcstruct._files.contents import Contents, Weight, keyword
from abcstruct._files.limits import Malformed
from abcstruct._files.options import flag
from abcstruct._files.table import words
from abcstruct._files.table.questions import Claim, Field, Question, Role, Survey
from abcstruct._files.table.questions.fields import COUNT_HEADINGS
from abcstruct._files.table.questions.sifting import is_total

_is_sortable = re.compile(
    r"\d{4}([-/])\d\d\1\d\d[ T]\d\d:\d\d[\d:.]*Z?|1\d{9}(?:\d{3})?"
).fullmatch
_is_telephone_or_code = re.compile(r"[-+]|0\d").match


def without_repeats(survey: Survey, others: list[Field], rows: Array, election: Contents) -> Array:
    """Those of the rows that `--repeats` keeps. `others` are the columns beside the ballot."""
    rule, fields = survey.options.repeats, [survey.voter] if survey.voter else _ids(survey, others)
    if rule in ("first", "last") and not fields:
        raise Malformed("--repeats needs a column of ids; name it with --voter")
    for field in fields if rule != "all" else ():
        column, ids = field.column, repeats.identities(field.column.texts)
        if column.filled == len(column.values) and (
            ids is column.texts or len({*ids}) == len(ids)
        ):
            continue
        if not (id_at := repeats.repeated([ids[code] for code in column.codes[rows].tolist()])):
            continue
        first, second = rows[repeats.first_pair(id_at)].tolist()
        times = [
            pair
            for f in others
            if all(map(_is_sortable, pair := (f.column[first], f.column[second])))
        ]
        lines = f"lines {survey.table.line(first)} and {survey.table.line(second)}"
        place = f"{quoted(column[first])} in {quoted(field.label)} is on {lines}"
        if times and times[0][0] > times[0][1]:
            place += ", of which the first has the later time"
            election.doubts += [f"{place}; to count the latest, give --repeats first"] * (
                rule == "last"
            )
        if rule is None:
            election.doubts.append(f"{place}, and all rows were counted; {repeats.ADVICE}")
            break
        dropped = sorted(repeats.overruled(id_at, rule))
        election.left_out.append(
            (counted(len(dropped), "row"), f"repeated ids in {quoted(field.label)}")
        )
        return np.delete(rows, dropped)
    return rows


def _ids(survey: Survey, others: list[Field]) -> list[Field]:
    """The columns in which a repeat means a second ballot, the surest first."""
    # The number of a ballot box is shared by many.
    ids = [
        f
        for f in others
        if f.role is Role.IDS
        and (
            3 * len(f.column.values) > f.column.filled
            or (f.is_called(words.VOTER) and (f.column.values[1:] or len(f.column) < 4))
        )
    ]
    persons = [
        f for f in ids if words.mentions(f.name, words.VOTER) or f.column.share(words.is_email)
    ]
    names = [f for f in ids if f not in persons and words.mentions(f.name, words.NAME)]
    serials = [f for f in ids if f not in persons and f not in names]
    # Two people may share a name, which is no matter where something surer tells them apart.
    if any(2 * field.column.filled > len(field.column) for field in persons):
        return persons + serials
    # Under any other heading, a column that tells nearly all rows apart is taken to be meant to.
    unknown = [
        field
        for field in others[: 3 if survey.options.repeats or not survey.options.column else 0]
        if field.role is Role.TEXT and not survey.named(f"{field.label}/*")
        if not (field.is_called(words.ABOUT_VOTERS) or words.is_question(field.name))
        if field.column.filled == len(field.column) < len(field.column.values) / 0.6
    ]
    # A part of a name identifies nobody.
    return persons + (names if len(names) == 1 else unknown[:1]) + serials


def find_weights(
    survey: Survey, question: Question, others: list[Field], doubts: list[str]
) -> Field | None:
    """The column that weighs or counts the voters. Other numbers that might are doubted."""
    marked = [field for field in survey.all_fields if field.role is Role.MARKS]
    numbers = [
        f for f in others if f.role in (Role.NUMBERS, Role.GRADES, Role.TOTALS, Role.WEIGHTS)
    ]
    sums = {
        f
        for f in numbers[:9]
        if question.has_marks
        and not f.column.is_constant
        and (is_total(f, question.fields) or is_total(f, marked))
    }
    weights = [field for field in others if field.role is Role.WEIGHTS]
    for field in [
        f for f in weights if f in sums and keyword(f.name) == "count" and len(f.column) > 3
    ]:
        weights.remove(field)
        doubts.append(
            f"{quoted(field.label)} was left out, since it counts each row's approvals; give "
            f"{flag('ignore', field.label)}, or if it counts voters, head it 'multiplicity'"
        )
    if len(weights) > 1:
        advice = f"leave one out, as in {flag('ignore', weights[1].label)}"
        raise Malformed(
            f"there are two columns of weights or counts; {advice}", survey.header.line
        )
    doubts += [
        f"the numbers in {quoted(field.label)} were left out; confirm that with "
        f"{flag('ignore', field.label)}, or if they weigh the voters, head them 'weight'"
        for field in (() if weights or survey.options.column else numbers)
        if field not in sums and _may_weigh(field, question, len(others))
    ]
    return weights[0] if weights else None


def _may_weigh(field: Field, question: Question, num_others: int) -> bool:
    column = field.column
    if column.is_constant or not field.is_numeric or words.is_question(field.name):
        return False
    # A survey records many numbers about each response. One blank or zero may be a slip.
    is_asked = question.voter or question.claim in (
        Claim.ASKED_TICKS,
        Claim.ASKED_LIST,
        Claim.ONE_CHOICE,
    )
    gaps = len(column) - column.filled + column.sample.get("0", 0)
    return words.mentions(field.name, words.WEALTH) or not (
        num_others > (2 if is_asked else 4)
        or gaps > (len(column) > 4)
        or column.share(_is_telephone_or_code) > 0.2
        or (
            field.role is not Role.TOTALS
            and words.mentions(field.name, words.DETAIL | words.SERIAL)
        )
        or (question.voter and column.varies_within(question.voter.column))
    )


def weigh(survey: Survey, field: Field, rows: Array, has_points: bool, election: Contents) -> None:
    column, codes = field.column, field.column.codes[rows]
    mark = numerals.decimal_mark([text for text in column.values if not text[0].isalpha()])
    mark = mark or ("." if has_points and not any("," in text for text in column.values) else None)
    election.weights_are_counts = are_counts = keyword(field.name) in COUNT_HEADINGS
    value_of: dict[int, Weight] = {}
    for row in np.sort(rows[np.unique(codes, return_index=True)[1]]).tolist():
        line = survey.table.line(row)
        value = value_of[int(column.codes[row])] = numerals.weight(column[row], line, mark)
        if are_counts and value.denominator != 1:
            raise Malformed(f"a count must be a whole number, not {quoted(column[row])}", line)
    election.weights = list(map(value_of.__getitem__, codes.tolist()))
    election.layout += f", and {'counts' if are_counts else 'weights'} in {quoted(field.label)}"
