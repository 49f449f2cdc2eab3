"""The layout with a row for each voter and candidate, and perhaps a column that says yes or no."""

from __future__ import annotations

from itertools import permutations

import numpy as np

from abcstruct._base.arrays import Array
from abcstruct._base.text import quoted
from abcstruct._files import marks
from abcstruct._files.contents import Ballot, listed
from abcstruct._files.limits import Malformed
from abcstruct._files.options import flag
from abcstruct._files.tables import items, verdicts, words
from abcstruct._files.tables.fields import FEW_VALUES, Field, Kind, Reading, Survey
from abcstruct._files.tables.lists import Lists, in_order

_MOST_COLUMNS = 30


class LongForm:
    is_declared = True

    def __init__(self, survey: Survey, voter: Field, candidate: Field) -> None:
        self.survey, self.voter, self.candidate = survey, voter, candidate
        self.others = [
            f for f in survey.fields if f not in (voter, candidate) and f.kind is not Kind.WEIGHTS
        ]
        self.votes = self._vote_columns()
        self.fields = [voter, candidate, *self.votes]

    @property
    def description(self) -> str:
        votes = "".join(f", with the vote in {quoted(field.label)}" for field in self.votes)
        voter, candidate = quoted(self.voter.label), quoted(self.candidate.label)
        return f"a row for each voter in {voter} and candidate in {candidate}{votes}"

    def _vote_columns(self) -> list[Field]:
        """The columns of few values that tell more than who the voter or the candidate is."""
        few = [
            field
            for field in self.others
            if 0 < len(field.column.values) <= FEW_VALUES
            and field.kind not in (Kind.TIMES, Kind.IDS)
            if not words.is_about_voters(field.name)
        ]
        votes = [f for f in few if _says_more(f, self.voter) and _says_more(f, self.candidate)]
        votes = [
            f for f in votes if len(f.column.values) < f.column.filled or f.kind is Kind.MARKS
        ]
        marked = [f for f in few if f.column.share(marks.is_vote) > 0.5]
        for preferred in (
            [f for f in few if self.survey.options.column and f in self.survey.selected],
            [f for f in (*votes, *marked) if words.mentions(f.name, words.CHOICE | words.RANK)],
            [f for f in votes if f in marked],
            votes,
        ):
            if preferred:
                return list(dict.fromkeys(preferred))
        return [f for f in marked if len(marked) == 1 and _says_more(f, self.voter)]

    def read(self) -> Reading:
        voters, table = self.voter.column.codes.astype(np.int64), self.survey.table
        if not voters.all():
            raise Malformed(
                f"{quoted(self.voter.label)} is blank; each row must name its voter",
                table.line(int(voters.argmin())),
            )
        self._doubt_races()
        column = self.candidate.column
        name_of = ["".join(items.split(text, None)) for text in column.texts]
        names = in_order(
            name for name, count in zip(name_of, column.counts, strict=True) if name and count
        )
        number = {name: candidate for candidate, name in enumerate(names)}
        candidates = np.array([number.get(name, -1) for name in name_of])[column.codes]
        approving = candidates >= 0
        if self.votes:
            approving &= verdicts.approvals(self.survey, self.votes)(self.votes[0])
            approving &= self._rows_that_count(voters * (len(names) + 1) + candidates, approving)
        _, first_rows, voter_of_row = np.unique(voters, return_index=True, return_inverse=True)
        self._check_weights(first_rows[voter_of_row])
        chosen: dict[int, dict[int, None]] = {}
        rows = first_rows[voter_of_row][approving].tolist()
        for row, candidate in zip(rows, candidates[approving].tolist(), strict=True):
            chosen.setdefault(row, {})[candidate] = None
        ballots: list[Ballot] = [tuple(chosen.get(row, ())) for row in range(len(table))]
        return Reading(names, ballots, np.sort(first_rows))

    def _rows_that_count(self, pairs: Array, approving: Array) -> Array:
        """Where a voter voted on a candidate more than once, the rows that `repeats` chooses."""
        repeats = self.survey.options.repeats
        counting = np.zeros(len(pairs), bool)
        if repeats == "first":
            counting[np.unique(pairs, return_index=True)[1]] = True
        elif repeats == "all":
            counting[:] = True
        else:
            counting[len(pairs) - 1 - np.unique(pairs[::-1], return_index=True)[1]] = True
        changed = np.flatnonzero(np.isin(pairs, pairs[approving]) & ~approving)
        if len(changed) and repeats is None:
            voter, candidate = self.voter.column[changed[0]], self.candidate.column[changed[0]]
            self.survey.doubt(
                f"the voter {quoted(voter)} has different votes on {quoted(candidate)}, and the "
                "last such row in the file was counted; choose with --repeats first or --repeats last"
            )
        return counting

    def _check_weights(self, first_row_of_voter: Array) -> None:
        for field in self.survey.fields:
            codes = field.column.codes
            if (
                field.kind is Kind.WEIGHTS
                and (differing := codes != codes[first_row_of_voter]).any()
            ):
                raise Malformed(
                    f"{quoted(field.label)} differs between the rows of one voter; if it is not "
                    f"the voter's weight, give {flag('ignore', field.label)}",
                    self.survey.table.line(int(differing.argmax())),
                )

    def _doubt_races(self) -> None:
        if len(self.votes) > 1:
            raise Malformed(
                f"each of {listed([field.label for field in self.votes])} may hold the votes; "
                f"choose one, as in {flag('column', self.votes[0].label)}"
            )
        for field in self.others:
            if len(field.column.values) > 1 and (
                words.names_only(field.name, words.RACE) or _is_a_race(field, self)
            ):
                self.survey.doubt(
                    f"{quoted(field.label)} parts the candidates into {listed(field.column.values)}, "
                    "which were read as one election; if they are not, leave out the other races' "
                    f"candidates with --ignore; if they are, give {flag('ignore', field.label)}"
                )


