"""Formats that are not read: what they are, and how to convert them."""

import re

from abcstruct._files import formats
from abcstruct._files.limits import Malformed

_AS_LISTS = (
    "write a .txt file with a line for each voter that names the approved candidates, "
    "such as 'Park, Pool'"
)
_BLT = f"in the BLT format of ranked ballots; export the ballots as CSV, or {_AS_LISTS}"
_ABIF = f"in the ABIF format of ranked or rated ballots; {_AS_LISTS}"
_OLD_PREFLIB = (
    "in the format that PrefLib used until 2022; get the current file from preflib.org, or "
    "rewrite each name '1,Park' as '# ALTERNATIVE NAME 1: Park' and each ballot '4,1,2' as "
    "'4: 1,2', and delete the first line and the line of totals after the names"
)
_BY_ENDING = {
    ".blt": _BLT,
    ".abif": _ABIF,
    ".xls": "an Excel workbook of the old kind (.xls); save it as .xlsx or CSV",
    ".dat": "no election; if it holds PrefLib's weights, read the election with --voter-weights",
}
_BY_START = {
    r"\d+ +\d+ *\n(?:-\d[-\d ]*\n)?(?:\(\S*\) +)?\d+ [-\d =]*\b0 *\n": _BLT,
    r"(?:[#{].*\n|\s)*(?:=[^\s:]+ *: *\[|\d+ *: *[^\W\d][^\n,]*(?:>|/\d))": _ABIF,
    r"\d+ *\n(?:\d+ *,(?=.*[^\d\s,]).*\n)+\d+, *\d+, *\d+ *\n": _OLD_PREFLIB,
}


def check_ending(path: str) -> None:
    for ending, kind in _BY_ENDING.items():
        if formats.has_ending(path, ending):
            raise Malformed(f"the file is {kind}")


def check_text(text: str) -> None:
    start = text[:100_000].lstrip()
    for pattern, kind in _BY_START.items():
        if re.match(pattern, start):
            raise Malformed(f"the file is {kind}")
