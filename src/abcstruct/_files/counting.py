"""Counts rows without parsing them, so that an oversized file is refused at once."""

import re

import numpy as np

from abcstruct._files import limits
from abcstruct._files.decoding import blocks_of_lines, start_of_line
from abcstruct._files.limits import check_limit

_BLANK_ROW = re.compile(r'\n[ \t,;|"]*(?=\n)')


def check_rows(text: str, first_line: int, width: int = 1) -> None:
    """Refuses a table that has too many filled rows from this line on."""
    most = min(limits.MAX_VOTERS, limits.MAX_TABLE_CELLS // max(1, width))
    if text.count("\n") + 2 - first_line <= most:
        return
    rows = quotes = 0
    for block in blocks_of_lines(text, start_of_line(text, first_line)):
        if quotes % 2 or '"' in block:
            block, quotes = _without_quoted_breaks(block + "\n", quotes)
        lines = f"\n{block}\n"
        rows += lines.count("\n") - 1 - len(_BLANK_ROW.findall(lines))
        # A row whose quoted cell runs on is counted with the block in which it ends.
        rows -= quotes % 2
    check_limit(rows, limits.MAX_VOTERS, "ballots")
    check_limit(rows * width, limits.MAX_TABLE_CELLS, "cells (rows times columns)")


def _without_quoted_breaks(block: str, quotes_before: int) -> tuple[str, int]:
    """The block with a letter for each line break inside quotes, and the quotes seen so far."""
    data = np.frombuffer(bytearray(block.encode(errors="replace")), np.uint8)
    quotes, breaks = np.flatnonzero(data == ord('"')), np.flatnonzero(data == ord("\n"))
    data[breaks[(np.searchsorted(quotes, breaks) + quotes_before) % 2 == 1]] = ord("n")
    return data.tobytes().decode(), quotes_before + len(quotes)
