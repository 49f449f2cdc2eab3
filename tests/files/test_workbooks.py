import datetime
import io
import random
import re
import zipfile

import openpyxl
import pandas as pd
import pytest

import abcstruct
from abcstruct._files import limits
from abcstruct._files.table.cells import unpacking

from clean_exports import CLEAN
from election_files import assert_refused, contents, read_and_listen, write
from exports import NAMED, NAMES, column, grid, lists, named_ballots, people, rows

PLAIN = rows(people(), grid())
SHEET = "xl/worksheets/sheet1.xml"


def typed(cell):
    """A cell as a spreadsheet stores it."""
    return int(cell) if cell.isdecimal() else cell or None


def xlsx(**sheets):
    book, data = openpyxl.Workbook(), io.BytesIO()
    book.remove(book.active)
    for name, table in sheets.items():
        sheet = book.create_sheet(name)
        for cells in table:
            sheet.append([typed(cell) if isinstance(cell, str) else cell for cell in cells])
    book.save(data)
    return data.getvalue()


def ods(table):
    data = io.BytesIO()
    frame = pd.DataFrame([list(map(typed, cells)) for cells in table])
    frame.to_excel(data, engine="odf", header=False, index=False)
    return data.getvalue()


def edited(data, member, old, new):
    """The workbook with a change to the text of one of its parts."""
    result = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(data)) as source, zipfile.ZipFile(result, "w", 8) as target:
        assert old in source.read(member).decode()
        for name in source.namelist():
            part = source.read(name)
            target.writestr(name, part.decode().replace(old, new, 1) if name == member else part)
    return result.getvalue()


def test_each_layout_in_xlsx(read):
    for layout, table in CLEAN.items():
        assert named_ballots(read("a.xlsx", xlsx(Votes=table))) == NAMED, layout


@pytest.mark.parametrize("layout", ["ticks", "a list", "totals on both sides", "long with marks"])
def test_ods(read, layout):
    assert named_ballots(read("a.ODS", ods(CLEAN[layout]))) == NAMED


def test_typed_cells_away_from_the_corner(read):
    day, noon = datetime.datetime(2031, 5, 6), datetime.datetime(2031, 5, 6, 12)
    table = [[], [None, "Sent", day, noon, "weight"], [None, noon, True, False, 1.125]]
    profile = read("a.xlsx", xlsx(Votes=[*table, [None, day, True, True, 2.0]]))
    assert contents(profile) == (["2031-05-06", "2031-05-06 12:00:00"], [{0}, {0, 1}], [1.125, 2])


def test_the_line_of_a_fault_is_the_row_of_the_sheet(tmp_path):
    path = write(tmp_path, "a.xlsx", xlsx(Votes=[[], [], *PLAIN, ["Zed", "1", "maybe", "0", "0"]]))
    assert_refused(path, 14, "'maybe'")


def test_sheets(read):
    notes = [["Read me"], ["Counted on the 6th of May."]]
    assert named_ballots(read("a.xlsx", xlsx(Notes=notes, Votes=PLAIN, Empty=[]))) == NAMED
    book = xlsx(Chair=[["id", "Kim", "Lee"], ["a", "1", "0"]], Budget=PLAIN)
    with pytest.warns(UserWarning, match="'Budget' may hold ballots too.*--sheet Chair"):
        assert read("a.xlsx", book).cand_names == ["Kim", "Lee"]
    assert read("a.xlsx", book, sheet="budget").cand_names == NAMES
    with pytest.raises(ValueError, match="no sheet 'Vote'; there are 'Chair', 'Budget'"):
        read("a.xlsx", book, sheet="Vote")


def test_folders_hold_workbooks_but_not_their_locks(tmp_path):
    for name in ("a.xlsx", "~$a.xlsx"):
        write(tmp_path, name, xlsx(Votes=PLAIN))
    assert [len(result.value) for result in abcstruct.map_files(abcstruct.read, tmp_path)] == [10]


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ('r="E11"', 'r="XFD1048576"', "too many cells"),
        ("</sheetData>", '<row r="9999999"><c><v>1</v></c></row></sheetData>', "too many cells"),
        ("</sheetData>", " " * 3_000_000 + "</sheetData>", "bytes once unpacked"),
        ("</sheetData>", "</sheet>", "damaged"),
    ],
    ids=["far cell", "far row", "compressed", "broken"],
)
def test_a_small_xlsx_cannot_claim_much_memory(tmp_path, monkeypatch, old, new, cause):
    monkeypatch.setattr(limits, "MAX_BYTES", 2_000_000)
    data = edited(xlsx(Votes=PLAIN), "xl/worksheets/sheet1.xml", old, new)
    assert_refused(write(tmp_path, "a.xlsx", data), None, cause)


