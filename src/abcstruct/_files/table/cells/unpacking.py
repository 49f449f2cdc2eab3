"""Measures a workbook before it is opened, and finds the cells that have no value.

Its reader holds each sheet as a full rectangle of values. A few bytes can ask for a huge one:
by compression, by a far-away cell, by repeating a row, or by citing one long text many times.
"""

import io
import re
import zipfile
import zlib
from typing import IO
from xml.parsers import expat

from abcstruct._files import limits
from abcstruct._files.marks import NO_VALUE, is_broken
from abcstruct._files.messages import Malformed, check_limit

# The row, the column, both from 1, and the text that stands for the cell.
Broken = list[tuple[int, int, str]]

_REFERENCE = re.compile(r"([A-Za-z]{1,9})(\d{1,18})")
_ODS_VALUES = {"value", "value-type", "string-value", "date-value", "time-value", "boolean-value"}
# What `zipfile` raises for wrong offsets, names, methods and passwords.
_DAMAGE = (
    zipfile.BadZipFile,
    zlib.error,
    EOFError,
    OSError,
    RuntimeError,
    ValueError,
    LookupError,
)
_BLOCK = 1 << 20
_LAST_ROW = re.compile(rb'<row r="(\d{1,9})"')
# An error, or a way of writing that the patterns do not know. One rare byte is quicker to miss.
_SURPRISES = ((b"e", b'"e"'), (b"'", b"'e'"), (b":", b":c"), (b"!", b"<!"), (b"?", b"<?"))
_BARE_FORMULA = re.compile(rb"<f\b[^>]*(?:/>|(?<!/)>[^<]*</f>)(?!<v>[^<])")
_CITATION = re.compile(rb"""["']s["'][^>]*>\s*<v[^>]*>\s*(\d+)""")
# No file within the limit on bytes can claim much memory by citing texts of this length.
_SHORT_TEXT = 32


def inspect(data: bytes) -> dict[str, Broken]:
    """Refuses a workbook that is too large. Returns the errors and bare formulas of each sheet."""
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise Malformed("the workbook is encrypted or an .xls file; save it as plain .xlsx or CSV")
    gauge = _Gauge()
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            members = archive.infolist()
            check_limit(sum(m.file_size for m in members), limits.MAX_BYTES, "bytes once unpacked")
            if any(member.filename.endswith("workbook.bin") for member in members):
                raise Malformed("the workbook is an .xlsb file; save it as .xlsx or CSV")
            # The shared texts go first, so that the cells that cite them can be measured.
            for member in sorted(members, key=lambda m: "sharedstrings" not in m.filename.lower()):
                with archive.open(member) as file:
                    gauge.measure(file, _part(member.filename))
        if gauge.written:
            most = limits.MAX_REPEATED_CELLS + limits.MAX_REPEATS_OF_A_CELL * gauge.written
            check_limit(gauge.cells, most, "cells that are repeats of others")
    except Malformed:
        raise
    except (expat.ExpatError, *_DAMAGE) as error:
        cause = f"the file is no workbook, or a damaged one ({error})"
        raise Malformed(f"{cause}; if it is text, name it .csv") from None
    parts = {name: gauge.part_of.get(link, link) for name, link in gauge.link_of.items()}
    return {name: gauge.broken.get(part, []) for name, part in parts.items()}


