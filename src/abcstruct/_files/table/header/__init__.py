"""Step 2: a table's header, which is of one or more rows below any titles, or absent.

Headings are told from titles and ballots by how they differ from the rows below.
"""

import re
from collections import Counter
from dataclasses import dataclass, field
from itertools import count, pairwise

from abcstruct._base.text import quoted
from abcstruct._files import marks
from abcstruct._files.contents import tidy_name
from abcstruct._files.decoding import Cells, Row, extent, filled
from abcstruct._files.messages import Malformed
from abcstruct._files.options import Options
from abcstruct._files.table import hints
from abcstruct._files.table.cells import Sheet
from abcstruct._files.table.header import bare_lists
from abcstruct._files.table.header.headings import Heading, combine
from abcstruct._files.table.hints import IDS, look, names_a_role

_MOST_HEADER_ROWS = 3
_MOST_ROWS_ABOVE = 40
# What pandas writes for a heading that was blank.
_UNNAMED = re.compile(r"Unnamed: \d+(?:_level_\d+)?", re.IGNORECASE)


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
    top, wanted = _Top(first_rows), options.header_rows
    rows, at, start = top.rows, top.lines, top.start()
    is_stated = sheet.has_header if wanted is None else wanted > 0
    lists = [] if is_stated else bare_lists.as_lists(top.written[start:], rows[start:], options)
    is_bare = wanted == 0 and {"vote", "record"}.isdisjoint(top.looks) and not options.column
    if lists or is_bare or (sheet.has_labels and not is_stated):
        names, doubt = bare_lists.implied_header(rows[start:], sheet.has_labels, options)
        other = "" if sheet.has_labels or wanted == 0 else bare_lists.doubt(lists, at[start])
        doubts = [] if options.column or options.voter else filled([doubt, other])
        return Header(list(map(Heading, names)), at[start], doubts, has_lists=True)
    last, below = top.last_header_row(), slice(start + 1, None)
    if _is_like_a_header(rows[start]):
        is_lone = len(top.written[start]) == 1 and last > start
        heads_lists = is_lone and bare_lists.as_lists(top.written[below], rows[below], options)
        last = start if heads_lists else max(last, start)
    if wanted or (is_stated and last == 0):
        return top.header(last, options)
    is_ballot = top.is_ballot(last)
    if wanted == 0 or (last == 0 and top.begins_with_a_ballot()):
        return top.numbered(last if is_ballot else start, [])
    if not is_ballot:
        return top.header(last, options)
    # "0,1" could name two candidates, but "0,1,1" cannot name three.
    if last or None in map(marks.meaning, rows[0]) or len(set(rows[0])) == len(rows[0]):
        raise Malformed(
            "this row looks like a ballot; put a header above it that names every column, or "
            "give --header-rows 0 if there is none, and --header-rows 1 if this is it",
            at[last],
        )
    doubt = "there is no header, so the candidates are numbered from 0; give --header-rows 0"
    return top.numbered(0, [] if options.column else [doubt])


