"""The sheets of .xlsx and .ods workbooks."""

import io
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from typing import Any

from python_calamine import CalamineError, CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from abcstruct._base.text import quoted
from abcstruct._files.decoding import read_bytes
from abcstruct._files.messages import Malformed, listed
from abcstruct._files.options import matching
from abcstruct._files.table.cells import Sheet
from abcstruct._files.table.cells.columns import Table, collect
from abcstruct._files.table.cells.frame import cell_text
from abcstruct._files.table.cells.unpacking import inspect


def sheets(path: str, wanted: str | None) -> Iterator[tuple[str, int, Sheet]]:
    """The name, the height and the cells of the wanted sheets, or else of the visible ones."""
    data = read_bytes(path)
    broken = inspect(data)
    with _reporting_damage():
        book = CalamineWorkbook.from_filelike(io.BytesIO(data))
    for name in _sheet_names(book, wanted):
        with _reporting_damage():
            values: list[list[Any]] = book.get_sheet_by_name(name).to_python(skip_empty_area=False)
        # The library gives a blank for each of these.
        for row, column, text in broken.get(name, ()):
            values += [[] for _ in range(row - len(values))]
            values[row - 1] += [""] * (column - len(values[row - 1]))
            values[row - 1][column - 1] = text
        rows = enumerate((list(map(cell_text, cells)) for cells in values), 1)
        yield name, len(values), Sheet(rows, partial(_read_body, values))


def _read_body(values: list[list[Any]], first_line: int, width: int) -> Table:
    return collect(enumerate(values[first_line - 1 :], first_line), width, cell_text)


@contextmanager
def _reporting_damage() -> Iterator[None]:
    try:
        yield
    except BaseException as error:
        # A panic of the library's Rust code arrives as a class that cannot be imported.
        if isinstance(error, CalamineError | OSError) or type(error).__name__ == "PanicException":
            raise Malformed(f"the workbook is damaged ({error})") from None
        raise


def _sheet_names(book: CalamineWorkbook, wanted: str | None) -> list[str]:
    sheets = [sheet for sheet in book.sheets_metadata if sheet.typ == SheetTypeEnum.WorkSheet]
    names = [sheet.name for sheet in sheets]
    if not names:
        raise Malformed("the workbook has no sheet")
    if wanted is None:
        return [s.name for s in sheets if s.visible == SheetVisibleEnum.Visible] or names
    found = matching(str(wanted), [(" ".join(name.split()),) for name in names])
    if not found:
        raise Malformed(f"there is no sheet {quoted(str(wanted))}; there are {listed(names)}")
    return [names[place] for place in found]
