"""Tables in text files."""

import csv
import re
from collections import Counter
from contextlib import suppress
from functools import partial
from itertools import islice

from abcstruct._files import decoding, marks
from abcstruct._files.decoding import is_blank
from abcstruct._files.table.cells import SAMPLE_ROWS, Sheet
from abcstruct._files.table.cells.columns import Table
from abcstruct._files.table.cells.scanning import scan

_DECLARED_DELIMITER = re.compile(r'"?sep=([,;\t|])"?[ ,;\t]*(?=\n|\Z)', re.IGNORECASE)
_LABELLED_LINE = re.compile(r'([^:,;\t|"]{1,40}):(?: .*)?\n')
_LATER_NAME = re.compile(r"[,;\t|]([^,;\t|\n]+)")
_ANOTHER_TABLE = re.compile(r"([;\t]).*\1")
# For each column. In a smaller file, the `csv` module is the quicker.
_BYTES_WORTH_SCANNING = 1000
_SAMPLE_CHARACTERS = 1 << 18
# A wrong delimiter may split this many more rows than the right one, such as titles.
_STRAY_ROWS = 3


def sheet(text: str) -> Sheet:
    lines, size = [], 0
    for line in islice(filter(str.strip, decoding.split_lines(text)), SAMPLE_ROWS):
        lines.append(line)
        size += len(line)
        if size > _SAMPLE_CHARACTERS and len(lines) > 10:
            break
    declared = _DECLARED_DELIMITER.match(text)
    delimiter = declared[1] if declared else max(decoding.DELIMITERS, key=partial(_fit, lines))
    rows = islice(decoding.split_rows(text, delimiter), 1 if declared else 0, None)
    has_labels = _are_labelled(lines)

    def read_body(first_line: int, width: int) -> Table | None:
        decoding.check_rows(text, first_line, width)
        if has_labels or len(text) < _BYTES_WORTH_SCANNING * max(width, 20):
            return None
        return scan(text[decoding.start_of_line(text, first_line) :], first_line, delimiter, width)

    if has_labels:
        apart = ((line, row and [*row[0].split(":", 1), *row[1:]]) for line, row in rows)
        return Sheet(apart, read_body, has_labels=True)
    # Where commas part the cells, a point is the decimal mark.
    return Sheet(rows, read_body, has_decimal_points=delimiter == ",")


def _are_labelled(lines: list[str]) -> bool:
    """Whether the lines are like `Ann: Park, Pool`, and not all names like `Park: north`."""
    labels = [match[1] for match in map(_LABELLED_LINE.fullmatch, lines) if match]
    if len(labels) < max(2, len(lines)):
        return False
    later = {": " in name for line in lines for name in _LATER_NAME.findall(line)}
    are_labels = all(map(str.isdecimal, labels)) or 2 * len(set(labels)) > len(labels)
    return are_labels and later != {True}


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
    found = sum(sum(map(marks.is_mark, cells[:SAMPLE_ROWS])) for cells in rows)
    is_regular = alike >= 0.8 * lengths.total() and alike >= len(rows) / 2
    if is_regular:
        has_others = any(len(row) == 1 and _ANOTHER_TABLE.search(row[0]) for row in rows)
        split = lengths.total() + (_STRAY_ROWS if found >= len(rows) / 2 and not has_others else 0)
        return split / max(1, len(rows)), found, alike
    # In lists of uneven length, commas are likelier than other delimiters to be part of names.
    discount = 0.3 if delimiter == "," and not found else 1
    return discount * lengths.total() / len(rows), found, alike
