"""A table's header: of one to three rows, below any titles, or absent."""

from dataclasses import dataclass, field
from itertools import pairwise

from abcstruct._base.text import quoted
from abcstruct._files import marks
from abcstruct._files.contents import tidy_name
from abcstruct._files.decoding import Row
from abcstruct._files.limits import Malformed
from abcstruct._files.options import Options, flag, matching
from abcstruct._files.tables import headerless, items
from abcstruct._files.tables.header_rows import (
    belongs_above,
    extent,
    filled,
    is_code,
    last_header_row,
)
from abcstruct._files.tables.headings import Heading, combine

_MOST_HEADER_ROWS = 3


@dataclass
class Header:
    """The headings, the rows that they were made from, and the line where the ballots begin."""

    headings: list[Heading]
    rows: list[list[str]]
    first_line: int
    line: int | None = None
    # The number of cells that the header was written with.
    length: int = 0
    doubts: list[str] = field(default_factory=list)


def find_header(sample: list[Row], is_first: bool, options: Options) -> Header:
    """The header of a table that begins with these filled rows. `is_first` says it has one."""
    rows = _padded([cells for _, cells in sample])
    lines = [line for line, _ in sample]
    if not is_first and (lists := _as_lists(sample, rows, options)):
        return lists
    last = last_header_row(rows)
    if not (is_first and last == 0) and headerless.is_ballot(rows[last], rows[last + 1 :]):
        return _numbered(rows[last], lines[last], has_title=last > 0)
    used = [place for place in range(last + 1) if not is_code(rows[place])] or [last]
    first = len(used) - 1
    while first > 0 and len(used) - first < _MOST_HEADER_ROWS:
        if not belongs_above(rows[used[first - 1]], rows[used[first]], rows[last + 1 :]):
            break
        first -= 1
    header = Header(
        combine([rows[place] for place in used[first:]]),
        [rows[place] for place in range(used[first], last + 1)],
        lines[last] + 1,
        lines[used[-1]],
        max(len(sample[place][1]) for place in used[first:]),
    )
    names = filled(rows[used[-1]])
    # Beyond an empty line, or above a header of several rows, only a rival header is doubted.
    is_set_off = first < len(used) - 1 or lines[used[first]] > lines[used[first - 1]] + 1
    fewest = max(3, len(rows[0]) - 1) if is_set_off else min(2, len(names))
    for place in used[:first]:
        if len(filled(rows[place])) >= min(fewest, len(rows[0])):
            header.doubts.append(
                f"line {lines[place]} was taken as a title, {header.line} as the header, which "
                f"ends in {quoted(names[-1])}; if that is right, delete the title"
            )
            break
    return header


def _as_lists(sample: list[Row], rows: list[list[str]], options: Options) -> Header | None:
    """The absent header of a file that has a list of names on each line."""
    start = next((place for place, row in enumerate(rows) if not row[0].startswith("# ")), 0)
    gaps = [line - before > 1 for (before, _), (line, _) in pairwise(sample[start:])]
    if len(gaps) > 3 and gaps[0] and not any(gaps[1:]) and extent(rows[start]) == 1:
        # A title, set off by an empty line.
        start += all(rows[start][0] not in row for row in rows[start + 1 :])
    line, rows = sample[start][0], rows[start:]
    end_in_delimiter = [not cells[-1].strip() for _, cells in sample[start:]]
    if extent(rows[0]) == 1 and not end_in_delimiter[0] and all(end_in_delimiter[1:]):
        return None
    if any(matching(name, [filled(rows[0])]) for name in options.column):
        return None
    if max(map(extent, rows)) == 1:
        separator = items.separator_of({row[0] for row in rows})
        rows = _padded([[*items.split(row[0], separator)] or row[:1] for row in rows])
    is_ragged = len({len(cells) for _, cells in sample[start + 1 :]}) > 1
    if not headerless.are_lists(rows, is_ragged):
        return None
    first, below = filled(rows[0]), {cell for row in rows[1:] for cell in row} - {""}
    header = Header([], [], line)
    if below.isdisjoint(first):
        header.doubts.append(
            f"line {line} was taken as a ballot; if it is a header, give "
            + flag("column", first[0] if len(first) == 1 else "*")
        )
    elif below <= set(first) and len(first) > max(2, *map(extent, rows[1:])):
        header.doubts.append(
            f"line {line} was taken as a ballot that approves everyone; if it only lists "
            "the candidates, delete it"
        )
    return header


def _padded(rows: list[list[str]]) -> list[list[str]]:
    width = max(map(extent, rows))
    return [[*map(tidy_name, cells[:width]), *[""] * (width - len(cells))] for cells in rows]


def _numbered(row: list[str], line: int, has_title: bool) -> Header:
    # "0,1" could name two candidates, but "0,1,1" cannot name three.
    repeats = len(set(map(marks.spelling, row))) < len(row)
    if has_title or not repeats or any(marks.meaning(cell) is None for cell in row):
        raise Malformed(
            "this row looks like a ballot; put a header above it that names every column", line
        )
    headings = [Heading(place, str(place)) for place in range(len(row))]
    doubt = "there is no header, so the candidates are numbered from 0"
    return Header(headings, [], line, length=len(row), doubts=[doubt])
