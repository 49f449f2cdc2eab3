"""Splits cells such as `Park, Pool` into the names that they list."""

import csv
import re
from collections import Counter
from collections.abc import Collection, Iterable
from functools import lru_cache
from itertools import pairwise

from abcstruct._files import marks
from abcstruct._files.contents import tidy_name

# A comma comes late, because names may have one. Where another separator occurs, they do.
_SEPARATORS = ("\n", ";", "|", "\uff1b", ",", "\uff0c", "\u3001")
_NOBODY = marks.ABSENT | {"", "-", "\u2013", "none", "undervote", "overvote", "(blank)", "abstain"}
_BRACKETED = re.compile(r"\[[^\[\]]*\]|\{[^{}]*\}")
_COMMA_OUTSIDE_BRACKETS = re.compile(r",(?![^()]{0,200}\))")
_CODES = re.compile(r"[a-z0-9_ ]+")


def separator_of(cells: Collection[str]) -> str | None:
    """What parts the names in these cells, if anything does."""
    for separator in _SEPARATORS:
        # One voter's own words may hold a semicolon, in a column that is parted by commas.
        uses = sum(separator in cell for cell in cells)
        if uses and (separator == "," or 4 * uses >= sum("," in cell for cell in cells)):
            return separator
    # Spaces part codes, as in "1 4 7" or "park pool", if these also occur alone.
    parts = {part for cell in cells if " " in cell for part in cell.split()}
    alone = parts.intersection(cells)
    are_codes = all(map(_CODES.fullmatch, cells))
    return " " if are_codes and alone and 2 * len(alone) >= len(parts) else None


def split(cell: str, separator: str | None) -> list[str]:
    if separator is None:
        parts = [cell.strip("[]{}").strip("'\"") if _BRACKETED.fullmatch(cell) else cell]
    elif _BRACKETED.fullmatch(cell):
        parts = _quoted_parts(cell[1:-1], separator, "'" if cell[1] == "'" else '"')
    elif '"' in cell and separator != "\n":
        parts = _quoted_parts(cell, separator, '"')
    elif separator == "," and ")" in cell:
        parts = _COMMA_OUTSIDE_BRACKETS.split(cell)
    else:
        parts = cell.split(separator)
    return list(filter(None, map(_name, parts)))


def _quoted_parts(cell: str, separator: str, quote: str) -> list[str]:
    try:
        line = cell.replace("\n", " ")
        return next(
            csv.reader([line], delimiter=separator, quotechar=quote, skipinitialspace=True)
        )
    except (csv.Error, ValueError):
        return cell.split(separator)


@lru_cache(maxsize=4096)
def _name(part: str) -> str:
    """The tidy name, or nothing if the part stands for an empty choice."""
    name = tidy_name(part).rstrip(";")
    return "" if name.casefold() in _NOBODY else name


def inseparable(lists: Iterable[list[str]]) -> list[tuple[str, str]]:
    """The pairs of names that only ever occur one right after the other."""
    uses: Counter[str] = Counter()
    pairs: Counter[tuple[str, str]] = Counter()
    for names in lists:
        uses.update(names)
        pairs.update(pairwise(names))
    return [(a, b) for (a, b), count in pairs.items() if uses[a] == count == uses[b]]
