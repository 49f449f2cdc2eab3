"""Tables in text files."""

import csv
import re
from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from functools import partial
from itertools import islice

from abcstruct._files import marks
from abcstruct._files.counting import check_rows
from abcstruct._files.decoding import (
    DELIMITERS,
    Row,
    is_blank,
    split_lines,
    split_rows,
    start_of_line,
)
from abcstruct._files.table.cells import Sheet
from abcstruct._files.table.cells.columns import Table
from abcstruct._files.table.cells.scanning import scan

_DECLARED_DELIMITER = re.compile(r'"?sep=([,;\t|])"?[ ,;\t]*(?=\n|\Z)', re.IGNORECASE)
_LABELLED_LINE = re.compile(r'([^:,;\t|"]{1,40}):(?: [^:]*|\n)')
_ANOTHER_TABLE = re.compile(r"([;\t]).*\1")
# For each column. In a smaller file, the `csv` module is the quicker.
_BYTES_WORTH_SCANNING = 1000
_SAMPLE_ROWS = 200
_SAMPLE_CHARACTERS = 1 << 18
# A wrong delimiter may split this many more rows than the right one, such as titles.
_STRAY_ROWS = 3


def sheet(text: str) -> Sheet:
    declared = _DECLARED_DELIMITER.match(text)
    delimiter = declared[1] if declared else _likeliest_delimiter(text)
    rows: Iterator[Row] = islice(split_rows(text, delimiter), 1 if declared else 0, None)
    if _has_labelled_lines(text):
        return Sheet(map(_label_apart, rows), partial(_read_body, text, None), has_labels=True)
    # Where commas part the cells, a point is the decimal mark.
    return Sheet(rows, partial(_read_body, text, delimiter), has_decimal_points=delimiter == ",")


def _read_body(text: str, delimiter: str | None, first_line: int, width: int) -> Table | None:
    """Refuses too many ballots, and reads a long table that is parted by a delimiter alone."""
    check_rows(text, first_line, width)
    if delimiter is None or len(text) < _BYTES_WORTH_SCANNING * max(width, 20):
        return None
    body = text[start_of_line(text, first_line) :]
    return scan(body, first_line, delimiter, width) if body else None


def _has_labelled_lines(text: str) -> bool:
    """Whether the lines are like `Ann: Park, Pool`."""
    lines = list(islice(filter(str.strip, split_lines(text)), _SAMPLE_ROWS))
    labels = [match[1] for match in map(_LABELLED_LINE.fullmatch, lines) if match]
    if len(lines) < 2 or len(labels) < len(lines):
        return False
    return all(map(str.isdecimal, labels)) or 2 * len(set(labels)) > len(labels)


def _label_apart(row: Row) -> Row:
    line, cells = row
    return line, [*cells[0].split(":", 1), *cells[1:]] if cells else []


def _likeliest_delimiter(text: str) -> str:
    lines: list[str] = []
    size = 0
    for line in islice(filter(str.strip, split_lines(text)), _SAMPLE_ROWS):
        lines.append(line)
        size += len(line)
        if size > _SAMPLE_CHARACTERS and len(lines) > 10:
            break
    return max(DELIMITERS, key=partial(_fit, lines))


def _fit(lines: list[str], delimiter: str) -> tuple[float, int, int]:
    """How many rows a delimiter splits, then how many marks and rows of one length it finds."""
    rows: list[list[str]] = []
    # A fault in the file is reported later, under the delimiter that fits the rows before it.
    with suppress(csv.Error):
        reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=True)
        rows.extend(cells for cells in reader if not is_blank(cells))
    lengths = Counter(len(cells) for cells in rows if len(cells) > 1)
    if not lengths:
        return 0, 0, 0
    alike = max(lengths.values())
    found = sum(sum(map(marks.is_mark, cells[:_SAMPLE_ROWS])) for cells in rows)
    is_regular = alike >= 0.8 * lengths.total() and alike >= len(rows) / 2
    if is_regular:
        has_others = any(len(row) == 1 and _ANOTHER_TABLE.search(row[0]) for row in rows)
        split = lengths.total() + (_STRAY_ROWS if found >= len(rows) / 2 and not has_others else 0)
        return split / max(1, len(rows)), found, alike
    # In lists of uneven length, commas are likelier than other delimiters to be part of names.
    discount = 0.3 if delimiter == "," and not found else 1
    return discount * lengths.total() / len(rows), found, alike
