"""The layout with a row for each voter and candidate, and perhaps a column for yes or no."""

from itertools import compress

import numpy as np

from abcstruct._base.arrays import Array
from abcstruct._base.text import quoted
from abcstruct._files import marks
from abcstruct._files.contents import Ballot, listed
from abcstruct._files.limits import Malformed
from abcstruct._files.options import flag
from abcstruct._files.tables import items, verdicts, words
from abcstruct._files.tables.fields import FEW_VALUES, Field, Kind, Reading, Survey
from abcstruct._files.tables.lists import candidates_in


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
        """The columns that may say yes or no, by the first of several signs that any shows."""
        voters, candidates = self.voter.column, self.candidate.column
        marked = [f for f in self.others if f.column.share(marks.is_vote) > 0.5]
        named = [f for f in self.others if f.label in self.survey.options.column]
        few = [f for f in self.others if f in marked or _may_hold_grades(f)]
        # A vote depends on both, which a voter's age and a candidate's cost do not.
        varying = [
            field
            for field in few
            if field.column.varies_within(voters) and field.column.varies_within(candidates)
        ]
        signs = (
            named,
            [f for f in few if (f in varying or f in marked) and _is_called_a_vote(f)],
            [f for f in varying if f in marked],
            varying,
            [f for f in marked if f.kind is Kind.MARKS and f.column.varies_within(voters)],
        )
        return next(filter(None, signs), [])

    def read(self) -> Reading:
        voters, table = self.voter.column.codes.astype(np.int64), self.survey.table
        if not voters.all():
            raise Malformed(
                f"{quoted(self.voter.label)} is blank; each row must name its voter",
                table.line(int(voters.argmin())),
            )
        self._doubt_races()
        column = self.candidate.column
        name_of = list(map(items.single_name, column.texts))
        names = candidates_in(self.survey, filter(None, compress(name_of, column.counts.tolist())))
        number = {name: candidate for candidate, name in enumerate(names)}
        candidates = np.array([number.get(name, -1) for name in name_of])[column.codes]
        approving = candidates >= 0
        if self.survey.options.approve and not self.votes:
            self.survey.doubt("--approve has no effect, since no column holds marks")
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
        if (
            not self.votes
            and self.others
            and all(len(c) == len(names) > 1 for c in chosen.values())
        ):
            self.survey.doubt(
                "no column was found to hold the votes, so every voter approves every candidate; "
                "name that column with --column"
            )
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
                "last in the file was counted; choose with --repeats first or --repeats last"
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
                words.names_only(field.name, words.RACE) or self._is_a_race(field)
            ):
                self.survey.doubt(
                    f"{quoted(field.label)} names the races {listed(field.column.values)}, which "
                    f"were read as one; give {flag('ignore', field.label)}, and --ignore for each "
                    "candidate who does not belong"
                )

    def _is_a_race(self, field: Field) -> bool:
        """Whether a column sorts the candidates into groups, in each of which everyone votes."""
        groups, candidates = field.column, self.candidate.column
        if len(groups.values) >= len(candidates.values) or groups.varies_within(candidates):
            return False
        everywhere = len(groups.values) * len(self.voter.column.values)
        return not self.votes and groups.pairs_with(self.voter.column) > 0.8 * everywhere


def _is_called_a_vote(field: Field) -> bool:
    is_response = words.tokens(field.name) == {"response"}
    return is_response or words.mentions(field.name, words.CHOICE | words.RANK)


def _may_hold_grades(field: Field) -> bool:
    column = field.column
    if _is_called_a_vote(field) and field.kind is Kind.NUMBERS:
        return True
    are_few = 0 < len(column.values) <= FEW_VALUES and len(column.values) < column.filled
    is_remark = words.names_only(field.name, words.REMARK)
    return are_few and field.kind is not Kind.TIMES and not is_remark
