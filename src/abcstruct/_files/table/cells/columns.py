"""A table's cells, kept by column, so that each distinct text is looked at only once."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import compress, islice, zip_longest
from typing import Any

import numpy as np

from abcstruct._base.arrays import Array
from abcstruct._base.caching import cached_property
from abcstruct._files import limits
from abcstruct._files.messages import check_limit

# So many values show what kind of thing a column holds.
_SAMPLE = 200
# A batch of rows of this size stays in the processor's cache while it is turned into columns.
_BATCH = 512


@dataclass(eq=False)
class Column:
    """Row r holds `texts[codes[r]]`. Texts are stripped and distinct, and the first is blank."""

    texts: list[str]
    codes: Array

    def __getitem__(self, row: int) -> str:
        return self.texts[int(self.codes[row])]

    def __len__(self) -> int:
        return len(self.codes)

    @cached_property
    def counts(self) -> Array:
        """The number of rows with each text."""
        if len(self.texts) <= 4:
            return np.array([np.count_nonzero(self.codes == c) for c in range(len(self.texts))])
        return np.bincount(self.codes, minlength=len(self.texts))

    @cached_property
    def values(self) -> list[str]:
        """The distinct texts in use, without the blank."""
        if self.counts[1:].all():
            return self.texts[1:]
        return list(compress(self.texts[1:], self.counts[1:].tolist()))

    @cached_property
    def sample(self) -> dict[str, int]:
        """The first values, with the number of rows of each."""
        used = np.flatnonzero(self.counts[1:])[:_SAMPLE] + 1
        return {self.texts[code]: int(self.counts[code]) for code in used.tolist()}

    @property
    def filled(self) -> int:
        return len(self) - int(self.counts[0])

    @property
    def is_constant(self) -> bool:
        return len(self.values) == 1 and self.filled == len(self)

    @property
    def is_grouped(self) -> bool:
        """Whether the rows of each value stand together."""
        return int(np.count_nonzero(np.diff(self.codes))) < len(self.values)

    def share(self, test: Callable[[str], object]) -> float:
        """About which part of the filled cells passes a test."""
        passed = sum(count for text, count in self.sample.items() if test(text))
        return passed / max(1, sum(self.sample.values()))

    def is_all_but_a_slip(self, test: Callable[[str], object]) -> bool:
        """Whether the filled cells pass a test, except perhaps one among several."""
        failing = sum(count for text, count in self.sample.items() if not test(text))
        return self.filled > 0 and failing <= (self.filled > 2)

    def where(self, test: Callable[[str], object]) -> Array:
        """For each row, whether its cell passes a test."""
        passes = np.array([bool(test(text)) for text in self.texts])
        if np.count_nonzero(passes) == 1:
            return np.asarray(self.codes == int(passes.argmax()))
        return passes.take(self.codes)

    def pairs_with(self, other: Column) -> int:
        """The number of distinct pairs of cells in the two columns."""
        return len(np.unique(self.codes.astype(np.int64) * len(other.texts) + other.codes))

    def varies_within(self, key: Column) -> bool:
        """Whether two rows that agree in `key` differ here."""
        return self.pairs_with(key) > int(np.count_nonzero(key.counts))

    def first_cells(self, count: int = _SAMPLE) -> list[str]:
        return [self.texts[code] for code in self.codes[:count].tolist()]


@dataclass
class Table:
    """The columns, and for each row its line and the number of cells that it was written with."""

    columns: list[Column]
    lines: Array
    lengths: Array
    # The lines of bare delimiters, once they are left out.
    empty_lines: list[int] = field(default_factory=list)

    def __len__(self) -> int:
        return len(self.lines)

    def row(self, row: int) -> list[str]:
        return [column[row] for column in self.columns]

    def line(self, row: int) -> int:
        return int(self.lines[row])

    def only(self, keep: Array) -> Table:
        """The rows for which `keep` is true."""
        if keep.all():
            return self
        columns = [Column(column.texts, column.codes[keep]) for column in self.columns]
        return replace(self, columns=columns, lines=self.lines[keep], lengths=self.lengths[keep])


class ColumnBuilder:
    """Gathers the cells of a column, and numbers the texts as they first appear."""

    def __init__(self, blank_rows: int) -> None:
        self.code_of: defaultdict[str, int] = defaultdict(None, {"": 0})
        self.code_of.default_factory = self.code_of.__len__
        self.parts: list[Array] = [np.zeros(blank_rows, np.uint8)]

    def add(self, cells: Sequence[str]) -> None:
        self.add_codes(np.fromiter(map(self.code_of.__getitem__, cells), np.int32, len(cells)))

    def add_codes(self, codes: Array) -> None:
        self.parts.append(
            codes.astype(np.uint8, copy=False) if len(self.code_of) <= 256 else codes
        )

    def column(self, as_text: Callable[[Any], str] | None = None) -> Column:
        texts, codes = list(self.code_of), np.concatenate(self.parts)
        self.parts.clear()
        stripped = list(map(str.strip, map(as_text, texts) if as_text else texts))
        if stripped == texts:
            return Column(texts, codes)
        code_of = {text: code for code, text in enumerate(dict.fromkeys(stripped))}
        return Column(list(code_of), np.array([code_of[t] for t in stripped], codes.dtype)[codes])


def collect(
    rows: Iterator[tuple[int, list[Any]]], width: int, as_text: Callable[[Any], str] | None = None
) -> Table:
    """The table of these rows, with at least `width` columns. `as_text` spells other values."""
    builders: list[ColumnBuilder] = []
    lines: list[int] = []
    lengths: list[int] = []
    while batch := list(islice(rows, _BATCH)):
        numbers, cells = zip(*batch, strict=True)
        sizes = list(map(len, cells))
        width = max(width, *sizes)
        check_size(len(lines) + len(batch), width)
        builders += [ColumnBuilder(len(lines)) for _ in range(width - len(builders))]
        columns, blank = zip_longest(*cells, fillvalue=""), ("",) * len(batch)
        for builder in builders:
            builder.add(next(columns, blank))
        lines += numbers
        lengths += sizes
    return Table([each.column(as_text) for each in builders], np.array(lines), np.array(lengths))


def check_size(height: int, width: int, line: int | None = None) -> None:
    check_limit(width, 2 * limits.MAX_CANDIDATES, "columns", line)
    check_limit(height * width, limits.MAX_TABLE_CELLS, "cells (rows times columns)")
