"""The questions with a row for each voter and candidate, and perhaps a column for yes or no."""

from itertools import permutations

from abcstruct._files import marks
from abcstruct._files.table import words
from abcstruct._files.table.questions.fields import FEW_VALUES, Field, Role
from abcstruct._files.table.questions.question import Claim, Kind, Question
from abcstruct._files.table.questions.survey import Survey

_MOST_COLUMNS = 30
# A voter and a candidate share a second row only by way of exception.
_DISTINCT_PAIRS = 0.9


def by_headings(survey: Survey) -> list[Question]:
    """The pairs whose headings, or options, name both the voters and the candidates."""
    if sum(f.role is Role.MARKS and not f.column.is_constant for f in survey.selected) > 3:
        return []
    pairs = [
        (voter, candidate)
        for voter, candidate in _pairs(survey)
        if voter is survey.voter or _names_voters(voter)
        if names_candidates(candidate)
        or (
            voter is survey.voter
            and candidate in survey.stated
            and candidate.role is not Role.MARKS
        )
    ]
    if not pairs:
        return []
    question = _question(survey, Claim.PAIRS, *max(pairs, key=_plausibility))
    votes, voter = question.votes, question.voter
    has_one_vote = len(votes) == 1 and words.mentions(votes[0].name, words.CHOICE)
    return [question] if has_one_vote or (len(votes) < 2 and voter and _repeats(voter)) else []


def by_shape(survey: Survey, claim: Claim) -> list[Question]:
    """The pairs of columns that repeat their values, but hardly ever both at once."""
    if any(_names_voters(f) and len(f.column.values) == len(f.column) for f in survey.fields):
        return []
    pairs = [pair for pair in _pairs(survey) if _repeats(pair[0]) and _have_the_shape(*pair)]
    if not pairs:
        return []
    likeliest, *others = sorted(pairs, key=_plausibility, reverse=True)
    voter, candidate = likeliest
    # A table is often sorted by its first column. Rows that go by a later one are as they came.
    is_by_voter = voter.column.is_grouped and voter.place > candidate.place
    has_more_voters = len(voter.column.values) >= 2 * len(candidate.column.values)
    question = _question(survey, claim, voter, candidate)
    if not (_is_id(voter) or names_candidates(candidate) or (is_by_voter and has_more_voters)):
        question.parts = [_question(survey, claim, *pair) for pair in others[:5]]
    elif _is_id(voter):
        others = [
            p
            for p in others
            if p[0] is voter
            and _plausibility(p)[:4] == _plausibility(likeliest)[:4]
            and not _are_twins(p[1], candidate)
        ]
        question.parts = [_question(survey, claim, *pair) for pair in others[:5]]
    return [question]


def _are_twins(left: Field, right: Field) -> bool:
    return not left.column.varies_within(right.column)


def may_be_numbered(survey: Survey) -> bool:
    """Whether two columns of small numbers could be voters and candidates, instead of scores."""
    numbered = [f for f in survey.fields if f.role is Role.GRADES and f.is_numeric]
    if len(numbered) != 2 or len(survey.fields) > 3 or len(survey.table) < 8:
        return False
    return any(field.column.is_grouped and len(field.column.values) > 4 for field in numbered)


def _question(survey: Survey, claim: Claim, voter: Field, candidate: Field) -> Question:
    """The pairs, with the columns that may say yes or no by the first sign that any shows."""
    others = [
        f for f in survey.fields if f not in (voter, candidate) and f.role is not Role.WEIGHTS
    ]
    marked = [field for field in others if field.column.share(marks.is_vote) > 0.5]
    few = [field for field in others if field in marked or _may_hold_grades(field)]
    # A vote depends on both, which a voter's age and a candidate's cost do not.
    varying = [f for f in few if all(f.column.varies_within(k.column) for k in (voter, candidate))]
    signs = (
        [field for field in others if field in survey.stated],
        [f for f in few if (f in varying or f in marked) and is_called_a_vote(f)],
        [field for field in varying if field in marked],
        varying,
        [f for f in marked if f.role is Role.MARKS and f.column.varies_within(voter.column)],
    )
    votes: list[Field] = next(filter(None, signs), [])
    options = candidate.column.values[:5]
    return Question(
        Kind.PAIRS, claim, candidate.label, [candidate], options, voter=voter, votes=votes
    )


