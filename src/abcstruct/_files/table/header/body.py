"""Drops the rows below a header that are no ballots: blanks, rules, more headers, and totals."""

import re
from collections.abc import Iterator

import numpy as np

from abcstruct._base.text import counted
from abcstruct._files import marks
from abcstruct._files.contents import Contents
from abcstruct._files.messages import Malformed
from abcstruct._files.table import hints
from abcstruct._files.table.cells.columns import Column, Table
from abcstruct._files.table.header import Header

# Sums without a label, and notes, are looked for among this many rows at the end.
_FOOT = 6
_leading_number = re.compile(r"(\d{1,18})(?:[.,]0+)?(?:$|[:/ (])").match
_is_summary = re.compile(r".*%|\d+:\d+:\d+").fullmatch
_begins_with_a_dash = re.compile("\n[-\u2013\u2014]").search
_total_word = re.compile("|".join(sorted(hints.TOTAL))).search
_PLAIN_TOTAL = frozenset({"total", "totals", "subtotal", "sum"})


def ballot_rows(table: Table, header: Header, election: Contents) -> Table:
    filled = np.zeros(len(table), bool)
    for column in table.columns:
        filled |= column.codes != 0
    named = max((place for place, h in enumerate(header.headings, 1) if h.name), default=0)
    table.empty_lines = table.lines[~filled & (table.lengths >= max(2, named))].tolist()
    table = table.only(filled)
    for find in (_rules,) if header.has_lists else (_rules, _headers, _totals, _footnotes):
        keep = np.ones(len(table), bool)
        keep[list(find(table, header, election)) if len(table) else []] = False
        table = table.only(keep)
    if not len(table):
        raise Malformed("there are no ballots")
    return table


def _rules(table: Table, header: Header, election: Contents) -> Iterator[int]:
    """A row of dashes is a ruled line, unless it could as well be a "no" to everyone."""
    is_below_header = not table.row(0)[0] and all(map(marks.is_dashes, table.row(0)[1:]))
    if not (is_below_header or _begins_with_a_dash("\n".join(table.columns[0].texts))):
        return
    dashes = [column.where(marks.is_dashes) for column in table.columns]
    # A row of units has nothing under the heading of the ids.
    dashes[0][0] |= is_below_header
    dashed = np.all([found | (table.lengths <= p) for p, found in enumerate(dashes)], 0)
    texts = (text for column in table.columns for text in column.sample)
    only_votes = all(marks.is_mark(text) or marks.is_dashes(text) for text in texts)
    rows = np.flatnonzero(dashed).tolist()
    ballots = {row for row in rows if only_votes and all(map(marks.is_vote, table.row(row)))}
    rules = [row for row in rows if row not in ballots]
    lines = table.lines[rules[:_FOOT]]
    election.doubts += [f"line {line} holds only dashes, and was left out" for line in lines]
    if ballots and not (np.any(dashes, 0) & ~dashed).any():
        said = f"{counted(len(ballots), 'row')} of dashes counted as approving nobody"
        election.doubts.append(f"{said}, from line {table.line(min(ballots))}")
    yield from rules


def _headers(table: Table, header: Header, election: Contents) -> Iterator[int]:
    """Files that were joined repeat their header, and must agree on it."""
    for names in header.rows:
        telling = {n for n, c in zip(names, table.columns, strict=False) if _is_telling(n, c)}
        hits = np.zeros(len(table), int)
        for column in table.columns:
            if not telling.isdisjoint(column.values):
                hits += column.where(telling.__contains__)
        for row in np.flatnonzero(2 * hits > len(telling)).tolist():
            if [" ".join(cell.split()) for cell in table.row(row)][: len(names)] == names:
                yield row
            elif hits[row] > 1:
                cause = "this is a second header, with other columns or another order"
                raise Malformed(f"{cause}; give all rows the same columns", table.line(row))


def _is_telling(name: str, column: Column) -> bool:
    """A name that is a mark shows nothing, and nor does one that marks its own column."""
    others = [value for value in column.values[:3] if value != name]
    uses = column.sample.get(name, 0)
    # One cell may be a total.
    is_own = uses > len(others) and (column.filled - uses <= 1 or marks.rejects(others[0]))
    return bool(name) and not (is_own or marks.is_mark(name) or hints.is_number(name))


