"""The heading of a column: its option, and the question under which that may stand."""

import re
from collections import Counter
from typing import NamedTuple

from abcstruct._files.table import hints

# Nobody writes a candidate's name like these; programs join a question and an option so.
_JOINED = re.compile(
    r"(.+?\[)(.+)\]|(.+?(?:!!|___|::|>>) ?)(.+)|(.+? \(\w+=)(.+)\)|(.+\? \()(.+)\)"
    r"|(.+[?\uff1f](?:.*?\. - |[-\u2013:/. ]+))(.+)|([qQ]\d+(?:\.\d+)?_)(.+)"
)
# These may do the same, but also occur in names.
_LOOSELY_JOINED = re.compile(r"(.+?(?: [-\u2013] |: |[/_]|\.(?=\S)))(.+)")
_IN_PARENTHESES = re.compile(r"[^(]+\(([^()]{4,})\)")
_JOINT = re.compile(r"(?:[-\u2013\[ !_:>/.(]|\(\w+=)+$")


class Stem(NamedTuple):
    """What several headings have in common. `pattern` selects them as a value of `--column`."""

    text: str
    pattern: str
    # Whether it is surely no part of a candidate's name.
    is_explicit: bool


class Heading:
    """`parts` stand in the rows of the header, and `span` is a label above several columns."""

    def __init__(self, name: str = "", parts: tuple[str, ...] = (), span: str = "") -> None:
        self.name, self.parts, self.span = name, parts, span
        own, self.option = _split(name)
        is_own = not span or (own and own.is_explicit and not hints.is_question(span))
        self.stem = own if is_own else Stem(span, span, True)
        # Everything by which an option may name this column.
        self.aliases = {name, self.option, own.text if own else "", *parts, " ".join(parts)} - {""}


def _split(name: str) -> tuple[Stem | None, str]:
    match = len(name) < 1000 and (_JOINED.fullmatch(name) or _LOOSELY_JOINED.fullmatch(name))
    if not match:
        suffix = _IN_PARENTHESES.fullmatch(name)
        return suffix and Stem(suffix[1], f"*({suffix[1]})", False), name
    prefix, option = filter(None, match.groups())
    text = _JOINT.sub("", prefix)
    if hints.is_slot(text) or (hints.is_slot(name) and match.re is not _JOINED):
        return None, name
    return Stem(text, f"{prefix}*", match.re is _JOINED), option.strip()


def combine(rows: list[list[str]]) -> list[Heading]:
    """The headings of a header whose rows have one length."""
    spread = [list(row) for row in rows]
    # Each label also fills the blank cells to its right that have subheadings.
    for level, row in enumerate(spread[:-1], 1):
        has_below = [any(cells) for cells in zip(*rows[level:], strict=True)]
        for place in range(1, len(row)):
            row[place] = row[place] or row[place - 1] * (has_below[place] and has_below[place - 1])
    stacks = [tuple(dict.fromkeys(filter(None, parts))) for parts in zip(*spread, strict=True)]
    lowest = Counter(stack[-1] for stack in stacks if stack)
    spans = Counter(stack[0] for stack in stacks if len(stack) > 1)
    # A last row that leaves the first heading alone adds to the others, as a party to a name.
    only_adds = bool(rows[0][0]) and not rows[-1][0]
    headings = []
    for stack in stacks:
        if len(stack) < 2 or any(map(hints.is_slot, stack[:-1])) or hints.is_time(stack[-1]):
            headings.append(Heading(" ".join(stack), stack))
        else:
            span = stack[0] if spans[stack[0]] > 1 else ""
            is_whole = lowest[stack[-1]] > 1 or (not span and (only_adds or "Response" in stack))
            headings.append(Heading(" ".join(stack if is_whole else stack[1:]), stack, span))
    return headings
