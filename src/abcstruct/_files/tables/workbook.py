"""Tables in .xlsx and .ods workbooks."""

import io
from collections.abc import Iterator
from contextlib import contextmanager

from python_calamine import CalamineError, CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from abcstruct._base.text import quoted
from abcstruct._files.contents import Contents, listed
from abcstruct._files.decoding import read_bytes
from abcstruct._files.limits import Malformed
from abcstruct._files.options import Options, flag, matching
from abcstruct._files.tables.frame import cell_text
from abcstruct._files.tables.parsing import Sheet, parse_sheet
from abcstruct._files.tables.unpacking import check_unpacked_size


def parse(path: str, options: Options) -> Contents:
    data = read_bytes(path)
    check_unpacked_size(data)
    with _reporting_damage():
        book = CalamineWorkbook.from_filelike(io.BytesIO(data))
    heights: dict[str, int] = {}
    elections: dict[str, Contents] = {}
    faults: dict[str, Malformed] = {}
    for name in _sheet_names(book, options.sheet):
        with _reporting_damage():
            values = book.get_sheet_by_name(name).to_python(skip_empty_area=False)
        heights[name] = len(values)
        rows = enumerate((list(map(cell_text, cells)) for cells in values), 1)
        try:
            election = parse_sheet(Sheet(rows), options)
            election.check()
            elections[name] = election
        except Malformed as fault:
            faults[name] = fault
    if elections:
        return _choose(elections, heights)
    name = max(faults, key=heights.__getitem__)
    others = f" (in the sheet {quoted(name)}; --sheet names another)" if len(faults) > 1 else ""
    raise Malformed(f"{faults[name]}{others}", faults[name].line)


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


def _choose(elections: dict[str, Contents], heights: dict[str, int]) -> Contents:
    """The first sheet that reads without a doubt, with one if another could be meant."""
    name = min(elections, key=lambda name: bool(elections[name].doubts))
    election = elections[name]
    election.layout += f", in the sheet {quoted(name)}"
    rivals = [
        other
        for other, height in heights.items()
        if other != name and (other in elections or height > len(election.ballots))
    ]
    if rivals:
        election.doubts.append(
            f"the sheet {quoted(name)} was read, but {listed(rivals)} may hold ballots too; "
            f"choose one, as in {flag('sheet', name)}"
        )
    return election
