"""How large a file may be. Real elections stay far below; docs/files.md lists these."""

import shlex
from collections.abc import Sequence
from typing import NamedTuple

MAX_BYTES = 256 * 2**20
MAX_VOTERS = 5_000_000
MAX_CANDIDATES = 100_000
MAX_APPROVALS = 100_000_000
# Distinct ballots times candidates: the bits of the ballot matrix.
MAX_CELLS = 2_000_000_000
# Rows times columns, with the empty cells. A workbook's reader holds a whole sheet in memory.
MAX_TABLE_CELLS = 300_000_000
MAX_SHEET_CELLS = 20_000_000
# An .ods file may repeat cells: so many in any case, and so many for each that it writes out.
MAX_REPEATED_CELLS = 1_000_000
MAX_REPEATS_OF_A_CELL = 200
MAX_LINES = 20_000_000
MAX_LINE_LENGTH = 5_000_000
MAX_NESTING = 20
# Of one number, and of the denominator that all weights share.
MAX_DIGITS = 100
MAX_DENOMINATOR_DIGITS = 1000


# Stored pickles of a `FileResult` name the next two classes by this module.
class MenuEntry(NamedTuple):
    """A question of a table, a summary of its kind and options, and the words to choose it."""

    name: str
    summary: str
    words: list[str]

    def __str__(self) -> str:
        return f"{shlex.join(self.words)}  for {self.summary}"


class FileRefused(ValueError):
    """A `ValueError` whose message begins with the file's name."""

    # The message with a line for each entry of a menu, and those entries.
    in_lines = ""
    questions: Sequence[MenuEntry] = ()
