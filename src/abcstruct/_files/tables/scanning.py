"""The quick way through a long CSV file: numpy finds the cells, and only new texts become strings.

It gives what the `csv` module gives. Unusual quoting and overlong cells are left to that module.
"""

import csv
from typing import NamedTuple

import numpy as np

from abcstruct._base.arrays import Array
from abcstruct._files import limits
from abcstruct._files.tables.cells import ColumnBuilder, Table, check_size

_QUOTE, _BREAK = ord('"'), ord("\n")
_BLOCK = 1 << 19
# Each column of a block costs a few calls of numpy, which this many bytes make up for.
_BYTES_FOR_A_COLUMN = 2048
# A cell of up to this many bytes is compared as one number.
_WORD = 8
_MASKS = np.array([(1 << 8 * size) - 1 for size in range(_WORD + 1)], np.uint64)
_FEW_TEXTS = 16


class _Block(NamedTuple):
    """Where the cells lie in `data`, by column and row, and each row's line and length."""

    data: Array
    starts: Array
    sizes: Array
    lines: Array
    lengths: Array
    # The bytes and the lines that the rows take up.
    size: int
    height: int


def scan(text: str, first_line: int, delimiter: str, width: int) -> Table | None:
    """The table in these lines, with at least `width` columns, or None if they are unusual."""
    content = memoryview((text if text.endswith("\n") else text + "\n").encode(errors="replace"))
    builders: list[ColumnBuilder] = []
    lines, lengths = [], []
    done = height = 0
    while done < len(content):
        part = content[done : done + max(_BLOCK, _BYTES_FOR_A_COLUMN * width)]
        block = _find_cells(part, ord(delimiter), width, height)
        if block is None:
            return None
        width = len(block.starts)
        builders += [ColumnBuilder(height) for _ in range(width - len(builders))]
        for builder, starts, sizes in zip(builders, block.starts, block.sizes, strict=True):
            _add_column(builder, block.data, starts, sizes)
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
    ends = np.flatnonzero(is_end[:size]).astype(np.int32)
    starts = np.concatenate([np.zeros(1, np.int32), ends[:-1] + 1])
    sizes = ends - starts
    longest_row = np.diff(row_ends, prepend=-1).max()
    if sizes.max() > csv.field_size_limit() or longest_row > limits.MAX_LINE_LENGTH:
        return None
    if len(quotes):
        is_quoted = data.take(starts) == _QUOTE
        starts, sizes = starts + is_quoted, sizes - is_quoted - is_quoted
    lengths = np.diff(np.searchsorted(ends, row_ends.astype(np.int32)), prepend=-1)
    width = max(width, int(lengths.max()))
    check_size(rows_before + len(lengths), width)
    breaks = np.flatnonzero(is_break[:size])
    lines = np.searchsorted(breaks, np.concatenate([[0], row_ends[:-1] + 1]))
    starts, sizes = (_by_column(values, lengths, width) for values in (starts, sizes))
    return _Block(data, starts, sizes, lines, lengths, size, len(breaks))


def _are_plain(data: Array, quotes: Array, delimiter: int) -> bool:
    """Whether each quotation mark opens a cell, closes one, or is doubled inside one."""
    beside = np.concatenate([data[quotes[::2] - 1], data[quotes[1::2] + 1]])
    return bool(((beside == delimiter) | (beside == _BREAK) | (beside == _QUOTE)).all())


def _by_column(values: Array, lengths: Array, width: int) -> Array:
    """The cells' numbers with a row for each column, and zeros where a row ends early."""
    if len(values) == len(lengths) * width:
        return np.ascontiguousarray(values.reshape(-1, width).T)
    padded = np.zeros((len(lengths), width), values.dtype)
    padded[np.arange(width) < lengths[:, None]] = values
    return np.ascontiguousarray(padded.T)


def _add_column(builder: ColumnBuilder, data: Array, starts: Array, sizes: Array) -> None:
    longest = sizes.max()
    if longest <= 1:
        keys = data.take(starts) * (sizes > 0)
        present = np.flatnonzero(np.bincount(keys)).tolist()
        code_of = np.zeros(256, np.int32)
        # Codes go by first appearance, as they do for the other readers.
        for key in sorted(present, key=keys.tobytes().index):
            code_of[key] = builder.code(chr(key) if key else "")
        builder.add_codes(code_of.take(keys))
    elif longest > _WORD or not _add_words(builder, data, starts, sizes):
        builder.add(_texts(data, starts, sizes))


def _add_words(builder: ColumnBuilder, data: Array, starts: Array, sizes: Array) -> bool:
    """Adds a column of a few short words, one word at a time. False if there are more."""
    if len(builder.code_of) > _FEW_TEXTS:
        return False
    words: Array = np.ndarray(len(data) - _WORD, "<u8", data.data, strides=(1,))
    keys = words[starts] & _MASKS.take(sizes)
    codes, is_open = np.zeros(len(keys), np.int32), np.ones(len(keys), bool)
    for _ in range(_FEW_TEXTS):
        row = is_open.argmax()
        same = keys == keys[row]
        codes += same * np.int32(builder.code(_texts(data, starts[[row]], sizes[[row]])[0]))
        is_open &= ~same
        if not is_open.any():
            builder.add_codes(codes)
            return True
    return False


def _texts(data: Array, starts: Array, sizes: Array) -> list[str]:
    """The cells as strings. They are joined by NUL, which no file holds, and decoded at once."""
    ends = np.cumsum(sizes + 1)
    joined = data.take(np.repeat(starts - (ends - sizes - 1), sizes + 1) + np.arange(ends[-1]))
    joined[ends - 1] = 0
    return str(joined[:-1].tobytes(), "utf-8").replace('""', '"').split("\0")
