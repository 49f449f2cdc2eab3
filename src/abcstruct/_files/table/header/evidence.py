"""Tells rows of headings from titles and ballots, by how they differ from the rows below.

All rows here are filled, tidy and of one length.
"""

import re
from collections import Counter
from functools import lru_cache

from abcstruct._files import marks
from abcstruct._files.table import words
from abcstruct._files.table.cells.sheet import is_broken

_MOST_ROWS_ABOVE = 40
_SEPARATORS = re.compile(r"\s*[,;|]\s*")

Cells = list[str]


def extent(cells: Cells) -> int:
    """The length of a row without the blank cells at its end."""
    return next((place for place in range(len(cells), 0, -1) if cells[place - 1].strip()), 0)


def filled(cells: Cells) -> Cells:
    return list(filter(None, cells))


def is_code(row: Cells) -> bool:
    """Whether a row holds settings in JSON, which are meant for programs."""
    return 4 * sum(cell.startswith('{"') for cell in row) > 3 * len(filled(row))


@lru_cache(maxsize=4096)
def look(cell: str) -> str:
    if (marks.is_vote(cell) and not words.is_number(cell)) or is_broken(cell):
        return "vote"
    if words.is_time(cell) or words.is_email(cell):
        return "record"
    return "number" if words.is_number(cell) else "text"


def _look_of_column(cells: tuple[str, ...]) -> str:
    looks: Counter[str] = Counter()
    votes = 0
    for cell in set(cells) - {""}:
        looks[look(cell)] += (uses := cells.count(cell))
        votes += uses * marks.is_vote(cell)
    return (
        "vote"
        if 2 * votes >= looks.total() > 0
        else max(sorted(looks), key=looks.__getitem__, default="")
    )


