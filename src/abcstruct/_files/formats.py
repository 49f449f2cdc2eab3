"""Which format a file has, and how to convert one that is not read."""

import re

from abcstruct._files.messages import Malformed

PREFLIB_RANKED = (".soc", ".soi", ".toc", ".toi")
YAML = (".yaml", ".yml")
WORKBOOK = (".xlsx", ".ods")
# A folder also holds notes and settings, so there a bare .txt or .yaml is no election.
IN_FOLDERS = (".cat", *PREFLIB_RANKED, ".pb", ".abc.yaml", ".abc.yml", ".csv", ".tsv", *WORKBOOK)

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


def has_ending(path: str, endings: str | tuple[str, ...]) -> bool:
    return path.lower().endswith(endings)


def telling_name(path: str) -> str:
    """The name whose ending gives the format. Notepad adds `.txt` to the one that was typed."""
    name = path[:-4] if has_ending(path, ".txt") and has_ending(path[:-4], IN_FOLDERS) else path
    for ending, kind in _BY_ENDING.items():
        if has_ending(name, ending):
            raise Malformed(f"the file is {kind}")
    if not has_ending(name, (*IN_FOLDERS, *YAML, ".txt")):
        endings = ", ".join(IN_FOLDERS)
        raise Malformed(f"the name does not tell the format; it must end in one of {endings}")
    return name


def refuse_foreign(text: str) -> None:
    start = text[:100_000].lstrip()
    for pattern, kind in _BY_START.items():
        if re.match(pattern, start):
            raise Malformed(f"the file is {kind}")
