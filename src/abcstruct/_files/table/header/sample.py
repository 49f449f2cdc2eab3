"""Tells rows of headings from titles and ballots, by how they differ from the rows below."""

import re
from collections import Counter
from functools import lru_cache

from abcstruct._files import marks
from abcstruct._files.contents import tidy_name
from abcstruct._files.decoding import Row
from abcstruct._files.limits import Malformed
from abcstruct._files.table import words

_MOST_ROWS_ABOVE = 40
# What pandas writes for a heading that was blank.
_UNNAMED = re.compile(r"Unnamed: \d+(?:_level_\d+)?", re.IGNORECASE)
_items = re.compile(r"\s*[,;|]\s*").split

Cells = list[str]


def extent(cells: Cells) -> int:
    """The length of a row without the blank cells at its end."""
    return next((place for place in range(len(cells), 0, -1) if cells[place - 1].strip()), 0)


def filled(cells: Cells) -> Cells:
    return list(filter(None, cells))


def is_code(row: Cells) -> bool:
    """Whether a row holds settings in JSON, which are meant for programs."""
    return 4 * sum(cell.startswith('{"') for cell in row) > 3 * len(filled(row))


def is_like_a_header(row: Cells) -> bool:
    return names_a_role(filled(row), words.ROLES) or bool(words.is_question(row[0]))


def names_a_role(row: Cells, roles: frozenset[str] = words.IDS) -> bool:
    # `Approved` may head a column on its own, but among others it is a mark.
    return any(words.names_only(c, roles) and not (row[1:] and marks.is_mark(c)) for c in set(row))


@lru_cache(maxsize=4096)
def look(cell: str) -> str:
    if marks.is_vote(cell) or marks.is_broken(cell):
        return "vote"
    is_record = words.is_time(cell) or words.is_email(cell)
    return "record" if is_record else "number" if words.is_number(cell) else "text"


