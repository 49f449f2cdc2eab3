"""Which rows count, and how much: voters who have several rows, empty rows, and weights."""

import re

import numpy as np

from abcstruct._base.arrays import Array
from abcstruct._base.text import counted, quoted
from abcstruct._files import numerals, repeats
from abcstruct._files.contents import Contents, Weight
from abcstruct._files.messages import Malformed, flag
from abcstruct._files.table import hints
from abcstruct._files.table.cells.columns import Table
from abcstruct._files.table.questions import Claim, Field, Question, Role, Survey
from abcstruct._files.table.questions.survey import COUNT_HEADINGS
from abcstruct._files.table.questions.ticks import is_total

_SORTABLE_TIME = re.compile(r"\d{4}([-/])\d\d\1\d\d[ T]\d\d:\d\d[\d:.]*Z?|1\d{9}(?:\d{3})?")
_is_telephone_or_code = re.compile(r"[-+]|0\d").match


def without_repeats(survey: Survey, others: list[Field], rows: Array, election: Contents) -> Array:
    """Those of the rows that `--repeats` keeps. `others` are the columns beside the ballot."""
    rule, fields = survey.options.repeats, [survey.voter] if survey.voter else _ids(survey, others)
    if rule in ("first", "last") and not fields:
        raise Malformed("--repeats needs a column of ids; name it with --voter")
    for field in fields if rule != "all" else ():
        ids, label = repeats.identities(field.texts), quoted(field.label)
        are_distinct = not field.repeats and (ids is field.texts or len(set(ids)) == len(ids))
        in_rows = [] if are_distinct else [ids[code] for code in field.codes[rows].tolist()]
        places, dropped = repeats.overruled(in_rows, rule)
        if not (pair := rows[places].tolist()):
            continue
        lines = " and ".join(str(survey.table.line(row)) for row in pair)
        place = f"{quoted(field[pair[0]])} in {label} is on lines {lines}"
        cells = ([other[row] for row in pair] for other in others)
        times = next((both for both in cells if all(map(_SORTABLE_TIME.fullmatch, both))), [])
        place += "" if times == sorted(times) else ", of which the first has the later time"
        if rule is None:
            election.doubts.append(f"{place}, and all rows were counted; {repeats.ADVICE}")
            break
        if rule == "last" and times != sorted(times):
            election.doubts.append(f"{place}; to count the latest ballot, give --repeats first")
        election.left_out.append((counted(len(dropped), "row"), f"repeated ids in {label}"))
        return np.delete(rows, sorted(dropped))
    return rows


def _ids(survey: Survey, others: list[Field]) -> list[Field]:
    """The columns in which a repeat means a second ballot, the surest first."""
    ids = [field for field in others if field.role is Role.IDS and _tells_rows_apart(field)]
    persons = [f for f in ids if f.mentions(hints.VOTER) or f.share(hints.is_email)]
    names = [f for f in ids if f not in persons and f.mentions(hints.NAME)]
    serials = [f for f in ids if f not in persons and f not in names]
    # Two people may share a name, which is no matter where something surer tells them apart.
    if any(2 * field.filled > len(field) for field in persons):
        return persons + serials
    # Under any other heading, a column that tells nearly all rows apart is taken to be meant to.
    stems = {field.stem.text for field in survey.fields if field.stem}
    unknown = [
        field
        for field in others[: 3 if survey.options.repeats or not survey.options.column else 0]
        if field.role is Role.TEXT and field.name not in stems
        if not (field.is_called(hints.ABOUT_VOTERS) or hints.is_question(field.name))
        if field.filled == len(field) < len(field.values) / 0.6
    ]
    # A part of a name identifies nobody.
    return persons + (names if len(names) == 1 else unknown[:1]) + serials


def _tells_rows_apart(field: Field) -> bool:
    """Whether ids are those of voters. The number of a ballot box is shared by many."""
    if field.is_called(hints.VOTER):
        return len(field.values) > 1 or len(field) < 4
    return 3 * len(field.values) > field.filled


def count_empty_rows(table: Table, rows: Array, election: Contents) -> None:
    """Where a blank means no and rows have no id, an empty row may be an empty ballot."""
    lines, empty = table.lines[rows], np.array(table.empty_lines, int)
    inner, last = empty[empty < lines[-1]], empty[empty > lines[-1]]
    election.doubts += [
        f"{counted(len(found), 'empty row')} {fate}, from line {found[0]}; add an id column to "
        "tell empty ballots from empty rows"
        for found, fate in ((inner, "counted as approving nobody"), (last, "left out at the end"))
        if len(found)
    ]
    if len(inner):
        ballots = [*election.ballots, *[()] * len(inner)]
        order = np.argsort(np.concatenate([lines, inner]))
        election.ballots = [ballots[place] for place in order.tolist()]


def find_weights(
    survey: Survey, question: Question, others: list[Field], doubts: list[str]
) -> Field | None:
    """The column that weighs or counts the voters. Other numbers that might are doubted."""
    weights = [field for field in others if field.role is Role.WEIGHTS]
    for field in [f for f in weights if f.keyword == "count" and len(f) > 3]:
        if not field.is_constant and _adds_up(survey, question, field):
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
    is_open = field.role in (Role.NUMBERS, Role.GRADES, Role.TOTALS)
    if not (is_open and field.is_numeric) or field.is_constant or hints.is_question(field.name):
        return False
    # A survey records many numbers about each response. One blank or zero may be a slip.
    is_asked = question.claim in (Claim.ASKED_TICKS, Claim.ASKED_LIST, Claim.ONE_CHOICE)
    return field.mentions(hints.WEALTH) or not (
        num_others > (2 if is_asked or question.voter else 4)
        or len(field) - field.filled + field.sample.get("0", 0) > (len(field) > 4)
        or field.share(_is_telephone_or_code) > 0.2
        or (field.role is not Role.TOTALS and field.mentions(hints.DETAIL | hints.SERIAL))
        or (question.voter and field.varies_within(question.voter))
    )


def weigh(survey: Survey, field: Field, rows: Array, has_points: bool, election: Contents) -> None:
    mark = numerals.decimal_mark([text for text in field.values if not text[0].isalpha()])
    mark = mark or ("." if has_points and not any("," in text for text in field.values) else None)
    election.weights_are_counts = are_counts = field.keyword in COUNT_HEADINGS
    codes, value_of = field.codes[rows], dict[int, Weight]()
    for row in np.sort(rows[np.unique(codes, return_index=True)[1]]).tolist():
        line = survey.table.line(row)
        value = value_of[int(field.codes[row])] = numerals.weight(field[row], line, mark)
        if are_counts and value.denominator != 1:
            raise Malformed(f"a count must be a whole number, not {quoted(field[row])}", line)
    election.weights = list(map(value_of.__getitem__, codes.tolist()))
    election.layout += f", and {'counts' if are_counts else 'weights'} in {quoted(field.label)}"


def _adds_up(survey: Survey, question: Question, field: Field) -> bool:
    """Whether a column counts each row's ticks, with or without those that were left out."""
    marked = [other for other in survey.all_fields if other.role is Role.MARKS]
    return question.has_marks and (is_total(field, question.fields) or is_total(field, marked))
