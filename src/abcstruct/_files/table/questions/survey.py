"""A table's columns with their headings and roles, and those of them that the options name."""

from bisect import bisect_left
from dataclasses import dataclass, field
from enum import Enum, IntEnum
from itertools import chain, count, pairwise, repeat

from abcstruct._base.caching import cached_property
from abcstruct._base.text import quoted
from abcstruct._files import marks
from abcstruct._files.contents import keyword, tidy_name
from abcstruct._files.decoding import filled
from abcstruct._files.messages import Malformed, listed
from abcstruct._files.options import Options, fits
from abcstruct._files.table import hints
from abcstruct._files.table.cells.columns import Column, Table
from abcstruct._files.table.header import Header
from abcstruct._files.table.header.headings import Heading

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


class Field(Column):
    """A column with its heading, and at first the role that its own content gives it."""

    def __init__(self, place: int, heading: Heading, column: Column) -> None:
        # What was already counted in the column is kept.
        vars(self).update(vars(column))
        self.place, self.heading, self.role = place, heading, Role.TEXT
        self.name, self.label = heading.name, heading.name or f"column {place + 1}"
        self.stem, self.keyword = heading.stem, keyword(heading.name.removesuffix(" Response"))
        # A word that approves in this column, though it is no known mark.
        self.word: str | None = None
        self.spellings = set(map(marks.spelling, self.sample))
        self.has_written_noes = any(map(marks.rejects, self.spellings))
        self.has_noes = self.has_written_noes or self.filled < len(self)
        self.repeats = len(self.values) < self.filled

    @cached_property
    def is_numeric(self) -> bool:
        return self.is_all_but_a_slip(hints.is_number)

    @property
    def is_for_others(self) -> bool:
        """Whether this is the place for a voter's own words."""
        return hints.mentions(self.heading.option, hints.OTHER)

    @property
    def has_only_gaps_for_marks(self) -> bool:
        """Whether this holds no marks but `NA`, which some programs write for each blank."""
        return not any(map(marks.is_vote, self.spellings - marks.ABSENT))

    def is_called(self, role: frozenset[str]) -> bool:
        return hints.names_only(self.name, role)

    def mentions(self, role: frozenset[str]) -> bool:
        return hints.mentions(self.name, role)

    def approves(self, cell: str) -> bool:
        """Whether a cell of this column approves, as far as the column alone can tell."""
        return bool(marks.meaning(cell)) or marks.spelling(cell) == self.word

    def is_unknown(self, cell: str) -> bool:
        return not (self.approves(cell) or marks.rejects(cell))

    def likeliest_role(self, is_first: bool) -> Role:
        role = self.role_of_content()
        if self._are_weights():
            return Role.WEIGHTS
        if self.is_called(hints.UNCAST):
            return Role.TOTALS
        if self.is_called(hints.REMARK) and self.spellings & {"ok", "none", "n/a", "approved"}:
            return Role.TEXT
        # Two marks could be the ids 0 and 1.
        is_tiny = self.filled <= 2 and not marks.is_mark(self.name)
        may_be_ids = is_tiny and filled(self.first_cells()) in (["0"], ["1"], ["0", "1"])
        if role is Role.EMPTY or (role is Role.MARKS and not may_be_ids):
            return role
        if self.share(hints.is_time) > 0.8 and not (self.repeats and self.is_called(hints.BALLOT)):
            return Role.TIMES
        if self.is_called(hints.IDS) or self.share(hints.is_email) > 0.5:
            return Role.IDS
        if self.is_called(hints.TOTAL) and (self.is_numeric or self.share(marks.is_broken)):
            return Role.TOTALS
        if is_first:
            return Role.IDS if (self._are_ids() if self.name else role is not Role.TEXT) else role
        is_serial = len(self) > 5 and not self.repeats
        return Role.IDS if is_serial and hints.are_row_numbers(self.first_cells()) else role

    def role_of_content(self) -> Role:
        # A single 2 among ones may as well be the number of a precinct.
        is_named = bool(self.name) and not self.is_called(hints.IDS)
        may_slip = self.has_noes and is_named and not self.has_only_gaps_for_marks
        may_slip &= any(map(marks.meaning, self.spellings)) or not self.is_called(hints.DETAIL)
        if any(map(marks.is_mark, self.sample)) and (
            not any(map(self.is_unknown, self.values))
            or (may_slip and self.is_all_but_a_slip(lambda cell: not self.is_unknown(cell)))
        ):
            return Role.MARKS
        return Role.NUMBERS if self.is_numeric else Role.TEXT if self.values else Role.EMPTY

    def _are_weights(self) -> bool:
        """Whether a word for a weight stands above mostly numbers that are no mere marks."""
        if self.keyword in _WEIGHT_HEADINGS:
            return True
        if not (self.keyword in ("voting_power", "vote_power") or self.is_called(hints.WEIGHT)):
            return False
        has_noes = "0" in self.spellings or self.filled < len(self) - 1
        is_numeric = self.share(lambda cell: hints.is_number(cell) or marks.is_broken(cell)) >= 0.5
        return is_numeric and not (has_noes and all(map(marks.is_mark, self.values)))

    def _are_ids(self) -> bool:
        """Row numbers, or numbers of one length that hardly repeat. Others might be weights."""
        cells = self.first_cells()
        if self.spellings <= {"0", "1"} or not all(c.isdecimal() and len(c) < 30 for c in cells):
            return False
        is_rising = len(cells) > 3 and cells == sorted(set(cells), key=int)
        are_codes = len(set(map(len, cells))) == 1 and len(cells[0]) > 2
        may_be_ids = len(self.values) > 0.7 * len(self) and not self.mentions(hints.WEALTH)
        return hints.are_row_numbers(cells) or (may_be_ids and (is_rising or are_codes))