def test_a_long_text_counts_each_time_it_is_cited(tmp_path, monkeypatch):
    monkeypatch.setattr(limits, "MAX_BYTES", 200_000)
    cells = '<row><c t="s"><v>0</v></c></row>' * 100
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w") as archive:
        archive.writestr("xl/worksheets/sheet1.xml", f"<sheetData>{cells}</sheetData>")
        archive.writestr("xl/sharedStrings.xml", f"<sst><si><t>{'a' * 9000}</t></si></sst>")
    assert_refused(write(tmp_path, "a.xlsx", data.getvalue()), None, "characters once unpacked")


def ods_with_row(repeats, cell):
    row = f'<table:table-row table:number-rows-repeated="{repeats}">{cell}</table:table-row>'
    return edited(ods(PLAIN), "content.xml", "</table:table>", f"{row}</table:table>")


@pytest.mark.parametrize(
    ("repeats", "attributes", "text", "cause"),
    [
        (10**9, "", "x", "too many cells"),
        (1, 'table:number-columns-repeated="99999999"', "x", "too many cells"),
        (10**6, "", "x" * 1000, "characters once unpacked"),
        (1, "", '<text:s text:c="2000000000"/>', "characters once unpacked"),
    ],
    ids=["rows", "columns", "text", "spaces"],
)
def test_a_small_ods_cannot_claim_much_memory(tmp_path, repeats, attributes, text, cause):
    start = f'<table:table-cell office:value-type="string" {attributes}>'
    data = ods_with_row(repeats, f"{start}<text:p>{text}</text:p></table:table-cell>")
    assert_refused(write(tmp_path, "a.ods", data), None, cause)


def test_the_empty_rest_of_an_ods_sheet_is_no_matter(read):
    data = ods_with_row(1_048_000, '<table:table-cell table:number-columns-repeated="1024"/>')
    assert named_ballots(read("a.ods", data)) == NAMED


def test_a_damaged_archive_is_read_right_or_refused(tmp_path):
    rng, data = random.Random(0), xlsx(Votes=PLAIN)
    refusals = 0
    for _ in range(200):
        place = rng.randrange(len(data))
        changed = data[:place] + rng.randbytes(2) + data[place + 2 :]
        profile, _ = read_and_listen(write(tmp_path, "a.xlsx", changed))
        refusals += profile is None
        assert profile is None or named_ballots(profile) == NAMED
    assert refusals > 100


@pytest.mark.parametrize(("height", "width"), [(900_000, 20), (4000, 4000)])
def test_a_small_ods_cannot_claim_much_time(tmp_path, height, width):
    repeats = f'office:value-type="float" office:value="1" table:number-columns-repeated="{width}"'
    data = ods_with_row(height, f"<table:table-cell {repeats}/>")
    assert_refused(write(tmp_path, "a.ods", data), None, "cells that are repeats")


def with_cell(table, row, place, value):
    table = [list(cells) for cells in table]
    table[row][place] = value
    return table


@pytest.mark.parametrize("options", [{}, {"approve": "1"}, {"column": "*"}])
@pytest.mark.parametrize(
    ("value", "cause"),
    [("#DIV/0!", "the error #DIV/0!"), ("#N/A", "the error #N/A"), ("=1+0", "a formula without")],
)
def test_a_cell_without_a_value_is_named(tmp_path, value, cause, options):
    data = xlsx(Notes=[["Counted in May"]], Votes=with_cell(PLAIN, 3, 2, value))
    assert_refused(write(tmp_path, "a.xlsx", data), 4, f"'Garden' holds {cause}", **options)


