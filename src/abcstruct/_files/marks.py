"""What a cell of a table says: approved, not approved, or something else."""

import re
from functools import lru_cache

from abcstruct._files.contents import tidy_name

TICKS = frozenset("✓✔✅☑")
CROSSES = frozenset("x\u00d7")
_YES = {"yes", "y", "true", "t", "approve", "approved", "☒", *TICKS, *CROSSES}
_NO = {"", "no", "n", "false", "f", "-", "\u2013", "\u2014", "☐"}
# Spreadsheets write truth values in the language of their menus.
_YES |= {"ja", "oui", "si", "sí", "sì", "tak", "wahr", "vrai", "verdadero", "vero", "prawda"}
_NO |= {"nein", "nee", "non", "nie", "falsch", "faux", "falso", "fałsz"}
_DASHES = re.compile("\\s*[-\u2013\u2014]+\\s*")
_BIT = re.compile(r"([01])(?:[.,]0+)?(?:e\+00)?")


def spelling(cell: str) -> str:
    """A cell without its case, its spaces, and the selector that makes a tick an emoji."""
    return tidy_name(cell).casefold().removesuffix("\ufe0f")


@lru_cache(maxsize=1024)
def meaning(cell: str) -> bool | None:
    """Whether a cell approves, or None if it is no mark."""
    word = spelling(cell)
    if bit := _BIT.fullmatch(word):
        return bit[1] == "1"
    return True if word in _YES else False if word in _NO else None


def is_dashes(cell: str) -> bool:
    return _DASHES.fullmatch(cell) is not None


def is_mark(cell: str) -> bool:
    """Whether the cell is a written yes or no. A blank says no, but shows nothing."""
    return meaning(cell) is not None and bool(cell.strip())
