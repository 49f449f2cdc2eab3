"""The quick way through a YAML profile that holds nothing but lists of plain numbers.

Anything else, faults included, is left to the YAML parser, which can say what and where.
"""

import re
from typing import NamedTuple

from abcstruct._files.contents import Ballot

STAND_IN = "profile-read-apart"

_KEY = re.compile(r"""(?:^|[{,] *)["']?profile["']? *:(?=\s|\[)""", re.MULTILINE)
_FLOW = re.compile(r"\s*\[\s*(?=\[)([\[\]0-9, \n]*\])[\s,]*\]")
_BLOCK = re.compile(r" *(?:\n *)*?(\n *- )[-\[\]0-9, \n]*(?=\n|\Z)")
_NUMBERS = re.compile(r"\s*(?:[0-9]{1,9}\s*(?:,\s*[0-9]{1,9}\s*)*)?")


class PlainProfile(NamedTuple):
    """The document with a stand-in for the profile, and the ballots, parted by `separator`."""

    rest: str
    items: str
    separator: str

    @property
    def size(self) -> int:
        return self.items.count(self.separator) + 1

    def ballots(self, num_cand: int) -> list[Ballot] | None:
        """The ballots, unless one is not plain or not valid."""
        items = self.items.split(self.separator)
        ballot_of: dict[str, Ballot] = {}
        for item in dict.fromkeys(items):
            numbers = self._numbers(item)
            if numbers is None or not _NUMBERS.fullmatch(numbers):
                return None
            ballot = tuple(map(int, numbers.split(","))) if numbers.strip() else ()
            if len(set(ballot)) < len(ballot) or max(ballot, default=0) >= num_cand:
                return None
            ballot_of[item] = ballot
        return list(map(ballot_of.__getitem__, items))

    def _numbers(self, item: str) -> str | None:
        """One ballot's numbers, with commas between them."""
        item = item.strip()
        if self.separator == "],":
            return item[1:] if item.startswith("[") else None
        if item.startswith("[") and item.endswith("]"):
            return item[1:-1]
        if item.startswith("- ") and "," not in item:
            numbers = item[2:].replace(self.separator.replace("-", "  -"), ",")
            return None if "\n" in numbers else numbers
        return None


def find_profile(text: str) -> PlainProfile | None:
    key = _KEY.search(text)
    if key is None:
        return None
    if value := _FLOW.match(text, key.end()):
        items, separator = text[value.start(1) : value.end(1) - 1], "],"
    elif value := _BLOCK.match(text, key.end()):
        items, separator = text[value.end(1) : value.end()], value[1]
    else:
        return None
    after = text[value.end() :]
    # The lines after the profile keep their numbers.
    gap = "\n" * text.count("\n", key.end(), value.end()) if after.strip() else ""
    return PlainProfile(f"{text[: key.end()]} {STAND_IN}{gap}{after}", items, separator)