class Sample:
    """The first rows, and the look of each column further down, where there are surely ballots."""

    def __init__(self, rows: list[Cells]) -> None:
        self.rows, self.columns = rows, list(zip(*rows, strict=True))
        start = min(len(rows) // 2, _MOST_ROWS_ABOVE)
        self.looks = [_look_of_column(cells[start:]) for cells in self.columns]

    def last_header_row(self) -> int:
        """The place of the row after which the ballots begin."""
        last = self._end_of_preamble()
        for place in range(last + 1, min(len(self.rows), _MOST_ROWS_ABOVE)):
            row, above = self.rows[place], self.rows[last]
            fitting, over_votes, over_records = self._weigh(place)
            heading = over_votes + over_records
            if is_code(row) or self._completes(place, above, heading):
                last = place
            elif fitting and fitting >= heading:
                break
            elif self._names_all(above, place):
                if not _heads_too(row, above, over_votes, over_records):
                    break
                last = place
            elif len(filled(row)) >= len(filled(above)) or heading > 1:
                last = place if heading or _has_id_heading(row) else last
        return last

    def is_ballot(self, place: int) -> bool:
        """Whether a supposed header has marks, of the kind used below it, above all the marks."""
        row = self.rows[place]
        if any(words.is_heading(cell) and not marks.is_mark(cell) for cell in row):
            return False
        below = [set(cells[place + 1 :]) for cells in self.columns]
        above = [
            c for c, cells in zip(row, below, strict=True) if None not in map(marks.meaning, cells)
        ]
        if not any(above) or None in map(marks.meaning, above):
            return False
        written = [marks.spelling(cell) for cell in above if cell]
        used = set(map(marks.spelling, set().union(*below)))
        return len(set(written)) < len(written) or used.issuperset(written)

    def is_record(self, place: int) -> bool:
        """Whether a row begins with a time or an address as those below do, and so is no header."""
        is_full = 2 * len(filled(self.rows[place])) > len(self.looks) > 1
        is_alike = look(self.rows[place][0]) == self.looks[0] == "record"
        return is_full and is_alike and not any(self._weigh(place)[1:]) and len(self.rows) > 3

    def _weigh(self, place: int) -> tuple[int, int, int]:
        """How many cells of a row fit their column, head votes, and head times or numbers."""
        fitting = over_votes = over_records = 0
        for cell, cells, usual in zip(self.rows[place], self.columns, self.looks, strict=True):
            if not cell:
                continue
            if usual == "vote":
                fits = marks.is_vote(cell) or is_broken(cell)
                fitting, over_votes = fitting + fits, over_votes + (not fits)
            elif usual in ("record", "number") and look(cell) != "vote":
                fits = look(cell) != "text"
                fitting, over_records = fitting + fits, over_records + (not fits)
            else:
                items = set(_SEPARATORS.split(cell)) - {""}
                recur = (
                    not items.isdisjoint(_SEPARATORS.split(c)) for c in set(cells[place + 1 :])
                )
                fitting += marks.is_vote(cell) or any(recur)
        return fitting, over_votes, over_records

    def _end_of_preamble(self) -> int:
        """The last row of headings that is wider than all above it, which may be like `Seats,1`."""
        found, widest, width = 0, self.rows[0], extent(self.rows[0])
        for place, row in enumerate(self.rows[1:_MOST_ROWS_ABOVE], 1):
            if extent(row) > width:
                fitting, *heading = self._weigh(place)
                if not fitting and any(heading) and len(filled(row)) > len(filled(widest)):
                    found = place
                widest, width = row, extent(row)
        return found

    def _completes(self, place: int, above: Cells, heading: int) -> bool:
        """Whether a row names the columns that the one above leaves out, as options of a question."""
        row = self.rows[place]
        gaps = [p for p in range(1, len(row)) if not above[p] and any(self.columns[p][place:])]
        names = [marks.spelling(cell) for cell in row if cell]
        is_wider = extent(row) > extent(above)
        if len(names) < 2 or not (
            is_wider or 0 < 0.8 * len(gaps) <= sum(bool(row[p]) for p in gaps)
        ):
            return False
        # The names of a list move between the columns, and those of a header stay in theirs.
        moved = {
            c
            for cells, name in zip(self.columns, row, strict=True)
            for c in cells[place:]
            if c != name
        }
        options = [row[p] for p in gaps if look(row[p]) == "text" and row[p]]
        if 4 * sum(name in moved for name in options) > (0 if len(options) < 8 else len(options)):
            return False
        if sum(map(marks.is_mark, names)) > len(options) / 8:
            return is_wider and len(set(names)) == len(names) > len(filled(above))
        # A ballot fills the first column, or the column of times, as all others do.
        if is_wider and not (_has_id_heading(above[:1]) and len(filled(above)) > 1 and row[0]):
            return True
        lacking = any(
            not cell and all(cells[place + 1 :])
            for cell, cells in zip(row, self.columns, strict=True)
        )
        is_alien = lacking or heading > 0 or "Response" in row or _has_id_heading(row)
        is_own = all(set(self.columns[p][place:]) <= {"", row[p]} for p in gaps)
        return bool(options) and (is_alien or (is_own and len(options) > 2))

    def _names_all(self, row: Cells, place: int) -> bool:
        """Whether a row would do as the whole header. That of the ids may be blank."""
        names = [cell for cell, cells in zip(row, self.columns, strict=True) if any(cells[place:])]
        names = names if len(names) < 2 or names[0] else names[1:]
        return all(names) and len(set(names)) == len(names)


def _has_id_heading(row: Cells) -> bool:
    return any(words.is_id_heading(cell) and not marks.is_mark(cell) for cell in set(row))


def _heads_too(row: Cells, above: Cells, over_votes: int, over_records: int) -> bool:
    """Whether a row under a full header is another header, and no ballot with unknown marks."""
    # A candidate may be called "No", but hardly every fourth one.
    if 4 * sum(map(marks.is_vote, row)) >= len(filled(row)):
        return False
    if _has_id_heading(row) or over_records > 1 or (over_records and over_votes):
        return True
    if over_votes > 1 and all(map(words.is_slot, filled(above[1:]))):
        return not row[0] or words.is_slot(row[0])
    are_words = all(look(cell) == "text" and any(map(str.isalpha, cell)) for cell in filled(row))
    if _has_id_heading(above):
        return over_votes > 1 and are_words and not row[0]
    return over_votes > 0 and are_words and len(filled(row)) >= len(filled(above))


def belongs_above(upper: Cells, lower: Cells, body: list[Cells]) -> bool:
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
    is_series = len({words.series(name) for name in names}) < len(names)
    return is_series or (len(names) > 2 and _has_id_heading(upper))