class _Gauge:
    """Follows the elements of both formats, and adds up their cells and characters."""

    def __init__(self) -> None:
        self.cells = self.height = self.width = self.characters = self.written = 0
        self.shared_lengths: list[int] = []
        self.broken: dict[str, Broken] = {}
        # From a sheet's name to its link, and from that to its part of the archive.
        self.link_of: dict[str, str] = {}
        self.part_of: dict[str, str] = {}

    def measure(self, file: IO[bytes], part: str) -> None:
        self._next_sheet(part)
        parser = expat.ParserCreate()
        parser.buffer_text = True
        parser.StartElementHandler, parser.CharacterDataHandler = self._start, self._text
        block = file.read(_BLOCK)
        # Excel draws its comments in a dialect that is not always well-formed.
        is_xml = not part.endswith(".vml") and block.lstrip(b"\xef\xbb\xbf \t\r\n")[:1] == b"<"
        longest = max(self.shared_lengths, default=0)
        # Reading to the end makes `zipfile` check that the stated size was true.
        while block:
            if is_xml:
                before, rows, last_row, after = _split_at_plain_rows(block, self.width)
                parser.Parse(before)
                if rows:
                    self.row, self.column = last_row, self.width
                    self._fill()
                    cited = map(int, _CITATION.findall(rows) if longest > _SHORT_TEXT else ())
                    self._add_characters(sum(map(self.shared_lengths.__getitem__, cited)))
                    parser.Parse(after)
            block = file.read(_BLOCK)

    def _start(self, tag: str, attributes: dict[str, str]) -> None:
        self.element = name = tag.rpartition(":")[2]
        if name == "c":
            self.column += 1
            self.type = attributes.get("t", "")
            if place := _REFERENCE.fullmatch(attributes.get("r", "").replace("$", "")):
                self.row, self.column = int(place[2]), _column_number(place[1])
        elif name in ("v", "is", "f"):
            self._fill()
            if name == "f":
                self._mark(NO_VALUE)
            # Only a formula for text can have an empty value.
            elif name == "is" or self.type == "str":
                self._mark("")
        elif name == "row":
            self.row, self.column = int(attributes.get("r", self.row + 1)), 0
        elif name == "si":
            self.type = "shared"
            self.shared_lengths.append(0)
        elif name == "sst":
            promised = int(attributes.get("uniqueCount", 0))
            check_limit(promised, limits.MAX_SHEET_CELLS, "texts in a workbook")
        elif name != "t":
            local = {key.rpartition(":")[2]: value for key, value in attributes.items()}
            self._start_other(name, local)

    def _start_other(self, name: str, attributes: dict[str, str]) -> None:
        if name == "sheet":
            self.link_of[attributes.get("name", "")] = attributes.get("id", "")
        elif name == "Relationship" and attributes.get("Type", "").endswith("/worksheet"):
            self.part_of[attributes.get("Id", "")] = _part(attributes.get("Target", ""))
        elif name == "table" and self.part.startswith("content.xml"):
            self._next_sheet(f"content.xml {len(self.broken)}")
            self.link_of[attributes.get("name", "")] = self.part
        elif name == "table-row":
            self.rows_repeated = abs(int(attributes.get("number-rows-repeated", 1)))
            self.row, self.column = self.row + self.rows_repeated, 0
        elif name == "s":
            self._add_characters(abs(int(attributes.get("c", 1))))
        elif name == "p" and self.type != "error":
            self._mark("")
        elif name in ("table-cell", "covered-table-cell"):
            self.columns_repeated = abs(int(attributes.get("number-columns-repeated", 1)))
            self.column += self.columns_repeated
            self.type = "error" if "error" in attributes.values() else ""
            if (has_value := not _ODS_VALUES.isdisjoint(attributes)) or "formula" in attributes:
                self._fill()
                self._add_characters(sum(map(len, attributes.values())))
                self.written += 1
                self._mark("#ERROR!" if self.type else "" if has_value else NO_VALUE)

    def _text(self, text: str) -> None:
        if self.type == "shared":
            self.shared_lengths[-1] += len(text)
        elif self.element in ("v", "p") and text.strip():
            if self.type == "s":
                self._add_characters(self.shared_lengths[int(text)])
            error = text if is_broken(text) else "#N/A!" if text == "#N/A" else "#ERROR!"
            self._mark(error if self.type in ("e", "error") else "")
        if self.rows_repeated * self.columns_repeated > 1 and text.strip():
            self._add_characters(len(text))

    def _mark(self, text: str) -> None:
        """Notes what is wrong with the present cell, or with a blank, that nothing is."""
        cells = self.broken[self.part]
        if cells and cells[-1][:2] == (self.row, self.column):
            cells.pop()
        if text and self.row > 0 < self.column:
            cells.append((self.row, self.column, text))

    def _add_characters(self, count: int) -> None:
        self.characters += count * self.rows_repeated * self.columns_repeated
        check_limit(self.characters, limits.MAX_BYTES, "characters once unpacked")

    def _fill(self) -> None:
        if self.row > self.height or self.column > self.width:
            self.cells -= self.height * self.width
            self.height, self.width = max(self.height, self.row), max(self.width, self.column)
            self.cells += self.height * self.width
            what = "cells in a workbook (rows times columns)"
            check_limit(self.cells, limits.MAX_SHEET_CELLS, what)

    def _next_sheet(self, part: str) -> None:
        self.part, self.element, self.type = part, "", ""
        self.broken.setdefault(part, [])
        self.height = self.width = self.row = self.column = 0
        self.rows_repeated = self.columns_repeated = 1


def _part(path: str) -> str:
    return path.rpartition("/")[2].lower()


def _split_at_plain_rows(block: bytes, width: int) -> tuple[bytes, bytes, int, bytes]:
    """What precedes the plain rows, these rows, the number of the last, and what follows them.

    Plain rows have values, only in the first `width` columns, and need no slow XML parser.
    """
    start, end = block.find(b"</row>") + 6, block.rfind(b"</row>") + 6
    rows = block[start:end]
    last = _LAST_ROW.match(rows, max(0, rows.rfind(b"<row ")))
    if not (last and width) or any(byte in rows and text in rows for byte, text in _SURPRISES):
        return block, b"", 0, b""
    columns, numbers = _at_most(_letters(width), "A", "Z"), _at_most(last[1].decode(), "0", "9")
    outside = re.compile(rf'<c(?! r="{columns}{numbers}")\b(?![^>]*/>)'.encode())
    is_empty = b"</c>" not in rows[last.start() :]
    if is_empty or outside.search(rows) or (b"f" in rows and _BARE_FORMULA.search(rows)):
        return block, b"", 0, b""
    return block[:start], rows, int(last[1]), block[end:]


def _at_most(bound: str, low: str, high: str) -> str:
    """A pattern for the numbers, or names of columns, up to this one."""
    digit = f"[{low}-{high}]"
    forms = [
        f"{bound[:place]}[{low}-{chr(ord(char) - 1)}]{digit}{{{len(bound) - place - 1}}}"
        for place, char in enumerate(bound)
        if char > low
    ]
    shorter = [f"{digit}{{1,{len(bound) - 1}}}"] if len(bound) > 1 else []
    return f"(?:{'|'.join([*forms, *shorter, bound])})"


def _letters(number: int) -> str:
    return _letters((number - 1) // 26) + chr(ord("A") + (number - 1) % 26) if number else ""


def _column_number(letters: str) -> int:
    return sum((ord(char) - 64) * 26**place for place, char in enumerate(letters.upper()[::-1]))
