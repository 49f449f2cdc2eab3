"""From the rows of a table, wherever they come from, to an election."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from itertools import chain, dropwhile, zip_longest

from abcstruct._files import limits
from abcstruct._files.contents import Contents
from abcstruct._files.decoding import Row, is_blank
from abcstruct._files.limits import Malformed, check_limit
from abcstruct._files.options import Options, matching, withdrawn
from abcstruct._files.tables import cells, extra_rows, voters
from abcstruct._files.tables.fields import Survey
from abcstruct._files.tables.header import find_header
from abcstruct._files.tables.layout import find_layout

_SAMPLE_ROWS = 200
_SAMPLE_CELLS = 100_000


@dataclass
class Sheet:
    """The rows of a table, and what their source knows about them."""

    rows: Iterator[Row]
    # Reads the table from a line on, with at least so many columns, if it can do so quicker.
    read_body: Callable[[int, int], cells.Table | None] | None = None
    has_decimal_points: bool = True
    has_header: bool = False


def parse_sheet(sheet: Sheet, options: Options) -> Contents:
    if not options.transpose:
        return _election(sheet, options)
    rows = _transposed(sheet.rows)
    # The columns of the file that are to be ignored have become rows.
    labels = {name: matching(name, [row[:1] for _, row in rows[1:]]) for name in options.ignore}
    ignored = {place + 1 for places in labels.values() for place in places}
    kept = (row for place, row in enumerate(rows) if place not in ignored)
    turned = Sheet(kept, None, sheet.has_decimal_points, sheet.has_header)
    options = replace(options, ignore=tuple(name for name in labels if not labels[name]))
    try:
        return _election(turned, options)
    except Malformed as error:
        place = f"in column {error.line}, " if error.line else ""
        raise Malformed(f"{place}once transposed, {error}") from None


def _election(sheet: Sheet, options: Options) -> Contents:
    start = _first_rows(sheet.rows)
    election = Contents([], [])
    header = find_header([row for row in start if not is_blank(row[1])], sheet.has_header, options)
    election.doubts += header.doubts
    body = [row for row in start if row[0] >= header.first_line]
    width = len(header.headings)
    # A heading may run over several lines, so only a row can tell where the ballots begin.
    table = sheet.read_body(body[0][0], width) if sheet.read_body and body else None
    if table is None:
        table = cells.collect(chain(body, sheet.rows), width)
    table, blank_lines = extra_rows.drop(table, header, election)
    if not len(table):
        raise Malformed("there are no ballots")
    survey = Survey(table, header, options, election)
    layout = find_layout(survey)
    election.layout = layout.description
    election.names, election.ballots, rows = layout.read()
    voters.settle(survey, layout, rows, blank_lines, sheet.has_decimal_points)
    survey.list_unused(layout.fields)
    election.withdraw(withdrawn(survey.ignored_candidates, election.names))
    return election


def _first_rows(rows: Iterator[Row]) -> list[Row]:
    start: list[Row] = []
    filled = size = 0
    for line, row in rows:
        check_limit(len(row), 2 * limits.MAX_CANDIDATES, "columns", line)
        if len(row) > 1 or not is_blank(row):
            start.append((line, row))
        if not is_blank(row):
            filled, size = filled + 1, size + len(row)
            if filled == _SAMPLE_ROWS or (size > _SAMPLE_CELLS and filled > 10):
                break
    if not filled:
        raise Malformed("the table is empty")
    return start


def _transposed(rows: Iterator[Row]) -> list[Row]:
    """The columns as rows, without the titles above them."""
    filled = (row for _, row in rows if not is_blank(row))
    kept: list[list[str]] = []
    width = 0
    for row in dropwhile(lambda row: is_blank(row[1:]), filled):
        kept.append(row)
        width = max(width, len(row))
        cells.check_size(width, len(kept))
    return list(enumerate(map(list, zip_longest(*kept, fillvalue="")), 1))
