"""Drops the rows of a table that are no ballots: blanks, rules, repeated headers and totals."""

import re
from collections.abc import Iterator

import numpy as np

from abcstruct._base.arrays import Array
from abcstruct._base.text import counted
from abcstruct._files import marks
from abcstruct._files.contents import Contents
from abcstruct._files.limits import Malformed
from abcstruct._files.table import words
from abcstruct._files.table.cells.columns import Column, Table
from abcstruct._files.table.header.finding import Header

# Sums without a label are looked for among this many rows at the end.
_FOOT = 6
_FEW_VALUES = 12
_LEADING_NUMBER = re.compile(r"(\d{1,18})(?:[.,]0+)?(?:$|[:/ (])")
_DASH_AT_START = re.compile("\n[-\u2013\u2014]")
_PLAIN_TOTAL = frozenset({"total", "totals", "subtotal", "sum"})
_TOTAL_WORD = re.compile("|".join(sorted(words.TOTAL)))


def ballot_rows(table: Table, header: Header, election: Contents) -> tuple[Table, Array]:
    """The rows that may be ballots, and the lines of the rows of bare delimiters."""
    filled = np.zeros(len(table), bool)
    for column in table.columns:
        filled |= column.codes != 0
    named = max((heading.place + 1 for heading in header.headings if heading.name), default=0)
    blank_lines = table.lines[~filled & (table.lengths >= max(2, named))]
    table = table.only(filled)
    for find in (_rules, _repeated_headers, _totals, _footnotes):
        keep = np.ones(len(table), bool)
        if len(table):
            keep[list(find(table, header, election))] = False
        table = table.only(keep)
    return table, blank_lines


def _rules(table: Table, header: Header, election: Contents) -> Iterator[int]:
    """A row of dashes is a ruled line, unless it could as well be a "no" to everyone."""
    first = table.columns[0]
    if _DASH_AT_START.search("\n".join(first.texts)) is None:
        return
    dashed = first.where(marks.is_dashes)
    for place, column in enumerate(table.columns[1:], 1):
        dashed &= column.where(marks.is_dashes) | (table.lengths <= place)
    only_votes = all(
        column.share(lambda text: marks.is_mark(text) or marks.is_dashes(text)) == 1
        for column in table.columns
    )
    ballots: list[int] = []
    rules: list[int] = []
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
    if header.has_lists:
        return
    labelled = _labelled_rows(table)
    foot = range(max(1, len(table) - _FOOT), len(table))
    columns = [
        column
        for heading, column in zip(header.headings, table.columns, strict=False)
        if len(column.values) <= _FEW_VALUES
        if not words.mentions(heading.name, words.WEALTH | words.TOTAL | {"multiplicity"})
    ]
    for row in sorted({0, *labelled, *foot}):
        signs = int(row in labelled)
        if row == 0 or row in foot:
            signs += _matching_sums(columns, row, slice(0, row) if row else slice(1, None))
            signs += sum(_is_lone_percentage(column, row) for column in columns)
        if not signs:
            continue
        place = f"line {table.line(row)}"
        election.left_out.append((place, "totals"))
        yield row
        rest = range(row + 1, len(table))
        if signs == 1:
            election.doubts.append(f"{place} was taken as a row of totals, and left out")
        elif row in foot and not any(_may_be_a_ballot(table, below, row) for below in rest):
            election.left_out += [(f"line {table.line(r)}", "below the totals") for r in rest]
            yield from rest
            return


def _is_lone_percentage(column: Column, row: int) -> bool:
    is_percentage = column[row].endswith("%") and words.is_number(column[row])
    return (
        is_percentage
        and column.counts[column.codes[row]] == 1
        and column.share(marks.is_mark) > 0.5
    )


def _may_be_a_ballot(table: Table, row: int, totals: int) -> bool:
    """Whether a row below the totals votes in the columns that they add up."""
    summed = [c for c in table.columns if c[row] and _LEADING_NUMBER.match(c[totals])]
    votes = [
        marks.is_vote(c[row]) or (c.counts[c.codes[row]] > 2 and not words.is_number(c[row]))
        for c in summed
    ]
    return 2 * sum(votes) > len(votes)


def _footnotes(table: Table, header: Header, election: Contents) -> Iterator[int]:
    """The last rows, if they hold only a sentence where the others have a shorter id."""
    if (
        header.has_lists
        or len(table) <= 3
        or sum(bool(heading.name) for heading in header.headings) < 2
    ):
        return
    first = table.columns[0]
    usual = max(len(cell.split()) for cell in first.first_cells(min(100, len(table) // 2)))
    for row in range(len(table) - 1, max(len(table) // 2, len(table) - _FOOT), -1):
        if any(table.row(row)[1:]) or len(first[row].split()) < max(4, usual + 2):
            return
        if first.counts[first.codes[row]] > 1 or first[row] in header.headings[0].aliases:
            return
        election.doubts.append(f"line {table.line(row)} was taken as a footnote, and left out")
        yield row


def _labelled_rows(table: Table) -> set[int]:
    """The rows that begin with a word like `Total`."""
    rows: set[int] = set()
    for column in [column for column in table.columns[:3] if column.values][:2]:
        if _TOTAL_WORD.search("\n".join(column.values).lower()):
            rows.update(np.flatnonzero(column.where(_is_total)).tolist())
    # "Som" and "Suma" are also people's names, so such a label needs numbers beside it.
    return {
        row
        for row in rows
        if any(words.mentions(cell, _PLAIN_TOTAL) for cell in table.row(row)[:3])
        or any(words.is_number(cell) and not marks.is_mark(cell) for cell in table.row(row)[1:])
    }


def _is_total(text: str) -> bool:
    return _TOTAL_WORD.search(text.lower()) is not None and words.names_only(text, words.TOTAL)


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
