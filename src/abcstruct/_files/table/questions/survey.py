"""A table's columns with their roles, and those among them that the options name."""

import re
from bisect import bisect_left
from itertools import count, takewhile

from abcstruct._base.caching import cached_property
from abcstruct._base.text import quoted
from abcstruct._files.contents import listed, tidy_name
from abcstruct._files.limits import Malformed
from abcstruct._files.options import Options, fits
from abcstruct._files.table.cells.columns import Table
from abcstruct._files.table.header.finding import Header
from abcstruct._files.table.header.headings import Heading
from abcstruct._files.table.questions.fields import Field, Role, role_of, role_of_content

_BY_NUMBER = re.compile(r"column (\d{1,9})", re.IGNORECASE)


class Survey:
    def __init__(self, table: Table, header: Header, options: Options) -> None:
        self.table, self.header, self.options = table, header, options
        extra = map(Heading, range(len(header.headings), len(table.columns)))
        self.all_fields = list(map(Field, [*header.headings, *extra], table.columns))
        self.ignored = {field for name in options.ignore for field in self.named(name)}
        self.fields = [
            f for f in self.all_fields if f not in self.ignored and (f.name or f.column.values)
        ]
        for field in self.all_fields:
            field.role = role_of(field, is_first=field in self.fields[:1])
        # The columns that `--column` names without a pattern.
        self.stated = {
            f for name in options.column if "*" not in name for f in self._required(name)
        }
        for field in self.stated:
            if field.role in (Role.IDS, Role.WEIGHTS, Role.TIMES, Role.TOTALS):
                field.role = role_of_content(field)
        self.voter = None if options.voter is None else self._voter(options.voter)
        self.selected = [f for f in self._selected() if f.role is not Role.WEIGHTS]

    def named(self, pattern: str) -> list[Field]:
        """The columns of this whole name; else of this part of a heading; else of this pattern."""
        name = tidy_name(pattern)
        start = name.casefold().partition("*")[0]
        first = bisect_left(self._aliases, (start,))
        places = takewhile(
            lambda p: p < len(self._aliases) and self._aliases[p][0].startswith(start),
            count(first),
        )
        near = [self._aliases[place][1:] for place in places]
        number = _BY_NUMBER.fullmatch(name)
        found = (
            {place for alias, place in near if alias == name == self.all_fields[place].label}
            or {place for alias, place in near if alias == name}
            or {place for alias, place in near if fits(alias, name)}
            or {int(number[1]) - 1 if number else -1}
        )
        return [self.all_fields[p] for p in sorted(found) if 0 <= p < len(self.all_fields)]

    @cached_property
    def _aliases(self) -> list[tuple[str, str, int]]:
        return sorted(
            (a.casefold(), a, f.place) for f in self.all_fields for a in f.heading.aliases
        )

    def _required(self, pattern: str) -> list[Field]:
        if found := self.named(pattern):
            return found
        labels = listed([field.label for field in self.fields], 12)
        raise Malformed(f"no column matches {quoted(pattern)}; the columns are {labels}")

    def _voter(self, name: str) -> Field:
        voter, *others = self._required(name)
        if others or voter in self.ignored:
            cause = f"{len(others) + 1} columns" if others else "a column that --ignore leaves out"
            raise Malformed(f"--voter names {cause}; give one heading, or a place as 'column 2'")
        voter.role = Role.IDS
        return voter

    def _selected(self) -> list[Field]:
        """The columns that may hold ballots."""
        if not self.options.column:
            return self.fields
        chosen = {field for pattern in self.options.column for field in self._required(pattern)}
        # A list that spills over into columns without a heading goes on there.
        for before, field in zip(self.fields, self.fields[1:], strict=False):
            if before in chosen and not field.name:
                chosen.add(field)
        return [field for field in self.fields if field in chosen]
