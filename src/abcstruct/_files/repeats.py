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


def overruled(ids: list[str], rule: str | None) -> tuple[list[int], set[int]]:
    """The places of the first id that is repeated, and those that `--repeats` leaves out."""
    uses = Counter(ids if rule != "all" and len(set(ids)) < len(ids) else ())
    shared = {name for name, count in uses.items() if count > 1 and not _is_a_stand_in(name)}
    places = [place for place, name in enumerate(ids) if name in shared] if shared else []
    kept = {ids[place]: place for place in (places if rule == "last" else reversed(places))}
    dropped = set(places).difference(kept.values()) if rule else set()
    return [place for place in places if ids[place] == ids[places[0]]][:2], dropped


def _is_a_stand_in(name: str) -> bool:
    return name.lower() in marks.ABSENT or bool(_NO_ID.fullmatch(name))
