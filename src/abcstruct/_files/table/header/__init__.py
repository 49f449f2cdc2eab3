"""Step 2: a table's header, which is of one or more rows below any titles, or absent."""

from dataclasses import dataclass, field
from itertools import count, pairwise

from abcstruct._base.text import quoted
from abcstruct._files import marks
from abcstruct._files.decoding import Row
from abcstruct._files.limits import Malformed
from abcstruct._files.options import Options
from abcstruct._files.table.cells import Sheet
from abcstruct._files.table.header import lines
from abcstruct._files.table.header.headings import Heading, combine
from abcstruct._files.table.header.sample import (
    Cells,
    Sample,
    belongs_above,
    extent,
    filled,
    is_code,
    is_like_a_header,
    look,
)

_MOST_HEADER_ROWS = 3


@dataclass
class Header:
    headings: list[Heading]
    # Where the ballots begin.
    first_line: int
    doubts: list[str]
    # The rows that the headings were made from, the line of the last, and its number of cells.
    rows: list[Cells] = field(default_factory=list)
    line: int | None = None
    length: int = 0
    # Whether each line lists names, in as many cells as it needs.
    has_lists: bool = False


def find_header(first_rows: list[Row], sheet: Sheet, options: Options) -> Header:
    """The header of a sheet that begins with these rows."""
    found, wanted = Sample(first_rows), options.header_rows
    rows, at, start = found.rows, found.lines, _after_comments(found)
    is_stated = sheet.has_header if wanted is None else wanted > 0
    lists = [] if is_stated else lines.as_lists(found.written[start:], rows[start:], options)
    is_bare = wanted == 0 and {"vote", "record"}.isdisjoint(found.looks) and not options.column
    if lists or is_bare or (sheet.has_labels and not is_stated):
        names, doubt = lines.implied_header(rows[start:], sheet.has_labels, options)
        doubts = [doubt, "" if sheet.has_labels or wanted == 0 else lines.doubt(lists, at[start])]
        doubts = [] if options.column or options.voter else filled(doubts)
        return Header(list(map(Heading, names)), at[start], doubts, has_lists=True)
    last, below = found.last_header_row(), slice(start + 1, None)
    if is_like_a_header(rows[start]):
        is_lone = len(found.written[start]) == 1 and last > start
        heads_lists = is_lone and lines.as_lists(found.written[below], rows[below], options)
        last = start if heads_lists else max(last, start)
    if wanted or (is_stated and last == 0):
        return _of_rows(found, last, options)
    is_ballot = found.is_ballot(last)
    if wanted == 0 or (last == 0 and found.begins_with_a_ballot()):
        return _numbered(found, last if is_ballot else start, [])
    if not is_ballot:
        return _of_rows(found, last, options)
    # "0,1" could name two candidates, but "0,1,1" cannot name three.
    if last or None in map(marks.meaning, rows[0]) or len(set(rows[0])) == len(rows[0]):
        raise Malformed(
            "this row looks like a ballot; put a header above it that names every column, or "
            "give --header-rows 0 if there is none, and --header-rows 1 if this is it",
            at[last],
        )
    doubt = "there is no header, so the candidates are numbered from 0; give --header-rows 0"
    return _numbered(found, 0, [] if options.column else [doubt])


def _after_comments(found: Sample) -> int:
    """The place of the first row after any comments, or a title that an empty line sets off."""
    rows, at = found.rows, found.lines
    start = next((place for place, row in enumerate(rows) if not row[0].startswith("# ")), 0)
    gaps = [line - before > 1 for before, line in pairwise(at[start:])]
    if not (gaps and gaps[0] and extent(rows[start]) == 1):
        return start
    is_title = (len(gaps) > 3 and not any(gaps[1:])) or is_like_a_header(rows[start + 1])
    return start + (is_title and all(rows[start][0] not in row for row in rows[start + 1 :]))


def _after_titles(found: Sample, first: int, last: int, wanted: int) -> int:
    """The first of the rows that `--header-rows` means. The header was found from `first` on."""
    rows, at, start = found.rows, found.lines, 0
    for place, row in enumerate(rows[:first]):
        is_short = extent(row) <= 1 + (len(row) > 4 or look(row[:2][-1]) != "text")
        if (is_short and place == start) or (at[place + 1] > at[place] + 1 and not row[-1]):
            start = place + 1
    # What looks like a title is a question, if the header would otherwise end among the marks.
    end = filled(rows[min(start + wanted, len(rows)) - 1])
    is_late = start + wanted > last + 1 and 2 * sum(map(marks.is_vote, end)) >= len(end)
    return max(0, last + 1 - wanted) if is_late else start


def _of_rows(found: Sample, last: int, options: Options) -> Header:
    """The header that ends in this row, unless `--header-rows` says otherwise."""
    rows, at, wanted = found.rows, found.lines, options.header_rows
    first, *above = [place for place in range(last, -1, -1) if not is_code(rows[place])] or [last]
    for place in above[: _MOST_HEADER_ROWS - 1]:
        if not belongs_above(rows[place], rows[first], rows[last + 1 :]):
            break
        first = place
    if wanted:
        first = _after_titles(found, first, last, wanted)
        last = min(first + wanted, len(rows)) - 1
    used = [place for place in range(first, last + 1) if not is_code(rows[place])] or [last]
    for place in used:
        if broken := next(filter(marks.is_broken, rows[place]), None):
            raise Malformed(f"the header holds {broken} in place of a name", at[place])
    # Beyond an empty line, or above a header of several rows, only a rival header is doubted.
    is_set_off, names = len(used) > 1 or at[first] > at[first - 1] + 1, filled(rows[used[-1]])
    fewest = min(max(3, len(rows[0]) - 1) if is_set_off else 2, len(rows[0]))
    doubts = [
        f"line {at[place]} was taken as a title, {at[last]} as the header, which ends in "
        f"{quoted(names[-1])}; if so, delete the title or give --column, and else --header-rows"
        for place in range(0 if wanted or options.column else first)
        if len(filled(rows[place])) >= fewest and not is_code(rows[place])
    ]
    headings, length = combine([rows[p] for p in used]), max(len(found.written[p]) for p in used)
    return Header(headings, at[last] + 1, doubts[:1], rows[first : last + 1], at[used[-1]], length)


def _numbered(found: Sample, start: int, doubts: list[str]) -> Header:
    """Headings for a table without any. The columns of marks are numbered from 0."""
    numbers, looks = count(), enumerate(found.looks, 1)
    names = [str(next(numbers)) if its in ("vote", "") else f"column {n}" for n, its in looks]
    return Header(list(map(Heading, names)), found.lines[start], doubts, length=len(names))