class Sample:
    """The first filled rows, tidy and of one length, and how ballots look in each column."""

    def __init__(self, first_rows: list[Row]) -> None:
        tidy = [(line, list(map(tidy_name, cells))) for line, cells in first_rows]
        for _, cells in tidy[:3]:
            cells[:] = ["" if _UNNAMED.fullmatch(cell) else cell for cell in cells]
        self.lines = [line for line, cells in tidy if any(cells)]
        self.written = [cells for _, cells in tidy if any(cells)]
        if not (width := max(map(extent, self.written), default=0)):
            raise Malformed("the table is empty")
        self.rows = [cells[:width] + [""] * (width - len(cells)) for cells in self.written]
        self.columns = list(zip(*self.rows, strict=True))
        start = min(len(self.rows) // 2, _MOST_ROWS_ABOVE)
        looks = (Counter(map(look, filter(None, cells[start:]))) for cells in self.columns)
        self.looks = [max(c, key=lambda k: (c[k], k == "vote"), default="") for c in looks]

    def last_header_row(self) -> int:
        """The place of the row after which the ballots begin."""
        last, has_settings = 0, False
        for place, row in enumerate(self.rows[1:_MOST_ROWS_ABOVE], 1):
            above, (fitting, heading) = self.rows[last], self._weigh(place)
            if has_settings and (fitting or not heading):
                if extent(row) > 2:
                    break
                continue
            if is_code(row) or self._completes(place, last, heading):
                last = place
            elif fitting >= max(1, heading):
                # Above the header there may be settings, such as `Seats,1`.
                if max(extent(row), extent(above)) > 2 or len(row) <= 2:
                    break
                has_settings = True
            elif self._names_all(above, place):
                if not _heads_too(row, above, heading):
                    break
                last = place
            elif heading > 1 or (heading or names_a_role(row)) * len(filled(row)) >= extent(above):
                last = place
            has_settings &= last < place
        return last

    def is_ballot(self, place: int) -> bool:
        """Whether a supposed header has marks, of the kind used below it, above all the marks."""
        row, below = self.rows[place], [set(cells[place + 1 :]) for cells in self.columns]
        are_marks = [None not in map(marks.meaning, cells) for cells in below]
        above = [marks.spelling(cell) for cell, so in zip(row, are_marks, strict=True) if so]
        is_corner = not row[0] and "" not in below[0] and not are_marks[0]
        if is_corner or names_a_role(row, words.ROLES) or None in map(marks.meaning, above):
            return False
        written, used = filled(above), set(map(marks.spelling, set().union(*below)))
        return bool(written) and (len(set(written)) < len(written) or used.issuperset(written))

    def begins_with_a_ballot(self) -> bool:
        """Whether the first row begins with a time as those below do, and heads nothing."""
        row = self.rows[0]
        is_alike = look(row[0]) == self.looks[0] == "record" and len(set(self.columns[0])) > 3
        return is_alike and 2 * len(filled(row)) > len(row) > 1 and not self._weigh(0)[1]

    def _weigh(self, place: int) -> tuple[int, int]:
        """How many cells of a row fit their column, and how many head votes, times or numbers."""
        fitting = heading = 0
        for cell, cells, usual in zip(self.rows[place], self.columns, self.looks, strict=True):
            if cell and usual in ("", "text"):
                below = {item for other in set(cells[place + 1 :]) for item in _items(other)}
                fitting += look(cell) == "vote" or not below.isdisjoint(filled(_items(cell)))
            elif cell:
                fits = look(cell) == "vote" or (usual != "vote" and look(cell) != "text")
                # A column may be marked with its own name.
                fits = fits or (cell in cells[:place] and cell in cells[place + 1 :])
                fitting, heading = fitting + fits, heading + (not fits)
        return fitting, heading

    def _completes(self, place: int, last: int, heading: int) -> bool:
        """Whether a row names the columns that those above leave out, as options do."""
        row, above, before = self.rows[place], self.rows[last], self.rows[max(0, last - 1)]
        below = [cells[place + 1 :] for cells in self.columns]
        unnamed = (p for p in range(1, len(row)) if not (above[p] or before[p]))
        gaps = [p for p in unnamed if row[p] or any(below[p])]
        options, names = filled([row[p] for p in gaps]), filled(row)
        is_wider = extent(row) > extent(above)
        are_texts = sum(look(name) in ("text", "record") for name in options) >= 0.8 * len(gaps)
        if not (options and (is_wider or are_texts)):
            return False
        lacks = any(not cell and all(cells) for cell, cells in zip(row, below, strict=True))
        # A time may be an option, which marks its own column.
        own = [all(c == row[p] or marks.rejects(c) for c in cs) for p, cs in enumerate(below)]
        looks = zip(map(look, row), self.looks, own, strict=True)
        votes = sum(a == b == "vote" or (a == b == "record" and not so) for a, b, so in looks)
        if 8 * (votes - (lacks and len(options) > 2)) > len(options):
            distinct = set(map(marks.spelling, names))
            return is_wider and len(distinct) == len(names) > len(filled(above))
        # The names of a list move between the columns, and those of a header stay in theirs.
        moved = {c for cells, name in zip(below, row, strict=True) for c in cells if c != name}
        if 8 * sum(look(name) == "text" and name in moved for name in names) > len(options):
            return False
        is_own = len(options) > 1 and all(set(below[p]) <= {"", row[p]} for p in gaps)
        has_id = names_a_role(above[:1]) and len(filled(above)) > 1 and row[0]
        is_no_ballot = lacks or names_a_role(row) or heading > (len(options) == 1)
        return is_no_ballot or (not has_id and (is_wider or is_own))

    def _names_all(self, row: Cells, place: int) -> bool:
        """Whether a row would do as the whole header. That of the ids may be blank."""
        names = [cell for cell, cells in zip(row, self.columns, strict=True) if any(cells[place:])]
        names = names if len(names) < 2 or names[0] else names[1:]
        return all(names) and len(set(names)) == len(names)


def _heads_too(row: Cells, above: Cells, heading: int) -> bool:
    """Whether a row under a full header is another header, and no ballot with unknown marks."""
    names = filled(row)
    # A candidate may be called "No", but hardly every fourth one.
    if 4 * sum(map(marks.is_vote, row)) >= len(names):
        return False
    if names_a_role(row) or (heading > 1 and all(map(words.is_slot, filled(above[1:])))):
        return names_a_role(row) or not row[0] or words.is_slot(row[0])
    are_words = all(look(cell) == "text" and any(map(str.isalpha, cell)) for cell in names)
    if names_a_role(above):
        return are_words and heading > 1 and (not row[0] or heading == len(names))
    return are_words and heading > 0 and len(names) >= len(filled(above))


def belongs_above(upper: Cells, lower: Cells, body: list[Cells]) -> bool:
    """Whether a row above the header is a part of it, and no title."""
    names, below = filled(upper), filled(lower)
    indent = upper.index(names[0])
    if any(any(row[:indent]) for row in (lower, *body)):
        return True
    return len(names) > 1 and (
        len(set(below)) < len(below)
        or not (lower[indent] and upper[indent + 1])
        or len(set(map(words.series, names))) < len(names)
        or (len(names) > 2 and names_a_role(upper))
    )
