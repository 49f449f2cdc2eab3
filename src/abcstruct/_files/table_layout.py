"""Finds the delimiter, the header and the meaning of each column from a table's first rows."""

import re
from contextlib import suppress
from dataclasses import dataclass, field
from itertools import islice, pairwise

from abcstruct._base.text import quoted
from abcstruct._files import limits
from abcstruct._files.contents import keyword, tidy_name
from abcstruct._files.decoding import DELIMITERS, Row, is_blank, split_rows
from abcstruct._files.limits import Malformed, check_limit
from abcstruct._files.marks import is_mark, meaning, spelling

_SAMPLE_ROWS = 200
_SAMPLE_CHARACTERS = 1 << 18
_DECLARED_DELIMITER = re.compile(r'"?sep=([,;\t|])"?[ ,;\t]*', re.IGNORECASE)
_ID_HEADING = re.compile(
    r"(voter|ballot|respondent|response|participant|user|row)(_?(id|name|number|no\.?))?"
    r"|id|name|#|nr\.?|no\.|index|timestamp|date|e_?mail(_address)?|unnamed:_0"
)
_REMARK_HEADING = re.compile(r"(comment|note|remark)s?")
_COUNT_HEADINGS = ("count", "counts", "multiplicity")
_WEIGHT_HEADINGS = ("weight", "weights", "voter_weight", "voter_weights", *_COUNT_HEADINGS)


@dataclass
class Layout:
    """Columns count from 0. A column with no role must be empty."""

    delimiter: str
    first_line: int
    header: list[str]
    names: list[str] = field(default_factory=list)
    candidates: list[int] = field(default_factory=list)
    ids: list[int] = field(default_factory=list)
    remarks: list[int] = field(default_factory=list)
    weight: int | None = None
    weights_are_counts: bool = False
    doubts: list[str] = field(default_factory=list)


def find_layout(lines: list[str]) -> Layout:
    delimiter = _delimiter(lines)
    rows = [row for row in _sample(lines, delimiter) if not _is_declaration(row, lines)]
    if not rows:
        raise Malformed("the table is empty")
    check_limit(max(_width(cells) for _, cells in rows) - 2, limits.MAX_CANDIDATES, "candidates")
    place = _header_place([cells for _, cells in rows])
    (line, header), body = rows[place], [cells for _, cells in rows[place + 1 :]]
    width = max(map(_width, [header, *body]))
    header = [tidy_name(cell) for cell in _padded(header, width)]
    columns = [
        [cells[c].strip() if c < len(cells) else "" for cells in body] for c in range(width)
    ]
    if _is_ballot(header, columns):
        return _without_header(delimiter, rows, place, width)
    layout = Layout(delimiter, line + 1, header)
    for column, values in enumerate(columns):
        _assign(layout, column, values, line)
    if len(set(layout.names)) < len(layout.names):
        twice = next(a for a, b in pairwise(sorted(layout.names)) if a == b)
        raise Malformed(f"two columns are named {quoted(twice)}", line)
    for title_line, cells in rows[:place]:
        if _filled(cells) >= min(2, _filled(header)):
            layout.doubts.append(f"line {title_line} was taken as a title, {line} as the header")
    return layout


def _is_declaration(row: Row, lines: list[str]) -> bool:
    return row[0] == 1 and _DECLARED_DELIMITER.fullmatch(lines[0]) is not None


def _sample(lines: list[str], delimiter: str) -> list[Row]:
    rows: list[Row] = []
    size = 0
    filled = (row for row in split_rows(lines, delimiter) if not is_blank(row[1]))
    for row in islice(filled, _SAMPLE_ROWS):
        rows.append(row)
        size += len(lines[row[0] - 1])
        check_limit(len(row[1]), 2 * limits.MAX_CANDIDATES, "columns", row[0])
        if size > _SAMPLE_CHARACTERS and len(rows) > 10:
            break
    return rows


def _delimiter(lines: list[str]) -> str:
    """The delimiter under which most rows hold marks, and then most cells are marks."""
    if declared := _DECLARED_DELIMITER.fullmatch(lines[0]):
        return declared[1]

    def fit(delimiter: str) -> tuple[int, int]:
        with suppress(Malformed):
            rows = [cells for _, cells in _sample(lines, delimiter)]
            known = [sum(meaning(cell) is not None for cell in cells) for cells in rows]
            return sum(len(cells) > 1 for cells in rows) if any(known) else 0, sum(known)
        # The likeliest cause is a fault in the file, which only the right delimiter shows.
        return len(lines), 0

    return max(DELIMITERS, key=fit)


