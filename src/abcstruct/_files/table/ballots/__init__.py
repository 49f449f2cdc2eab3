"""Step 5: the ballots of the chosen question, the rows that count, and their weights."""

import shlex
from dataclasses import replace

from abcstruct._base.text import quoted
from abcstruct._files import limits, marks
from abcstruct._files.contents import IGNORED, Contents
from abcstruct._files.messages import Malformed, check_limit, flag
from abcstruct._files.options import places_of
from abcstruct._files.table import hints
from abcstruct._files.table.ballots import from_marks, from_names, voters
from abcstruct._files.table.questions import Claim, Field, Kind, Question, Role, Survey, pairs


def read_ballots(survey: Survey, question: Question, has_points: bool, election: Contents) -> None:
    check_limit(len(question.fields), limits.MAX_CANDIDATES, "candidates")
    if survey.options.repeats in ("first", "last") and pairs.has_few_second_rows(question):
        survey.voter, question = question.voter, replace(question, kind=Kind.SINGLE, voter=None)
    fields, doubts = question.fields, election.doubts
    used = {*fields, *question.votes, question.voter}
    others = [field for field in survey.fields if field not in used]
    doubts += question.doubts
    used.add(weights := voters.find_weights(survey, question, others, doubts))
    _refuse_broken(survey, [field for field in survey.fields if field in used])
    read = from_marks.read if question.has_marks else from_names.read
    rows = read(survey, question, election)
    if not question.voter:
        _refuse_votes_without_voters(question, others)
        rows = voters.without_repeats(survey, others, rows, election)
    if len(rows) < len(election.ballots):
        election.ballots = [election.ballots[row] for row in rows.tolist()]
    has_ids = any(field.filled == len(field) for field in others)
    if weights:
        voters.weigh(survey, weights, rows, has_points, election)
    elif question.has_marks and not (has_ids or any(field.has_written_noes for field in fields)):
        voters.count_empty_rows(survey.table, rows, election)
    is_stated = survey.options.column and (len(election.names) > 1 or fields[0] in survey.stated)
    if not is_stated and (why := _why_unlikely(survey, question, election)):
        doubts.append(f"{why}; confirm that with {shlex.join(election.questions[0].words)} if so")
    election.left_out[:0] = [
        (field.label, IGNORED if field in survey.ignored else field.role.value)
        for field in survey.all_fields
        if field not in used and (field.name or field.values)
    ]
    unmatched = [name for name in survey.options.ignore if not survey.named(name)]
    election.withdraw(places_of("ignore", unmatched, election.names))


def _refuse_broken(survey: Survey, fields: list[Field]) -> None:
    suspects = [field for field in fields if "#" in "".join(field.texts)]
    if found := from_marks.first_cell(suspects, lambda _, cell: marks.is_broken(cell)):
        row, field = found
        cause = f"the error {field[row]}; mend it in the spreadsheet"
        if field[row] == marks.NO_VALUE:
            cause = "a formula without a stored value; open and save the file in a spreadsheet"
        raise Malformed(f"column {quoted(field.label)} holds {cause}", survey.table.line(row))


def _refuse_votes_without_voters(question: Question, others: list[Field]) -> None:
    """Refuses a yes or no on one candidate in each row, where nothing says whose rows they are."""
    if question.kind is not Kind.SINGLE or not pairs.names_candidates(question.fields[0]):
        return
    for field in others:
        is_vote = field.has_written_noes and field.share(marks.is_vote) > 0.5
        is_called_so = pairs.is_called_a_vote(field) or field.is_called(hints.DETAIL)
        is_alone = all(other is field or other.role in (Role.IDS, Role.TIMES) for other in others)
        if is_vote and (is_called_so or (is_alone and not hints.is_question(field.name))):
            raise Malformed(
                f"{quoted(field.label)} says yes or no to the candidate in each row, but there "
                f"is no voter; give --voter, or {flag('ignore', field.label)} if all rows approve"
            )


def _why_unlikely(survey: Survey, question: Question, election: Contents) -> str:
    """What makes a reading look like that of the wrong columns, if anything does."""
    first, label, ballots = question.fields[0], quoted(question.name), election.ballots[:1000]
    if len(election.names) == 1 and all(f.role is not Role.MARKS for f in survey.ignored):
        return f"{quoted(election.names[0])} was taken as the only candidate"
    if question.has_marks or question.voter:
        return ""
    chosen = list(filter(None, ballots))
    is_scattered = len(set(chosen)) >= 0.8 * len(chosen) > 2 and max(map(len, chosen)) == 1
    is_asked = hints.is_question(first.name) or first.mentions(hints.BALLOT)
    has_voters = any(field.role in (Role.IDS, Role.TIMES, Role.WEIGHTS) for field in survey.fields)
    # Any statistic is a column of numbers, so there the heading must say no more than "choice".
    is_evident = is_asked and (first.is_called(hints.BALLOT) or not first.is_numeric)
    is_evident = is_evident and (has_voters or question.claim >= Claim.ONE_CHOICE)
    is_unsure = question.kind is Kind.CHOICES and question.claim <= Claim.UNSURE
    if is_scattered or is_unsure or (question.kind is Kind.SINGLE and not is_evident):
        return f"each row was taken as a voter whose choice is in {label}"
    # A title may stand above a header, or there may be no header at all.
    headings = [field.name for field in survey.all_fields if field.name]
    is_lone = len(ballots[0]) == 1 and not any(ballots[0][0] in ballot for ballot in ballots[1:])
    is_whole = len(headings) == len(question.fields) == len(survey.fields)
    is_whole = is_whole and not hints.is_series(headings)
    if not is_asked and (is_whole or (is_lone and len(headings) == 1)):
        return f"line {survey.header.line} was taken as the header, and no title or ballot"
    return ""
