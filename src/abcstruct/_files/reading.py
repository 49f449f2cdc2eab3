"""`read`, and the choice of parser behind it."""

import os
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

from abcstruct._base.errors import logger
from abcstruct._base.text import printable, quoted
from abcstruct._files import formats, pabulib, preflib, table
from abcstruct._files.contents import Contents, CutOff
from abcstruct._files.decoding import check_encoding, read_text
from abcstruct._files.limits import FileRefused, Malformed

COSTS_IGNORED = "Pabulib costs and budgets are ignored: every project takes one seat."


def read(
    path: str | os.PathLike[str],
    *,
    top_ranks: int | None = None,
    setsize: int | None = None,
    use_weights: bool = False,
    encoding: str | None = None,
) -> Any:
    """The abcvoting `Profile` in a PrefLib, Pabulib, .abc.yaml or CSV file.

    The name's ending gives the format, and candidates are numbered in file order. Pabulib's
    costs and budget are ignored. Rankings need a cut-off: the first `top_ranks` ranks are
    approved, or the first ranks that hold `setsize` candidates. A ballot with a count becomes
    that many voters, or with `use_weights` one voter of that weight. `encoding` names the code
    page of a file that is not in Unicode.

    A malformed file raises `ValueError` with its name, the line and the cause. Where a file can
    be read only by assuming something, a `UserWarning` says what.
    """
    path = os.fsdecode(path)
    election = load(path, CutOff(top_ranks, setsize), encoding)
    with _naming(path):
        profile = election.profile(use_weights)
    for doubt in election.doubts:
        warnings.warn(f"{printable(path)}: {doubt}.", stacklevel=2)
    if election.has_costs:
        logger.info(COSTS_IGNORED)
    return profile


def load(path: str, cut_off: CutOff, encoding: str | None) -> Contents:
    if encoding is not None:
        check_encoding(encoding)
    with _naming(path):
        # A missing file is the first thing to say, whatever its name.
        os.stat(path)
        parse = _parser(path, cut_off)
        text, guessed = read_text(path, encoding)
        election = parse(text)
        election.check()
    if guessed:
        _doubt_encoding(election, guessed)
    return election


@contextmanager
def _naming(path: str) -> Iterator[None]:
    try:
        yield
    except Malformed as error:
        place = f", line {error.line}" if error.line else ""
        raise FileRefused(f"{printable(path)}{place}: {error}.") from None


def _parser(path: str, cut_off: CutOff) -> Callable[[str], Contents]:
    # Notepad adds its own ending to the one that was typed.
    if formats.has_ending(path, ".txt") and formats.has_ending(path[:-4], formats.IN_FOLDERS):
        path = path[:-4]
    if formats.has_ending(path, formats.PREFLIB_RANKED):
        cut_off.require()
    if formats.has_ending(path, (".cat", *formats.PREFLIB_RANKED)):
        return lambda text: preflib.parse(text, cut_off)
    if formats.has_ending(path, ".pb"):
        return lambda text: pabulib.parse(text, cut_off)
    if formats.has_ending(path, formats.TABLE):
        return table.parse
    if formats.has_ending(path, formats.YAML):
        from abcstruct._files import abc_yaml

        return abc_yaml.parse
    raise Malformed(
        f"the name does not tell the format; it must end in one of {', '.join(formats.IN_FOLDERS)}"
    )


def _doubt_encoding(election: Contents, guess: str) -> None:
    """Only names depend on the code page. Titles are an extra, and dropped rather than garbled."""
    election.titles = None
    unsure = next((name for name in election.names if not name.isascii() or "\\x" in name), None)
    if unsure is not None:
        election.doubts.append(
            f"the file is not valid UTF-8 and was read as {guess}; if {quoted(unsure)} is "
            "misspelled, name the code page with --encoding (in Python, encoding)"
        )
