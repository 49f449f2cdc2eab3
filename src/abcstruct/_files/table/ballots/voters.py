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

_SORTABLE_TIME = re.compile(r"\d{4}([-/])\d\d\1\d\d[ T]\d\d:\d\d[\d:.]*Z?|1\d{9}(?:\d{3})?")
_is_telephone_or_code = re.compile(r"[-+]|0\d").match


def without_repeats(survey: Survey, others: list[Field], rows: Array, election: Contents) -> Array:
    """Those of the rows that `--repeats` keeps. `others` are the columns beside the ballot."""
    rule, fields = survey.options.repeats, [survey.voter] if survey.voter else _ids(survey, others)
    if rule in ("first", "last") and not fields:
        raise Malformed("--repeats needs a column of ids; name it with --voter")
    for field in fields if rule != "all" else ():
        column, ids = field.column, repeats.identities(field.column.texts)
        are_distinct = ids is column.texts or len(set(ids)) == len(ids)
        codes = [] if are_distinct and not field.repeats else column.codes[rows].tolist()
        if not (id_at := repeats.repeated([ids[code] for code in codes])):
            continue
        pair, label = rows[repeats.first_pair(id_at)].tolist(), quoted(field.label)
        lines = " and ".join(str(survey.table.line(row)) for row in pair)
        place = f"{quoted(column[pair[0]])} in {label} is on lines {lines}"
        cells = ([other.column[row] for row in pair] for other in others)
        times = next((both for both in cells if all(map(_SORTABLE_TIME.fullmatch, both))), [])
        place += "" if times == sorted(times) else ", of which the first has the later time"
        if rule is None:
            election.doubts.append(f"{place}, and all rows were counted; {repeats.ADVICE}")
            break
        if rule == "last" and times != sorted(times):
            election.doubts.append(f"{place}; to count the latest ballot, give --repeats first")
        dropped = sorted(repeats.overruled(id_at, rule))
        election.left_out.append((counted(len(dropped), "row"), f"repeated ids in {label}"))
        return np.delete(rows, dropped)
    return rows


def _ids(survey: Survey, others: list[Field]) -> list[Field]:
    """The columns in which a repeat means a second ballot, the surest first."""
    ids = [field for field in others if field.role is Role.IDS and _tells_rows_apart(field)]
    persons = [f for f in ids if f.mentions(words.VOTER) or f.column.share(words.is_email)]
    names = [f for f in ids if f not in persons and f.mentions(words.NAME)]
    serials = [f for f in ids if f not in persons and f not in names]
    # Two people may share a name, which is no matter where something surer tells them apart.
    if any(2 * field.column.filled > len(field.column) for field in persons):
        return persons + serials
    # Under any other heading, a column that tells nearly all rows apart is taken to be meant to.
    stems = {field.heading.stem.text for field in survey.fields if field.heading.stem}
    unknown = [
        field
        for field in others[: 3 if survey.options.repeats or not survey.options.column else 0]
        if field.role is Role.TEXT and field.name not in stems
        if not (field.is_called(words.ABOUT_VOTERS) or words.is_question(field.name))
        if field.column.filled == len(field.column) < len(field.column.values) / 0.6
    ]
    # A part of a name identifies nobody.
    return persons + (names if len(names) == 1 else unknown[:1]) + serials


def find_weights(survey: Survey, question: Question, doubts: list[str]) -> Field | None:
    """The column that weighs or counts the voters. Other numbers that might are doubted."""
    used = {*question.fields, *question.votes, question.voter}
    others = [field for field in survey.fields if field not in used]
    weights = [field for field in others if field.role is Role.WEIGHTS]
    for field in [f for f in weights if keyword(f.name) == "count" and len(f.column) > 3]:
        if not field.column.is_constant and _adds_up(survey, question, field):
            weights.remove(field)
            field.role = Role.TOTALS
            doubts.append(
                f"{quoted(field.label)} was left out, since it counts each row's approvals; give "
                f"{flag('ignore', field.label)}, or if it counts voters, head it 'multiplicity'"
            )
    if len(weights) > 1:
        advice = f"leave one out, as in {flag('ignore', weights[1].label)}"
        raise Malformed(f"there are two columns of weights; {advice}", survey.header.line)
    doubts += [
        f"the numbers in {quoted(field.label)} were left out; confirm that with "
        f"{flag('ignore', field.label)}, or if they weigh the voters, head them 'weight'"
        for field in (() if weights or survey.options.column else others)
        if _may_weigh(field, question, len(others)) and not _adds_up(survey, question, field)
    ]
    return weights[0] if weights else None


def _may_weigh(field: Field, question: Question, num_others: int) -> bool:
    column, is_open = field.column, field.role in (Role.NUMBERS, Role.GRADES, Role.TOTALS)
    if not (is_open and field.is_numeric) or column.is_constant or words.is_question(field.name):
        return False
    # A survey records many numbers about each response. One blank or zero may be a slip.
    is_asked = question.claim in (Claim.ASKED_TICKS, Claim.ASKED_LIST, Claim.ONE_CHOICE)
    return field.mentions(words.WEALTH) or not (
        num_others > (2 if is_asked or question.voter else 4)
        or len(column) - column.filled + column.sample.get("0", 0) > (len(column) > 4)
        or column.share(_is_telephone_or_code) > 0.2
        or (field.role is not Role.TOTALS and field.mentions(words.DETAIL | words.SERIAL))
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


def _adds_up(survey: Survey, question: Question, field: Field) -> bool:
    """Whether a column counts each row's ticks, with or without those that were left out."""
    marked = [other for other in survey.all_fields if other.role is Role.MARKS]
    return question.has_marks and (is_total(field, question.fields) or is_total(field, marked))


def _tells_rows_apart(field: Field) -> bool:
    """Whether ids are those of voters. The number of a ballot box is shared by many."""
    if field.is_called(words.VOTER):
        return len(field.column.values) > 1 or len(field.column) < 4
    return 3 * len(field.column.values) > field.column.filled
