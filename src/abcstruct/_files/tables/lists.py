"""The layouts in which a voter's row names the approved candidates, in one cell or in several."""

from collections import Counter
from collections.abc import Iterable
from itertools import chain

import numpy as np

from abcstruct._base.caching import cached_property
from abcstruct._base.text import quoted
from abcstruct._files import limits, marks
from abcstruct._files.contents import Ballot, listed
from abcstruct._files.limits import check_limit
from abcstruct._files.options import flag
from abcstruct._files.tables import items, words
from abcstruct._files.tables.fields import Field, Reading, Survey
from abcstruct._files.tables.items import Names

_PART_BY_SEMICOLONS = "part the names by semicolons instead"
_PAIRS_NAMED = 10
# So many distinct lists usually show that no two names always go together.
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
            or words.mentions(self.label, words.CHOICE | words.CANDIDATE)
        )

    @property
    def selection(self) -> str:
        """The options that select these columns."""
        labels = dict.fromkeys(f.heading.span or f.name for f in self.fields if f.name)
        return " ".join(flag("column", label) for label in labels or [self.label])

    @cached_property
    def sample(self) -> list[tuple[Names, int]]:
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
        if 2 * sum(map(marks.is_vote, uses)) >= len(uses) and not all(map(str.isdecimal, uses)):
            return False
        lengths = {len(names) for names, _ in self.sample if names}
        is_free = len(lengths) > 1 or len(places) > len(uses)
        return self.names_recur and is_free and max(lengths) > 1 and max(uses.values()) > 1

    def read(self) -> Reading:
        if self.survey.options.approve:
            self.survey.doubt("--approve has no effect on lists of names")
        lists, list_of_row = self._distinct_lists()
        if self.separator == "," or not self.survey.header.rows:
            lists = self._rejoined(lists)
        names = candidates_in(self.survey, chain.from_iterable(lists))
        self._doubt_rankings(len(names))
        number = {name: candidate for candidate, name in enumerate(names)}.__getitem__
        ballots: list[Ballot] = [tuple(map(number, chosen)) for chosen in lists]
        if sum(map(len, map(set, ballots))) < sum(map(len, ballots)):
            self._doubt_twice(next(chosen for chosen in lists if len(set(chosen)) < len(chosen)))
            ballots = [tuple(dict.fromkeys(ballot)) for ballot in ballots]
        rows = np.arange(len(list_of_row))
        return Reading(names, list(map(ballots.__getitem__, list_of_row)), rows)

    def _distinct_lists(self) -> tuple[list[Names], list[int]]:
        """The names in each distinct row, and which of these each row is."""
        if len(self.fields) == 1:
            column = self.fields[0].column
            used = zip(column.texts, column.counts.tolist(), strict=True)
            cells = [text if count else "" for text, count in used]
            return items.split_all(cells, self.separator), column.codes.tolist()
        place_of: dict[tuple[str, ...], int] = {}
        texts = (map(f.column.texts.__getitem__, f.column.codes.tolist()) for f in self.fields)
        places = [place_of.setdefault(row, len(place_of)) for row in zip(*texts, strict=True)]
        return list(map(self._names_in, place_of)), places

    def _names_in(self, cells: Iterable[str]) -> Names:
        return tuple(filter(None, map(items.single_name, cells)))

    def _rejoined(self, lists: list[Names]) -> list[Names]:
        """Mends names that were split at a comma of their own, or doubts those that may be."""
        compared = lists[:_LISTS_COMPARED]
        pairs = items.constant_neighbours(lists if items.constant_neighbours(compared) else [])
        are_capitalised = not any(names[0][0].islower() for names in compared if names)
        head_of = {p.tail: p.head for p in pairs if are_capitalised and p.always_goes_on}
        ignored = {name.casefold() for name in self.survey.options.ignore}
        doubtful = [
            pair
            for pair in pairs
            if pair.are_inseparable or (are_capitalised and pair.tail.islower())
            if pair.tail not in head_of
            if ignored.isdisjoint((pair.head.casefold(), pair.tail.casefold()))
        ]
        for head, tail, is_whole, _ in doubtful[:_PAIRS_NAMED]:
            advice = f"give {flag('ignore', tail)}" if is_whole else _PART_BY_SEMICOLONS
            self.survey.doubt(
                f"{quoted(tail)} only ever follows {quoted(head)}, and they were taken as two "
                f"candidates; if they are one name with a comma, {advice}"
            )
        return [items.joined(names, head_of) for names in lists] if head_of else lists

    def _doubt_twice(self, names: Names) -> None:
        if self.separator == "," or not self.survey.header.rows:
            self.survey.doubt(
                f"a ballot lists {quoted(Counter(names).most_common(1)[0][0])} twice; if that is "
                f"a part of names with commas, {_PART_BY_SEMICOLONS}"
            )

    def _doubt_rankings(self, num_cand: int) -> None:
        is_complete = num_cand > 1 and all(len(names) == num_cand for names, _ in self.sample)
        is_called_so = words.mentions(self.label, words.RANK) and len(self.fields) > 1
        is_called_so = is_called_so and not self.survey.options.column
        if is_called_so or (is_complete and len(self.sample) > 1):
            advice = "name the columns of the approved ranks with --column"
            self.survey.doubt(
                "the lists may be rankings, and every name in them was taken as approved; "
                + (advice if len(self.fields) > 1 else "if so, delete the names that are not")
            )


def candidates_in(survey: Survey, mentions: Iterable[str]) -> list[str]:
    """The distinct names as they first appear, or by size if they are all numbers."""
    names = list(dict.fromkeys(mentions))
    check_limit(len(names), limits.MAX_CANDIDATES, "candidates")
    if all(map(str.isdecimal, names)):
        names.sort(key=lambda name: (len(name), name))
    first_spelling: dict[str, str] = {}
    for name in names:
        if (other := first_spelling.setdefault(marks.spelling(name).rstrip("."), name)) != name:
            survey.doubt(
                f"{quoted(other)} and {quoted(name)} were taken as two candidates; if they are "
                "one, spell them alike"
            )
            break
    return names
