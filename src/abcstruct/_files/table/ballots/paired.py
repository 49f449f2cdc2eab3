"""The ballots in a table with a row for each voter and candidate."""

from itertools import compress

import numpy as np

from abcstruct._base.arrays import Array
from abcstruct._base.text import quoted
from abcstruct._files import repeats
from abcstruct._files.contents import Contents, listed
from abcstruct._files.limits import Malformed
from abcstruct._files.options import flag
from abcstruct._files.table import names, words
from abcstruct._files.table.ballots import named, ticked
from abcstruct._files.table.questions.fields import Field, Role
from abcstruct._files.table.questions.pairs import has_few_second_rows
from abcstruct._files.table.questions.question import Question
from abcstruct._files.table.questions.survey import Survey


def read(survey: Survey, question: Question, voter: Field, election: Contents) -> Array:
    """Puts each voter's ballot at the first of their rows, and returns these rows."""
    [candidate], votes, doubts = question.fields, question.votes, election.doubts
    election.layout = (
        f"a row for each voter in {quoted(voter.label)} and candidate in {quoted(candidate.label)}"
    )
    election.layout += "".join(f", with the vote in {quoted(field.label)}" for field in votes)
    if len(votes) > 1:
        raise Malformed(
            f"each of {listed([field.label for field in votes])} may hold the votes; choose one, "
            f"as in {flag('column', candidate.label)} {flag('column', votes[0].label)}"
        )
    firsts = _first_rows(survey, voter, doubts)
    others = [field for field in survey.fields if field not in (voter, candidate, *votes)]
    _check_others(survey, question, firsts, others, doubts)
    name_of, counts = list(map(names.single, candidate.column.texts)), candidate.column.counts
    election.names = named.candidates_in(filter(None, compress(name_of, counts.tolist())), doubts)
    number = {name: place for place, name in enumerate(election.names)}
    candidates = np.array([number.get(name, -1) for name in name_of])[candidate.column.codes]
    approving = candidates >= 0
    if votes:
        approving &= ticked.approvals(survey, votes, doubts)(votes[0])
        pairs = firsts * (len(number) + 1) + candidates
        changed = np.flatnonzero(np.isin(pairs, pairs[approving]) & ~approving)
        approving &= _rows_that_count(pairs, survey.options.repeats or "last")
        doubts += [
            f"the voter {quoted(voter.column[row])} has different votes on "
            f"{quoted(candidate.column[row])}, and the last in the file was counted; choose with "
            "--repeats first or --repeats last"
            for row in changed[: not survey.options.repeats]
        ]
    elif survey.options.approve:
        doubts.append("--approve has no effect, since no column holds marks")
    if has_few_second_rows(question) and not survey.options.repeats:
        doubts.append(
            f"{quoted(voter.column.texts[voter.column.counts.argmax()])} has several rows, which "
            "were joined into one ballot; confirm that with --repeats all, or if one replaces "
            "the others, give --repeats first or --repeats last"
        )
    chosen: dict[int, dict[int, None]] = {}
    for row, place in zip(firsts[approving].tolist(), candidates[approving].tolist(), strict=True):
        chosen.setdefault(row, {})[place] = None
    election.ballots = [tuple(chosen.get(row, ())) for row in range(len(firsts))]
    if others and not votes and all(len(c) == len(number) > 1 for c in chosen.values()):
        doubts.append(
            "no column was found to hold the votes, so every voter approves every candidate; "
            "name that column with --column"
        )
    return np.flatnonzero(firsts == np.arange(len(firsts)))


def _first_rows(survey: Survey, voter: Field, doubts: list[str]) -> Array:
    """For each row, the first row of its voter, however the id is spelled."""
    column = voter.column
    if column.filled < len(column):
        cause = f"{quoted(voter.label)} is blank; each row must name its voter"
        raise Malformed(cause, survey.table.line(int(column.codes.argmin())))
    ids, voters = repeats.identities(column.values), column.codes
    if len(set(ids)) < len(ids):
        usual: dict[str, str] = {}
        usual_of = {
            text: usual.setdefault(key, text) for text, key in zip(column.values, ids, strict=True)
        }
        code_of = {text: code for code, text in enumerate(column.texts)}
        voters = np.array([code_of[usual_of.get(text, text)] for text in column.texts])[voters]
        other = next(text for text in usual_of if usual_of[text] != text)
        doubts += [
            f"{quoted(usual_of[other])} and {quoted(other)} were taken as one voter; confirm that "
            f"with {flag('voter', voter.label)}, or else give them different ids"
        ] * (survey.voter is None)
    _, first_rows, voter_of_row = np.unique(voters, return_index=True, return_inverse=True)
    return first_rows[voter_of_row]


def _rows_that_count(pairs: Array, rule: str) -> Array:
    """Where a voter voted on a candidate more than once, the rows that `--repeats` chooses."""
    counting = np.full(len(pairs), rule == "all")
    order = slice(None, None, 1 if rule == "first" else -1)
    counting[order][np.unique(pairs[order], return_index=True)[1]] = True
    return counting


def _check_others(
    survey: Survey, question: Question, firsts: Array, others: list[Field], doubts: list[str]
) -> None:
    """Refuses weights that change within a voter's rows, and doubts a column that names races."""
    candidates = question.fields[0].column
    for field in others:
        column, ignoring = field.column, flag("ignore", field.label)
        differing = column.codes != column.codes[firsts]
        if field.role is Role.WEIGHTS and differing.any():
            raise Malformed(
                f"{quoted(field.label)} differs between the rows of one voter; if it is not the "
                f"voter's weight, give {ignoring}",
                survey.table.line(int(differing.argmax())),
            )
        if len(column.values) < 2 or survey.options.column:
            continue
        # A race sorts the candidates into groups, in each of which everyone votes.
        is_race = not question.votes and len(column.values) < len(candidates.values)
        if is_race and differing.any() and not column.varies_within(candidates):
            entered = np.unique(firsts * len(column.texts) + column.codes)
            is_race = len(entered) > 0.8 * len(column.values) * len(np.unique(firsts))
        else:
            is_race = False
        if is_race or words.names_only(field.name, words.RACE):
            doubts.append(
                f"{quoted(field.label)} names the races {listed(column.values)}, which were read "
                f"as one; give {ignoring}, and --ignore for each candidate who does not belong"
            )
