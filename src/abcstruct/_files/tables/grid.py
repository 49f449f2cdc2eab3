"""The layout with a row for each voter and a column of marks for each candidate."""

from collections import Counter
from collections.abc import Callable
from itertools import pairwise

import numpy as np

from abcstruct._base.arrays import Array
from abcstruct._base.text import counted, quoted
from abcstruct._files import limits, marks
from abcstruct._files.contents import Ballot
from abcstruct._files.limits import Malformed, check_limit
from abcstruct._files.options import flag
from abcstruct._files.tables import verdicts, words
from abcstruct._files.tables.candidates import Slate
from abcstruct._files.tables.fields import Field, Kind, Reading, Survey

_CELLS_AT_ONCE = 1 << 20


class Grid:
    description = "a row for each voter and a column for each candidate"

    def __init__(self, survey: Survey, slate: Slate) -> None:
        self.survey, self.slate, self.fields = survey, slate, slate.fields
        self.is_declared = slate.is_declared

    def read(self) -> Reading:
        survey, fields = self.survey, self.fields
        check_limit(len(fields), limits.MAX_CANDIDATES, "candidates")
        if self.slate.refusal:
            raise Malformed(self.slate.refusal)
        self._check_names()
        self._check_orientation()
        self._check_lengths()
        ballots = _ballots(fields, verdicts.approvals(survey, fields))
        survey.election.doubts += self.slate.doubts
        return Reading([field.name for field in fields], ballots, self._answered_rows())

    @property
    def has_written_noes(self) -> bool:
        return any(marks.meaning(word) is False for f in self.fields for word in f.spellings)

    def _check_names(self) -> None:
        survey = self.survey
        beyond = [f for f in survey.selected if f.heading.place >= survey.header.length]
        for field in (*self.fields, *beyond):
            if not field.name:
                row = int(np.flatnonzero(field.column.codes)[0])
                raise Malformed(
                    f"{field.label} holds {quoted(field.column[row])}, but has no name in the "
                    f"header; give it one, or leave it out with {flag('ignore', field.label)}",
                    survey.table.line(row),
                )
        [(name, uses)] = Counter(field.name for field in self.fields).most_common(1)
        if uses > 1:
            raise Malformed(f"two columns are named {quoted(name)}", survey.header.line)

    def _check_orientation(self) -> None:
        """Refuses or doubts a table whose rows seem to be the candidates."""
        survey, names = self.survey, [field.name for field in self.fields]
        first = survey.fields[0]
        if survey.options.transpose or survey.options.column or first.kind is Kind.MARKS:
            return
        labels = first.column.values
        if len(labels) < len(survey.table) or first.kind in (Kind.TIMES, Kind.WEIGHTS):
            return
        advice = "give --transpose if so, and --column '*' if not"
        are_voters = len(names) > 1 and all(map(_is_like_a_voter, names))
        if are_voters or (words.names_only(first.name, words.CANDIDATE) and not self.is_declared):
            raise Malformed(f"the rows seem to be candidates, and the columns voters; {advice}")
        if words.is_id_heading(first.name) or self.is_declared or len(labels) < 2:
            return
        is_wide = len(names) > 1.5 * len(labels) or (
            _is_series(names) and len(names) > len(labels)
        )
        rows_are_voters = _is_series(labels) or any(map(_is_like_a_voter, labels[:10]))
        if is_wide and not rows_are_voters and not all(map(words.is_slot, names)):
            survey.doubt(
                f"with {len(labels):,} rows and {len(names):,} columns of marks, the rows may be "
                f"the candidates; {advice}"
            )

    def _check_lengths(self) -> None:
        """Rows may end early only where a blank means no, and not all of them."""
        table, last = self.survey.table, self.fields[-1]
        named = [field for field in self.survey.selected if field.name]
        missing = [f for f in named if f.heading.place >= table.lengths.max()]
        if missing and not all(words.names_only(f.name, words.REMARK) for f in missing):
            fault = (
                f"the header has {named[-1].heading.place + 1} columns, but no row more than "
                f"{table.lengths.max()}; put quotation marks around any name with a delimiter in "
                f"it, or if the last column is just empty, give {flag('ignore', missing[-1].label)}"
            )
            if self.has_written_noes or (len(table) > 2 and np.ptp(table.lengths) == 0):
                raise Malformed(fault, self.survey.header.line)
            self.survey.doubt(fault)
        short = np.flatnonzero(table.lengths <= last.heading.place)
        if len(short) and self.has_written_noes:
            width, length = named[-1].heading.place + 1, table.lengths[short[0]]
            raise Malformed(
                f"the table has {width} columns, but this row {length}", table.line(short[0])
            )

    def _answered_rows(self) -> Array:
        """All rows but those that say `N/A` throughout, where that is not how voters say no."""
        answered = np.ones(len(self.survey.table), bool)
        noes = {w for f in self.fields for w in f.spellings if marks.meaning(w) is False}
        if noes & marks.ABSENT and noes - marks.ABSENT:
            answered[:] = False
            for field in self.fields:
                answered |= field.column.where(
                    lambda cell: marks.spelling(cell) not in marks.ABSENT
                )
            if unanswered := np.count_nonzero(~answered):
                self.survey.election.left_out.append(
                    (counted(int(unanswered), "row"), "no answer")
                )
        return np.flatnonzero(answered)


def _is_like_a_voter(name: str) -> bool:
    """Whether a name is like `Voter 7`, `Ballot B` or an e-mail address."""
    role, _, rest = words.stem(name).replace("_", " ").partition(" ")
    is_role = words.mentions(role, words.VOTER | {"ballot"}) or (role == "v" and len(name) > 1)
    return words.is_email(name) or (is_role and len(rest.strip()) < 2)


def _is_series(names: list[str]) -> bool:
    return len({words.stem(name) for name in names}) == 1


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
