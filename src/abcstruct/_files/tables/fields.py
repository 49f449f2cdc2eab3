"""What each column of a table holds, judged by its content."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from enum import Enum
from typing import NamedTuple

from abcstruct._base.arrays import Array
from abcstruct._base.caching import cached_property
from abcstruct._base.text import quoted
from abcstruct._files import marks
from abcstruct._files.contents import IGNORED, Ballot, Contents, keyword, listed
from abcstruct._files.limits import Malformed
from abcstruct._files.options import Options, matching
from abcstruct._files.tables import words
from abcstruct._files.tables.cells import Column, Table
from abcstruct._files.tables.header import Header
from abcstruct._files.tables.headings import Heading

# A column of votes has at most this many different marks, unless some are slips.
FEW_VALUES = 12
_REMARKS = {"ok", "none", "n/a", "checked", "approved"}
COUNT_HEADINGS = ("count", "counts", "multiplicity")
_WEIGHT_HEADINGS = ("weight", "weights", "voter_weight", "voter_weights", *COUNT_HEADINGS)


class Kind(Enum):
    """The value is how `abcstruct show` describes a column that was left out."""

    EMPTY = "empty"
    MARKS = "marks outside the ballot"
    MIXED = "answers outside the ballot"
    IDS = "ids"
    TIMES = "times"
    NUMBERS = "numbers"
    TEXT = "text"
    WEIGHTS = "weights"
    TOTALS = "totals"


@dataclass(eq=False)
class Field:
    heading: Heading
    column: Column
    kind: Kind = Kind.TEXT
    # A word that approves in this column, though it is no known mark.
    word: str | None = None
    # Why the column was left out, where its kind does not say.
    reason: str = ""

    @property
    def name(self) -> str:
        return self.heading.name

    @property
    def label(self) -> str:
        return self.heading.label

    @cached_property
    def spellings(self) -> set[str]:
        return set(map(marks.spelling, self.column.sample))

    @cached_property
    def styles(self) -> set[str]:
        return set(map(marks.style, self.spellings - marks.ABSENT))

    @cached_property
    def is_numeric(self) -> bool:
        return self.column.share(words.is_number) == 1

    @property
    def has_written_noes(self) -> bool:
        return any(map(marks.rejects, self.spellings))

    def approves(self, cell: str) -> bool:
        """Whether a cell of this column approves, as far as the column alone can tell."""
        return bool(marks.meaning(cell)) or marks.spelling(cell) == self.word


class Reading(NamedTuple):
    """The candidates, a ballot for each row of the table, and the rows whose ballots count."""

    names: list[str]
    ballots: list[Ballot]
    rows: Array


class Survey:
    """A table with the kind of each column, the options, and the election that takes the notes."""

    def __init__(self, table: Table, header: Header, options: Options, election: Contents) -> None:
        self.table, self.header, self.options, self.election = table, header, options, election
        extra = map(Heading, range(len(header.headings), len(table.columns)))
        self.all_fields = list(map(Field, [*header.headings, *extra], table.columns))
        self.ignored_candidates = [name for name in options.ignore if not self._named(name)]
        for name in options.ignore:
            for field in self._named(name):
                field.reason = IGNORED
        self.fields = [f for f in self.all_fields if not f.reason and (f.name or f.column.values)]
        for field in self.all_fields:
            field.kind = _kind(field, is_first=field in self.fields[:1])
        self.selected = self._selected()

    def doubt(self, text: str) -> None:
        self.election.doubts.append(text)

    def list_unused(self, used: Iterable[Field]) -> None:
        kept = set(used)
        self.election.left_out[:0] = [
            (field.label, field.reason or field.kind.value)
            for field in self.all_fields
            if field not in kept and (field.name or field.column.values)
            if field.reason or field.kind is not Kind.WEIGHTS
        ]

    def _named(self, pattern: str) -> list[Field]:
        # A whole name goes before the same text as a part of another heading.
        whole = [field for field in self.all_fields if field.label == pattern]
        found = [] if whole else matching(pattern, [f.heading.aliases for f in self.all_fields])
        return whole or [self.all_fields[place] for place in found]

    def _selected(self) -> list[Field]:
        """The columns that may hold ballots."""
        if not self.options.column:
            return [field for field in self.fields if field.kind is not Kind.WEIGHTS]
        chosen: set[Field] = set()
        for pattern in self.options.column:
            found = self._named(pattern)
            if not found:
                names = listed([field.label for field in self.fields], 12)
                raise Malformed(f"no column matches {quoted(pattern)}; the columns are {names}")
            chosen.update(found)
            for field in found if "*" not in pattern else ():
                if field.kind in (Kind.IDS, Kind.WEIGHTS, Kind.TIMES):
                    field.kind = _kind_of_content(field)
        # A list that spills over into columns without a heading goes on there.
        for before, field in zip(self.fields, self.fields[1:], strict=False):
            if before in chosen and not field.name:
                chosen.add(field)
        return [f for f in self.fields if f in chosen and f.kind is not Kind.WEIGHTS]


def _kind(field: Field, is_first: bool) -> Kind:
    column, name = field.column, field.name
    if keyword(name) in _WEIGHT_HEADINGS or _are_weights(field):
        return Kind.WEIGHTS
    kind = _kind_of_content(field)
    if kind is Kind.MARKS and words.names_only(name, words.REMARK) and field.spellings & _REMARKS:
        return Kind.TEXT
    may_be_ids = _are_first_ids(column) and not marks.is_mark(name)
    if kind is Kind.EMPTY or (kind is Kind.MARKS and not may_be_ids):
        return kind
    if column.share(words.is_time) > 0.8:
        return Kind.TIMES
    if words.is_id_heading(name) or column.share(words.is_email) > 0.5:
        return Kind.IDS
    if kind is Kind.NUMBERS and words.names_only(name, words.TOTAL):
        return Kind.TOTALS
    if not is_first:
        return Kind.IDS if len(column) > 5 and _are_row_numbers(column) else kind
    return Kind.IDS if (_are_ids(field) if name else kind is not Kind.TEXT) else kind


def _kind_of_content(field: Field) -> Kind:
    column = field.column
    if not column.values:
        return Kind.EMPTY
    if all(map(_is_known, column.values)) and any(map(marks.is_mark, column.values)):
        return Kind.MARKS
    return Kind.NUMBERS if field.is_numeric else Kind.TEXT


def _is_known(text: str) -> bool:
    return marks.is_mark(text) or marks.is_negated(text)


def _are_weights(field: Field) -> bool:
    """Whether a column has a number in each row, and no marks, under some word for a weight."""
    name, column = field.name, field.column
    is_power = keyword(name) in ("voting_power", "vote_power")
    if not (is_power or words.names_only(name, words.WEIGHT)):
        return False
    are_marks = "0" in field.spellings and all(map(marks.is_mark, column.values))
    return column.filled == len(column) and field.is_numeric and not are_marks


def _are_first_ids(column: Column) -> bool:
    """Whether the marks in a column could be the ids 0 and 1."""
    written = list(filter(None, column.first_cells()))
    return column.filled <= 2 and written in (["0"], ["1"], ["0", "1"])


def _are_row_numbers(column: Column) -> bool:
    cells = column.first_cells()
    return any(cells == list(map(str, range(first, first + len(cells)))) for first in (0, 1))


def _are_ids(field: Field) -> bool:
    """Row numbers, or numbers of one length that hardly repeat. Others might be weights."""
    column = field.column
    cells = column.first_cells()
    if field.spellings <= {"0", "1"} or not all(c.isdecimal() and len(c) < 30 for c in cells):
        return False
    numbers = list(map(int, cells))
    if _are_row_numbers(column):
        return True
    is_rising = len(cells) > 3 and numbers == sorted(set(numbers))
    are_codes = len(set(map(len, cells))) == 1 and len(cells[0]) > 2
    are_distinct = len(column.values) > 0.7 * len(column)
    return (
        (is_rising or are_codes) and are_distinct and not words.mentions(field.name, words.WEALTH)
    )
