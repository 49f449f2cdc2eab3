"""A column with its heading, and the role that its own content gives it."""

from dataclasses import dataclass
from enum import Enum

from abcstruct._base.caching import cached_property
from abcstruct._files import marks
from abcstruct._files.contents import keyword
from abcstruct._files.table import words
from abcstruct._files.table.cells.columns import Column
from abcstruct._files.table.header.headings import Heading

# A column of votes has at most this many different marks, unless some are slips.
FEW_VALUES = 12
COUNT_HEADINGS = ("count", "counts", "multiplicity")
_WEIGHT_HEADINGS = ("weight", "weights", "voter_weight", "voter_weights", *COUNT_HEADINGS)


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
    place: int
    heading: Heading
    column: Column
    role: Role = Role.TEXT
    # A word that approves in this column, though it is no known mark.
    word: str | None = None

    def __post_init__(self) -> None:
        self.name, self.label = self.heading.name, self.heading.name or f"column {self.place + 1}"
        self.spellings = set(map(marks.spelling, self.column.sample))
        self.has_written_noes = any(map(marks.rejects, self.spellings))
        self.repeats = len(self.column.values) < self.column.filled
        self.has_noes = self.has_written_noes or self.column.filled < len(self.column)

    @cached_property
    def is_numeric(self) -> bool:
        return self.column.is_all_but_a_slip(words.is_number)

    @property
    def is_for_others(self) -> bool:
        """Whether this is the place for a voter's own words."""
        return words.mentions(self.heading.option, words.OTHER)

    @property
    def is_text_among_gaps(self) -> bool:
        """Whether this holds no marks but `NA`, which some programs write for each blank."""
        return not any(map(marks.is_vote, self.spellings - marks.ABSENT))

    def is_called(self, role: frozenset[str]) -> bool:
        return words.names_only(self.name, role)

    def mentions(self, role: frozenset[str]) -> bool:
        return words.mentions(self.name, role)

    def approves(self, cell: str) -> bool:
        """Whether a cell of this column approves, as far as the column alone can tell."""
        return bool(marks.meaning(cell)) or marks.spelling(cell) == self.word

    def is_unknown(self, cell: str) -> bool:
        return not (self.approves(cell) or marks.rejects(cell))


def role_of(field: Field, is_first: bool) -> Role:
    column, role = field.column, role_of_content(field)
    if _are_weights(field):
        return Role.WEIGHTS
    if field.is_called(words.UNCAST):
        return Role.TOTALS
    if field.is_called(words.REMARK) and field.spellings & {"ok", "none", "n/a", "approved"}:
        return Role.TEXT
    # Two marks could be the ids 0 and 1.
    is_tiny = column.filled <= 2 and not marks.is_mark(field.name)
    may_be_ids = is_tiny and [*filter(None, column.first_cells())] in (["0"], ["1"], ["0", "1"])
    if role is Role.EMPTY or (role is Role.MARKS and not may_be_ids):
        return role
    are_slots = field.repeats and field.is_called(words.CHOICE | words.CANDIDATE)
    if column.share(words.is_time) > 0.8 and not are_slots:
        return Role.TIMES
    if field.is_called(words.IDS) or column.share(words.is_email) > 0.5:
        return Role.IDS
    if field.is_called(words.TOTAL) and (field.is_numeric or column.share(marks.is_broken)):
        return Role.TOTALS
    if is_first:
        return Role.IDS if (_are_ids(field) if field.name else role is not Role.TEXT) else role
    is_serial = len(column) > 5 and not field.repeats
    return Role.IDS if is_serial and words.are_row_numbers(column.first_cells()) else role


def role_of_content(field: Field) -> Role:
    column = field.column
    if not column.values:
        return Role.EMPTY
    # A single 2 among ones may as well be the number of a precinct.
    is_named = bool(field.name) and not field.is_called(words.IDS)
    may_slip = field.has_noes and is_named and not field.is_text_among_gaps
    may_slip &= any(map(marks.meaning, field.spellings)) or not field.is_called(words.DETAIL)
    if any(map(marks.is_mark, column.sample)) and (
        not any(map(field.is_unknown, column.values))
        or (may_slip and column.is_all_but_a_slip(lambda cell: not field.is_unknown(cell)))
    ):
        return Role.MARKS
    return Role.NUMBERS if field.is_numeric else Role.TEXT


def _are_weights(field: Field) -> bool:
    """Whether a column has mostly numbers, and no mere marks, under some word for a weight."""
    name, column = keyword(field.name), field.column
    if name in ("voting_power", "vote_power") or field.is_called(words.WEIGHT):
        has_noes = "0" in field.spellings or column.filled < len(column) - 1
        is_numeric = column.share(lambda c: words.is_number(c) or marks.is_broken(c)) >= 0.5
        if is_numeric and not (has_noes and all(map(marks.is_mark, column.values))):
            return True
    return name in _WEIGHT_HEADINGS


def _are_ids(field: Field) -> bool:
    """Row numbers, or numbers of one length that hardly repeat. Others might be weights."""
    column, cells = field.column, field.column.first_cells()
    if field.spellings <= {"0", "1"} or not all(c.isdecimal() and len(c) < 30 for c in cells):
        return False
    is_rising = len(cells) > 3 and cells == sorted(set(cells), key=int)
    are_codes = len(set(map(len, cells))) == 1 and len(cells[0]) > 2
    may_be_ids = len(column.values) > 0.7 * len(column) and not field.mentions(words.WEALTH)
    return words.are_row_numbers(cells) or (may_be_ids and (is_rising or are_codes))
