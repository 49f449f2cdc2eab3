"""Step 2: a table's header, which is of one or more rows below any titles, or absent."""

import re
from dataclasses import dataclass, field
from itertools import count, pairwise

from abcstruct._base.text import quoted
from abcstruct._files import marks
from abcstruct._files.contents import tidy_name
from abcstruct._files.decoding import Row
from abcstruct._files.limits import Malformed
from abcstruct._files.options import Options
from abcstruct._files.table.cells import Sheet
from abcstruct._files.table.header import lines, sample
from abcstruct._files.table.header.headings import Heading, combine
from abcstruct._files.table.header.sample import Cells, Sample, extent, filled

_MOST_HEADER_ROWS = 3
# What pandas writes for a heading that was blank.
_UNNAMED = re.compile(r"Unnamed: \d+(?:_level_\d+)?")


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
    written = [(line, list(map(tidy_name, cells))) for line, cells in first_rows]
    for _, cells in written[:_MOST_HEADER_ROWS]:
        cells[:] = ["" if _UNNAMED.fullmatch(cell) else cell for cell in cells]
    if not (written := [(line, cells) for line, cells in written if any(cells)]):
        raise Malformed("the table is empty")
    at, width = [line for line, _ in written], max(extent(cells) for _, cells in written)
    rows = [cells[:width] + [""] * (width - len(cells)) for _, cells in written]
    wanted, start = options.header_rows, _after_comments(at, rows)
    is_stated = sheet.has_header if wanted is None else wanted > 0
    lists = (
        [] if is_stated else lines.as_lists([c for _, c in written[start:]], rows[start:], options)
    )
    if lists or (sheet.has_labels and not is_stated):
        return _of_lists(at[start], rows[start:], lists, sheet, options)
    found = Sample(rows)
    last = found.last_header_row()
    is_stated &= wanted is not None or last == 0
    is_ballot = not is_stated and found.is_ballot(last)
    is_record = not is_stated and last == 0 and found.begins_with_a_ballot()
    if wanted == 0 and {"vote", "record"}.isdisjoint(found.looks) and not options.column:
        return _of_lists(at[start], rows[start:], [], sheet, options)
    if wanted == 0 or is_record or is_ballot:
        # "0,1" could name two candidates, but "0,1,1" cannot name three.
        are_marks = None not in map(marks.meaning, rows[0]) and len(set(rows[0])) < width
        if not (wanted == 0 or is_record or (are_marks and last == 0)):
            raise Malformed(
                "this row looks like a ballot; put a header above it that names every column, or "
                "give --header-rows 0 if there is none, and --header-rows 1 if this is it",
                at[last],
            )
        numbers = count()
        names = [str(next(numbers)) if look in ("vote", "") else "" for look in found.looks]
        doubt = "there is no header, so the candidates are numbered from 0; give --header-rows 0"
        doubts = [doubt] * (wanted is None and not is_record and not options.column)
        line = at[last if is_ballot or is_record else start]
        headings = [Heading(name or f"column {n}") for n, name in enumerate(names, 1)]
        return Header(headings, line, doubts, length=width)
    used = [place for place in range(last + 1) if not sample.is_code(rows[place])] or [last]
    first = used[-1]
    for place in reversed(used[-_MOST_HEADER_ROWS:-1]):
        if not sample.belongs_above(rows[place], rows[first], rows[last + 1 :]):
            break
        first = place
    if wanted:
        first = _after_titles(at, rows, first, last, wanted)
        last = min(first + wanted, len(rows)) - 1
    used = [place for place in range(first, last + 1) if not sample.is_code(rows[place])] or [last]
    for place in used:
        if broken := next(filter(marks.is_broken, rows[place]), None):
            raise Malformed(f"the header holds {broken} in place of a name", at[place])
    # Beyond an empty line, or above a header of several rows, only a rival header is doubted.
    is_set_off, names = len(used) > 1 or at[first] > at[first - 1] + 1, filled(rows[used[-1]])
    fewest = min(max(3, width - 1) if is_set_off else min(2, len(names)), width)
    doubts = [
        f"line {at[place]} was taken as a title, {at[last]} as the header, which ends in "
        f"{quoted(names[-1])}; if so, delete the title or give --column, and else --header-rows"
        for place in range(0 if wanted or options.column else first)
        if len(filled(rows[place])) >= fewest and not sample.is_code(rows[place])
    ]
    headings, length = combine([rows[p] for p in used]), max(len(written[p][1]) for p in used)
    return Header(headings, at[last] + 1, doubts[:1], rows[first : last + 1], at[used[-1]], length)


def _of_lists(
    line: int, rows: list[Cells], lists: list[Cells], sheet: Sheet, options: Options
) -> Header:
    names, doubt = lines.implied_header(rows, sheet.has_labels, options)
    is_sure = sheet.has_labels or options.header_rows == 0
    doubts = filled([doubt, "" if is_sure else lines.doubt_first(lists, line)])
    is_settled = options.column or options.voter
    return Header(list(map(Heading, names)), line, [] if is_settled else doubts, has_lists=True)


def _after_comments(at: list[int], rows: list[Cells]) -> int:
    """The place of the first row after any comments, or a title that an empty line sets off."""
    start = next((place for place, row in enumerate(rows) if not row[0].startswith("# ")), 0)
    gaps = [line - before > 1 for before, line in pairwise(at[start:])]
    is_title = len(gaps) > 3 and gaps[0] and not any(gaps[1:]) and extent(rows[start]) == 1
    return start + (is_title and all(rows[start][0] not in row for row in rows[start + 1 :]))


def _after_titles(at: list[int], rows: list[Cells], first: int, last: int, wanted: int) -> int:
    """The first of the rows that `--header-rows` means. The header was found from `first` on."""
    start = 0
    for place, row in enumerate(rows[:first]):
        is_short = extent(row) <= 1 + (len(row) > 4 or sample.look(row[:2][-1]) != "text")
        if (is_short and place == start) or (at[place + 1] > at[place] + 1 and not row[-1]):
            start = place + 1
    # What looks like a title is a question, if the header would otherwise end among the marks.
    end = filled(rows[min(start + wanted, len(rows)) - 1])
    is_late = start + wanted > last + 1 and 2 * sum(map(marks.is_vote, end)) >= len(end)
    return max(0, last + 1 - wanted) if is_late else start
