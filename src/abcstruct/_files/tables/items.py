"""Splits cells such as `Park, Pool` into the names that they list."""

import csv
import re
from collections import Counter
from collections.abc import Collection, Iterable
from functools import lru_cache
from itertools import chain, pairwise
from typing import NamedTuple

from abcstruct._files import marks
from abcstruct._files.contents import tidy_name

# A comma comes late, because names may have one.
_SEPARATORS = ("\n", ";", "|", "\uff1b", ",", "\uff0c", "\u3001")
_NOBODY = marks.ABSENT | {"", "-", "\u2013", "none", "undervote", "overvote", "(blank)", "abstain"}
_BRACKETED = re.compile(r"\[[^\[\]]*\]|\{[^{}]*\}")
_COMMA_OUTSIDE_BRACKETS = re.compile(r",(?![^()]{0,200}\))")
_CODES = re.compile(r"[a-z0-9_ ]+")


Names = tuple[str, ...]


class Neighbours(NamedTuple):
    head: str
    tail: str
    are_inseparable: bool
    # Whether the head occurs several times, and each time goes on in lower case.
    always_goes_on: bool


def separator_of(cells: Collection[str]) -> str | None:
    """What parts the names in these cells, if anything does."""
    found = [mark for mark in _SEPARATORS if any(mark in cell for cell in cells)]
    if found:
        return min(found, key=lambda mark: _disorder(cells, mark))
    # A space is part of many names. It parts them only where the words also stand alone.
    lists = [cell.split() for cell in cells if " " in cell]
    parts = set(chain.from_iterable(lists))
    alone = len(parts.intersection(cells))
    if all(map(_CODES.fullmatch, cells)):
        are_lists = 2 * alone >= len(parts) or all(map(str.isdecimal, parts))
    else:
        are_lists = len(lists) > 2 and 4 * alone >= 3 * len(parts)
    return " " if lists and are_lists else None


def _disorder(cells: Collection[str], separator: str) -> int:
    """The length of all distinct names, which is least under the right separator."""
    names = {name for cell in cells for name in split(cell, separator)}
    # Cutting a name at its own comma saves two characters, which must not count.
    return sum(len(name) + 3 for name in names)


def split_all(cells: list[str], separator: str | None) -> list[Names]:
    """The names in each cell. Where no cell has brackets or quotes, that is much quicker."""
    whole = "".join(cells)
    if separator is None or any(char in whole for char in '[{")'):
        return [split(cell, separator) for cell in cells]
    return [tuple(filter(None, map(_name, cell.split(separator)))) for cell in cells]


@lru_cache(maxsize=4096)
def single_name(cell: str) -> str:
    """The name in a cell that holds at most one."""
    return _name(cell.strip("[]{}").strip("'\"") if _BRACKETED.fullmatch(cell) else cell)


def split(cell: str, separator: str | None) -> Names:
    if separator is None:
        parts = [single_name(cell)]
    elif _BRACKETED.fullmatch(cell):
        parts = _quoted_parts(cell[1:-1], separator, "'" if cell[1] == "'" else '"')
    elif '"' in cell and separator != "\n":
        parts = _quoted_parts(cell, separator, '"')
    elif separator == "," and ")" in cell:
        parts = _COMMA_OUTSIDE_BRACKETS.split(cell)
    else:
        parts = cell.split(separator)
    return tuple(filter(None, map(_name, parts)))


def _quoted_parts(cell: str, separator: str, quote: str) -> list[str]:
    lines = [cell.replace("\n", " ")]
    try:
        return next(csv.reader(lines, delimiter=separator, quotechar=quote, skipinitialspace=True))
    except (csv.Error, ValueError):
        return cell.split(separator)


@lru_cache(maxsize=4096)
def _name(part: str) -> str:
    """The tidy name, or nothing if the part stands for an empty choice."""
    name = tidy_name(part)
    return "" if name.casefold() in _NOBODY else name


def constant_neighbours(lists: Iterable[Names]) -> list[Neighbours]:
    """Each name that only ever occurs right after one and the same other name."""
    uses: Counter[str] = Counter()
    pairs: Counter[tuple[str, str]] = Counter()
    for names in lists:
        uses.update(names)
        pairs.update(pairwise(names))
    bound = {pair: count for pair, count in pairs.items() if uses[pair[1]] == count}
    with_tail: Counter[str] = Counter()
    for (head, tail), count in bound.items():
        with_tail[head] += count if tail[0].islower() else 0
    return [
        Neighbours(head, tail, uses[head] == count, uses[head] == with_tail[head] > 1)
        for (head, tail), count in bound.items()
    ]


def joined(names: Names, head_of: dict[str, str]) -> Names:
    """The names, with each tail joined to its head again."""
    whole: list[str] = []
    for before, name in pairwise(("", *names)):
        if head_of.get(name) == before:
            whole[-1] += f", {name}"
        else:
            whole.append(name)
    return tuple(whole)