def _totals(table: Table, header: Header, election: Contents) -> Iterator[int]:
    """Rows that are labelled as totals or hold the sums of the others, and what follows them."""
    labelled, foot = _labelled_rows(table), range(max(1, len(table) - _FOOT), len(table))
    sums = hints.WEALTH | hints.TOTAL | {"multiplicity"}
    every = zip(header.headings, table.columns, strict=False)
    named = [(h, column) for h, column in every if not hints.names_only(h.name, hints.DETAIL)]
    columns = [c for h, c in named if not hints.mentions(h.name, sums)]
    columns = [column for column in columns if len(column.values) <= hints.FEW_VALUES]
    # Only a cell that is no mark can show that a row adds the others up.
    odd = any(not marks.is_mark(t) and t[0].isdecimal() for c in columns for t in c.values)
    for row in sorted({*labelled, *((0, *foot) if odd else ())}):
        signs = (row in labelled) + (_sums(columns, row) if row == 0 or row in foot else 0)
        if not signs:
            continue
        place, rest = f"line {table.line(row)}", range(row + 1, len(table))
        election.left_out.append((place, "totals"))
        yield row
        if signs == 1:
            election.doubts.append(f"{place} was taken as a row of totals, and left out")
        elif row in foot and not any(_may_be_a_ballot(table, below, row) for below in rest):
            election.left_out += [(f"line {table.line(r)}", "below the totals") for r in rest]
            yield from rest
            return


def _labelled_rows(table: Table) -> set[int]:
    """The rows that begin with a word like `Total`. Since `Suma` is a name, it needs numbers."""
    rows: set[int] = set()
    for column in [column for column in table.columns[:3] if column.values][:2]:
        # One test of the whole is far quicker than one of each id.
        words = [] if "".join(column.values).isdecimal() else column.values
        texts = [t.lower() for t in words if not (t[-1].isdigit() or "@" in t)]
        if totals := {t for t in filter(_total_word, texts) if hints.names_only(t, hints.TOTAL)}:
            found = np.array([text.lower() in totals for text in column.texts])[column.codes]
            rows.update(np.flatnonzero(found).tolist())
    return {
        row
        for row in rows
        if any(hints.mentions(cell, _PLAIN_TOTAL) for cell in table.row(row)[:3])
        or any(hints.is_number(cell) and not marks.is_mark(cell) for cell in table.row(row)[1:])
    }


def _sums(columns: list[Column], row: int) -> int:
    """How many cells of a row sum up marks, also as `40%` or `7:1:6`, or 0 if a sum is wrong."""
    signs, others = 0, slice(0, row) if row else slice(1, None)
    for column in columns:
        stated, is_once = _leading_number(column[row]), column.counts[column.codes[row]] == 1
        if _is_summary(column[row]):
            signs += bool(is_once and column.share(marks.is_mark) > 0.5)
        elif stated:
            counts = np.bincount(column.codes[others], minlength=len(column.texts)).tolist()
            cast = zip(column.texts, counts, strict=True)
            votes = {t: n for t, n in cast if n and not marks.rejects(t) + marks.is_undecided(t)}
            unknown = [text for text in votes if not marks.is_mark(text)]
            if len(unknown) < 2 and not any(map(_leading_number, unknown)):
                if sum(votes.values()) != int(stated[1]):
                    return 0
                signs += int(stated[1]) > 1 and bool(is_once)
    return signs


def _may_be_a_ballot(table: Table, row: int, totals: int) -> bool:
    """Whether a row below the totals votes in the columns that they add up."""
    summed = [c for c in table.columns if c[row] and _leading_number(c[totals])]
    common = [c for c in summed if c.counts[c.codes[row]] > 2 and not hints.is_number(c[row])]
    return 2 * sum(marks.is_vote(c[row]) or c in common for c in summed) > len(summed)


def _footnotes(table: Table, header: Header, election: Contents) -> Iterator[int]:
    """The last rows, if they hold only a sentence where the others have a shorter id."""
    first, half = table.columns[0], len(table) // 2
    usual = max((len(cell.split()) for cell in first.first_cells(min(100, half))), default=0)
    for row in range(len(table) - 1, max(half, len(table) - _FOOT), -1) if half > 1 else ():
        is_sentence = len(first[row].split()) >= max(4, usual + 2) and not any(table.row(row)[1:])
        is_once = first.counts[first.codes[row]] == 1 and first[row] != header.headings[0].option
        if not (is_sentence and is_once and sum(bool(h.name) for h in header.headings) > 1):
            return
        election.doubts.append(f"line {table.line(row)} was taken as a footnote, and left out")
        yield row
