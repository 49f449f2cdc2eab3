"""The layouts in which a voter's row names the approved candidates, in one cell or in several."""

import re
from collections import Counter
from collections.abc import Iterable
from functools import cached_property
from itertools import chain

import numpy as np

from abcstruct._base.text import quoted
from abcstruct._files import limits, marks
from abcstruct._files.contents import Ballot, listed
from abcstruct._files.limits import Malformed, check_limit
from abcstruct._files.options import flag
from abcstruct._files.tables import items, words
from abcstruct._files.tables.fields import Field, Kind, Reading, Survey

_PREFIX = re.compile(r"[^:]{1,40}: ?\S")
# So many distinct lists are enough to see which names always go together.
_LISTS_COMPARED = 20_000


class Lists:
    """One column of lists, or several neighbours that hold a choice each."""

    def __init__(self, survey: Survey, fields: list[Field]) -> None:
        self.survey, self.fields = survey, fields
        cells = [cell for field in fields for cell in field.column.sample]
        self.separator = items.separator_of(cells) if len(fields) == 1 else None
        self.label = fields[0].heading.span or fields[0].label

    @property
    def description(self) -> str:
        if not self.survey.header.rows:
            return "a line for each voter, which lists the approved candidates"
        where = listed([field.label for field in self.fields])
        return f"a row for each voter, with the approved candidates named in {where}"

    @property
    def is_declared(self) -> bool:
        """Whether the heading says that the column holds choices."""
        return (
            bool(self.survey.options.column)
            or words.is_question(self.label)
            or (words.mentions(self.label, words.CHOICE | words.CANDIDATE))
        )

    @property
    def selection(self) -> str:
        """The options that select these columns."""
        labels = dict.fromkeys(f.heading.span or f.name for f in self.fields if f.name)
        return " ".join(flag("column", label) for label in labels or [self.label])

    @cached_property
    def sample(self) -> list[tuple[list[str], int]]:
        """The first distinct lists, with the number of voters of each."""
        if len(self.fields) == 1:
            cells = self.fields[0].column.sample.items()
            return [(items.split(cell, self.separator), count) for cell, count in cells]
        rows = Counter(zip(*(field.column.first_cells() for field in self.fields), strict=True))
        return [(self._names_in(row), count) for row, count in rows.items()]

    @cached_property
    def names_recur(self) -> bool:
        """Whether most of what is written is shared between voters, unlike ids and remarks."""
        uses: Counter[str] = Counter()
        for names, count in self.sample:
            uses.update(dict.fromkeys(names, count))
        return 2 * sum(count for count in uses.values() if count > 1) >= uses.total() > 0

    @cached_property
    def has_combinations(self) -> bool:
        """Whether voters combine the same names freely, which `Paris, France` does not."""
        places = {(name, place) for names, _ in self.sample for place, name in enumerate(names)}
        uses = Counter(name for names, _ in self.sample for name in set(names))
        lengths = {len(names) for names, _ in self.sample if names}
        is_free = len(lengths) > 1 or len(places) > len(uses)
        return self.names_recur and is_free and max(lengths) > 1 and max(uses.values()) > 1

    def read(self) -> Reading:
        columns = [field.column for field in self.fields]
        keys = list(zip(*(column.codes.tolist() for column in columns), strict=True))
        lists = {
            key: self._names_in(
                [column.texts[code] for column, code in zip(columns, key, strict=True)]
            )
            for key in dict.fromkeys(keys)
        }
        self._check_prefixes()
        if self.separator == "," or not self.survey.header.rows:
            self._rejoin(list(lists.values()))
        names = in_order(chain.from_iterable(lists.values()))
        self._doubt_spellings(names)
        self._doubt_rankings(len(names))
        number = {name: candidate for candidate, name in enumerate(names)}
        ballot_of: dict[tuple[int, ...], Ballot] = {
            key: tuple(dict.fromkeys(map(number.__getitem__, chosen)))
            for key, chosen in lists.items()
        }
        return Reading(names, list(map(ballot_of.__getitem__, keys)), np.arange(len(keys)))

    def _names_in(self, cells: Iterable[str]) -> list[str]:
        return [name for cell in cells if cell for name in items.split(cell, self.separator)]

    def _check_prefixes(self) -> None:
        if not self.survey.header.rows and self.fields[0].column.share(_PREFIX.match) == 1:
            later = [cell for field in self.fields[1:] for cell in field.column.sample]
            if not all(map(_PREFIX.match, later or [""])):
                raise Malformed(
                    "each line begins with a label and a colon; put a comma for the colon, and a "
                    "header above: 'voter,choices' for ids, or 'count,choices' for numbers of voters"
                )

    def _rejoin(self, lists: list[list[str]]) -> None:
        """Mends names that were split at a comma of their own, or doubts those that may be."""
        pairs = items.inseparable(lists[:_LISTS_COMPARED])
        ignored = {name.casefold() for name in self.survey.options.ignore}
        are_capitalised = all(not names[0][0].islower() for names in lists if names)
        tails = {b: a for a, b in pairs if are_capitalised and b[0].islower()}
        for names in lists if tails else ():
            for place in range(len(names) - 1, 0, -1):
                if tails.get(names[place].partition(", ")[0]) == names[place - 1]:
                    names[place - 1] += f", {names.pop(place)}"
        for first, second in pairs[:3]:
            if second not in tails and ignored.isdisjoint((first.casefold(), second.casefold())):
                self.survey.doubt(
                    f"{quoted(first)} and {quoted(second)} always stand together, and were taken "
                    f"as two candidates; if they are one name with a comma, give {flag('ignore', second)}"
                )
        twice = next((names for names in lists if len(set(names)) < len(names)), None)
        if twice:
            self.survey.doubt(
                f"a ballot lists {quoted(Counter(twice).most_common(1)[0][0])} twice; if that is "
                "a part of names with commas, part the names by semicolons instead"
            )

    def _doubt_spellings(self, names: list[str]) -> None:
        first_spelling: dict[str, str] = {}
        for name in names:
            if (other := first_spelling.setdefault(name.casefold(), name)) != name:
                self.survey.doubt(
                    f"{quoted(other)} and {quoted(name)} were taken as two candidates; if they "
                    "are one, spell them alike"
                )
                return

    def _doubt_rankings(self, num_cand: int) -> None:
        is_complete = num_cand > 1 and all(len(names) == num_cand for names, _ in self.sample)
        is_called_so = words.mentions(self.label, words.RANK) and len(self.fields) > 1
        if (is_complete and len(self.sample) > 1) or (
            is_called_so and not self.survey.options.column
        ):
            advice = "name the columns of the approved ranks with --column"
            self.survey.doubt(
                "the lists may be rankings, and every name in them was taken as approved; "
                + (advice if len(self.fields) > 1 else "if so, delete the names that are not")
            )