def _pairs(survey: Survey) -> list[tuple[Field, Field]]:
    """The columns that could be those of the voters and of the candidates."""
    fields = survey.fields
    if len(fields) > _MOST_COLUMNS:
        fields = [f for f in fields if f is survey.voter or f in survey.stated][:_MOST_COLUMNS]
    keys = [
        field
        for field in fields
        if field.role not in (Role.EMPTY, Role.WEIGHTS, Role.TOTALS)
        if names_candidates(field) or _names_voters(field) or _may_be_a_key(field, survey)
    ]
    chosen = [field for field in keys if survey.options.column and field in survey.selected]
    candidates = [f for f in chosen if not _is_id(f) and f.role is not Role.MARKS] or keys
    return [
        (voter, candidate)
        for voter, candidate in permutations(keys, 2)
        if (
            voter is survey.voter
            if survey.voter
            else not (voter.column.is_constant or names_candidates(voter))
        )
        if candidate in candidates
        and (
            names_candidates(candidate)
            or not _is_id(candidate)
            or (survey.voter and candidate in survey.stated)
        )
    ]


def _may_be_a_key(field: Field, survey: Survey) -> bool:
    is_detail = words.names_only(field.name, words.DETAIL | words.REMARK | words.RACE)
    is_stated = field in survey.stated or field is survey.voter
    return field.role not in (Role.MARKS, Role.TIMES) and (is_stated or not is_detail)


def _repeats(field: Field) -> bool:
    return len(field.column.values) < field.column.filled


def _names_voters(field: Field) -> bool:
    is_called_so = words.names_only(field.name, words.VOTER)
    if field.role is Role.MARKS:
        return is_called_so and words.mentions(field.name, words.SERIAL)
    return is_called_so or field.column.share(words.is_email) > 0.5


def names_candidates(field: Field) -> bool:
    is_numbered = field.is_numeric and words.mentions(field.name, words.SERIAL)
    if is_numbered and words.mentions(field.name, words.REMARK):
        return True
    roles = words.CANDIDATE | {"title", "text"}
    return words.names_only(field.name, roles) and (is_numbered or field.role is not Role.MARKS)


def _is_id(field: Field) -> bool:
    return field.role is Role.IDS or _names_voters(field)


def _have_the_shape(voter: Field, candidate: Field) -> bool:
    voters, candidates = voter.column, candidate.column
    if 2 * candidates.filled < len(candidates) or not candidates.varies_within(voters):
        return False
    if _is_id(voter):
        return True
    are_distinct = voters.pairs_with(candidates) >= _DISTINCT_PAIRS * len(voters)
    return voters.filled == len(voters) and are_distinct and voters.varies_within(candidates)


def _plausibility(pair: tuple[Field, Field]) -> tuple[bool, bool, int, bool, int]:
    voter, candidate = pair
    is_called_so = words.mentions(candidate.name, words.CHOICE | words.CANDIDATE)
    named = _is_id(voter) + names_candidates(candidate) + is_called_so
    is_key = voter.column.pairs_with(candidate.column) >= _DISTINCT_PAIRS * len(voter.column)
    has_names = not candidate.is_numeric and _repeats(candidate)
    return is_key, _repeats(voter), named, has_names, len(voter.column.values)


def is_called_a_vote(field: Field) -> bool:
    is_response = words.tokens(field.name) == {"response"}
    return is_response or words.mentions(field.name, words.CHOICE | words.RANK)


def _may_hold_grades(field: Field) -> bool:
    column = field.column
    if is_called_a_vote(field) and field.is_numeric:
        return True
    are_few = 0 < len(column.values) <= FEW_VALUES and len(column.values) < column.filled
    is_aside = words.names_only(field.name, words.REMARK | words.RACE)
    return are_few and field.role not in (Role.TIMES, Role.IDS) and not is_aside


def has_few_second_rows(question: Question) -> bool:
    """Whether so few voters have a second row that it may replace their first, not add to it."""
    rows = question.voter.column.counts if question.voter and not question.votes else None
    return rows is not None and bool(0 < 4 * (rows > 1).sum() <= (rows[1:] > 0).sum())
