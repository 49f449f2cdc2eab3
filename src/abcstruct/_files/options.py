"""What the caller says about how to read a file."""

import re
import shlex
from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass, field
from fnmatch import fnmatchcase

from abcstruct._base.text import quoted
from abcstruct._files.contents import CutOff, listed, tidy_name
from abcstruct._files.decoding import check_encoding
from abcstruct._files.limits import Malformed

Names = str | Iterable[str] | None
_ENDS_IN_AN_OPTION = re.compile(r"--[a-z-]+(?:[ =](?:'[^']*'|[^\s'])+)?$")
FOR_TABLES = ("column", "approve", "transpose", "repeats", "header_rows", "voter")


@dataclass(frozen=True)
class Options:
    """The keywords of `read`, checked."""

    cut_off: CutOff = field(default_factory=CutOff)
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

    def __post_init__(self) -> None:
        if self.encoding is not None:
            check_encoding(self.encoding)
        if self.repeats not in (None, "first", "last", "all"):
            raise ValueError(f"repeats must be 'first', 'last' or 'all', not {self.repeats!r}.")
        rows = self.header_rows
        if rows is not None and (not hasattr(rows, "__index__") or rows < 0):
            raise ValueError(f"header_rows must be a whole number, 0 or more, not {rows!r}.")

    def words(self) -> list[str]:
        """These options as the command line takes them."""
        found: list[str] = []
        for name, value in {**vars(self.cut_off), **vars(self), "cut_off": None}.items():
            if name == "transpose":
                found += ["--transpose"] if value else []
            else:
                found += (word for one in several(value) for word in words(name, one))
        return found

    def without_effect(self, used: Collection[str]) -> list[str]:
        """A doubt for each option that was given, but is not among those that a format uses."""
        return [
            f"--{name.replace('_', '-')} has no effect on this kind of file"
            for name in (*FOR_TABLES, "voter_weights", "sheet")
            if getattr(self, name) is not False and several(getattr(self, name))
            if name not in used
        ]


def several(names: Names) -> tuple[str, ...]:
    """The values of a repeatable option, given as one or as many."""
    if names is None:
        return ()
    is_one = isinstance(names, str) or not isinstance(names, Iterable)
    return (str(names),) if is_one else tuple(map(str, names))


def words(option: str, value: str) -> list[str]:
    name = "--" + option.replace("_", "-")
    return [f"{name}={value}"] if value.startswith("-") else [name, value]


def flag(option: str, value: str) -> str:
    """An option as a message advises it, ready to be pasted into a shell."""
    return shlex.join(words(option, value))


def with_full_stop(message: str) -> str:
    """A message as a sentence, unless the stop would be pasted along with an option."""
    return message if _ENDS_IN_AN_OPTION.search(message) else f"{message}."


def matching(pattern: str, aliases: Sequence[Collection[str]]) -> list[int]:
    """The places of the things that go by a name, or else by a pattern in any letter case."""
    name = tidy_name(pattern)
    if exact := [place for place, names in enumerate(aliases) if name in names]:
        return exact
    return [p for p, names in enumerate(aliases) if any(fits(alias, name) for alias in names)]


def fits(name: str, pattern: str) -> bool:
    """Whether a name fits a pattern, in any letter case. Only `*` has a special meaning."""
    return fnmatchcase(name.casefold(), pattern.casefold().replace("[", "[[]").replace("?", "[?]"))


def withdrawn(
    ignore: Iterable[str], names: list[str], titles: list[str] | None = None
) -> frozenset[int]:
    """The candidates whom `--ignore` names. A slip in a name must not leave one standing."""
    places: set[int] = set()
    for pattern in ignore:
        found = matching(pattern, list(zip(names, titles or names, strict=True)))
        if not found:
            raise Malformed(
                f"--ignore names {quoted(pattern)}, but there is no such column or candidate; "
                f"the candidates are {listed(names)}"
            )
        places.update(found)
    return frozenset(places)
