"""Drops the rows of a table that are no ballots: blanks, rules, repeated headers and totals."""

import re
from collections.abc import Iterator

import numpy as np

from abcstruct._base.arrays import Array
from abcstruct._base.text import counted
from abcstruct._files import marks
from abcstruct._files.contents import Contents
from abcstruct._files.limits import Malformed
from abcstruct._files.tables import words
from abcstruct._files.tables.cells import Column, Table
from abcstruct._files.tables.header import Header

# Sums without a label are looked for among this many rows at the end.
_FOOT = 6
_FEW_VALUES = 12
_LEADING_NUMBER = re.compile(r"(\d{1,18})(?:[.,]0+)?(?:$|[:/ (])")
_TOTAL_WORD = re.compile("|".join(sorted(words.TOTAL)))


def drop(table: Table, header: Header, election: Contents) -> tuple[Table, Array]:
    """The rows that may be ballots, and the lines of the rows of bare delimiters."""
    filled = np.zeros(len(table), bool)
    for column in table.columns:
        filled |= column.codes != 0
    named = max((heading.place + 1 for heading in header.headings if heading.name), default=0)
    blank_lines = table.lines[~filled & (table.lengths >= max(2, named))]
    table = table.only(filled)
    for find in (_rules, _repeated_headers, _totals):
        keep = np.ones(len(table), bool)
        if len(table):
            keep[list(find(table, header, election))] = False
        table = table.only(keep)
    return table, blank_lines


def _rules(table: Table, header: Header, election: Contents) -> Iterator[int]:
    """A row of dashes is a ruled line, unless it could as well be a "no" to everyone."""
    first = table.columns[0]
    if not any(text[:1] in "-\u2013\u2014" for text in first.values):
        return
    dashed = first.where(marks.is_dashes)
    for place, column in enumerate(table.columns[1:], 1):
        dashed &= column.where(marks.is_dashes) | (table.lengths <= place)
    only_votes = all(
        column.share(lambda text: marks.is_mark(text) or marks.is_dashes(text)) == 1
        for column in table.columns
    )
    ballots, rules = [], []
    for row in np.flatnonzero(dashed).tolist():
        is_ballot = only_votes and all(map(marks.is_mark, table.row(row)))
        (ballots if is_ballot else rules).append(row)
    election.doubts += [
        f"line {table.line(row)} holds only dashes, and was left out" for row in rules[:_FOOT]
    ]
    if ballots and not any((c.where(marks.is_dashes) & ~dashed).any() for c in table.columns):
        election.doubts.append(
            f"{counted(len(ballots), 'row')} of dashes counted as approving nobody, "
            f"from line {table.line(ballots[0])}"
        )
    yield from rules


def _repeated_headers(table: Table, header: Header, election: Contents) -> Iterator[int]:
    """Files that were joined repeat their header, and must agree on it."""
    for names in header.rows:
        # A column that holds its own name, or a name that is a mark, shows nothing.
        telling = {
            name
            for name, column in zip(names, table.columns, strict=False)
            if name and not (marks.is_mark(name) or words.is_number(name))
            if not (name in column.sample and len(column.values) <= 2 and _is_own(name, column))
        }
        hits = np.zeros(len(table), int)
        for column in table.columns:
            if not telling.isdisjoint(column.values):
                hits += column.where(telling.__contains__)
        for row in np.flatnonzero(2 * hits > len(telling)).tolist():
            cells = [" ".join(cell.split()) for cell in table.row(row)]
            if cells[: len(names)] == names:
                yield row
            elif hits[row] > 1:
                raise Malformed(
                    "this is a second header, with other columns or another order than the "
                    "first; give all rows the same columns",
                    table.line(row),
                )


def _is_own(name: str, column: Column) -> bool:
    others = [value for value in column.values if value != name]
    return not others or (column.sample[name] > 1 and marks.meaning(others[0]) is False)


def _totals(table: Table, header: Header, election: Contents) -> Iterator[int]:
    """Rows that are labelled as totals or hold the sums of the others, and what follows them."""
    labelled = _labelled_rows(table)
    foot = range(max(1, len(table) - _FOOT), len(table))
    weights = {
        h.place for h in header.headings if words.mentions(h.name, words.WEALTH | words.TOTAL)
    }
    columns = [
        column
        for place, column in enumerate(table.columns)
        if len(column.values) <= _FEW_VALUES and place not in weights
    ]
    for row in sorted({0, *labelled, *foot}):
        above = slice(1, None) if row == 0 else slice(0, row)
        sums = _matching_sums(columns, row, above) if row == 0 or row in foot else 0
        if row not in labelled and not sums:
            continue
        election.left_out.append((f"line {table.line(row)}", "totals"))
        if sums + (row in labelled) < 2:
            election.doubts.append(
                f"line {table.line(row)} was taken as a row of totals, and left out"
            )
        yield row
        rest = range(row + 1, len(table))
        if row in foot and not any(any(map(marks.meaning, table.row(r))) for r in rest):
            election.left_out += [(f"line {table.line(r)}", "below the totals") for r in rest]
            yield from rest
            return


def _labelled_rows(table: Table) -> set[int]:
    """The rows that begin with a word like `Total`, in a column that does not hold choices."""
    rows: set[int] = set()
    for column in [column for column in table.columns[:3] if column.values][:2]:
        if _TOTAL_WORD.search("\n".join(column.values).lower()):
            labels = column.where(
                lambda text: _TOTAL_WORD.search(text.lower()) and _is_total(text)
            )
            rows.update(np.flatnonzero(labels).tolist())
    # "Som" and "Suma" are also people's names, so such a label needs numbers beside it.
    return {
        row
        for row in rows
        if any(words.mentions(cell, _PLAIN_TOTAL) for cell in table.row(row)[:3])
        or any(words.is_number(cell) and not marks.is_mark(cell) for cell in table.row(row)[1:])
    }


_PLAIN_TOTAL = frozenset({"total", "totals", "subtotal", "sum"})


def _is_total(text: str) -> bool:
    return words.names_only(text, words.TOTAL)


def _matching_sums(columns: list[Column], row: int, others: slice) -> int:
    """How many numbers above 1 in a row count the votes in their columns, or 0 if one does not."""
    stated = [(c, int(found[1])) for c in columns if (found := _LEADING_NUMBER.match(c[row]))]
    if all(number < 2 for _, number in stated):
        return 0
    matches = 0
    for column, number in stated:
        counts = np.bincount(column.codes[others], minlength=len(column.texts))
        votes = {
            column.texts[code]: int(counts[code])
            for code in np.flatnonzero(counts).tolist()
            if marks.meaning(column.texts[code]) is not False
            and not marks.is_undecided(column.texts[code])
        }
        others_hold = [text for text in votes if not marks.is_mark(text)]
        if len(others_hold) > 1 or any(map(_LEADING_NUMBER.match, others_hold)):
            continue
        if sum(votes.values()) != number:
            return 0
        matches += number > 1
    return matches
