"""The ballots in columns of marks."""

from collections.abc import Callable
from itertools import pairwise

import numpy as np

from abcstruct._base.arrays import Array
from abcstruct._base.text import quoted
from abcstruct._files import limits, marks
from abcstruct._files.contents import Ballot, listed
from abcstruct._files.limits import Malformed, check_limit
from abcstruct._files.options import flag
from abcstruct._files.table.questions import Field, Survey

_CELLS_AT_ONCE = 1 << 20

Approvals = Callable[[Field], Array]


def approvals(survey: Survey, fields: list[Field], doubts: list[str]) -> Approvals:
    """The function that tells, for one of these columns, in which rows it approves."""
    in_use = {marks.spelling(value): value for field in fields for value in field.column.values}
    named = set(map(marks.spelling, survey.options.approve))
    if absent := sorted(named - in_use.keys() - {""}):
        known = f"the marks are {listed(list(in_use.values()))}"
        doubts.append(f"--approve names {listed(absent)}, which no ballot holds; {known}")
        if len(absent) == len(named):
            raise Malformed(doubts[-1])
    if not named:
        _refuse_unknown(survey, fields, in_use)
        if any(field.approves(value) for field in fields for value in field.column.values):
            return lambda field: field.column.where(field.approves)
        if named := set(marks.CROSSES & in_use.keys()):
            confirm = f"confirm that with {' '.join(flag('approve', m) for m in sorted(named))}"
            doubts.append(f"a cross was taken to approve, since no other mark does; {confirm}")
        else:
            doubts.append("nobody approves anyone; if some mark should, name it with --approve")
    return lambda field: field.column.where(lambda cell: marks.spelling(cell) in named)


def first_cell(
    fields: list[Field], test: Callable[[Field, str], object]
) -> tuple[int, Field] | None:
    """The row and the column of the first cell, in the order of reading, that passes a test."""
    passing = ((f, {value for value in f.column.values if test(f, value)}) for f in fields)
    cells = [(int(f.column.where(its.__contains__).argmax()), f) for f, its in passing if its]
    return min(cells, key=lambda cell: cell[0], default=None)


def _refuse_unknown(survey: Survey, fields: list[Field], in_use: dict[str, str]) -> None:
    """Refuses a mark that could mean yes or no, as an x does beside ticks."""
    exes = marks.EXES if marks.TICKS & in_use.keys() else frozenset()
    found = first_cell(fields, lambda f, cell: f.is_unknown(cell) or marks.spelling(cell) in exes)
    if not found:
        return
    (row, field), own = found, {field.word for field in fields}
    cell, fault = field.column[row], "but beside ticks, an x could mean yes or no"
    fault = "which is neither yes nor no" if field.is_unknown(cell) else fault
    yes = [c for w, c in in_use.items() if w in own or (marks.meaning(c) and w not in exes)]
    # A row of a transposed table is a column of the file.
    label = survey.table.columns[0][row] if survey.options.transpose else field.label
    may_weigh = field.is_numeric and not (field.has_noes or survey.options.transpose)
    raise Malformed(
        f"column {quoted(field.label)} holds {quoted(cell)}, {fault}; name each of the marks "
        f"{listed(list(in_use.values()))} that approves, as in "
        f"{' '.join(flag('approve', mark) for mark in yes[:50] or [cell])}; or, if it is no part "
        f"of the ballot, use --column or {flag('ignore', label)}"
        + ("; if it weighs the voters, head it 'weight'" if may_weigh else ""),
        survey.table.line(row),
    )


def ballots(fields: list[Field], approvals: Approvals) -> list[Ballot]:
    """The ballot of each row. Rows are packed into bytes, and each distinct one unpacked once."""
    size = (len(fields) + 7) // 8
    packed = np.zeros((size, len(fields[0].column)), np.uint8)
    total = 0
    for candidate, field in enumerate(fields):
        approving = approvals(field)
        total += int(np.count_nonzero(approving))
        packed[candidate // 8] |= approving.view(np.uint8) << (7 - candidate % 8)
    check_limit(total, limits.MAX_APPROVALS, "approvals")
    keys = np.ascontiguousarray(packed.T).view(f"V{size}").ravel().tolist()
    distinct = list(dict.fromkeys(keys))
    everyone = np.arange(8 * size).astype(object)
    ballots: list[Ballot] = []
    step = max(1, _CELLS_AT_ONCE // (8 * size))
    for start in range(0, len(distinct), step):
        bits = np.unpackbits(np.frombuffer(b"".join(distinct[start : start + step]), np.uint8))
        places = np.flatnonzero(bits.view(bool))
        approved = tuple(everyone[places % (8 * size)].tolist())
        ends = np.searchsorted(places, np.arange(0, len(bits) + 1, 8 * size)).tolist()
        ballots += [approved[begin:end] for begin, end in pairwise(ends)]
    return list(map(dict(zip(distinct, ballots, strict=True)).__getitem__, keys))
