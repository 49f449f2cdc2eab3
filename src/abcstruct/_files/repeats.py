"""Voters whose id occurs more than once, in whichever spelling."""

import re
import unicodedata
from collections import Counter

from abcstruct._files import marks

ADVICE = "choose by their order in the file with --repeats first, --repeats last or --repeats all"

_NO_ID = re.compile(r"-?|an[oó]n(?:[iy]m|iem).{0,12}|guest", re.IGNORECASE)
_RANDOM_CODE = re.compile(r"[\w-]*[a-z\d][A-Z][\w-]*")


def identities(ids: list[str]) -> list[str]:
    """One spelling of each id, however its letter case, spaces, accents and zeros were typed."""
    # One long text is far quicker to treat than many short ones. No file holds a NUL.
    written = "\0".join(["", *ids, ""])
    text = unicodedata.normalize("NFKC", written).replace("\u200b", "").replace(".0\0", "\0")
    # Random codes differ in their letter case.
    if 4 * sum(bool(_RANDOM_CODE.fullmatch(name)) for name in ids[:200]) <= len(ids[:200]):
        text = text.casefold()
    if any(map(text.__contains__, ("  ", "\0 ", " \0", "\n", "\t"))):
        text = " ".join(text.split()).replace("\0 ", "\0").replace(" \0", "\0")
    text = re.sub(r"\x0000*(?=\d+\x00)", "\0", text)
    return ids if text == written or text.count("\0") > len(ids) + 1 else text.split("\0")[1:-1]


def repeated(ids: list[str]) -> dict[int, str]:
    """The id at each place that shares it with another. Stand-ins like `anonymous` are no ids."""
    if len(set(ids)) == len(ids):
        return {}
    shared = {
        name
        for name, uses in Counter(ids).items()
        if uses > 1 and name.lower() not in marks.ABSENT and not _NO_ID.fullmatch(name)
    }
    return {place: name for place, name in enumerate(ids) if name in shared}


def first_pair(id_at: dict[int, str]) -> list[int]:
    example = next(iter(id_at.values()))
    return [place for place, name in id_at.items() if name == example][:2]


def overruled(id_at: dict[int, str], repeats: str | None) -> set[int]:
    """The places that do not count under `--repeats`."""
    if repeats not in ("first", "last"):
        return set()
    kept = {id_at[place]: place for place in (id_at if repeats == "last" else reversed(id_at))}
    return id_at.keys() - kept.values()
