"""The ballots in columns of marks."""

from collections import Counter
from collections.abc import Callable
from itertools import pairwise

import numpy as np

from abcstruct._base.arrays import Array
from abcstruct._base.text import quoted
from abcstruct._files import limits, marks
from abcstruct._files.contents import Ballot, Contents, listed
from abcstruct._files.limits import Malformed, check_limit
from abcstruct._files.options import flag
from abcstruct._files.table.ballots import shape
from abcstruct._files.table.questions.fields import Field
from abcstruct._files.table.questions.question import Question
from abcstruct._files.table.questions.survey import Survey

_CELLS_AT_ONCE = 1 << 20


def read(survey: Survey, question: Question, election: Contents) -> None:
    fields = question.fields
    election.layout = "a row for each voter and a column for each candidate"
    election.names = [field.name for field in fields]
    election.doubts += shape.check(survey, question)
    [(name, uses)] = Counter(election.names).most_common(1)
    if uses > 1:
        raise Malformed(f"two columns are named {quoted(name)}", survey.header.line)
    election.ballots = _ballots(fields, approvals(survey, fields, election.doubts))
    if not any(election.ballots):
        election.doubts.append(
            "nobody approves anyone; if some mark should, name it with --approve"
        )


def approvals(survey: Survey, fields: list[Field], doubts: list[str]) -> Callable[[Field], Array]:
    """The function that tells, for one of these columns, in which rows it approves."""
    in_use = {marks.spelling(value): value for field in fields for value in field.column.values}
    named = set(map(marks.spelling, survey.options.approve))
    if absent := [
        mark for mark in survey.options.approve if marks.spelling(mark) not in (*in_use, "")
    ]:
        fault = f"--approve names {listed(absent)}, which no ballot holds; the marks are {listed(list(in_use.values()))}"
        if len(absent) == len(survey.options.approve):
            raise Malformed(fault)
        doubts.append(fault)
    if not named:
        _refuse_unknown(survey, fields, in_use)
        if any(field.approves(value) for field in fields for value in field.column.values):
            return lambda field: field.column.where(field.approves)
        named = set(marks.CROSSES & in_use.keys())
        doubts += [
            f"{quoted(cross)} was taken to approve, since no other mark does; confirm that with "
            + " ".join(flag("approve", mark) for mark in sorted(named))
            for cross in sorted(named)[:1]
        ]
    return lambda field: field.column.where(lambda cell: marks.spelling(cell) in named)


def first_cell(
    fields: list[Field], test: Callable[[Field, str], bool]
) -> tuple[int, Field] | None:
    """The row and the column of the first cell, in the order of reading, that passes a test."""
    found = [
        (int(field.column.where(passing.__contains__).argmax()), field)
        for field in fields
        if (passing := {value for value in field.column.values if test(field, value)})
    ]
    return min(found, key=lambda cell: cell[0], default=None)


def _refuse_unknown(survey: Survey, fields: list[Field], in_use: dict[str, str]) -> None:
    """Refuses a mark that could mean yes or no."""
    ticks = sorted(marks.TICKS & in_use.keys())
    found = first_cell(fields, Field.is_unknown)
    if (
        not found
        and ticks
        and (x := first_cell(fields, lambda _, c: marks.spelling(c) in marks.EXES))
    ):
        advice = f"name each mark that approves, as in {flag('approve', in_use[ticks[0]])}"
        raise Malformed(
            f"beside ticks, an x could mean yes or no; {advice}", survey.table.line(x[0])
        )
    if not found:
        return
    row, field = found
    own = {field.word for field in fields}
    yes = [cell for word, cell in in_use.items() if marks.meaning(word) or word in own]
    yes = [cell for cell in yes if marks.spelling(cell) not in marks.EXES or not ticks]
    example = " ".join(flag("approve", mark) for mark in yes[:30] or [field.column[row]])
    # A row of a transposed table is a column of the file.
    label = survey.table.columns[0][row] if survey.options.transpose else field.label
    may_weigh = field.is_numeric and field.column.filled == len(field.column)
    may_weigh = may_weigh and "0" not in field.spellings and not survey.options.transpose
    raise Malformed(
        f"column {quoted(field.label)} holds {quoted(field.column[row])}, which is neither yes nor "
        f"no; name each of the marks {listed(list(in_use.values()))} that approves, as in "
        f"{example}; or, if it is no part of the ballot, use --column or {flag('ignore', label)}"
        + "; if it holds the voters' weights, head it 'weight'"
        * may_weigh,
        survey.table.line(row),
    )


def _ballots(fields: list[Field], approvals: Callable[[Field], Array]) -> list[Ballot]:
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
