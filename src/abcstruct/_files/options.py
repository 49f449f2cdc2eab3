"""What the caller says about how to read a file."""

import os
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, fields
from fnmatch import fnmatchcase
from itertools import chain
from typing import Any

from abcstruct._base.text import quoted
from abcstruct._files.contents import Ballot, Ranks, tidy_name
from abcstruct._files.messages import Malformed, listed, words

Names = str | Iterable[str] | None
FOR_TABLES = ("column", "approve", "transpose", "repeats", "header_rows", "voter")
_UNKNOWN = {
    "ignore": "but there is no such column or candidate",
    "approve": "which is no category",
}


@dataclass(frozen=True)
class Options:
    """The keywords of `read`, checked."""

    top_ranks: int | None = None
    setsize: int | None = None
    encoding: str | None = None
    column: tuple[str, ...] = ()
    ignore: tuple[str, ...] = ()
    approve: tuple[str, ...] = ()
    transpose: bool = False
    repeats: str | None = None
    voter_weights: str | None = None
    sheet: str | None = None
    header_rows: int | None = None
    voter: str | None = None

    @classmethod
    def among(cls, given: Mapping[str, Any]) -> "Options":
        """The options among the arguments of a call or a command."""
        found = {f.name: given[f.name] for f in fields(cls) if given[f.name] is not None}
        for name in found.keys() & {"column", "ignore", "approve"}:
            found[name] = _several(found[name])
        if "voter_weights" in found:
            found["voter_weights"] = os.fsdecode(found["voter_weights"])
        if "voter" in found:
            found["voter"] = str(found["voter"])
        return cls(**found)

    def __post_init__(self) -> None:
        if self.top_ranks is not None and self.setsize is not None:
            raise ValueError("Give top_ranks or setsize, not both.")
        for name, least in (("top_ranks", 1), ("setsize", 1), ("header_rows", 0)):
            value, bound = getattr(self, name), " above 0" if least else ", 0 or more"
            if value is not None and (not hasattr(value, "__index__") or value < least):
                raise ValueError(f"{name} must be a whole number{bound}, not {value!r}.")
        if self.repeats not in (None, "first", "last", "all"):
            raise ValueError(f"repeats must be 'first', 'last' or 'all', not {self.repeats!r}.")
        try:
            "".encode("utf-8" if self.encoding is None else self.encoding)
        except (LookupError, UnicodeError):
            common = "Common ones are utf-8, cp1252 and cp1250."
            raise ValueError(f"Unknown encoding {self.encoding!r}. {common}") from None

    def words(self) -> list[str]:
        """These options as the command line takes them."""
        return [word for name in vars(self) for word in self.words_for(name)]

    def words_for(self, name: str) -> list[str]:
        if name == "transpose":
            return ["--transpose"] if self.transpose else []
        return words(name, *_several(getattr(self, name)))

    @property
    def has_cut_off(self) -> bool:
        return self.top_ranks is not None or self.setsize is not None

    def require_cut_off(self) -> None:
        if not self.has_cut_off:
            raise Malformed(
                "the ballots are rankings, so say how much of each is approved: give "
                "--top-ranks or --setsize (in Python, top_ranks or setsize)"
            )

    def top_of(self, ranks: Ranks, everyone: Ballot, gone: Collection[int] = ()) -> Ballot:
        """The part of a ranking that abcvoting would approve, once some candidates are gone."""
        if gone:
            ranks = [left for rank in ranks if (left := [c for c in rank if c not in gone])]
        if self.setsize is None:
            return tuple(chain.from_iterable(ranks[: self.top_ranks]))
        approved: list[int] = []
        for rank in ranks:
            approved += rank
            if len(approved) >= self.setsize:
                return tuple(approved)
        # The unranked candidates are tied for the last place, which the cut-off has reached.
        return everyone if approved else ()


def _several(names: Names) -> tuple[str, ...]:
    """The values of a repeatable option, given as one or as many."""
    if isinstance(names, Iterable) and not isinstance(names, str):
        return tuple(map(str, names))
    return () if names is None else (str(names),)


def matching(pattern: str, aliases: Sequence[Collection[str]]) -> list[int]:
    """The places of the things that go by a name, or else by a pattern in any letter case."""
    name = tidy_name(pattern)
    exact = [place for place, names in enumerate(aliases) if name in names]
    return exact or [p for p, names in enumerate(aliases) if any(fits(n, name) for n in names)]


def fits(name: str, pattern: str) -> bool:
    """Whether a name fits a pattern, in any letter case. Only `*` has a special meaning."""
    return fnmatchcase(name.casefold(), pattern.casefold().replace("[", "[[]").replace("?", "[?]"))


def places_of(option: str, patterns: Iterable[str], *names: Sequence[str]) -> set[int]:
    """The places of what `--ignore` or `--approve` names. A slip in a name must not pass."""
    places: set[int] = set()
    for pattern in patterns:
        if not (found := matching(pattern, list(zip(*names, strict=True)))):
            known = f"the names are {listed(names[0])}" if names[0] else "there are no names"
            raise Malformed(f"--{option} names {quoted(pattern)}, {_UNKNOWN[option]}; {known}")
        places.update(found)
    return places