@pytest.mark.parametrize(
    ("table", "line", "cause"),
    [
        (rows(people(), grid(), column("Shares", 3, 20, "#REF!")), 4, "'Shares' holds the error"),
        (rows(people(), grid(), column("Zoo", "=B2")), 2, "'Zoo' holds a formula"),
        (with_cell(rows(people(), lists("Fund")), 2, 1, "#NAME?"), 3, "'Fund' holds the error"),
        (with_cell(PLAIN, 0, 2, "=A1"), 1, "the header holds"),
    ],
)
def test_each_kind_of_column_needs_its_values(tmp_path, table, line, cause):
    assert_refused(write(tmp_path, "a.xlsx", xlsx(Votes=table)), line, cause)


def test_formulas_outside_the_ballots_are_no_matter(read):
    table = rows(people(), grid(), column("Total", "=SUM(B2:E2)"), column("Notes", "", "#REF!"))
    assert named_ballots(read("a.xlsx", xlsx(Votes=table))) == NAMED


@pytest.mark.parametrize("stored", ['t="str"><f>""</f><v></v>', "><f>1-1</f><v>0</v>"])
def test_a_formula_is_read_as_its_stored_value(read, stored):
    data = xlsx(Votes=with_cell(PLAIN, 2, 1, "=1-1"))
    old = re.search(r'<c r="B3".*?</c>', zipfile.ZipFile(io.BytesIO(data)).read(SHEET).decode())[0]
    assert (
        named_ballots(read("a.xlsx", edited(data, SHEET, old, f'<c r="B3" {stored}</c>'))) == NAMED
    )


@pytest.mark.parametrize(
    ("attributes", "text", "cause"),
    [
        (
            'office:value-type="string" calcext:value-type="error"',
            "<text:p>#REF!</text:p>",
            "#REF!",
        ),
        ("", "", "a formula without"),
    ],
)
def test_a_cell_without_a_value_in_an_ods(tmp_path, attributes, text, cause):
    cell = f'<table:table-cell table:formula="of:=A1" {attributes}>{text}</table:table-cell>'
    name = '<table:table-cell office:value-type="string"><text:p>Zed</text:p></table:table-cell>'
    assert_refused(write(tmp_path, "a.ods", ods_with_row(1, name + cell)), 12, cause)


@pytest.mark.parametrize(
    ("old", "new", "line", "cause"),
    [
        ('r="C250" t="n"><v>0', 'r="C250" t="e"><v>#NUM!', 250, "#NUM!"),
        ('r="C250" t="n"><v>0</v>', 'r="C250"><f>B2</f><v/>', 250, "a formula without"),
        ('r="C250"', 'r="C9999250"', None, "too many cells"),
        ('r="C250"', 'r="ZZZZ250"', None, "too many cells"),
    ],
)
def test_plain_rows_are_skipped_but_hide_nothing(tmp_path, monkeypatch, old, new, line, cause):
    monkeypatch.setattr(unpacking, "_BLOCK", 3000)
    splits, split = [], unpacking._split_at_plain_rows
    monkeypatch.setattr(
        unpacking, "_split_at_plain_rows", lambda *args: splits.append(split(*args)) or splits[-1]
    )
    data = xlsx(Votes=[["id", "A", "B"], *([str(n), "01"[n % 2], "0"] for n in range(400))])
    assert len(abcstruct.read(write(tmp_path, "a.xlsx", data))) == 400
    assert sum(skipped.count(b"<row ") for _, skipped, _, _ in splits) > 300
    assert_refused(write(tmp_path, "a.xlsx", edited(data, SHEET, old, new)), line, cause)


def test_the_menu_of_a_sheet_names_it(tmp_path):
    table = rows(people(), lists("Fund"), column("Days", "Mon, Tue", "Tue", "Mon, Wed"))
    path = write(
        tmp_path, "a.xlsx", xlsx(Key=[["Zone"], ["East"], ["West"], ["East"]], Votes=table)
    )
    assert "--column Fund --sheet Votes" in read_and_listen(path)[1]
    assert named_ballots(abcstruct.read(path, column="Fund", sheet="Votes")) == NAMED


def test_the_fault_of_the_first_sheet_is_told_beside_that_of_a_taller_one(tmp_path):
    votes = [["A", "B"], ["1", "0"], ["0", "maybe"]]
    data = xlsx(Votes=votes, Homes=[["C", "D"], *[["1", "0"], ["0", "1"]] * 3, ["1", "?"]])
    assert_refused(write(tmp_path, "a.xlsx", data), 8, "in the sheet 'Votes', line 3: column 'B'")
