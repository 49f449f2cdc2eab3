"""Finds a table's header among its first rows, by how they differ from the rows below."""

import re
from collections import Counter
from dataclasses import dataclass, field
from itertools import pairwise

from abcstruct._base.text import quoted
from abcstruct._files import marks
from abcstruct._files.contents import tidy_name
from abcstruct._files.decoding import Row
from abcstruct._files.limits import Malformed
from abcstruct._files.options import Options, flag, matching
from abcstruct._files.tables import headerless, items, words
from abcstruct._files.tables.headings import Heading, combine

_MOST_ROWS_ABOVE = 40
_MOST_HEADER_ROWS = 3
_SEPARATORS = re.compile(r"\s*[,;|]\s*")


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
    last = _last_header_row(rows)
    if not (is_first and last == 0) and headerless.is_ballot(rows[last], rows[last + 1 :]):
        return _numbered(rows[last], lines[last], has_title=last > 0)
    used = [place for place in range(last + 1) if not _is_code(rows[place])] or [last]
    first = len(used) - 1
    while first > 0 and len(used) - first < _MOST_HEADER_ROWS:
        if not _belongs_above(rows[used[first - 1]], rows[used[first]], rows[last + 1 :]):
            break
        first -= 1
    header = Header(
        combine([rows[place] for place in used[first:]]),
        [rows[place] for place in range(used[first], last + 1)],
        lines[last] + 1,
        lines[used[-1]],
        max(len(sample[place][1]) for place in used[first:]),
    )
    names = _filled(rows[used[-1]])
    # A row that is nearly as full as the header is doubted even beyond an empty line.
    is_set_off = lines[used[first]] > lines[used[first - 1]] + 1
    for place in used[:first] if first == len(used) - 1 else ():
        cells = _filled(rows[place])
        if len(cells) >= (len(names) - 1 if is_set_off and len(names) > 3 else min(2, len(names))):
            header.doubts.append(
                f"line {lines[place]} was taken as a title, {header.line} as the header, which "
                f"ends in {quoted(names[-1])}; if that is right, delete the title"
            )
            break
    return header


def _as_lists(sample: list[Row], rows: list[list[str]], options: Options) -> Header | None:
    """The absent header of a file that has a list of names on each line."""
    start = next((place for place, row in enumerate(rows) if not row[0].startswith("#")), 0)
    gaps = [line - before > 1 for (before, _), (line, _) in pairwise(sample[start:])]
    if len(gaps) > 3 and gaps[0] and not any(gaps[1:]) and _extent(rows[start]) == 1:
        # A title, set off by an empty line.
        start += all(rows[start][0] not in row for row in rows[start + 1 :])
    line, rows = sample[start][0], rows[start:]
    end_in_delimiter = [not cells[-1].strip() for _, cells in sample[start:]]
    if _extent(rows[0]) == 1 and not end_in_delimiter[0] and all(end_in_delimiter[1:]):
        return None
    if any(matching(name, [_filled(rows[0])]) for name in options.column):
        return None
    if max(map(_extent, rows)) == 1:
        separator = items.separator_of({row[0] for row in rows})
        rows = _padded([[*items.split(row[0], separator)] or row[:1] for row in rows])
    is_ragged = len({len(cells) for _, cells in sample[start + 1 :]}) > 1
    if not headerless.are_lists(rows, is_ragged):
        return None
    first, below = _filled(rows[0]), {cell for row in rows[1:] for cell in row} - {""}
    header = Header([], [], line)
    if below.isdisjoint(first):
        header.doubts.append(
            f"line {line} was taken as a ballot; if it is a header, give "
            + flag("column", first[0] if len(first) == 1 else "*")
        )
    elif below <= set(first) and len(first) > max(2, *map(_extent, rows[1:])):
        header.doubts.append(
            f"line {line} was taken as a ballot that approves everyone; if it only lists "
            "the candidates, delete it"
        )
    return header


def _padded(rows: list[list[str]]) -> list[list[str]]:
    width = max(map(_extent, rows))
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


def _extent(cells: list[str]) -> int:
    return next((place for place in range(len(cells), 0, -1) if cells[place - 1].strip()), 0)


def _filled(cells: list[str]) -> list[str]:
    return list(filter(None, cells))


def _is_code(row: list[str]) -> bool:
    """Whether a row holds settings in JSON, which are meant for programs."""
    return all(cell.startswith('{"') for cell in _filled(row))


def _look(cell: str) -> str:
    if marks.is_vote(cell) and not words.is_number(cell):
        return "vote"
    if words.is_time(cell) or words.is_email(cell):
        return "record"
    return "number" if words.is_number(cell) else "text"


