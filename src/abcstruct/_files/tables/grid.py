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
from abcstruct._files.tables.fields import Field, Kind, Reading, Survey
from abcstruct._files.tables.slate import Slate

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
        self._doubt_neighbours()
        if not any(ballots):
            survey.doubt("nobody approves anyone; if some mark should, name it with --approve")
        return Reading([field.name for field in fields], ballots, self._answered_rows())

    @property
    def has_written_noes(self) -> bool:
        return any(field.has_written_noes for field in self.fields)

    def _doubt_neighbours(self) -> None:
        """Doubts the columns that were left out, though they are named or look like votes."""
        survey, chosen = self.survey, set(self.fields)
        beside = {self.fields[0].heading.place - 1, self.fields[-1].heading.place + 1}
        for field in survey.selected:
            if field in chosen or field.kind not in (Kind.TEXT, Kind.NUMBERS):
                continue
            is_named = field.label in survey.options.column
            if is_named or (field.heading.place in beside and self._is_marked_alike(field)):
                survey.doubt(
                    f"{quoted(field.label)} was left out, since {quoted(field.column.values[0])} "
                    f"is no known mark; confirm that with {flag('ignore', field.label)}, or name "
                    "all marks that approve with --approve"
                )

    def _is_marked_alike(self, field: Field) -> bool:
        """Whether a column repeats one word among blanks, under a heading like a name."""
        column, option = field.column, field.heading.option
        if len(column.values) > 1 or not 1 < column.filled < len(column) or self.has_written_noes:
            return False
        is_aside = words.is_about_voters(option) or words.mentions(option, words.OTHER)
        same_question = field.heading.question == self.fields[0].heading.question
        return not (is_aside or words.is_question(option)) and (
            same_question or not self.is_declared
        )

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
        if survey.options.transpose or survey.options.column or self.is_declared:
            return
        height = len(survey.table)
        labels = [
            field
            for field in survey.fields[: survey.fields.index(self.fields[0])]
            if len(field.column.values) == height
            and field.kind in (Kind.TEXT, Kind.IDS, Kind.NUMBERS)
        ]
        if not labels:
            return
        advice = "give --transpose if so, and --column '*' if not"
        are_candidates = any(words.names_only(f.name, words.CANDIDATE) for f in labels)
        if are_candidates or (len(names) > 1 and all(map(_is_like_a_voter, names))):
            raise Malformed(f"the rows seem to be candidates, and the columns voters; {advice}")
        if height < 2 or all(map(words.is_slot, names)) or any(map(_are_voters, labels)):
            return
        if words.is_id_heading(labels[0].name):
            is_wide = len(names) >= max(8, 2 * height)
        else:
            is_wide = len(names) > (height if words.is_series(names) else 1.5 * height)
        if is_wide:
            survey.doubt(
                f"with {height:,} rows and {len(names):,} columns of marks, the rows may be "
                f"the candidates; {advice}"
            )

    def _check_lengths(self) -> None:
        """Rows may end early only where a blank means no, and not all of them."""
        table = self.survey.table
        named = [field for field in self.survey.selected if field.name]
        width, longest = named[-1].heading.place + 1, int(table.lengths.max())
        missing = [field for field in named if field.heading.place >= longest]
        if not all(words.names_only(field.name, words.REMARK) for field in missing):
            fault = (
                f"the header has {width} columns, but no row more than {longest}; put quotation "
                "marks around any name that has a delimiter in it"
            )
            if self.has_written_noes or (len(table) > 2 and table.lengths.min() == longest):
                cause = f"{fault}, or delete the heading that has no column"
                raise Malformed(cause, self.survey.header.line)
            ignoring = flag("ignore", missing[-1].label)
            self.survey.doubt(f"{fault}, or if the last column is just empty, give {ignoring}")
        short = np.flatnonzero(table.lengths <= self.fields[-1].heading.place)
        if len(short) and self.has_written_noes:
            cause = f"the table has {width} columns, but this row {table.lengths[short[0]]}"
            raise Malformed(cause, table.line(short[0]))

    def _answered_rows(self) -> Array:
        """All rows but those that say `N/A` throughout, where that is not how voters say no."""
        height = len(self.survey.table)
        noes = {w for f in self.fields for w in f.spellings if marks.meaning(w) is False}
        if not (noes & marks.ABSENT and noes - marks.ABSENT):
            return np.arange(height)
        answered = np.zeros(height, bool)
        for field in self.fields:
            answered |= field.column.where(lambda cell: marks.spelling(cell) not in marks.ABSENT)
        rows = np.flatnonzero(answered)
        if len(rows) < height:
            self.survey.election.left_out.append((counted(height - len(rows), "row"), "no answer"))
        return rows


def _is_like_a_voter(name: str) -> bool:
    """Whether a name is like `Voter 7`, `Ballot B` or an e-mail address."""
    role, _, rest = words.stem(name).replace("_", " ").partition(" ")
    is_role = words.mentions(role, words.VOTER | {"ballot"}) or (role == "v" and len(name) > 1)
    return words.is_email(name) or (is_role and len(rest.strip()) < 2)


def _are_voters(field: Field) -> bool:
    """Whether a column of labels shows by its heading or its cells that they are voters."""
    is_called_so = words.mentions(field.name, words.VOTER | {"ballot"})
    return is_called_so or field.is_numeric or field.column.share(_is_like_a_voter) > 0.5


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