def in_order(mentions: Iterable[str]) -> list[str]:
    """The distinct names as they first appear, or by size if they are all numbers."""
    names = list(dict.fromkeys(mentions))
    check_limit(len(names), limits.MAX_CANDIDATES, "candidates")
    if all(map(str.isdecimal, names)):
        names.sort(key=lambda name: (len(name), name))
    return names


def find_choice_columns(survey: Survey) -> list[Lists]:
    """Each stretch of neighbours that hold names from one stock, none twice in a row."""
    if not survey.header.rows and not survey.header.headings:
        return [Lists(survey, _without_ids(survey.selected))]
    runs: list[list[Field]] = []
    for field in survey.selected:
        if field.kind in (Kind.IDS, Kind.TIMES) or field.word:
            continue
        if runs and _continues(runs[-1], field):
            runs[-1].append(field)
        elif field.column.values:
            runs.append([field])
    return [Lists(survey, run) for run in runs if len(run) > 1 and _are_choices(run)]


def _without_ids(fields: list[Field]) -> list[Field]:
    first, *others = fields
    elsewhere = {value for field in others for value in field.column.sample}
    is_distinct = len(first.column.values) == len(first.column) > 2
    if others and (
        first.kind is Kind.TIMES or (is_distinct and elsewhere.isdisjoint(first.column.sample))
    ):
        first.kind = Kind.IDS
        return others
    return fields


def _are_a_series(left: Field, right: Field) -> bool:
    return not right.name or words.stem(left.name) == words.stem(right.name)


def _continues(run: list[Field], field: Field) -> bool:
    if field.heading.place != run[-1].heading.place + 1:
        return False
    if _are_a_series(run[0], field):
        return bool(run[0].name) or run[0].heading.place > 0
    is_text = field.kind is run[0].kind is Kind.TEXT
    return is_text and any(field.spellings & other.spellings for other in run[-3:])


def _are_choices(run: list[Field]) -> bool:
    names = {word for field in run for word in field.spellings}
    is_series = all(_are_a_series(run[0], field) for field in run[1:])
    votes = sum(map(marks.is_vote, names))
    if all(map(words.is_number, names)):
        # Under other headings, numbers are ranks or scores for the candidates named there.
        if votes == len(names) or not (
            words.mentions(run[0].name, words.CHOICE) or not run[1].name
        ):
            return False
    elif 2 * votes >= len(names) or (len(names) <= 2 and not is_series):
        return False
    rows = zip(*(field.column.first_cells() for field in run), strict=True)
    lists = [[name for cell in row for name in items.split(cell, None)] for row in rows]
    return sum(len(set(chosen)) < len(chosen) for chosen in lists) <= len(lists) / 8
