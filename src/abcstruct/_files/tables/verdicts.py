"""Settles which marks approve, and refuses those that could mean either."""

from collections.abc import Callable

from abcstruct._base.arrays import Array
from abcstruct._base.text import quoted
from abcstruct._files import marks
from abcstruct._files.contents import listed
from abcstruct._files.limits import Malformed
from abcstruct._files.options import flag
from abcstruct._files.tables.fields import Field, Survey


def approvals(survey: Survey, fields: list[Field]) -> Callable[[Field], Array]:
    """The function that tells, for one of these columns, in which rows it approves."""
    in_use = {marks.spelling(value): value for field in fields for value in field.column.values}
    if survey.options.approve:
        named = _named(survey, in_use)
        return lambda field: field.column.where(lambda cell: marks.spelling(cell) in named)
    if unknown := _first_cell(fields, _is_unknown):
        raise _unknown_mark(survey, *unknown, in_use)
    if not marks.TICKS.isdisjoint(in_use) and (
        cross := _first_cell(fields, lambda _, cell: marks.spelling(cell) in marks.EXES)
    ):
        tick = in_use[min(marks.TICKS & in_use.keys())]
        raise Malformed(
            "beside ticks, an x could mean yes or no; name each mark that approves, as in "
            + flag("approve", tick),
            survey.table.line(cross[0]),
        )
    if any(field.approves(value) for field in fields for value in field.column.values):
        return lambda field: field.column.where(field.approves)
    crosses = sorted(marks.CROSSES & in_use.keys())
    if crosses:
        survey.doubt(
            f"{quoted(crosses[0])} was taken to approve, since no other mark does; confirm that "
            f"with {flag('approve', crosses[0])}"
        )
    return lambda field: field.column.where(lambda cell: marks.spelling(cell) in crosses)


def _named(survey: Survey, in_use: dict[str, str]) -> set[str]:
    named = set(map(marks.spelling, survey.options.approve))
    absent = [mark for mark in survey.options.approve if marks.spelling(mark) not in (*in_use, "")]
    if absent:
        fault = (
            f"--approve names {listed(absent)}, which no ballot holds; the marks are "
            f"{listed(list(in_use.values()))}"
        )
        if len(absent) == len(survey.options.approve):
            raise Malformed(fault)
        survey.doubt(fault)
    return named


def _is_unknown(field: Field, cell: str) -> bool:
    return marks.meaning(cell) is None and not (field.approves(cell) or marks.is_negated(cell))


def _first_cell(
    fields: list[Field], test: Callable[[Field, str], bool]
) -> tuple[int, Field] | None:
    """The row and the column of the first cell, in the order of reading, that passes a test."""
    found = []
    for field in fields:
        if passing := {value for value in field.column.values if test(field, value)}:
            found.append((int(field.column.where(passing.__contains__).argmax()), field))
    return min(found, key=lambda cell: cell[0], default=None)


def _unknown_mark(survey: Survey, row: int, field: Field, in_use: dict[str, str]) -> Malformed:
    cell = field.column[row]
    yes = [cell for word, cell in in_use.items() if marks.meaning(word) and word not in marks.EXES]
    example = " ".join(flag("approve", mark) for mark in yes[:3]) or "--approve MARK"
    # A row of a transposed table is a column of the file.
    label = survey.table.columns[0][row] if survey.options.transpose else field.label
    may_weigh = field.is_numeric and field.column.filled == len(field.column)
    may_weigh = may_weigh and "0" not in field.spellings and not survey.options.transpose
    weights = "; if it holds the voters' weights, head it 'weight'" if may_weigh else ""
    return Malformed(
        f"column {quoted(field.label)} holds {quoted(cell)}, which is neither yes nor no; name "
        f"each of the marks {listed(list(in_use.values()))} that approves, as in {example}; or, "
        f"if it is no part of the ballot, use --column or {flag('ignore', label)}{weights}",
        survey.table.line(row),
    )
