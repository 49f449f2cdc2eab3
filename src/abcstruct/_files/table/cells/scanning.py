"""The quick way through a long CSV file: numpy finds the cells, and only new texts become strings.

It gives what the `csv` module gives. Unusual quoting and overlong cells are left to that module.
"""

from __future__ import annotations

import csv
from typing import NamedTuple

import numpy as np

from abcstruct._base.arrays import Array
from abcstruct._files import limits
from abcstruct._files.table.cells.columns import ColumnBuilder, Table, check_size

_QUOTE, _BREAK = ord('"'), ord("\n")
_BLOCK = 1 << 19
# Each column of a block costs a few calls of numpy, which this many bytes make up for.
_BYTES_FOR_A_COLUMN = 2048
# A cell of up to this many bytes is compared as one number.
_WORD = 8
_MASKS = np.array([(1 << 8 * size) - 1 for size in range(_WORD + 1)], np.uint64)
_FEW_TEXTS = 16


class _Block(NamedTuple):
    """Where the cells lie in `data`, by row and column, and each row's line and length."""

    data: Array
    starts: Array
    sizes: Array
    lines: Array
    lengths: Array
    # The bytes and the lines that the rows take up.
    size: int
    height: int


class _Column(ColumnBuilder):
    """A builder that can tell a few short texts apart without making a string of each cell."""

    def __init__(self, blank_rows: int) -> None:
        super().__init__(blank_rows)
        self.letters = b"\0"
        self.code_of_letter = bytearray(256)
        self.code_of_word = {0: 0}

    def add_letters(self, cells: bytes) -> None:
        """Adds cells of one byte each, where 0 is a blank."""
        for letter in dict.fromkeys(cells.translate(None, self.letters)):
            self.letters += bytes([letter])
            self.code_of_letter[letter] = self.code_of[chr(letter)]
        self.add_codes(np.frombuffer(cells.translate(self.code_of_letter), np.uint8))

    def add_words(self, data: Array, starts: Array, sizes: Array) -> bool:
        """Adds cells that fit in a word each, unless there are too many different ones."""
        words: Array = np.ndarray(len(data) - _WORD, "<u8", data.data, strides=(1,))
        keys = words[starts] & _MASKS.take(sizes)
        codes, is_open = np.zeros(len(keys), np.uint8), np.ones(len(keys), bool)
        for _ in range(_FEW_TEXTS):
            row = is_open.argmax()
            if (word := int(keys[row])) not in self.code_of_word:
                [text] = _texts(data, starts[[row]], sizes[[row]])
                self.code_of_word[word] = self.code_of[text]
            same = keys == keys[row]
            codes += same * np.uint8(self.code_of_word[word])
            is_open ^= same
            if not is_open.any():
                self.add_codes(codes)
                return True
        return False


def scan(text: str, first_line: int, delimiter: str, width: int) -> Table | None:
    """The table in these lines, with at least `width` columns, or None if they are unusual."""
    content = memoryview((text if text.endswith("\n") else text + "\n").encode(errors="replace"))
    builders: list[_Column] = []
    lines, lengths = [], []
    done = height = 0
    while done < len(content):
        part = content[done : done + max(_BLOCK, _BYTES_FOR_A_COLUMN * width)]
        block = _find_cells(part, ord(delimiter), width, height)
        if block is None:
            return None
        width = block.starts.shape[1]
        builders += [_Column(height) for _ in range(width - len(builders))]
        _add_block(builders, block)
        lines.append(block.lines + first_line)
        lengths.append(block.lengths)
        done, first_line = done + block.size, first_line + block.height
        height += len(block.lines)
    columns = [builder.column() for builder in builders]
    return Table(columns, np.concatenate(lines), np.concatenate(lengths))


def _find_cells(part: memoryview, delimiter: int, width: int, rows_before: int) -> _Block | None:
    """The cells of the whole rows at the start of these bytes."""
    # The padding lets a word be read at any cell, and stands before the first one as index -1.
    data = np.frombuffer(bytes(part) + bytes(_WORD) + b"\n", np.uint8)
    is_break = data[: len(part)] == _BREAK
    is_end = is_break | (data[: len(part)] == delimiter)
    quotes = np.flatnonzero(data == _QUOTE)
    if len(quotes):
        is_end &= ~np.logical_xor.accumulate(data[: len(part)] == _QUOTE)
    row_ends = np.flatnonzero(is_end & is_break)
    if not len(row_ends):
        return None
    size = int(row_ends[-1]) + 1
    if not _are_plain(data, quotes[quotes < size], delimiter):
        return None
    ends = np.flatnonzero(is_end[:size])
    starts = np.zeros_like(ends)
    np.add(ends[:-1], 1, out=starts[1:])
    sizes = ends - starts
    longest_row = np.diff(row_ends, prepend=-1).max()
    has_long_cell = longest_row > csv.field_size_limit() and sizes.max() > csv.field_size_limit()
    if has_long_cell or longest_row > limits.MAX_LINE_LENGTH:
        return None
    if len(quotes):
        is_quoted = data.take(starts) == _QUOTE
        starts, sizes = starts + is_quoted, sizes - is_quoted - is_quoted
    lengths = np.diff(np.searchsorted(ends, row_ends), prepend=-1)
    width = max(width, int(lengths.max()))
    check_size(rows_before + len(lengths), width)
    breaks = np.flatnonzero(is_break[:size])
    lines = np.searchsorted(breaks, np.concatenate([[0], row_ends[:-1] + 1]))
    starts, sizes = (_as_rows(values, lengths, width) for values in (starts, sizes))
    return _Block(data, starts, sizes, lines, lengths, size, len(breaks))


def _are_plain(data: Array, quotes: Array, delimiter: int) -> bool:
    """Whether each quotation mark opens a cell, closes one, or is doubled inside one."""
    beside = np.concatenate([data[quotes[::2] - 1], data[quotes[1::2] + 1]])
    return bool(((beside == delimiter) | (beside == _BREAK) | (beside == _QUOTE)).all())


def _as_rows(values: Array, lengths: Array, width: int) -> Array:
    """A number for each cell as a table, with zeros where a row ends early."""
    if len(values) == len(lengths) * width:
        return values.reshape(-1, width)
    padded = np.zeros((len(lengths), width), values.dtype)
    padded[np.arange(width) < lengths[:, None]] = values
    return padded


def _add_block(columns: list[_Column], block: _Block) -> None:
    data, starts, sizes = block[:3]
    first_bytes = np.ascontiguousarray((data.take(starts) * (sizes > 0)).T)
    for place, (column, longest) in enumerate(zip(columns, sizes.max(0).tolist(), strict=True)):
        is_small = len(column.code_of) <= _FEW_TEXTS
        if is_small and longest <= 1:
            column.add_letters(first_bytes[place].tobytes())
            continue
        cells = data, starts[:, place].copy(), sizes[:, place].copy()
        if not (is_small and longest <= _WORD and column.add_words(*cells)):
            column.add(_texts(*cells))


def _texts(data: Array, starts: Array, sizes: Array) -> list[str]:
    """The cells as strings. They are joined by NUL, which no file holds, and decoded at once."""
    ends = np.cumsum(sizes + 1)
    joined = data.take(np.repeat(starts - (ends - sizes - 1), sizes + 1) + np.arange(ends[-1]))
    joined[ends - 1] = 0
    return str(joined[:-1].tobytes(), "utf-8").replace('""', '"').split("\0")
