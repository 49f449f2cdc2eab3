"""A table's columns with their roles, those that the options name, and the questions in them."""

from bisect import bisect_left
from dataclasses import dataclass, field
from enum import Enum, IntEnum
from itertools import chain, count, pairwise, repeat

from abcstruct._base.caching import cached_property
from abcstruct._base.text import quoted
from abcstruct._files.contents import listed, tidy_name
from abcstruct._files.limits import Malformed
from abcstruct._files.options import Options, fits
from abcstruct._files.table.cells.columns import Table
from abcstruct._files.table.header import Header
from abcstruct._files.table.header.headings import Heading
from abcstruct._files.table.questions.fields import Field, Role, role_of, role_of_content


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
        self.fields = [f for f in every if f not in self.ignored and (f.name or f.column.values)]
        for one in every:
            one.role = role_of(one, is_first=one in self.fields[:1])
        # The columns that `--column` names without a pattern.
        self.stated = {f for name in options.column if "*" not in name for f in self._find(name)}
        for one in self.stated:
            if one.role in (Role.IDS, Role.WEIGHTS, Role.TIMES):
                one.role = role_of_content(one)
        self.voter = None if options.voter is None else self._voter(options.voter)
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
        labels = listed([field.label for field in self.fields], 12)
        raise Malformed(f"no column matches {quoted(pattern)}; the columns are {labels}")

    def _voter(self, name: str) -> Field:
        voter, *others = self._find(name)
        if others or voter in self.ignored:
            raise Malformed("--voter must name just one column, and none that --ignore names")
        voter.role = Role.IDS
        return voter