class _Body:
    """What the cells of each column look like further down, where there are surely ballots."""

    def __init__(self, rows: list[list[str]]) -> None:
        self.rows = rows
        self.looks = []
        for cells in zip(*rows[min(len(rows) // 2, _MOST_ROWS_ABOVE) :], strict=True):
            looks = Counter(map(_look, filter(None, cells)))
            are_votes = 2 * sum(map(marks.is_vote, cells)) >= looks.total() > 0
            self.looks.append(
                "vote" if are_votes else max(looks, key=looks.__getitem__, default="")
            )

    def evidence(self, place: int) -> tuple[int, int, int]:
        """How many cells of a row fit their column, head votes, and head times or numbers."""
        fitting = over_votes = over_records = 0
        for column, (cell, look) in enumerate(zip(self.rows[place], self.looks, strict=True)):
            if not cell:
                continue
            if look == "vote":
                fits = marks.is_vote(cell)
                fitting, over_votes = fitting + fits, over_votes + (not fits)
            elif look in ("record", "number") and _look(cell) != "vote":
                fits = _look(cell) != "text"
                fitting, over_records = fitting + fits, over_records + (not fits)
            else:
                fitting += marks.is_vote(cell) or self._recurs(place, column)
        return fitting, over_votes, over_records

    def _recurs(self, place: int, column: int) -> bool:
        items = set(_SEPARATORS.split(self.rows[place][column])) - {""}
        below = {row[column] for row in self.rows[place + 1 :]}
        return any(not items.isdisjoint(_SEPARATORS.split(cell)) for cell in below)


def _last_header_row(rows: list[list[str]]) -> int:
    body = _Body(rows)
    last = _end_of_preamble(rows, body)
    for place in range(last + 1, min(len(rows), _MOST_ROWS_ABOVE)):
        row, above = rows[place], rows[last]
        fitting, over_votes, over_records = body.evidence(place)
        if _is_code(row) or _completes(row, above, rows[place + 1 :]):
            last = place
        elif fitting and fitting >= over_votes + over_records:
            break
        elif _names_all(above, rows[place:]):
            if not _heads_too(row, above, over_votes, over_records):
                break
            last = place
        elif len(_filled(row)) >= len(_filled(above)) or over_votes + over_records > 1:
            last = place if over_votes + over_records or _has_id_heading(row) else last
    return last


def _end_of_preamble(rows: list[list[str]], body: _Body) -> int:
    """The last row of headings that is wider than all above it, which may be like `Seats,1`."""
    found, widest = 0, rows[0]
    for place, row in enumerate(rows[1:_MOST_ROWS_ABOVE], 1):
        if _extent(row) > _extent(widest):
            fitting, over_votes, over_records = body.evidence(place)
            are_headings = not fitting and over_votes + over_records > 0
            if are_headings and len(_filled(row)) > len(_filled(widest)):
                found = place
            widest = row
    return found


def _has_id_heading(row: list[str]) -> bool:
    return any(words.is_id_heading(cell) and not marks.is_mark(cell) for cell in row)


def _completes(row: list[str], above: list[str], below: list[list[str]]) -> bool:
    """Whether a row names columns that the one above leaves out. No ballot is wider than that."""
    names = [marks.spelling(cell) for cell in row if cell]
    if _extent(row) <= _extent(above) or len(names) < 2:
        return False
    # The names of a list move between the columns, and those of a header stay in theirs.
    elsewhere = {
        cell for cells in below for cell, name in zip(cells, row, strict=True) if cell != name
    }
    if any(_look(cell) == "text" and cell in elsewhere for cell in _filled(row)):
        return False
    if any(map(marks.is_mark, names)):
        return len(set(names)) == len(names) > len(_filled(above))
    is_under_ids = _has_id_heading(above[:1]) and len(_filled(above)) > 1 and bool(row[0])
    return not is_under_ids or _has_id_heading(row)


def _names_all(row: list[str], below: list[list[str]]) -> bool:
    """Whether a row would do as the whole header. That of the ids may be blank."""
    used = [any(cells) for cells in zip(*below, strict=True)]
    names = [cell for cell, is_used in zip(row, used, strict=True) if is_used]
    names = names if len(names) < 2 or names[0] else names[1:]
    return all(names) and len(set(names)) == len(names)


def _heads_too(row: list[str], above: list[str], over_votes: int, over_records: int) -> bool:
    """Whether a row under a full header is another header, and no ballot with unknown marks."""
    if any(map(marks.is_vote, row)):
        return False
    if _has_id_heading(row) or over_records > 1 or (over_records and over_votes):
        return True
    if over_votes > 1 and all(map(words.is_slot, _filled(above[1:]))):
        return not row[0] or words.is_slot(row[0])
    are_words = all(any(map(str.isalpha, cell)) for cell in _filled(row))
    if _has_id_heading(above):
        return over_votes > 1 and are_words and not row[0]
    return over_votes > 0 and are_words and len(_filled(row)) >= len(_filled(above))


def _belongs_above(upper: list[str], lower: list[str], body: list[list[str]]) -> bool:
    """Whether a row above the header is a part of it, and no title."""
    names = _filled(upper)
    indent = next(place for place, cell in enumerate(upper) if cell)
    if indent > 0 and (any(lower[:indent]) or any(any(row[:indent]) for row in body)):
        return True
    if len(names) < 2:
        return False
    if (
        len(set(_filled(lower))) < len(_filled(lower))
        or not lower[indent]
        or upper[indent + 1] == ""
    ):
        return True
    is_series = len({words.stem(name) for name in names}) < len(names)
    return is_series or (len(names) > 2 and _has_id_heading(upper))
