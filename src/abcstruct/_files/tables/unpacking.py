"""Measures a workbook before it is opened.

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
from abcstruct._files.limits import Malformed, check_limit

_REFERENCE = re.compile(r"([A-Za-z]{1,9})(\d{1,18})")
_ODS_CELLS = ("table-cell", "covered-table-cell")
_ODS_VALUES = {"value", "value-type", "string-value", "date-value", "time-value", "boolean-value"}


def check_unpacked_size(data: bytes) -> None:
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise Malformed("the workbook is encrypted or an .xls file; save it as plain .xlsx or CSV")
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            members = archive.infolist()
            size = sum(member.file_size for member in members)
            check_limit(size, limits.MAX_BYTES, "bytes once unpacked")
            if any(member.filename.endswith("workbook.bin") for member in members):
                raise Malformed("the workbook is an .xlsb file; save it as .xlsx or CSV")
            gauge = _Gauge()
            # The shared texts go first, so that the cells that cite them can be measured.
            for member in sorted(members, key=lambda m: "sharedstrings" not in m.filename.lower()):
                with archive.open(member) as file:
                    gauge.measure(file, is_drawing=member.filename.lower().endswith(".vml"))
    except (Malformed, MemoryError):
        raise
    except (zipfile.BadZipFile, zlib.error, expat.ExpatError, *_OTHER_DAMAGE) as error:
        raise Malformed(
            f"the file is no workbook, or a damaged one ({error}); if it is text, name it .csv"
        ) from None


# What `zipfile` raises for wrong offsets, names, methods and passwords.
_OTHER_DAMAGE = (EOFError, OSError, RuntimeError, ValueError, LookupError)


class _Gauge:
    """Follows the elements of both formats, and adds up their cells and characters."""

    def __init__(self) -> None:
        self.cells_before = self.characters = 0
        self.height = self.width = self.row = self.column = 0
        self.rows_repeated = self.copies = 1
        self.shared_lengths: list[int] = []
        self.in_shared_texts = self.cites_shared_text = self.is_value = False

    def measure(self, file: IO[bytes], is_drawing: bool) -> None:
        self._next_sheet()
        self.in_shared_texts = self.cites_shared_text = False
        parser = expat.ParserCreate()
        parser.buffer_text = True
        parser.StartElementHandler = self._start
        parser.CharacterDataHandler = self._text
        block = file.read(1 << 16)
        # Excel draws its comments in a dialect that is not always well-formed.
        is_xml = not is_drawing and block.lstrip(b"\xef\xbb\xbf \t\r\n").startswith(b"<")
        # Reading to the end makes `zipfile` check that the stated size was true.
        while block:
            if is_xml:
                parser.Parse(block)
            block = file.read(1 << 16)

    def _start(self, tag: str, attributes: dict[str, str]) -> None:
        name = tag.rpartition(":")[2]
        self.is_value = name == "v"
        if name == "c":
            self.column += 1
            self.cites_shared_text = attributes.get("t") == "s"
            if place := _REFERENCE.fullmatch(attributes.get("r", "").replace("$", "")):
                self.row, self.column = int(place[2]), _column_number(place[1])
        elif name in ("v", "is"):
            self._fill()
        elif name == "row":
            self.row, self.column = int(attributes.get("r", self.row + 1)), 0
        elif name == "si":
            self.in_shared_texts = True
            self.shared_lengths.append(0)
        elif name == "sst":
            promised = int(attributes.get("uniqueCount", 0))
            check_limit(promised, limits.MAX_SHEET_CELLS, "texts in a workbook")
        elif name in ("table", "table-row", "s", *_ODS_CELLS):
            local = {key.rpartition(":")[2]: value for key, value in attributes.items()}
            self._start_in_ods(name, local)

    def _start_in_ods(self, name: str, attributes: dict[str, str]) -> None:
        if name == "table":
            self._next_sheet()
        elif name == "table-row":
            self.rows_repeated = abs(int(attributes.get("number-rows-repeated", 1)))
            self.row, self.column = self.row + self.rows_repeated, 0
        elif name == "s":
            self._add_characters(abs(int(attributes.get("c", 1))))
        else:
            repeated = abs(int(attributes.get("number-columns-repeated", 1)))
            self.column += repeated
            self.copies = repeated * self.rows_repeated
            if "formula" in attributes or not _ODS_VALUES.isdisjoint(attributes):
                self._fill()
                self._add_characters(sum(map(len, attributes.values())))

    def _text(self, text: str) -> None:
        if self.in_shared_texts:
            self.shared_lengths[-1] += len(text)
        elif self.cites_shared_text and self.is_value and text.strip():
            self._add_characters(self.shared_lengths[int(text)])
        elif self.copies > 1 and text.strip():
            self._add_characters(len(text))

    def _add_characters(self, count: int) -> None:
        self.characters += count * self.copies
        check_limit(self.characters, limits.MAX_BYTES, "characters once unpacked")

    def _fill(self) -> None:
        if self.row > self.height or self.column > self.width:
            self.height, self.width = max(self.height, self.row), max(self.width, self.column)
            cells = self.cells_before + self.height * self.width
            check_limit(cells, limits.MAX_SHEET_CELLS, "cells in a workbook (rows times columns)")

    def _next_sheet(self) -> None:
        self.cells_before += self.height * self.width
        self.height = self.width = self.row = self.column = 0
        self.copies = 1


def _column_number(letters: str) -> int:
    number = 0
    for letter in letters.upper():
        number = 26 * number + ord(letter) - ord("A") + 1
    return number
