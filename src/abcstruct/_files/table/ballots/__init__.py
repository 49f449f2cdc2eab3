"""Step 5: the ballots of the chosen question, the rows that count, and their weights."""

import shlex
from dataclasses import replace

import numpy as np

from abcstruct._base.arrays import Array
from abcstruct._base.text import counted, quoted
from abcstruct._files import limits, marks
from abcstruct._files.contents import IGNORED, Contents, listed
from abcstruct._files.limits import Malformed, check_limit
from abcstruct._files.options import flag, withdrawn
from abcstruct._files.table import words
from abcstruct._files.table.ballots import named, paired, shape, ticked, voters
from abcstruct._files.table.questions import Claim, Field, Kind, Question, Role, Survey, pairs


def read_ballots(
    survey: Survey, question: Question, empty_lines: Array, has_points: bool, election: Contents
) -> None:
    check_limit(len(question.fields), limits.MAX_CANDIDATES, "candidates")
    if survey.options.repeats in ("first", "last") and pairs.has_few_second_rows(question):
        survey.voter, question = question.voter, replace(question, kind=Kind.SINGLE, voter=None)
    fields, doubts = question.fields, election.doubts
    used = {*fields, *question.votes, question.voter}
    others = [field for field in survey.fields if field not in used]
    doubts += question.doubts
    weights = voters.find_weights(survey, question, doubts)
    _refuse_broken(survey, [field for field in survey.fields if field in used or field is weights])
    election.layout, rows = _layout(survey, question), np.arange(len(survey.table))
    if question.has_marks:
        doubts += shape.check(survey, question)
        election.names = [field.name for field in fields]
        election.ballots = ticked.ballots(fields, ticked.approvals(survey, fields, doubts))
        rows = _answered(fields, rows, election)
    else:
        named.read(survey, question, election)
        if survey.options.approve and not question.votes:
            doubts.append("--approve has no effect on lists of names")
    if question.voter:
        rows = paired.join(survey, question, question.voter, election)
    else:
        _refuse_votes_without_voters(question, others)
        rows = voters.without_repeats(survey, others, rows, election)
    if len(rows) < len(election.ballots):
        election.ballots = [election.ballots[row] for row in rows.tolist()]
    has_ids = any(field.column.filled == len(field.column) for field in others)
    if weights:
        voters.weigh(survey, weights, rows, has_points, election)
    elif question.has_marks and not (has_ids or any(field.has_written_noes for field in fields)):
        _count_empty_rows(survey.table.lines[rows], empty_lines, election)
    is_stated = survey.options.column and (len(election.names) > 1 or fields[0] in survey.stated)
    if not is_stated and (why := _why_unlikely(survey, question, election)):
        doubts.append(f"{why}; confirm that with {shlex.join(election.questions[0].words)} if so")
    election.left_out[:0] = [
        (field.label, IGNORED if field in survey.ignored else field.role.value)
        for field in survey.all_fields
        if field not in used and field is not weights and (field.name or field.column.values)
    ]
    unmatched = [name for name in survey.options.ignore if not survey.named(name)]
    election.withdraw(withdrawn(unmatched, election.names))


def _layout(survey: Survey, question: Question) -> str:
    where = listed([field.label for field in question.fields])
    if question.has_marks:
        return f"a row for each voter and a column for each candidate{_marks(survey, question)}"
    if question.voter:
        votes = "".join(f", with the vote in {quoted(field.label)}" for field in question.votes)
        voter = quoted(question.voter.label)
        return f"a row for each voter in {voter} and candidate in {where}{votes}"
    if survey.header.has_lists:
        return "a line for each voter, which lists the approved candidates"
    return f"a row for each voter, with the approved candidates named in {where}"


def _marks(survey: Survey, question: Question) -> str:
    """Which marks approve, as a clause."""
    cells = (cell for f in question.fields[:100] for cell in f.column.sample if f.approves(cell))
    found = list(survey.options.approve or dict.fromkeys(cells))
    return f", where {listed(found, 3)} approve{'s' if len(found) == 1 else ''}" if found else ""


def _refuse_broken(survey: Survey, fields: list[Field]) -> None:
    suspects = [field for field in fields if "#" in "".join(field.column.texts)]
    if found := ticked.first_cell(suspects, lambda _, cell: marks.is_broken(cell)):
        row, field = found
        cause = f"the error {field.column[row]}; mend it in the spreadsheet"
        if field.column[row] == marks.NO_VALUE:
            cause = "a formula without a stored value; open and save the file in a spreadsheet"
        raise Malformed(f"column {quoted(field.label)} holds {cause}", survey.table.line(row))


