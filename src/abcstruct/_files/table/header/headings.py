"""The heading of a column: its option, and the question under which that may stand."""

import re
from collections import Counter
from dataclasses import dataclass, field

from abcstruct._base.caching import cached_property
from abcstruct._files.table import words

# Nobody writes a candidate's name like these; programs join a question and an option so.
_JOINED = re.compile(
    r"(.+?\[)(.+)\]|(.+?(?:!!|___|::|>>) ?)(.+)|(.+? \(\w+=)(.+)\)"
    r"|(.+[?\uff1f][-\u2013:/. (]+)(.+?)\)?|([qQ]\d+(?:\.\d+)?_)(.+)"
)
# These may do the same, but also occur in names.
_LOOSELY_JOINED = re.compile(r"(.+?(?: [-\u2013] |: |[/_]|\.(?=\S)))(.+)")
_IN_PARENTHESES = re.compile(r"[^(]+\(([^()]{4,})\)")
_JOINT = re.compile(r"(?:[-\u2013\[ !_:>/.(]|\(\w+=)+$")


@dataclass(frozen=True)
class Stem:
    """What several headings have in common. `pattern` selects them as a value of `--column`."""

    text: str
    pattern: str = field(compare=False)
    # Whether it is surely no part of a candidate's name.
    is_explicit: bool


@dataclass
class Heading:
    place: int
    name: str = ""
    # What stands in each row of the header, with a label that spans several columns in each.
    parts: tuple[str, ...] = ()
    # The label above this heading and its neighbours.
    span: str = ""

    @property
    def label(self) -> str:
        return self.name or f"column {self.place + 1}"

    @cached_property
    def _split(self) -> tuple[Stem | None, str]:
        name = self.name[:500]
        match = _JOINED.fullmatch(name) or _LOOSELY_JOINED.fullmatch(name)
        if match is None:
            suffix = _IN_PARENTHESES.fullmatch(name)
            return suffix and Stem(suffix[1], f"*({suffix[1]})", False), self.name
        prefix, option = filter(None, match.groups())
        text = _JOINT.sub("", prefix)
        if len(text) < 60 and (words.is_slot(text) or words.is_slot(name)):
            return None, self.name
        return Stem(text, f"{prefix}*", match.re is _JOINED), option.strip()

    @cached_property
    def stem(self) -> Stem | None:
        own = self._split[0]
        if not self.span or (own and own.is_explicit and not words.is_question(self.span)):
            return own
        return Stem(self.span, self.span, True)

    @property
    def option(self) -> str:
        """The name without its question."""
        return self._split[1]

    @cached_property
    def aliases(self) -> set[str]:
        """Everything by which an option may name this column."""
        stems = [stem.text for stem in (self.stem, self._split[0]) if stem]
        return {self.label, self.option, *stems, *self.parts, " ".join(self.parts)} - {""}


def combine(rows: list[list[str]]) -> list[Heading]:
    """The headings of a header of one to three rows of the same length."""
    filled = [_spread(row, rows[level + 1 :]) for level, row in enumerate(rows)]
    stacks = [tuple(dict.fromkeys(filter(None, parts))) for parts in zip(*filled, strict=True)]
    lowest = [stack[-1] for stack in stacks if stack]
    repeated = {name for name, uses in Counter(lowest).items() if uses > 1}
    spans = Counter([stack[0] for stack in stacks if len(stack) > 1])
    # A last row that leaves the first heading alone adds to the others, as a party to a name.
    only_adds = bool(rows[0][0]) and not rows[-1][0]
    headings = []
    for place, stack in enumerate(stacks):
        if len(stack) < 2:
            headings.append(Heading(place, "".join(stack), stack))
        elif any(map(words.is_slot, stack[:-1])) or words.is_time(stack[-1]):
            headings.append(Heading(place, " ".join(stack), stack))
        else:
            span = stack[0] if spans[stack[0]] > 1 else ""
            is_whole = stack[-1] in repeated or (only_adds and not span)
            needed = stack if is_whole else stack[1:]
            headings.append(Heading(place, " ".join(needed), stack, span))
    return headings


def _spread(row: list[str], below: list[list[str]]) -> list[str]:
    """A row in which each label also fills the blank cells to its right that have subheadings."""
    spread = list(row)
    has_subheading = [any(cells) for cells in zip(*below, strict=True)]
    for place in range(1, len(has_subheading)):
        if not row[place] and has_subheading[place] and has_subheading[place - 1]:
            spread[place] = spread[place - 1]
    return spread