def _width(cells: list[str]) -> int:
    return next((place for place in range(len(cells), 0, -1) if cells[place - 1].strip()), 0)


def _filled(cells: list[str]) -> int:
    return sum(bool(cell.strip()) for cell in cells)


def _padded(cells: list[str], width: int) -> list[str]:
    return cells[:width] + [""] * (width - len(cells))


def _header_place(rows: list[list[str]]) -> int:
    """The header is the fullest row above the first ballot; titles are shorter."""
    best = 0
    for place, cells in enumerate(rows[1:], 1):
        if _outranks(cells, rows[best]):
            best = place
        elif any(map(is_mark, cells)):
            break
    return best


def _outranks(cells: list[str], above: list[str]) -> bool:
    """Whether a row is a likelier header than one above it."""
    names = [spelling(cell) for cell in cells if cell.strip()]
    if any(map(is_mark, names)):
        # `1,2,3` and `X,Y,Z` are headers with marks, but no ballot is wider than its header.
        is_wider = len(names) > _filled(above) and _width(cells) > _width(above)
        return is_wider and len(set(names)) == len(names)
    if len(names) == _filled(above):
        return all(any(map(str.isalpha, name)) for name in names)
    return len(names) > _filled(above)


def _is_ballot(header: list[str], columns: list[list[str]]) -> bool:
    """Whether the supposed header has marks, of the kind used below it, above all the marks."""
    if any(
        _ID_HEADING.fullmatch(keyword(cell)) or keyword(cell) in _WEIGHT_HEADINGS
        for cell in header
    ):
        return False
    above = [
        cell
        for cell, values in zip(header, columns, strict=True)
        if all(meaning(value) is not None for value in values)
    ]
    if not any(above) or any(meaning(cell) is None for cell in above):
        return False
    written = [spelling(cell) for cell in above if cell]
    below = {spelling(value) for values in columns for value in set(values)}
    return len(set(written)) < len(written) or below.issuperset(written)


def _without_header(delimiter: str, rows: list[Row], place: int, width: int) -> Layout:
    line, cells = rows[place]
    first = _padded(cells, width)
    # "0,1" could name two candidates, but "0,1,1" cannot name three.
    repeats = len(set(map(spelling, first))) < width
    if place > 0 or not repeats or any(meaning(cell) is None for cell in first):
        raise Malformed(
            "this row looks like a ballot; put a header above it that names every column", line
        )
    layout = Layout(delimiter, line, [], list(map(str, range(width))), list(range(width)))
    layout.doubts.append("there is no header, so the candidates are numbered from 0")
    return layout


def _assign(layout: Layout, column: int, values: list[str], line: int) -> None:
    heading = layout.header[column]
    key = keyword(heading)
    is_first = not (layout.ids or layout.candidates) and layout.weight is None
    written = [value for value in values if value]
    if key in _WEIGHT_HEADINGS:
        if layout.weight is not None:
            raise Malformed("there are two columns of weights or counts", line)
        layout.weight, layout.weights_are_counts = column, key in _COUNT_HEADINGS
    elif _ID_HEADING.fullmatch(key) and not _are_votes(written):
        layout.ids.append(column)
    elif _REMARK_HEADING.fullmatch(key) and not _are_votes(written):
        layout.remarks.append(column)
    elif not heading:
        if is_first and written and not _are_votes(written):
            layout.ids.append(column)
    elif is_first and _are_ids(values):
        layout.ids.append(column)
        layout.doubts.append(f"the column {quoted(heading)} was taken as the voters' ids")
    else:
        layout.names.append(heading)
        layout.candidates.append(column)


def _are_votes(written: list[str]) -> bool:
    """Whether the cells are marks that could not be the ids 0 and 1."""
    return all(map(is_mark, written)) and written not in ([], ["0"], ["1"], ["0", "1"])


def _are_ids(values: list[str]) -> bool:
    """Row numbers, or distinct words. Other numbers might be weights under an unknown heading."""
    if all(meaning(value) is not None for value in values) or len(values) < 2:
        return False
    if any(values == list(map(str, range(first, first + len(values)))) for first in (0, 1)):
        return True
    return len(set(values)) == len(values) and all(
        meaning(value) is None and any(map(str.isalpha, value)) for value in values
    )
