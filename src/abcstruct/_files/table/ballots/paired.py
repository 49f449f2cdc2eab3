"""Joins the rows of each voter, in a table with a row for each voter and candidate."""

import numpy as np

from abcstruct._base.arrays import Array
from abcstruct._base.text import quoted
from abcstruct._files import repeats
from abcstruct._files.contents import Contents, listed
from abcstruct._files.limits import Malformed
from abcstruct._files.options import flag
from abcstruct._files.table import words
from abcstruct._files.table.ballots.ticked import approvals
from abcstruct._files.table.questions import Field, Question, Role, Survey
from abcstruct._files.table.questions.pairs import has_few_second_rows


def join(survey: Survey, question: Question, voter: Field, election: Contents) -> Array:
    """Gathers each voter's choices at the first of their rows, and returns these rows."""
    [candidate], votes, rule = question.fields, question.votes, survey.options.repeats
    if len(votes) > 1:
        choosing = f"{flag('column', candidate.label)} {flag('column', votes[0].label)}"
        labels = listed([field.label for field in votes])
        raise Malformed(f"each of {labels} may hold the votes; choose one, as in {choosing}")
    firsts, doubts = _first_rows(survey, voter, election.doubts), election.doubts
    others = [field for field in survey.fields if field not in (voter, candidate, *votes)]
    doubts += filter(None, (_check_other(survey, question, firsts, field) for field in others))
    candidates = np.array([ballot[0] if ballot else -1 for ballot in election.ballots])
    approving = candidates >= 0
    if votes:
        approving &= approvals(survey, votes, doubts)(votes[0])
        pairs = firsts * (len(election.names) + 1) + candidates
        for row in np.flatnonzero(np.isin(pairs, pairs[approving]) & ~approving)[: rule is None]:
            doubts.append(
                f"the voter {quoted(voter.column[row])} has different votes on "
                f"{quoted(candidate.column[row])}, and the last was counted; {repeats.ADVICE}"
            )
        counting, order = np.full(len(pairs), rule == "all"), 1 if rule == "first" else -1
        counting[::order][np.unique(pairs[::order], return_index=True)[1]] = True
        approving &= counting
    if has_few_second_rows(question) and not rule:
        busiest = quoted(voter.column.texts[voter.column.counts.argmax()])
        doubts.append(f"{busiest} has several rows, which were joined; {repeats.ADVICE}")
    chosen: dict[int, dict[int, None]] = {}
    for row, place in zip(firsts[approving].tolist(), candidates[approving].tolist(), strict=True):
        chosen.setdefault(row, {})[place] = None
    election.ballots = [tuple(chosen.get(row, ())) for row in range(len(firsts))]
    if others and not votes and all(len(c) == len(election.names) > 1 for c in chosen.values()):
        doubts.append("every voter approves everyone; if a column says no, name it with --column")
    return np.flatnonzero(firsts == np.arange(len(firsts)))


def _first_rows(survey: Survey, voter: Field, doubts: list[str]) -> Array:
    """For each row, the first row of its voter, however the id is spelled."""
    column, texts = voter.column, voter.column.texts
    if column.filled < len(column):
        cause = f"{quoted(voter.label)} is blank; each row must name its voter"
        raise Malformed(cause, survey.table.line(int(column.codes.argmin())))
    code_of: dict[str, int] = {}
    usual = np.array(list(map(code_of.setdefault, repeats.identities(texts), range(len(texts)))))
    for code in np.flatnonzero(usual != np.arange(len(texts)))[: survey.voter is None]:
        doubts.append(
            f"{listed([texts[usual[code]], texts[code]])} were taken as one voter; confirm that "
            f"with {flag('voter', voter.label)}, or else give them different ids"
        )
    _, firsts, voters = np.unique(usual[column.codes], return_index=True, return_inverse=True)
    return firsts[voters]


def _check_other(survey: Survey, question: Question, firsts: Array, field: Field) -> str:
    """Refuses weights that change within a voter's rows, and doubts a column that names races."""
    column, candidates = field.column, question.fields[0].column
    differing, ignoring = column.codes != column.codes[firsts], flag("ignore", field.label)
    if field.role is Role.WEIGHTS and differing.any():
        cause = f"{quoted(field.label)} differs between the rows of one voter; if it is no weight"
        raise Malformed(f"{cause}, give {ignoring}", survey.table.line(int(differing.argmax())))
    # A race sorts the candidates into groups, in each of which everyone votes.
    is_race = not question.votes and len(column.values) < len(candidates.values)
    if is_race := is_race and not column.varies_within(candidates):
        entered = len(np.unique(firsts * len(column.texts) + column.codes))
        is_race = entered > 0.8 * len(column.values) * len(np.unique(firsts))
    is_race = is_race or field.is_called(words.RACE)
    if is_race and len(column.values) > 1 and not survey.options.column:
        return (
            f"{quoted(field.label)} names the races {listed(column.values)}, which were read as "
            f"one; give {ignoring}, and --ignore for each candidate who does not belong"
        )
    return ""