def _is_a_race(field: Field, layout: LongForm) -> bool:
    """Whether a column sorts the candidates into groups, in each of which every voter votes."""
    groups = len(field.column.values)
    if groups >= len(layout.candidate.column.values) or _says_more(field, layout.candidate):
        return False
    return not layout.votes and _pairs(field, layout.voter) > 0.8 * groups * len(
        layout.voter.column.values
    )


def _pairs(left: Field, right: Field) -> int:
    """The number of distinct pairs of cells."""
    keys = left.column.codes.astype(np.int64) * len(right.column.texts) + right.column.codes
    return len(np.unique(keys))


def _says_more(field: Field, key: Field) -> bool:
    return _pairs(field, key) > np.count_nonzero(key.column.counts)


def _is_voter_heading(field: Field) -> bool:
    return field.kind is not Kind.MARKS and (
        words.mentions(field.name, words.VOTER) or field.column.share(words.is_email) > 0.5
    )


def _is_candidate_heading(field: Field) -> bool:
    is_numbered_remark = field.is_numeric and words.mentions(field.name, words.REMARK)
    return is_numbered_remark or words.names_only(field.name, words.CANDIDATE | {"title", "text"})


def find_long_form(survey: Survey, by_shape: bool) -> LongForm | None:
    """The long form that the headings name, or else the one that the table's shape suggests."""
    if not 2 <= len(survey.fields) <= _MOST_COLUMNS or not survey.header.rows:
        return None
    keys = [
        field
        for field in survey.fields
        if field.kind not in (Kind.EMPTY, Kind.TIMES, Kind.WEIGHTS) and not field.word
    ]
    repeating = [f for f in keys if len(f.column.values) < f.column.filled]
    if any(
        _is_voter_heading(f) and f not in repeating and f.column.filled == len(f.column)
        for f in keys
    ):
        # Each voter has one row, which matters only if it may say no.
        repeating = [] if by_shape else [f for f in keys if _is_voter_heading(f)]
    chosen = [f for f in survey.selected if survey.options.column and f.kind is not Kind.MARKS]
    candidates = [
        f
        for f in chosen or keys
        if f in keys and (f.kind is not Kind.MARKS or _is_candidate_heading(f))
    ]
    pairs = [
        (voter, candidate)
        for voter, candidate in permutations(keys, 2)
        if voter in repeating and candidate in candidates
        if by_shape or (_is_voter_heading(voter) and _is_candidate_heading(candidate))
        if _could_be_long(survey, voter, candidate)
    ]
    if not pairs:
        return None
    voter, candidate = max(pairs, key=lambda pair: _plausibility(*pair))
    named, _, _, is_sorted, _ = _plausibility(voter, candidate)
    if not (
        named or chosen or (is_sorted and len(voter.column.values) > len(candidate.column.values))
    ):
        survey.doubt(
            f"{quoted(voter.label)} was taken as the voters and {quoted(candidate.label)} as the "
            f"candidates; name the candidates' column, as in {flag('column', candidate.label)}"
        )
    return LongForm(survey, voter, candidate)


def _could_be_long(survey: Survey, voter: Field, candidate: Field) -> bool:
    if voter.kind is Kind.MARKS or _is_voter_heading(candidate) or _is_candidate_heading(voter):
        return False
    if any(
        words.names_only(f.name, words.DETAIL | words.REMARK) and not _is_candidate_heading(f)
        for f in (voter, candidate)
    ):
        return False
    if candidate.kind is Kind.IDS or any(
        Lists(survey, [f]).has_combinations for f in (voter, candidate)
    ):
        return False
    if _is_voter_heading(voter) or voter.kind is Kind.IDS:
        return (len(voter.column.values) > 1 and _says_more(candidate, voter)) or (
            _is_candidate_heading(candidate) and not voter.column.is_constant
        )
    is_full = voter.column.filled == len(voter.column)
    return (
        is_full
        and _says_more(voter, candidate)
        and _says_more(candidate, voter)
        and _pairs(voter, candidate) >= 0.9 * len(voter.column)
    )


def _plausibility(voter: Field, candidate: Field) -> tuple[int, bool, bool, bool, int]:
    named = (_is_voter_heading(voter) or voter.kind is Kind.IDS) + (
        2 if _is_candidate_heading(candidate) else words.mentions(candidate.name, words.CHOICE)
    )
    is_key = _pairs(voter, candidate) >= 0.9 * len(voter.column)
    is_sorted = np.count_nonzero(np.diff(voter.column.codes)) < len(voter.column.values)
    has_names = not candidate.is_numeric and len(candidate.column.values) < candidate.column.filled
    return named, is_key, has_names, bool(is_sorted), len(voter.column.values)
