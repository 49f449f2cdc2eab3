"""From the chosen question to the election."""

import shlex
from dataclasses import replace

import numpy as np

from abcstruct._base.arrays import Array
from abcstruct._base.text import quoted
from abcstruct._files import limits, marks
from abcstruct._files.contents import IGNORED, Contents
from abcstruct._files.limits import Malformed, check_limit
from abcstruct._files.options import flag, withdrawn
from abcstruct._files.table import words
from abcstruct._files.table.ballots import named, paired, ticked, voters, weights
from abcstruct._files.table.cells.sheet import NO_VALUE, is_broken
from abcstruct._files.table.questions import pairs
from abcstruct._files.table.questions.fields import Field, Role
from abcstruct._files.table.questions.question import Claim, Kind, Question
from abcstruct._files.table.questions.survey import Survey


def read_ballots(
    survey: Survey, question: Question, empty_lines: Array, has_points: bool, election: Contents
) -> None:
    check_limit(len(question.fields), limits.MAX_CANDIDATES, "candidates")
    if survey.options.repeats in ("first", "last") and pairs.has_few_second_rows(question):
        survey.voter, question = question.voter, replace(question, kind=Kind.SINGLE, voter=None)
    used = {*question.fields, *question.votes, question.voter}
    others = [field for field in survey.fields if field not in used]
    election.doubts += question.doubts
    weight = weights.find_column(survey, question, others, election.doubts)
    _refuse_broken(survey, [field for field in survey.fields if field in used or field is weight])
    is_ticks = question.kind in (Kind.TICKS, Kind.GRADES)
    if not question.voter and len(question.fields) == 1:
        _refuse_votes_without_voters(survey, question)
    if question.voter:
        rows = paired.read(survey, question, question.voter, election)
    else:
        (ticked if is_ticks else named).read(survey, question, election)
        rows = (
            voters.answered(question.fields, election)
            if is_ticks
            else np.arange(len(survey.table))
        )
        rows = voters.without_repeats(survey, others, rows, election)
    if len(rows) < len(election.ballots):
        election.ballots = [election.ballots[row] for row in rows.tolist()]
    if weight:
        weights.weigh(survey, weight, rows, has_points, election)
    elif is_ticks and not any(field.has_written_noes for field in question.fields):
        if not any(field.column.filled == len(field.column) for field in others):
            voters.count_empty_rows(survey.table.lines[rows], empty_lines, election)
    if not survey.options.column and (why := _why_unlikely(survey, question, election)):
        confirming = shlex.join(election.questions[0].words)
        election.doubts.append(f"{why}; confirm that with {confirming}, or name other columns")
    election.left_out[:0] = [
        (field.label, IGNORED if field in survey.ignored else field.role.value)
        for field in survey.all_fields
        if field not in used and field is not weight and (field.name or field.column.values)
    ]
    unmatched = [name for name in survey.options.ignore if not survey.named(name)]
    election.withdraw(withdrawn(unmatched, election.names))


def _refuse_broken(survey: Survey, fields: list[Field]) -> None:
    suspects = [
        field for field in fields if "#" in (text := "".join(field.column.texts)) or "Err:" in text
    ]
    if found := ticked.first_cell(suspects, lambda _, cell: is_broken(cell)):
        row, field = found
        cause = f"the error {field.column[row]}; mend it in the spreadsheet"
        if field.column[row] == NO_VALUE:
            cause = "a formula without a stored value; open and save the file in a spreadsheet"
        raise Malformed(f"column {quoted(field.label)} holds {cause}", survey.table.line(row))


def _refuse_votes_without_voters(survey: Survey, question: Question) -> None:
    """Refuses a yes or no on one candidate in each row, where nothing says whose rows they are."""
    votes = [
        f for f in survey.fields if f.column.share(marks.is_vote) > 0.5 and f.has_written_noes
    ]
    if question.kind is not Kind.SINGLE or len(votes) != 1 or votes[0] in question.fields:
        return
    is_called_so = pairs.is_called_a_vote(votes[0]) or words.names_only(
        votes[0].name, words.DETAIL
    )
    if pairs.names_candidates(question.fields[0]) and (is_called_so or len(survey.fields) == 2):
        raise Malformed(
            f"{quoted(votes[0].label)} says yes or no to the candidate in each row, but no column "
            "says whose vote that is; name it with --voter, or if each row is a voter who "
            f"approves the candidate, give {flag('ignore', votes[0].label)}"
        )


def _why_unlikely(survey: Survey, question: Question, election: Contents) -> str:
    """What makes a reading look like that of the wrong columns, if anything does."""
    first, names, label = question.fields[0], election.names, quoted(question.name)
    if len(names) == 1 and not survey.ignored:
        return f"{quoted(names[0])} was taken as the only candidate"
    if question.kind in (Kind.TICKS, Kind.GRADES) or question.voter:
        return ""
    chosen = [ballot for ballot in election.ballots[:1000] if ballot]
    is_scattered = len(set(chosen)) >= 0.8 * len(chosen) > 2 and max(map(len, chosen)) == 1
    if survey.header.has_lists:
        return "each line was taken as a voter, though hardly two choose alike" * is_scattered
    has_voters = any(field.role in (Role.IDS, Role.TIMES, Role.WEIGHTS) for field in survey.fields)
    # Any statistic is a column of numbers, so there the heading must say no more than "choice".
    is_called_so = words.names_only(first.name, words.CHOICE | words.CANDIDATE)
    is_evident = question.claim >= Claim.ONE_CHOICE and (is_called_so or not first.is_numeric)
    is_asked = words.is_question(first.name) or words.mentions(
        first.name, words.CHOICE | words.CANDIDATE
    )
    is_evident |= is_asked and has_voters and (is_called_so or not first.is_numeric)
    if is_scattered or (question.kind is Kind.SINGLE and not is_evident):
        return f"each row was taken as a voter whose choice is in {label}"
    if is_asked:
        return ""
    if sum(bool(field.name) for field in survey.all_fields) == 1 and len(election.ballots[0]) == 1:
        [lone] = election.ballots[0]
        if not any(lone in ballot for ballot in election.ballots[1:]):
            return f"{label} was taken as the heading and {quoted(names[lone])} as a ballot"
    headings = [field.name for field in question.fields]
    if len(headings) == len(survey.fields) > 1 and all(headings) and not words.is_series(headings):
        return f"line {survey.header.line} was taken as a header, not a ballot (--header-rows 0)"
    return ""
