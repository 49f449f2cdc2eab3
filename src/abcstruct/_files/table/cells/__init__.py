"""Step 1: the cells of a text, a data frame or a workbook, as a `Sheet` of strings."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import chain, dropwhile, zip_longest

from abcstruct._files.decoding import Row, is_blank
from abcstruct._files.table.cells.columns import Table, check_size, collect

SAMPLE_ROWS = 200
_SAMPLE_CELLS = 100_000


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
                if filled == SAMPLE_ROWS or (size > _SAMPLE_CELLS and filled > 10):
                    break
        return start

    def body(self, taken: list[Row], width: int) -> Table:
        """The table of some rows that were taken, and of all that follow them."""
        table = self.read_body(taken[0][0], width) if self.read_body and taken else None
        return collect(chain(taken, self.rows), width) if table is None else table

    def columns(self) -> list[Row]:
        """Takes all rows, and returns the columns as rows, without the titles above them."""
        filled = (row for _, row in self.rows if not is_blank(row))
        kept, width = [], 0
        for row in dropwhile(lambda row: is_blank(row[1:]), filled):
            kept.append(row)
            width = max(width, len(row))
            check_size(width, len(kept))
        return list(enumerate(map(list, zip_longest(*kept, fillvalue="")), 1))
