"""Who counts, and how much: repeated ids, weights, and rows that may be empty ballots."""

import re
from collections import Counter

import numpy as np

from abcstruct._base.arrays import Array
from abcstruct._base.text import counted, quoted
from abcstruct._files import numerals
from abcstruct._files.contents import Weight, keyword
from abcstruct._files.limits import Malformed
from abcstruct._files.options import flag
from abcstruct._files.tables import words
from abcstruct._files.tables.candidates import is_total
from abcstruct._files.tables.fields import COUNT_HEADINGS, Field, Kind, Survey
from abcstruct._files.tables.grid import Grid
from abcstruct._files.tables.layout import Layout
from abcstruct._files.tables.long_form import LongForm

_NO_ID = frozenset(
    [
        "",
        "-",
        "n/a",
        "na",
        "anonymous",
        "anonym",
        "anonyme",
        "anónimo",
        "anonimo",
        "anoniem",
        "guest",
    ]
)
_SORTABLE_TIME = re.compile(r"\d{4}([-/])\d\d\1\d\d[ T]\d\d:\d\d[\d:.]*Z?|1\d{9}(?:\d{3})?")


def settle(
    survey: Survey, layout: Layout, rows: Array, blank_lines: Array, has_points: bool
) -> None:
    """Leaves the election with the ballots of those of the rows that count, and their weights."""
    election, used = survey.election, set(layout.fields)
    others = [field for field in survey.fields if field not in used]
    if not isinstance(layout, LongForm):
        rows = _without_repeats(survey, others, rows)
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


def _id_columns(others: list[Field]) -> list[Field]:
    """The columns in which a repeat means a second ballot, the surest first."""
    filled = [f for f in others if f.column.values and f.kind is not Kind.TIMES]
    ids = [
        f for f in filled if f.kind is Kind.IDS and (len(f.column.values) > 1 or len(f.column) < 4)
    ]
    names = [
        f
        for f in ids
        if words.mentions(f.name, words.NAME) and not words.mentions(f.name, words.VOTER)
    ]
    persons = [
        f for f in ids if words.mentions(f.name, words.VOTER) or f.column.share(words.is_email)
    ]
    # Under any other heading, a column that tells nearly all rows apart is taken to be meant to.
    unknown = [
        f
        for f in filled[:3]
        if f.kind is Kind.TEXT
        and not words.is_about_voters(f.name)
        and not words.is_question(f.name)
        if f.column.filled == len(f.column) and len(f.column.values) > 0.6 * len(f.column)
    ]
    serials = [f for f in ids if f not in persons and f not in names]
    # Two people may share a name, which is no matter where something surer tells them apart.
    if any(2 * f.column.filled > len(f.column) for f in persons):
        return [*persons, *serials]
    return [*persons, *names, *serials, *(unknown[:1] if not names else [])]


def _without_repeats(survey: Survey, others: list[Field], rows: Array) -> Array:
    repeats, columns = survey.options.repeats, _id_columns(others)
    if repeats in ("first", "last") and not columns:
        raise Malformed("--repeats needs a column of ids; head it 'voter'")
    for field in columns if repeats != "all" else ():
        column = field.column
        folded = list(map(str.casefold, column.texts))
        if column.counts[1:].max() == 1 and (
            folded == column.texts or len(set(folded)) == len(folded)
        ):
            continue
        ids = {
            row: folded[code]
            for row, code in zip(rows.tolist(), column.codes[rows].tolist(), strict=True)
        }
        uses = Counter(name for name in ids.values() if name not in _NO_ID)
        repeated = [row for row, name in ids.items() if uses[name] > 1]
        if not repeated:
            continue
        twins = [row for row in repeated if ids[row] == ids[repeated[0]]]
        backwards = (
            "; the later row has the earlier time" if _runs_backwards(others, twins) else ""
        )
        place = (
            f"{quoted(column[twins[0]])} in {quoted(field.label)} is on lines "
            f"{survey.table.line(twins[0])} and {survey.table.line(twins[1])}"
        )
        if repeats is None:
            survey.doubt(
                f"{place}, and all rows were counted; choose with --repeats first, --repeats last "
                f"or --repeats all, which go by the order of the rows{backwards}"
            )
            return rows
        if backwards and repeats == "last":
            survey.doubt(
                f"{place}, and the last was counted{backwards}; --repeats first counts the other"
            )
        kept = {ids[row]: row for row in (repeated if repeats == "last" else repeated[::-1])}
        dropped = sorted(set(repeated).difference(kept.values()))
        survey.election.left_out.append(
            (counted(len(dropped), "row"), f"repeated ids in {quoted(field.label)}")
        )
        return np.setdiff1d(rows, dropped)
    return rows


def _runs_backwards(others: list[Field], twins: list[int]) -> bool:
    for field in others:
        first, last = field.column[twins[0]], field.column[twins[-1]]
        if _SORTABLE_TIME.fullmatch(first) and _SORTABLE_TIME.fullmatch(last):
            return first > last
    return False


def _weight_column(survey: Survey, layout: Layout, others: list[Field]) -> Field | None:
    found = [field for field in others if field.kind is Kind.WEIGHTS]
    for field in found if isinstance(layout, Grid) else ():
        if (
            keyword(field.name) == "count"
            and is_total(field, layout.fields)
            and len(field.column) > 3
            and not field.column.is_constant
        ):
            field.kind = Kind.TOTALS
            survey.doubt(
                f"{quoted(field.label)} was left out, since it counts each row's approvals; confirm "
                f"that with {flag('ignore', field.label)}, or if it counts voters, head it 'multiplicity'"
            )
    found = [field for field in found if field.kind is Kind.WEIGHTS]
    if len(found) > 1:
        raise Malformed(
            "there are two columns of weights or counts; leave one out, as in "
            + flag("ignore", found[1].label),
            survey.header.line,
        )
    for field in others if not found else ():
        if _may_be_weights(field, layout):
            survey.doubt(
                f"the numbers in {quoted(field.label)} were left out; confirm that with "
                f"{flag('ignore', field.label)}, or if they are the voters' weights, head them 'weight'"
            )
    return found[0] if found else None


def _may_be_weights(field: Field, layout: Layout) -> bool:
    column = field.column
    if field.kind not in (Kind.NUMBERS, Kind.MIXED) or not field.is_numeric or column.is_constant:
        return False
    if words.mentions(field.name, words.WEALTH):
        return True
    if layout.is_declared or column.filled < len(column) or "0" in field.spellings:
        return False
    if words.mentions(field.name, words.DETAIL | words.SERIAL | words.TOTAL) or words.is_question(
        field.name
    ):
        return False
    return not (isinstance(layout, Grid) and is_total(field, layout.fields))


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
