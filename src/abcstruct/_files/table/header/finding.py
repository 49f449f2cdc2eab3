"""A table's header: of one or more rows, below any titles, or absent."""

import re
from dataclasses import dataclass, field
from itertools import count

from abcstruct._base.text import quoted
from abcstruct._files import marks
from abcstruct._files.contents import tidy_name
from abcstruct._files.decoding import Row
from abcstruct._files.limits import Malformed
from abcstruct._files.options import Options
from abcstruct._files.table.cells.sheet import Sheet, is_broken
from abcstruct._files.table.header import lines
from abcstruct._files.table.header.evidence import (
    Cells,
    Sample,
    belongs_above,
    extent,
    filled,
    is_code,
    look,
)
from abcstruct._files.table.header.headings import Heading, combine

_MOST_HEADER_ROWS = 3
# What pandas writes for a heading that was blank.
_UNNAMED = re.compile(r"Unnamed: \d+(?:_level_\d+)?")


@dataclass
class Header:
    """The headings, and the line where the ballots begin."""

    headings: list[Heading]
    first_line: int
    doubts: list[str] = field(default_factory=list)
    # The rows that the headings were made from, the line of the last, and its number of cells.
    rows: list[Cells] = field(default_factory=list)
    line: int | None = None
    length: int = 0
    # Whether each line lists names, for as many cells as it needs.
    has_lists: bool = False


def find_header(sample: list[Row], sheet: Sheet, options: Options) -> Header:
    """The header of a sheet that begins with these filled rows."""
    width = max(extent(cells) for _, cells in sample)
    rows = [[*map(tidy_name, cells[:width]), *[""] * (width - len(cells))] for _, cells in sample]
    for row in rows[:_MOST_HEADER_ROWS]:
        row[:] = ["" if _UNNAMED.fullmatch(cell) else cell for cell in row]
    if not all(map(any, rows)):
        rest = [entry for entry, row in zip(sample, rows, strict=True) if any(row)]
        return find_header(rest, sheet, options) if rest else Header([], sample[-1][0] + 1)
    wanted, start = options.header_rows, lines.first_line(sample, rows)
    if not wanted and (wanted == 0 or not sheet.has_header):
        lists = rows if sheet.has_labels else lines.as_lists(sample[start:], rows[start:], options)
        if lists:
            return _of_lists(sample[start][0], rows[start:], lists, sheet, options)
    found = Sample(rows)
    last = found.last_header_row()
    is_stated = bool(wanted) or (sheet.has_header and last == 0 and wanted is None)
    if wanted == 0 or (not is_stated and found.is_record(last)):
        start = last if found.is_ballot(last) or found.is_record(last) else start
        if {"vote", "record"}.isdisjoint(found.looks) and not options.column:
            return _of_lists(sample[start][0], rows[start:], [], sheet, options)
        return _numbered(found, sample[start][0], [])
    if not is_stated and found.is_ballot(last):
        # "0,1" could name two candidates, but "0,1,1" cannot name three.
        repeats = len(set(map(marks.spelling, rows[last]))) < width
        if last > 0 or not repeats or None in map(marks.meaning, rows[last]):
            raise Malformed(
                "this row looks like a ballot; put a header above it that names every column, "
                "or give --header-rows 0 if there is none, and --header-rows 1 if this is it",
                sample[last][0],
            )
        doubt = "there is no header, so the candidates are numbered from 0; confirm that with "
        return _numbered(found, sample[0][0], [f"{doubt}--header-rows 0"])
    first = _first_header_row(rows, last)
    if wanted:
        first, last = _stated_rows(sample, rows, first, last, wanted)
    used = [place for place in range(first, last + 1) if not is_code(rows[place])] or [last]
    for place in used:
        if broken := next(filter(is_broken, rows[place]), None):
            raise Malformed(f"the header holds {broken} in place of a name", sample[place][0])
    return Header(
        combine([rows[place] for place in used]),
        sample[last][0] + 1,
        [] if wanted or options.column else _doubt_titles(sample, rows, used, last),
        rows[first : last + 1],
        sample[used[-1]][0],
        max(len(sample[place][1]) for place in used),
    )


def _of_lists(
    line: int, rows: list[Cells], lists: list[Cells], sheet: Sheet, options: Options
) -> Header:
    names, doubt = lines.implied_headings(rows, sheet.has_labels, options)
    doubts = [doubt] if doubt and not options.column else []
    if not (sheet.has_labels or options.header_rows == 0 or options.column or options.voter):
        doubts += lines.doubt_first(lists, line)
    headings = [Heading(place, name) for place, name in enumerate(names)]
    return Header(headings, line, doubts, has_lists=True)


def _numbered(found: Sample, line: int, doubts: list[str]) -> Header:
    """Headings for a table without any. The columns of marks are numbered from 0."""
    numbers = count()
    headings = [
        Heading(place, str(next(numbers)) if usual in ("vote", "") else f"column {place + 1}")
        for place, usual in enumerate(found.looks)
    ]
    return Header(headings, line, doubts, length=len(headings))


def _first_header_row(rows: list[Cells], last: int) -> int:
    first, *above = [p for p in range(last, -1, -1) if not is_code(rows[p])] or [last]
    for place in above[: _MOST_HEADER_ROWS - 1]:
        if not belongs_above(rows[place], rows[first], rows[last + 1 :]):
            break
        first = place
    return first


def _stated_rows(
    sample: list[Row], rows: list[Cells], first: int, last: int, wanted: int
) -> tuple[int, int]:
    """The first and the last of the rows that `--header-rows` means."""
    start = 0
    for place, row in enumerate(rows[:first]):
        is_setting = extent(row) == 2 and (look(row[1]) != "text" or len(row) > 4)
        is_set_off = sample[place + 1][0] > sample[place][0] + 1 and extent(row) < len(row)
        if is_set_off or (place == start and (extent(row) == 1 or is_setting)):
            start = place + 1
    # What looks like a title is a question, if the header would otherwise end among the marks.
    while 0 < start > last + 1 - wanted:
        end = filled(rows[min(start + wanted, len(rows)) - 1])
        if 2 * sum(map(marks.is_vote, end)) < len(end):
            break
        start -= 1
    if start + wanted >= len(rows):
        raise Malformed(f"--header-rows {wanted} leaves no ballots in the first {len(rows)} rows")
    return start, start + wanted - 1


def _doubt_titles(sample: list[Row], rows: list[Cells], used: list[int], last: int) -> list[str]:
    """Beyond an empty line, or above a header of several rows, only a rival header is doubted."""
    names, line = filled(rows[used[-1]]), sample[used[-1]][0]
    is_set_off = len(used) > 1 or sample[used[0]][0] > sample[used[0] - 1][0] + 1
    fewest = min(max(3, len(rows[0]) - 1) if is_set_off else min(2, len(names)), len(rows[0]))
    return [
        f"line {sample[place][0]} was taken as a title, {line} as the header, which ends in "
        f"{quoted(names[-1])}; if that is right, delete the title, or name the ballots with "
        "--column; if not, give the header's length with --header-rows"
        for place in range(used[0])
        if len(filled(rows[place])) >= fewest and not is_code(rows[place])
    ][:1]
