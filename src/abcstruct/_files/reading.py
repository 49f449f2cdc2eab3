"""`read`, and the choice of parser behind it."""

from __future__ import annotations

import os
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING

from abcstruct._base.errors import logger
from abcstruct._base.text import printable, quoted
from abcstruct._files import formats, pabulib, polis, preflib, table
from abcstruct._files.contents import COSTS_IGNORED, Contents
from abcstruct._files.decoding import read_text
from abcstruct._files.limits import FileRefused
from abcstruct._files.messages import Malformed, with_full_stop
from abcstruct._files.options import FOR_TABLES, Names, Options
from abcstruct._files.table.cells import delimited, frame
from abcstruct._files.table.cells.frame import DataFrame

if TYPE_CHECKING:
    from abcvoting.preferences import Profile


def read(
    path: str | os.PathLike[str] | DataFrame,
    *,
    top_ranks: int | None = None,
    setsize: int | None = None,
    use_weights: bool = False,
    encoding: str | None = None,
    column: Names = None,
    ignore: Names = None,
    approve: Names = None,
    transpose: bool = False,
    repeats: str | None = None,
    voter_weights: str | os.PathLike[str] | None = None,
    sheet: str | None = None,
    header_rows: int | None = None,
    voter: str | None = None,
) -> Profile:
    """The abcvoting `Profile` in a table, or in a PrefLib, Pabulib or .abc.yaml file.

    Candidates are numbered in file order. Pabulib's costs and budget are ignored. Where a file
    can be read only by assuming something, a `UserWarning` says what, and names the option that
    settles it: `--ignore` there is `ignore` here.

    Parameters
    ----------
    path
        A file, whose ending gives the format, or a pandas `DataFrame`.
    top_ranks, setsize
        A ranking approves its first `top_ranks` ranks, or the first ranks that hold `setsize`
        candidates.
    use_weights
        Make a ballot with a count one voter of that weight, instead of that many voters.
    encoding
        The code page of a file that is not in Unicode.
    column
        Only these columns hold ballots: one or several names, or patterns with `*`.
    ignore
        One or several columns or candidates to leave out.
    approve
        The marks, or PrefLib categories, that approve. No others do.
    transpose
        The table has a row for each candidate and a column for each voter.
    repeats
        Which rows count where a voter's id occurs twice: "first", "last" or "all".
    voter_weights
        The .dat file with the weights of a PrefLib election.
    sheet
        The name of a workbook's sheet.
    header_rows
        So many rows, after any title, are the header. 0 means none.
    voter
        The column that says who votes.

    Raises
    ------
    ValueError
        For a wrong option, or a file that is malformed, ambiguous or too large. The message has
        the file's name, the line and the cause.
    OSError
        If the file cannot be opened.

    Examples
    --------
    >>> from pathlib import Path
    >>> _ = Path("town.csv").write_text('Name,Which ones?\\nAnn,"Park, Pool"\\nBo,Pool\\n')
    >>> profile = abcstruct.read("town.csv")
    >>> profile.cand_names, [sorted(voter.approved) for voter in profile]
    (['Park', 'Pool'], [[0, 1], [1]])
    >>> abcstruct.read("town.csv", ignore="Park").cand_names
    ['Pool']
    """
    options = Options.among(locals())
    source = path if isinstance(path, DataFrame) else os.fsdecode(path)
    election = load(source, options)
    with _naming(source) as name:
        profile = election.profile(use_weights)
    for doubt in election.doubts:
        warnings.warn(_on_one_line(with_full_stop(f"{name}: {doubt}")), stacklevel=2)
    if election.has_costs:
        logger.info(COSTS_IGNORED)
    return profile


def load(source: str | DataFrame, options: Options) -> Contents:
    with _naming(source):
        election, used = _parse(source, options)
        election.drop_weightless()
        election.check()
    for name in (*FOR_TABLES, "voter_weights", "sheet"):
        if name not in used and options.words_for(name):
            election.doubts.append(
                f"--{name.replace('_', '-')} has no effect on this kind of file"
            )
    return election


def _on_one_line(message: str) -> str:
    return printable(message.replace(":\n  ", ": ").replace("\n  ", "; "))


@contextmanager
def _naming(source: str | DataFrame) -> Iterator[str]:
    name = source if isinstance(source, str) else "DataFrame"
    try:
        yield name
    except Malformed as error:
        message = with_full_stop(error.located(name))
        refusal = FileRefused(_on_one_line(message))
        refusal.in_lines, refusal.questions = message, error.menu
        raise refusal from None


def _parse(path: str | DataFrame, options: Options) -> tuple[Contents, tuple[str, ...]]:
    """The election, and the options that its format has a use for."""
    if not isinstance(path, str):
        return table.read_sheet(frame.sheet(path), options), FOR_TABLES
    # A missing file is the first thing to say, whatever its name.
    os.stat(path)
    name = formats.telling_name(path)
    if formats.has_ending(path, formats.WORKBOOK):
        return table.read_workbook(path, options), (*FOR_TABLES, "sheet")
    text, guessed = read_text(path, options.encoding)
    try:
        election, used = _parse_text(text, name, options)
    except Malformed as error:
        if not (guessed and _may_be_garbled(str(error))):
            raise
        doubt = _encoding_doubt(guessed, "a name or mark")
        raise Malformed(f"{doubt}; {error}", error.line, error.menu) from None
    if guessed:
        # Only names depend on the code page. Titles are an extra, and dropped rather than garbled.
        election.titles = None
        if unsure := next(filter(_may_be_garbled, election.names), None):
            election.doubts.append(_encoding_doubt(guessed, quoted(unsure)))
    election.titles = election.titles or polis.statements(path, election.names)
    return election, used


def _parse_text(text: str, name: str, options: Options) -> tuple[Contents, tuple[str, ...]]:
    if formats.has_ending(name, ".pb"):
        return pabulib.parse(text, options), ("repeats",)
    if formats.has_ending(name, formats.YAML):
        from abcstruct._files import abc_yaml

        return abc_yaml.parse(text, options), ()
    formats.refuse_foreign(text)
    if formats.has_ending(name, (".cat", *formats.PREFLIB_RANKED)):
        return preflib.parse(text, options, name), ("approve", "voter_weights")
    return table.read_sheet(delimited.sheet(text), options), FOR_TABLES


def _may_be_garbled(text: str) -> bool:
    return not text.isascii() or "\\x" in text


def _encoding_doubt(guess: str, what: str) -> str:
    return (
        f"the file is not valid UTF-8 and was read as {guess}; if {what} is misspelled, name the "
        "code page with --encoding (in Python, encoding)"
    )
