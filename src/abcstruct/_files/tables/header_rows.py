"""Tells rows of headings from titles and ballots, by how they differ from the rows below."""

import re
from collections import Counter

from abcstruct._files import marks
from abcstruct._files.tables import words

_MOST_ROWS_ABOVE = 40
_SEPARATORS = re.compile(r"\s*[,;|]\s*")


def extent(cells: list[str]) -> int:
    """The length of a row without the blank cells at its end."""
    return next((place for place in range(len(cells), 0, -1) if cells[place - 1].strip()), 0)


def filled(cells: list[str]) -> list[str]:
    return list(filter(None, cells))


def is_code(row: list[str]) -> bool:
    """Whether a row holds settings in JSON, which are meant for programs."""
    return 4 * sum(cell.startswith('{"') for cell in row) > 3 * len(filled(row))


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


def last_header_row(rows: list[list[str]]) -> int:
    """The place of the row after which the ballots begin. All rows have one length."""
    body = _Body(rows)
    last = _end_of_preamble(rows, body)
    for place in range(last + 1, min(len(rows), _MOST_ROWS_ABOVE)):
        row, above = rows[place], rows[last]
        fitting, over_votes, over_records = body.evidence(place)
        if is_code(row) or _completes(row, above, rows[place + 1 :]):
            last = place
        elif fitting and fitting >= over_votes + over_records:
            break
        elif _names_all(above, rows[place:]):
            if not _heads_too(row, above, over_votes, over_records):
                break
            last = place
        elif len(filled(row)) >= len(filled(above)) or over_votes + over_records > 1:
            last = place if over_votes + over_records or _has_id_heading(row) else last
    return last


def _end_of_preamble(rows: list[list[str]], body: _Body) -> int:
    """The last row of headings that is wider than all above it, which may be like `Seats,1`."""
    found, widest = 0, rows[0]
    for place, row in enumerate(rows[1:_MOST_ROWS_ABOVE], 1):
        if extent(row) > extent(widest):
            fitting, over_votes, over_records = body.evidence(place)
            are_headings = not fitting and over_votes + over_records > 0
            if are_headings and len(filled(row)) > len(filled(widest)):
                found = place
            widest = row
    return found


def _has_id_heading(row: list[str]) -> bool:
    return any(words.is_id_heading(cell) and not marks.is_mark(cell) for cell in row)


def _completes(row: list[str], above: list[str], below: list[list[str]]) -> bool:
    """Whether a row names columns that the one above leaves out. No ballot is wider than that."""
    names = [marks.spelling(cell) for cell in row if cell]
    if extent(row) <= extent(above) or len(names) < 2:
        return False
    # The names of a list move between the columns, and those of a header stay in theirs.
    elsewhere = {
        cell for cells in below for cell, name in zip(cells, row, strict=True) if cell != name
    }
    if any(_look(cell) == "text" and cell in elsewhere for cell in filled(row)):
        return False
    if any(map(marks.is_mark, names)):
        return len(set(names)) == len(names) > len(filled(above))
    is_under_ids = _has_id_heading(above[:1]) and len(filled(above)) > 1 and bool(row[0])
    return not is_under_ids or _has_id_heading(row)


def _names_all(row: list[str], below: list[list[str]]) -> bool:
    """Whether a row would do as the whole header. That of the ids may be blank."""
    used = [any(cells) for cells in zip(*below, strict=True)]
    names = [cell for cell, is_used in zip(row, used, strict=True) if is_used]
    names = names if len(names) < 2 or names[0] else names[1:]
    return all(names) and len(set(names)) == len(names)


def _heads_too(row: list[str], above: list[str], over_votes: int, over_records: int) -> bool:
    """Whether a row under a full header is another header, and no ballot with unknown marks."""
    # A candidate may be called "No", but hardly every fourth one.
    if 4 * sum(map(marks.is_vote, row)) >= len(filled(row)):
        return False
    if _has_id_heading(row) or over_records > 1 or (over_records and over_votes):
        return True
    if over_votes > 1 and all(map(words.is_slot, filled(above[1:]))):
        return not row[0] or words.is_slot(row[0])
    are_words = all(_look(cell) == "text" and any(map(str.isalpha, cell)) for cell in filled(row))
    if _has_id_heading(above):
        return over_votes > 1 and are_words and not row[0]
    return over_votes > 0 and are_words and len(filled(row)) >= len(filled(above))


def belongs_above(upper: list[str], lower: list[str], body: list[list[str]]) -> bool:
    """Whether a row above the header is a part of it, and no title."""
    names = filled(upper)
    indent = next(place for place, cell in enumerate(upper) if cell)
    if indent > 0 and (any(lower[:indent]) or any(any(row[:indent]) for row in body)):
        return True
    if len(names) < 2:
        return False
    if (
        len(set(filled(lower))) < len(filled(lower))
        or not lower[indent]
        or upper[indent + 1] == ""
    ):
        return True
    is_series = len({words.stem(name) for name in names}) < len(names)
    return is_series or (len(names) > 2 and _has_id_heading(upper))
