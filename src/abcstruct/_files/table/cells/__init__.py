"""Step 1: the cells of a text, a data frame or a workbook, as a `Sheet` of strings."""

import csv
import datetime
import re
from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from itertools import chain, dropwhile, islice, zip_longest
from typing import Any, Protocol, runtime_checkable

from abcstruct._files import decoding, limits, marks
from abcstruct._files.decoding import Row, is_blank
from abcstruct._files.messages import check_limit
from abcstruct._files.table.cells.columns import Table, check_size, collect
from abcstruct._files.table.cells.scanning import scan

_DECLARED_DELIMITER = re.compile(r'"?sep=([,;\t|])"?[ ,;\t]*(?=\n|\Z)', re.IGNORECASE)
_LABELLED_LINE = re.compile(r'([^:,;\t|"]{1,40}):(?: .*)?\n')
_LATER_NAME = re.compile(r"[,;\t|]([^,;\t|\n]+)")
_ANOTHER_TABLE = re.compile(r"([;\t]).*\1")
# For each column. In a smaller file, the `csv` module is the quicker.
_BYTES_WORTH_SCANNING = 1000
_SAMPLE_ROWS = 200
# A wrong delimiter may split this many more rows than the right one, such as titles.
_STRAY_ROWS = 3
_BATCH = 4096


@dataclass
class Sheet:
    rows: Iterator[Row]
    # Reads the table from a line on, with at least so many columns, if it can do so quicker.
    read_body: Callable[[int, int], Table | None] | None = None
    has_decimal_points: bool = True
    has_header: bool = False
    # Whether each line is like `Ann: Park, Pool`, and its label is the first cell.
    has_labels: bool = False

    def first_rows(self) -> list[Row]:
        """Takes enough rows to show the header and what the ballots look like."""
        start, filled, size = [], 0, 0
        for line, row in self.rows:
            check_size(1, len(row), line)
            if len(row) > 1 or not is_blank(row):
                start.append((line, row))
            if not is_blank(row):
                filled, size = filled + 1, size + len(row)
                if filled == _SAMPLE_ROWS or (size > 100_000 and filled > 10):
                    break
        return start

    def body(self, taken: list[Row], width: int) -> Table:
        """The table of some rows that were taken, and of all that follow them."""
        table = self.read_body(taken[0][0], width) if self.read_body and taken else None
        return collect(chain(taken, self.rows), width) if table is None else table

    def columns(self) -> list[Row]:
        """Takes all rows, and returns the columns as rows, without the titles above them."""
        filled, kept, width = (row for _, row in self.rows if not is_blank(row)), [], 0
        for row in dropwhile(lambda row: is_blank(row[1:]), filled):
            kept.append(row)
            check_size(width := max(width, len(row)), len(kept))
        return list(enumerate(map(list, zip_longest(*kept, fillvalue="")), 1))


def of_text(text: str) -> Sheet:
    lines, size = [], 0
    for line in islice(filter(str.strip, decoding.split_lines(text)), _SAMPLE_ROWS):
        lines.append(line)
        if (size := size + len(line)) > 1 << 18 and len(lines) > 10:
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
    found = sum(sum(map(marks.is_mark, cells[:_SAMPLE_ROWS])) for cells in rows)
    is_regular = alike >= 0.8 * lengths.total() and alike >= len(rows) / 2
    if is_regular:
        has_others = any(len(row) == 1 and _ANOTHER_TABLE.search(row[0]) for row in rows)
        split = lengths.total() + (_STRAY_ROWS if found >= len(rows) / 2 and not has_others else 0)
        return split / max(1, len(rows)), found, alike
    # In lists of uneven length, commas are likelier than other delimiters to be part of names.
    discount = 0.3 if delimiter == "," and not found else 1
    return discount * lengths.total() / len(rows), found, alike


@runtime_checkable
class DataFrame(Protocol):
    """What is needed of a pandas `DataFrame`, which is known by this and never imported."""

    columns: Any
    index: Any
    iloc: Any

    def __len__(self) -> int: ...


def cell_text(value: object) -> str:
    """A value as a CSV file would have it. A collection has a name on each line."""
    if isinstance(value, str):
        return value
    if isinstance(value, float):
        # Beyond this, the digits of the whole number are not those that the float was made from.
        is_whole = value.is_integer() and abs(value) < 2**53
        return str(int(value)) if is_whole else str(value)
    if isinstance(value, datetime.datetime) and value.time() == datetime.time():
        return value.date().isoformat()
    if isinstance(value, datetime.time) and not value.second:
        return value.isoformat("minutes")
    if isinstance(value, set | frozenset):
        value = sorted(value, key=str)
    if isinstance(value, list | tuple) or getattr(value, "ndim", 0) == 1:
        return "".join(f"{cell_text(item)}\n" for item in value)  # type: ignore[attr-defined]
    return "" if value is None else str(value)


def of_frame(frame: DataFrame) -> Sheet:
    check_limit(len(frame), limits.MAX_VOTERS, "ballots")
    # An index without a name that holds mere numbers is left over from sorting or filtering.
    has_index = any(frame.index.names) or frame.index.dtype.kind not in "iu"
    corner, levels = list(frame.index.names) * has_index, range(frame.columns.nlevels)
    header = [[None] * len(corner) + list(frame.columns.get_level_values(n)) for n in levels]
    header[-1][: len(corner)] = corner
    # The labels 0, 1, ... name the candidates of a bare matrix. Above text, they say nothing.
    if list(frame.columns) == list(range(len(frame.columns))):
        first = map(cell_text, next(_frame_rows(frame, has_index=False), []))
        header *= None not in map(marks.meaning, first)
    rows = (list(map(cell_text, row)) for row in chain(header, _frame_rows(frame, has_index)))
    return Sheet(enumerate(rows, 1), has_header=bool(header))


def _frame_rows(frame: DataFrame, has_index: bool) -> Iterator[list[Any]]:
    for start in range(0, len(frame), _BATCH):
        part = frame.iloc[start : start + _BATCH]
        values = part.to_numpy(dtype=object, copy=True)
        values[part.isna().to_numpy(dtype=bool)] = None
        for label, cells in zip(part.index, values.tolist(), strict=True):
            labels = label if part.index.nlevels > 1 else [label]
            yield [*labels, *cells] if has_index else cells