class Kind(Enum):
    """The value is how a menu describes it."""

    TICKS = "ticks"
    GRADES = "grades"
    LIST = "a list"
    CHOICES = "columns of choices"
    PAIRS = "a row for each approval"
    SINGLE = "one choice"


class Claim(IntEnum):
    """How surely a question holds the ballots. From `LIST` on, it allows several answers."""

    RECURRING_TEXT, LONE_TICKS, ONE_CHOICE, PAIRS_BY_SHAPE = range(4)
    # A scale, a run of yes/no questions, or lists that may be mere phrases with commas.
    UNSURE = 4
    LIST, TWO_TICKS, ASKED_LIST, TICKS, ASKED_TICKS, PAIRS = range(5, 11)


@dataclass(eq=False)
class Question:
    kind: Kind
    claim: Claim
    name: str
    # The columns of the candidates, or those that name them; and a few of the candidates.
    fields: list[Field]
    options: list[str]
    # What to say if this question is chosen, and the other ways to read its columns.
    doubts: list[str] = field(default_factory=list)
    variants: list["Question"] = field(default_factory=list)
    # What parts the names of a list.
    separator: str | None = None
    # Of pairs: who votes, and the columns that may say yes or no.
    voter: Field | None = None
    votes: list[Field] = field(default_factory=list)

    @property
    def has_marks(self) -> bool:
        return self.kind in (Kind.TICKS, Kind.GRADES)


class Survey:
    def __init__(self, table: Table, header: Header, options: Options) -> None:
        self.table, self.header, self.options = table, header, options
        headings = chain(header.headings, repeat(Heading()))
        self.all_fields = every = list(map(Field, count(), headings, table.columns))
        self.ignored = {field for name in options.ignore for field in self.named(name)}
        self.fields = [f for f in every if f not in self.ignored and (f.name or f.values)]
        for one in every:
            one.role = one.likeliest_role(is_first=one in self.fields[:1])
        # The columns that `--column` names without a pattern.
        self.stated = {f for name in options.column if "*" not in name for f in self._find(name)}
        for one in self.stated:
            if one.role in (Role.IDS, Role.WEIGHTS, Role.TIMES):
                one.role = one.role_of_content()
        voters = [] if options.voter is None else self._find(options.voter)
        self.voter = next(iter(voters), None)
        if voters[1:] or self.voter in self.ignored:
            raise Malformed("--voter must name just one column, and none that --ignore names")
        if self.voter:
            self.voter.role = Role.IDS
        chosen = {field for pattern in options.column for field in self._find(pattern)}
        # A list that spills over into columns without a heading goes on there.
        chosen.update(f for before, f in pairwise(self.fields) if before in chosen and not f.name)
        # The columns that may hold ballots.
        fields = [field for field in self.fields if field in chosen or not chosen]
        self.selected = [field for field in fields if field.role is not Role.WEIGHTS]

    def named(self, pattern: str) -> list[Field]:
        """The columns of this name; else of this part of a heading; else of this pattern."""
        name, aliases = tidy_name(pattern), self._aliases
        start = name.casefold().partition("*")[0]
        low, high = (bisect_left(aliases, (text,)) for text in (start, f"{start}\U0010ffff"))
        near = [(alias, self.all_fields[place]) for _, alias, place in aliases[low:high]]
        found = (
            {field for alias, field in near if alias == name == field.name}
            or {field for alias, field in near if alias == name}
            or {field for alias, field in near if fits(alias, name)}
            or {field for field in self.all_fields if name == f"column {field.place + 1}"}
        )
        return sorted(found, key=lambda field: field.place)

    @cached_property
    def _aliases(self) -> list[tuple[str, str, int]]:
        names = ((name, f.place) for f in self.all_fields for name in f.heading.aliases)
        return sorted((name.casefold(), name, place) for name, place in names)

    def _find(self, pattern: str) -> list[Field]:
        if found := self.named(pattern):
            return found
        labels = listed((field.label for field in self.fields), 12)
        raise Malformed(f"no column matches {quoted(pattern)}; the columns are {labels}")
