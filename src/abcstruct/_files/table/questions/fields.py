"""A column with its heading, and the role that its own content gives it."""

from dataclasses import dataclass
from enum import Enum

from abcstruct._base.caching import cached_property
from abcstruct._files import marks
from abcstruct._files.contents import keyword
from abcstruct._files.table import words
from abcstruct._files.table.cells.columns import Column
from abcstruct._files.table.cells.sheet import is_broken
from abcstruct._files.table.header.headings import Heading

# A column of votes has at most this many different marks, unless some are slips.
FEW_VALUES = 12
COUNT_HEADINGS = ("count", "counts", "multiplicity")

_WEIGHT_HEADINGS = ("weight", "weights", "voter_weight", "voter_weights", *COUNT_HEADINGS)
_REMARKS = {"ok", "none", "n/a", "checked", "approved"}


class Role(Enum):
    """The value is how `abcstruct show` describes a column that was left out."""

    EMPTY = "empty"
    MARKS = "marks outside the ballot"
    GRADES = "answers outside the ballot"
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
    role: Role = Role.TEXT
    # A word that approves in this column, though it is no known mark.
    word: str | None = None

    @property
    def name(self) -> str:
        return self.heading.name

    @property
    def label(self) -> str:
        return self.heading.label

    @property
    def place(self) -> int:
        return self.heading.place

    @cached_property
    def spellings(self) -> set[str]:
        return set(map(marks.spelling, self.column.sample))

    @cached_property
    def is_numeric(self) -> bool:
        return self.column.is_all_but_a_slip(words.is_number)

    @cached_property
    def has_written_noes(self) -> bool:
        return any(map(marks.rejects, self.spellings))

    def approves(self, cell: str) -> bool:
        """Whether a cell of this column approves, as far as the column alone can tell."""
        return bool(marks.meaning(cell)) or marks.spelling(cell) == self.word

    def is_unknown(self, cell: str) -> bool:
        return not (_is_known(cell) or self.approves(cell))


def role_of(field: Field, is_first: bool) -> Role:
    column, name = field.column, field.name
    if _are_weights(field):
        return Role.WEIGHTS
    role = role_of_content(field)
    if role is Role.MARKS and words.names_only(name, words.REMARK) and field.spellings & _REMARKS:
        return Role.TEXT
    if words.names_only(name, words.UNCAST):
        return Role.TOTALS
    if role is Role.EMPTY or (role is Role.MARKS and not _may_be_first_ids(field)):
        return role
    if column.share(words.is_time) > 0.8:
        return Role.TIMES
    if words.is_id_heading(name) or column.share(words.is_email) > 0.5:
        return Role.IDS
    if words.names_only(name, words.TOTAL) and (field.is_numeric or column.share(is_broken)):
        return Role.TOTALS
    if not is_first:
        return (
            Role.IDS if len(column) > 5 and words.are_row_numbers(column.first_cells()) else role
        )
    return Role.IDS if (_are_ids(field) if name else role is not Role.TEXT) else role


def role_of_content(field: Field) -> Role:
    column = field.column
    if not column.values:
        return Role.EMPTY
    if len(column.values) <= 50 and any(map(marks.is_mark, column.values)):
        if all(map(_is_known, column.values)):
            return Role.MARKS
        # A single 2 among ones may as well be the number of a precinct.
        has_noes = column.filled < len(column) or field.has_written_noes
        if (
            has_noes
            and column.is_all_but_a_slip(_is_known)
            and not words.is_id_heading(field.name)
        ):
            return Role.MARKS
    return Role.NUMBERS if field.is_numeric else Role.TEXT


def _is_known(text: str) -> bool:
    return marks.is_mark(text) or marks.is_negated(text)


def _are_weights(field: Field) -> bool:
    """Whether a column has mostly numbers, and no mere marks, under some word for a weight."""
    if not words.mentions(field.name, words.WEALTH | set(COUNT_HEADINGS)):
        return False
    name, column = keyword(field.name), field.column
    if name in _WEIGHT_HEADINGS:
        return True
    if not (name in ("voting_power", "vote_power") or words.names_only(field.name, words.WEIGHT)):
        return False
    has_noes = "0" in field.spellings or column.filled < len(column) - 1
    is_numeric = column.share(lambda cell: words.is_number(cell) or is_broken(cell)) >= 0.5
    return is_numeric and not (has_noes and all(map(marks.is_mark, column.values)))


def _may_be_first_ids(field: Field) -> bool:
    """Whether the marks in a column could be the ids 0 and 1."""
    if field.column.filled > 2 or marks.is_mark(field.name):
        return False
    return list(filter(None, field.column.first_cells())) in (["0"], ["1"], ["0", "1"])


def _are_ids(field: Field) -> bool:
    """Row numbers, or numbers of one length that hardly repeat. Others might be weights."""
    column = field.column
    cells = column.first_cells()
    if field.spellings <= {"0", "1"} or not all(c.isdecimal() and len(c) < 30 for c in cells):
        return False
    numbers = list(map(int, cells))
    is_rising = len(cells) > 3 and numbers == sorted(set(numbers))
    are_codes = len(set(map(len, cells))) == 1 and len(cells[0]) > 2
    are_distinct = len(column.values) > 0.7 * len(column)
    is_wealth = words.mentions(field.name, words.WEALTH)
    return words.are_row_numbers(cells) or (
        (is_rising or are_codes) and are_distinct and not is_wealth
    )
