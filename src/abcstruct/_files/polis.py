"""The folder that Polis exports: two files with the same votes, the statements, and summaries."""

import os
import re
from collections.abc import Collection

from abcstruct._files.contents import keyword, tidy_name
from abcstruct._files.decoding import read_text, split_rows
from abcstruct._files.messages import Malformed

# A download may have the conversation's id before each name.
_NAME = re.compile(
    r"(.*?)(participants?-votes|votes|comments|summary|stats-history|comment-groups)\.csv", re.I
)
_VOTES_HEADER = re.compile(rb"\bn-votes\b.*\bn-agree\b|\bcomment-id\b.*\bvoter-id\b")


def companions(folder: str, names: Collection[str]) -> set[str]:
    """The files of each export in a folder, except the one that is read as its ballots."""
    exports: dict[str, list[str]] = {}
    for match in filter(None, map(_NAME.fullmatch, sorted(names, key=str.lower))):
        exports.setdefault(match[1], []).append(match[0])
    spare: set[str] = set()
    for files in exports.values():
        # The table of participants sorts before the log of votes, which lacks those who cast none.
        ballots = next((name for name in files if _holds_votes(os.path.join(folder, name))), None)
        spare.update(name for name in files if ballots not in (None, name))
    return spare


def statements(path: str, ids: list[str]) -> list[str] | None:
    """The text of each statement, if these are Polis's votes and its comments lie beside them."""
    if not all(map(str.isdecimal, ids)) or not _holds_votes(path):
        return None
    folder, name = os.path.split(path)
    prefix = match[1] if (match := _NAME.fullmatch(name)) else ""
    try:
        text, guessed = read_text(os.path.join(folder, f"{prefix}comments.csv"))
        header, *rows = (cells for _, cells in split_rows(text, ","))
    except (OSError, Malformed):
        return None
    records = [dict(zip(map(keyword, header), cells, strict=False)) for cells in rows]
    texts = {row.get("comment_id"): tidy_name(row.get("comment_body", "")) for row in records}
    titles = [texts.get(statement, "") for statement in ids]
    return titles if any(titles) and not guessed else None


def _holds_votes(path: str) -> bool:
    try:
        # A pipe cannot be read a second time.
        if not os.path.isfile(path):
            return False
        with open(path, "rb") as file:
            return bool(_VOTES_HEADER.search(file.readline(500)))
    except OSError:
        return False
