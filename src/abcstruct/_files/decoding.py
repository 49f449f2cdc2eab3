"""From bytes to lines and rows: the one place that knows encodings and line ends."""

import codecs
import csv
import io
import os
import re
from collections.abc import Iterator
from itertools import islice

import numpy as np

from abcstruct._files import limits
from abcstruct._files.messages import Malformed, check_limit

DELIMITERS = ",;\t|"

Cells = list[str]
Row = tuple[int, Cells]

_BLOCK = 1 << 18
_BLANK_ROW = re.compile(r'\n[ \t,;|"]*(?=\n)')
_SPACES_AFTER_QUOTE = re.compile(r'" +(?=[,;\t|\n])')
# UTF-32 goes first, because its little-endian mark begins with that of UTF-16.
_MARKED_ENCODINGS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8",
}
_NOT_TEXT = {
    b"PK\x03\x04": "a zip archive or a workbook; unpack it, name it .xlsx or .ods, or save the "
    "sheet as CSV",
    b"\xd0\xcf\x11\xe0": "an old or encrypted Excel workbook; save it as plain .xlsx or CSV",
    b"\x1f\x8b": "compressed with gzip; unpack it",
}


def read_bytes(path: str) -> bytes:
    with open(path, "rb") as file:
        size = os.fstat(file.fileno()).st_size
        check_limit(size, limits.MAX_BYTES, "bytes")
        # A pipe has no size to check beforehand.
        data = file.read(size or limits.MAX_BYTES + 1)
    check_limit(len(data), limits.MAX_BYTES, "bytes")
    return data


def read_text(path: str, encoding: str | None = None) -> tuple[str, str | None]:
    """A file's text with "\\n" for line ends, and its encoding if that had to be guessed."""
    data = read_bytes(path)
    for signature, kind in _NOT_TEXT.items():
        if data.startswith(signature):
            raise Malformed(f"the file is {kind}")
    text, guessed = _decode(data, encoding)
    # DOS programs end a file with Ctrl-Z.
    text = text.lstrip("\ufeff").rstrip("\x1a")
    # A CRLF file that Windows translated a second time has "\r\r\n".
    if "\r" in text:
        text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    if text.startswith("```"):
        # The fence of a code block that was copied along with the text.
        text = re.sub(r"(?m)^```\w*$", "", text)
    if "\0" in text:
        line = text.count("\n", 0, text.index("\0")) + 1
        raise Malformed("there is a NUL byte, so this is not a text file", line)
    if not text or text.isspace():
        raise Malformed("the file is empty")
    check_limit(text.count("\n"), limits.MAX_LINES, "lines")
    return text, guessed


def _decode(data: bytes, encoding: str | None) -> tuple[str, str | None]:
    known = _evident_encoding(data) or encoding
    try:
        return data.decode(known or "utf-8"), None
    except UnicodeDecodeError as error:
        if known:
            line = data[: error.start].decode(known, errors="replace").count("\n") + 1
            raise Malformed(f"the text is not valid {known} ({error.reason})", line) from None
    # UTF-8 if only a few stray bytes are not, and otherwise the code page of Western Windows.
    valid = data.decode("utf-8", errors="ignore")
    accents = len(valid) - len(valid.encode("ascii", errors="ignore"))
    guess = "utf-8" if accents > len(data) - len(valid.encode()) else "cp1252"
    return data.decode(guess, errors="backslashreplace"), guess


def _evident_encoding(data: bytes) -> str | None:
    for mark, encoding in _MARKED_ENCODINGS.items():
        if data.startswith(mark):
            return encoding
    # Digits and separators have a zero byte in UTF-16, and its side tells the byte order.
    start = data[:4096]
    even, odd = start[0::2].count(0), start[1::2].count(0)
    if max(even, odd) > len(start) // 8 + 4 * min(even, odd):
        return "utf-16-be" if even > odd else "utf-16-le"
    return None


def start_of_line(text: str, line: int) -> int:
    start = 0
    for _ in range(line - 1):
        start = text.find("\n", start) + 1 or len(text)
    return start


def blocks_of_lines(text: str, start: int = 0) -> Iterator[str]:
    """The text in pieces of whole lines, each without its last line end."""
    while start < len(text):
        end = text.find("\n", start + _BLOCK)
        end = len(text) - text.endswith("\n") if end < 0 else end
        yield text[start:end]
        start = end + 1


def split_lines(text: str) -> Iterator[str]:
    """Each line with its end. Unlike `str.splitlines`, this does not break at U+2028 in a name."""
    done = 0
    for block in blocks_of_lines(text):
        lines = io.StringIO(f"{block}\n").readlines()
        # Only the last line of a block can be long.
        done += len(lines)
        check_limit(len(lines[-1]) - 1, limits.MAX_LINE_LENGTH, "characters in a line", done)
        yield from lines


def split_rows(text: str, delimiter: str) -> Iterator[Row]:
    """The cells of each row, with the number of the line where it starts."""
    reader = csv.reader(split_lines(text), delimiter=delimiter, skipinitialspace=True)
    again, seen_again = split_lines(text), 0
    done, last_quoted = 0, text.count("\n", 0, text.rfind('"') + 1) + 1
    try:
        for cells in reader:
            end = reader.line_num
            if end > done + 1:
                # Read strictly, a stray quote swallows no other rows.
                lines = islice(again, done - seen_again, end - seen_again)
                tight = (_SPACES_AFTER_QUOTE.sub('"', line) for line in lines)
                list(csv.reader(tight, reader.dialect, strict=True))
                seen_again = end
            yield done + 1, cells
            if (done := end) > last_quoted:
                # From here on, each line is a row.
                yield from enumerate(reader, done + 1)
    except csv.Error:
        done = done if done <= last_quoted else reader.line_num - 1
        if reader.line_num > done + 1:
            raise Malformed("a quotation mark is opened and not closed", done + 1) from None
        limit = csv.field_size_limit()
        raise Malformed(f"a cell is beyond the limit of {limit:,} characters", done + 1) from None


def check_rows(text: str, first_line: int, width: int = 1) -> None:
    """Refuses too many filled rows from this line on, without taking the time to parse them."""
    most = min(limits.MAX_VOTERS, limits.MAX_TABLE_CELLS // max(1, width))
    if text.count("\n") + 2 - first_line <= most:
        return
    rows = quotes = 0
    for block in blocks_of_lines(text, start_of_line(text, first_line)):
        if quotes % 2 or '"' in block:
            data = np.frombuffer(bytearray(f"{block}\n".encode(errors="replace")), np.uint8)
            at, breaks = np.flatnonzero(data == ord('"')), np.flatnonzero(data == ord("\n"))
            # A line break inside quotes becomes a letter.
            data[breaks[(np.searchsorted(at, breaks) + quotes) % 2 == 1]] = ord("n")
            block, quotes = data.tobytes().decode(), quotes + len(at)
        lines = f"\n{block}\n"
        # A row whose quoted cell runs on is counted with the block in which it ends.
        rows += lines.count("\n") - 1 - len(_BLANK_ROW.findall(lines)) - quotes % 2
    check_limit(rows, limits.MAX_VOTERS, "ballots")
    check_limit(rows * width, limits.MAX_TABLE_CELLS, "cells (rows times columns)")


def is_blank(cells: Cells) -> bool:
    return not any(map(str.strip, cells))


def extent(cells: Cells) -> int:
    """The length of a row without the blank cells at its end."""
    return next((place for place in range(len(cells), 0, -1) if cells[place - 1].strip()), 0)


def filled(cells: Cells) -> Cells:
    return list(filter(None, cells))
