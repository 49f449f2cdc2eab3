"""Splits cells such as `Park, Pool` into the names that they list."""

import csv
import re
from collections.abc import Collection, Iterable
from functools import lru_cache
from itertools import chain

from abcstruct._files import marks
from abcstruct._files.contents import tidy_name

# A comma comes late, because names may have one.
_SEPARATORS = ("\n", ";", "|", "\uff1b", ",", "\uff0c", "\u3001")
_NOBODY = marks.ABSENT | {"", "-", "\u2013", "none", "undervote", "overvote", "(blank)", "abstain"}
_BRACKETED = re.compile(r"\[[^\[\]]*\]|\{[^{}]*\}")
# Commas in brackets and in prices part no names.
_BRACKET_OR_PRICE = re.compile(r"[)$€£]")
_PARTING_COMMA = re.compile(r"(?:(?<!\d),|,(?!\d{3}\b))(?![^()]{0,200}\))")
_CODES = re.compile(r"[a-z0-9_ ]+")


Names = tuple[str, ...]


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
    if separator is None or any(char in whole for char in '[{")$€£'):
        return [split(cell, separator) for cell in cells]
    return [tuple(filter(None, map(_name, cell.split(separator)))) for cell in cells]


@lru_cache(maxsize=4096)
def single(cell: str) -> str:
    """The name in a cell that holds at most one."""
    return _name(cell.strip("[]{}").strip("'\"") if _BRACKETED.fullmatch(cell) else cell)


def in_cells(cells: Iterable[str]) -> Names:
    """The names in cells that hold at most one each."""
    return tuple(filter(None, map(single, cells)))


def split(cell: str, separator: str | None) -> Names:
    if separator is None:
        parts = [single(cell)]
    elif _BRACKETED.fullmatch(cell):
        parts = _quoted_parts(cell[1:-1], separator, "'" if cell[1] == "'" else '"')
    elif '"' in cell and separator != "\n":
        parts = _quoted_parts(cell, separator, '"')
    elif separator == "," and _BRACKET_OR_PRICE.search(cell):
        parts = _PARTING_COMMA.split(cell)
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