class _Top:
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

    def start(self) -> int:
        """The place of the first row after any comments, and after an evident title."""
        start = next((place for place, row in enumerate(self.rows) if row[0][:2] != "# "), 0)
        first, *rest = self.rows[start:]
        if not rest or any(first[0] in row for row in rest):
            return start
        is_set_off, *gaps = [line - before > 1 for before, line in pairwise(self.lines[start:])]
        is_new = all(row[0] != rest[0][0] for row in rest[1:])
        is_new &= {"number", "record"}.isdisjoint(map(look, rest[0]))
        is_new &= not _is_like_a_header(first)
        is_lone, heads = extent(first) == 1, _is_like_a_header(rest[0])
        if is_lone and is_set_off:
            return start + (heads or (len(gaps) > 2 and not any(gaps)))
        return start + (heads and is_new and (is_lone or (is_set_off and not any(gaps))))

    def last_header_row(self) -> int:
        """The place of the row after which the ballots begin."""
        last, has_settings = 0, False
        for place, row in enumerate(self.rows[1:_MOST_ROWS_ABOVE], 1):
            above, (fitting, heading) = self.rows[last], self._weigh(place)
            if has_settings and (fitting or not heading):
                if extent(row) > 2:
                    break
                continue
            if _is_code(row) or self._completes(place, last, heading):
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
            elif heading > 1 or (heading or names_a_role(row, IDS)) * len(filled(row)) >= extent(
                above
            ):
                last = place
            has_settings &= last < place
        return last

    def is_ballot(self, place: int) -> bool:
        """Whether a supposed header has marks, of the kind used below it, above all the marks."""
        row, below = self.rows[place], [set(cells[place + 1 :]) for cells in self.columns]
        are_marks = [None not in map(marks.meaning, cells) for cells in below]
        above = [marks.spelling(cell) for cell, so in zip(row, are_marks, strict=True) if so]
        is_corner = not row[0] and "" not in below[0] and not are_marks[0]
        if is_corner or names_a_role(row) or None in map(marks.meaning, above):
            return False
        written, used = filled(above), set(map(marks.spelling, set().union(*below)))
        return bool(written) and (len(set(written)) < len(written) or used.issuperset(written))

    def begins_with_a_ballot(self) -> bool:
        """Whether the first row begins with a time as those below do, and heads nothing."""
        row = self.rows[0]
        is_alike = look(row[0]) == self.looks[0] == "record" and len(set(self.columns[0])) > 3
        return is_alike and 2 * len(filled(row)) > len(row) > 1 and not self._weigh(0)[1]

    def header(self, last: int, options: Options) -> Header:
        """The header that ends in this row, unless `--header-rows` says otherwise."""
        rows, at, wanted = self.rows, self.lines, options.header_rows
        first, *above = [p for p in range(last, -1, -1) if not _is_code(rows[p])] or [last]
        for place in above[: _MOST_HEADER_ROWS - 1]:
            if not _belongs_above(rows[place], rows[first], rows[last + 1 :]):
                break
            first = place
        if wanted:
            first = self._after_titles(first, last, wanted)
            last = min(first + wanted, len(rows)) - 1
        used = [place for place in range(first, last + 1) if not _is_code(rows[place])] or [last]
        for place in used:
            if broken := next(filter(marks.is_broken, rows[place]), None):
                raise Malformed(f"the header holds {broken} in place of a name", at[place])
        # Beyond an empty line, or above a header of several rows, only a rival header is doubted.
        is_set_off = len(used) > 1 or at[first] > at[first - 1] + 1
        name = filled(rows[used[-1]])[-1]
        fewest = min(max(3, len(rows[0]) - 1) if is_set_off else 2, len(rows[0]))
        doubts = [
            f"line {at[place]} was taken as a title, {at[last]} as the header, which ends in "
            f"{quoted(name)}; if so, delete the title or give --column, and else --header-rows"
            for place in range(0 if wanted or options.column else first)
            if len(filled(rows[place])) >= fewest and not _is_code(rows[place])
        ][:1]
        headings, size = combine([rows[p] for p in used]), max(len(self.written[p]) for p in used)
        return Header(headings, at[last] + 1, doubts, rows[first : last + 1], at[used[-1]], size)

    def numbered(self, start: int, doubts: list[str]) -> Header:
        """Headings for a table without any. The columns of marks are numbered from 0."""
        number, looks = count(), enumerate(self.looks, 1)
        names = [str(next(number)) if its in ("vote", "") else f"column {n}" for n, its in looks]
        return Header(list(map(Heading, names)), self.lines[start], doubts, length=len(names))

    def _after_titles(self, first: int, last: int, wanted: int) -> int:
        """The first of the rows that `--header-rows` means, where these were found."""
        rows, at, start = self.rows, self.lines, 0
        for place, row in enumerate(rows[:first]):
            is_short = extent(row) <= 1 + (len(row) > 4 or look(row[:2][-1]) != "text")
            if (is_short and place == start) or (at[place + 1] > at[place] + 1 and not row[-1]):
                start = place + 1
        # What looks like a title is a question, if the header would otherwise end among the marks.
        end = filled(rows[min(start + wanted, len(rows)) - 1])
        is_late = start + wanted > last + 1 and 2 * sum(map(marks.is_vote, end)) >= len(end)
        return max(0, last + 1 - wanted) if is_late else start

    def _weigh(self, place: int) -> tuple[int, int]:
        """How many cells of a row fit their column, and how many head votes, times or numbers."""
        fitting = heading = 0
        for cell, cells, usual in zip(self.rows[place], self.columns, self.looks, strict=True):
            if cell and usual in ("", "text"):
                below = {item for other in set(cells[place + 1 :]) for item in hints.items(other)}
                fitting += look(cell) == "vote" or not below.isdisjoint(filled(hints.items(cell)))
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
        has_id = names_a_role(above[:1], IDS) and len(filled(above)) > 1 and row[0]
        is_no_ballot = lacks or names_a_role(row, IDS) or heading > (len(options) == 1)
        return is_no_ballot or (not has_id and (is_wider or is_own))

    def _names_all(self, row: Cells, place: int) -> bool:
        """Whether a row would do as the whole header. That of the ids may be blank."""
        names = [cell for cell, cells in zip(row, self.columns, strict=True) if any(cells[place:])]
        names = names if len(names) < 2 or names[0] else names[1:]
        return all(names) and len(set(names)) == len(names)


def _is_code(row: Cells) -> bool:
    """Whether a row holds settings in JSON, which are meant for programs."""
    return 4 * sum(cell.startswith('{"') for cell in row) > 3 * len(filled(row))


def _is_like_a_header(row: Cells) -> bool:
    return names_a_role(filled(row)) or any(map(hints.is_question, row[:2]))


def _heads_too(row: Cells, above: Cells, heading: int) -> bool:
    """Whether a row under a full header is another header, and no ballot with unknown marks."""
    names = filled(row)
    # A candidate may be called "No", but hardly every fourth one.
    if 4 * sum(map(marks.is_vote, row)) >= len(names):
        return False
    if names_a_role(row, IDS) or (heading > 1 and all(map(hints.is_slot, filled(above[1:])))):
        return names_a_role(row, IDS) or not row[0] or hints.is_slot(row[0])
    are_words = all(look(cell) == "text" and any(map(str.isalpha, cell)) for cell in names)
    if names_a_role(above, IDS):
        return are_words and heading > 1 and (not row[0] or heading == len(names))
    return are_words and heading > 0 and len(names) >= len(filled(above))


def _belongs_above(upper: Cells, lower: Cells, body: list[Cells]) -> bool:
    """Whether a row above the header is a part of it, and no title."""
    names, below = filled(upper), filled(lower)
    indent = upper.index(names[0])
    if any(any(row[:indent]) for row in (lower, *body)):
        return True
    return len(names) > 1 and (
        len(set(below)) < len(below)
        or not (lower[indent] and upper[indent + 1])
        or len(set(map(hints.series, names))) < len(names)
        or (len(names) > 2 and names_a_role(upper, IDS))
    )
