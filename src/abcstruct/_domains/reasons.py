"""Why a profile is outside a domain: a small part of it that is already outside."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field

import numpy as np

from abcstruct._base.arrays import Array
from abcstruct._base.bits import BitGrid, row_bytes
from abcstruct._base.text import printable
from abcstruct._election.ballots import Ballots
from abcstruct._election.matrix import BallotMatrix, ballots_of
from abcstruct._plugins.hooks import Domain, Explanation

# A table with more cells than this shows nothing at a glance, so the ballots are listed instead.
_MAX_CELLS = 400


@dataclass(frozen=True, repr=False)
class Reason:
    """The voters and candidates that put a profile outside a domain. Prints as a table."""

    voters: tuple[int, ...]
    candidates: tuple[int, ...]
    _text: str = field(compare=False)

    def __str__(self) -> str:
        return self._text

    def __repr__(self) -> str:
        return f"Reason(voters={self.voters}, candidates={self.candidates})"


def reason_for(domain: Domain, matrix: BallotMatrix, cand_names: Sequence[str]) -> Reason:
    """The reason for a matrix that is known to be outside the domain."""
    blamed_voters, blamed_candidates, cause = (
        domain.explain(matrix) if domain.explain else _minimal_part(domain, matrix)
    )
    voters = sorted(set(map(int, blamed_voters)))
    candidates = sorted(set(map(int, blamed_candidates)))
    lines = [f"Not {domain.name}: {cause}."]
    if candidates:
        cells = (
            ballots_of(matrix)
            .grid.take_rows(matrix.ballot_of_voter[voters])
            .take_columns(candidates)
        )
        lines += _table(voters, [printable(cand_names[c]) for c in candidates], cells.dense())
    return Reason(tuple(voters), tuple(candidates), "\n".join(lines))


def _table(voters: list[int], names: list[str], cells: Array) -> list[str]:
    labels = [f"voter {voter}" for voter in voters]
    if cells.size > _MAX_CELLS:
        return [
            f"{label}: {{{', '.join(names[c] for c in np.flatnonzero(row))}}}"
            for label, row in zip(labels, cells, strict=True)
        ]
    rows = [["", *names]]
    for label, row in zip(labels, cells, strict=True):
        rows.append([label, *("x" if approved else "." for approved in row)])
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return ["  ".join(map(str.ljust, row, widths)).rstrip() for row in rows]


def _minimal_part(domain: Domain, matrix: BallotMatrix) -> Explanation:
    """Drop ever smaller runs of ballots and candidates, until no single one can go."""

    def outside(rows: Array, columns: Array) -> bool:
        cells = ballots_of(matrix).grid.take_rows(rows).take_columns(columns)
        grid = BitGrid.from_bytes(dict.fromkeys(row_bytes(cells.packed)), cells.width)
        part = BallotMatrix(Ballots.weighed(grid, np.arange(grid.height)))
        return not domain.contains(part) if domain.contains else domain.detect(part) is None

    rows, columns = np.arange(ballots_of(matrix).grid.height), np.arange(matrix.num_cand)
    if not outside(rows, columns):
        return [], [], "the cause lies in weights or repeated ballots, not in the distinct ballots"
    pieces = 2
    while True:
        sizes = len(rows), len(columns)
        rows = _drop_runs(rows, pieces, lambda kept: outside(kept, columns))  # noqa: B023
        columns = _drop_runs(columns, pieces, lambda kept: outside(rows, kept))  # noqa: B023
        # Runs shorten when little goes; as long as the part shrinks fast, they do so anyway.
        if 4 * len(rows) * len(columns) >= 3 * sizes[0] * sizes[1]:
            if pieces >= max(sizes) and sizes == (len(rows), len(columns)):
                break
            pieces *= 2
    first_voters = np.unique(matrix.ballot_of_voter, return_index=True)[1]
    cause = "these voters and candidates alone are outside the domain"
    return first_voters[rows].tolist(), columns.tolist(), cause


def _drop_runs(items: Array, pieces: int, suffices: Callable[[Array], bool]) -> Array:
    """Cut the items into runs, and drop each one that is not needed, but never all."""
    length = max(1, -(-len(items) // pieces))
    for start in reversed(range(0, len(items), length)):
        rest = np.delete(items, slice(start, start + length))
        if len(rest) and suffices(rest):
            items = rest
    return items
