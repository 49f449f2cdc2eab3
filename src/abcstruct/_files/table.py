"""CSV files with a row for each voter and a column for each candidate."""

from collections.abc import Iterator
from itertools import compress

from abcstruct._base.text import counted, quoted
from abcstruct._files import limits, marks, numerals
from abcstruct._files.contents import Ballot, Contents, Weight, keyword, tidy_name
from abcstruct._files.decoding import Row, is_blank, split_lines, split_rows
from abcstruct._files.limits import Malformed, check_limit
from abcstruct._files.table_layout import Layout, find_layout

_TOTALS = ("total", "totals", "sum", "grand_total")


def parse(text: str) -> Contents:
    lines = split_lines(text)
    layout = find_layout(lines)
    table = _Table(layout)
    for line, cells in split_rows(lines, layout.delimiter):
        if line >= layout.first_line:
            table.add(line, cells)
    return table.election()


class _Table:
    """Collects the rows. What a blank or a short row means is known only after the last."""

    def __init__(self, layout: Layout) -> None:
        self.layout = layout
        used = {*layout.candidates, *layout.ids, *layout.remarks, layout.weight}
        self.width = max((column for column in used if column is not None), default=0) + 1
        self.unused = [column for column in range(self.width) if column not in used]
        self.everyone = list(range(len(layout.names)))
        self.approves: dict[str, bool] = {}
        self.first_use: dict[str, int] = {}
        self.ballots: list[Ballot] = []
        self.weights: list[tuple[int, str]] = []
        # The line of each row of bare delimiters, and the number of ballots before it.
        self.blank_rows: list[tuple[int, int]] = []
        self.short_row: Row | None = None
        self.dashed_lines: list[int] = []
        self.doubts = list(layout.doubts)

    def add(self, line: int, cells: list[str]) -> None:
        layout = self.layout
        if is_blank(cells):
            if len(cells) >= self.width:
                self.blank_rows.append((line, len(self.ballots)))
            return
        if all(map(marks.is_dashes, cells)):
            self._add_dashes(line, cells)
            return
        full = cells + [""] * (self.width - len(cells))
        if layout.ids and keyword(full[layout.ids[0]]).rstrip(":") in _TOTALS:
            self.doubts.append(f"line {line} was taken as a row of totals, and left out")
            return
        for column in (*self.unused, *range(self.width, len(cells))):
            if full[column].strip():
                cause = f"column {column + 1} holds {quoted(full[column])}, but has no name"
                raise Malformed(f"{cause} in the header", line)
        votes = [full[column] for column in layout.candidates]
        if not all(map(self.approves.__contains__, votes)):
            # Files that were joined repeat their header.
            if list(map(tidy_name, votes)) == layout.names and layout.header:
                return
            self._learn(votes, line)
        if len(cells) <= max(layout.candidates[-1:], default=0):
            self.short_row = self.short_row or (line, cells)
        self.ballots.append(tuple(compress(self.everyone, map(self.approves.get, votes))))
        if layout.weight is not None:
            self.weights.append((line, full[layout.weight]))
        check_limit(len(self.ballots), limits.MAX_VOTERS, "ballots", line)

    def _add_dashes(self, line: int, cells: list[str]) -> None:
        """A row of dashes is a ruled line, unless it could as well be a "no" to everyone."""
        if len(cells) == len(self.everyone) == self.width and all(map(marks.is_mark, cells)):
            self.dashed_lines.append(line)
            self.ballots.append(())
            check_limit(len(self.ballots), limits.MAX_VOTERS, "ballots", line)
        else:
            self.doubts.append(f"line {line} holds only dashes, and was left out")

    def _learn(self, votes: list[str], line: int) -> None:
        for name, cell in zip(self.layout.names, votes, strict=True):
            approves = marks.meaning(cell)
            if approves is None:
                raise Malformed(
                    f"column {quoted(name)} holds {quoted(cell)}; a vote is 1 or 0, x or blank, "
                    "yes or no (name a column 'id' or 'weight' if it is no candidate)",
                    line,
                )
            self.approves[cell] = approves
            self.first_use.setdefault(marks.spelling(cell), line)

    def election(self) -> Contents:
        crosses = [self.first_use[mark] for mark in marks.CROSSES & self.first_use.keys()]
        if crosses and marks.TICKS & self.first_use.keys():
            cause = "beside ticks, an x could mean yes or no; use 1 and 0"
            raise Malformed(cause, min(crosses))
        if self.dashed_lines and not any(map(marks.is_dashes, self.first_use)):
            self.doubts.append(
                f"{counted(len(self.dashed_lines), 'row')} of dashes counted as approving nobody, "
                f"from line {self.dashed_lines[0]}"
            )
        if any(cell.strip() and not approves for cell, approves in self.approves.items()):
            if self.short_row:
                line, cells = self.short_row
                raise Malformed(
                    f"the table has {self.width} columns, but this row {len(cells)}", line
                )
        elif not self.layout.ids and self.layout.weight is None:
            self._count_blank_rows()
        return Contents(
            self.layout.names,
            self.ballots,
            None if self.layout.weight is None else list(self._read_weights()),
            self.layout.weights_are_counts,
            doubts=self.doubts,
        )

    def _count_blank_rows(self) -> None:
        """Where a blank means no and rows have no id, an empty row may be an empty ballot."""
        inner = [row for row in self.blank_rows if row[1] < len(self.ballots)]
        last = self.blank_rows[len(inner) :]
        for rows, fate in ((inner, "counted as approving nobody"), (last, "left out at the end")):
            if rows:
                self.doubts.append(
                    f"{counted(len(rows), 'empty row')} {fate}, from line {rows[0][0]}; "
                    "add an id column to tell empty ballots from empty rows"
                )
        ballots: list[Ballot] = []
        start = 0
        for _, end in inner:
            ballots += [*self.ballots[start:end], ()]
            start = end
        self.ballots = ballots + self.ballots[start:]

    def _read_weights(self) -> Iterator[Weight]:
        texts = dict.fromkeys(text for _, text in self.weights)
        mark = numerals.decimal_mark(texts)
        # Where commas part the cells, a point is the decimal mark.
        if mark is None and self.layout.delimiter == "," and not any("," in t for t in texts):
            mark = "."
        value_of: dict[str, Weight] = {}
        for line, text in self.weights:
            if text not in value_of:
                value_of[text] = numerals.weight(text, line, mark)
                if self.layout.weights_are_counts and value_of[text].denominator != 1:
                    raise Malformed(f"a count must be a whole number, not {quoted(text)}", line)
            yield value_of[text]