def _refuse_votes_without_voters(question: Question, others: list[Field]) -> None:
    """Refuses a yes or no on one candidate in each row, where nothing says whose rows they are."""
    if question.kind is not Kind.SINGLE or not pairs.names_candidates(question.fields[0]):
        return
    for field in others:
        is_vote = field.has_written_noes and field.column.share(marks.is_vote) > 0.5
        is_called_so = pairs.is_called_a_vote(field) or field.is_called(words.DETAIL)
        is_alone = all(other is field or other.role in (Role.IDS, Role.TIMES) for other in others)
        if is_vote and (is_called_so or (is_alone and not words.is_question(field.name))):
            raise Malformed(
                f"{quoted(field.label)} says yes or no to the candidate in each row, but there "
                f"is no voter; give --voter, or {flag('ignore', field.label)} if all rows approve"
            )


def _answered(fields: list[Field], rows: Array, election: Contents) -> Array:
    """All rows but those that say `N/A` throughout, where that is not how voters say no."""
    noes = {word for field in fields for word in field.spellings if marks.meaning(word) is False}
    if noes & marks.ABSENT and noes - marks.ABSENT:
        answers = (f.column.where(lambda c: marks.spelling(c) not in marks.ABSENT) for f in fields)
        rows = np.flatnonzero(sum(answers))
        if silent := len(election.ballots) - len(rows):
            election.left_out.append((counted(silent, "row"), "no answer"))
    return rows


def _count_empty_rows(lines: Array, empty_lines: Array, election: Contents) -> None:
    """Where a blank means no and rows have no id, an empty row may be an empty ballot."""
    inner, last = empty_lines[empty_lines < lines[-1]], empty_lines[empty_lines > lines[-1]]
    election.doubts += [
        f"{counted(len(found), 'empty row')} {fate}, from line {found[0]}; add an id column to "
        "tell empty ballots from empty rows"
        for found, fate in ((inner, "counted as approving nobody"), (last, "left out at the end"))
        if len(found)
    ]
    if len(inner):
        ballots = [*election.ballots, *[()] * len(inner)]
        order = np.argsort(np.concatenate([lines, inner]))
        election.ballots = [ballots[place] for place in order.tolist()]


def _why_unlikely(survey: Survey, question: Question, election: Contents) -> str:
    """What makes a reading look like that of the wrong columns, if anything does."""
    first, label, ballots = question.fields[0], quoted(question.name), election.ballots[:1000]
    if len(election.names) == 1 and all(f.role is not Role.MARKS for f in survey.ignored):
        return f"{quoted(election.names[0])} was taken as the only candidate"
    if question.has_marks or question.voter:
        return ""
    chosen, roles = list(filter(None, ballots)), words.CHOICE | words.CANDIDATE
    is_scattered = len(set(chosen)) >= 0.8 * len(chosen) > 2 and max(map(len, chosen)) == 1
    is_asked = words.is_question(first.name) or words.mentions(first.name, roles)
    has_voters = any(field.role in (Role.IDS, Role.TIMES, Role.WEIGHTS) for field in survey.fields)
    # Any statistic is a column of numbers, so there the heading must say no more than "choice".
    is_evident = is_asked and (first.is_called(roles) or not first.is_numeric)
    is_evident = is_evident and (has_voters or question.claim >= Claim.ONE_CHOICE)
    is_unsure = question.kind is Kind.CHOICES and question.claim <= Claim.UNSURE
    if is_scattered or is_unsure or (question.kind is Kind.SINGLE and not is_evident):
        return f"each row was taken as a voter whose choice is in {label}"
    # A title may stand above a header, or there may be no header at all.
    headings = [field.name for field in survey.all_fields if field.name]
    is_lone = len(ballots[0]) == 1 and not any(ballots[0][0] in ballot for ballot in ballots[1:])
    is_whole = len(headings) == len(question.fields) == len(survey.fields)
    is_whole = is_whole and not words.is_series(headings)
    if not is_asked and (is_whole or (is_lone and len(headings) == 1)):
        return f"line {survey.header.line} was taken as the header, and no title or ballot"
    return ""
