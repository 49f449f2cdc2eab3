"""The questions with a row for each voter and candidate, and perhaps a column for yes or no."""

from itertools import product

from abcstruct._files import marks
from abcstruct._files.table import hints
from abcstruct._files.table.questions.survey import Claim, Field, Kind, Question, Role, Survey

_MOST_COLUMNS = 30
# A voter and a candidate share a second row only by way of exception.
_DISTINCT_PAIRS = 0.9

Pair = tuple[Field, Field]


def by_headings(survey: Survey) -> list[Question]:
    """The pairs whose headings, or options, name both the voters and the candidates."""
    if sum(f.role is Role.MARKS and not f.is_constant for f in survey.selected) > 3:
        return []
    stated = {f for f in survey.stated if survey.voter and f.role is not Role.MARKS}
    named = [p for p in _pairs(survey) if names_candidates(p[1]) or p[1] in stated]
    if not (named := [pair for pair in named if _names_voters(pair[0]) or survey.voter]):
        return []
    voter, candidate = max(named, key=_plausibility) if named[1:] else named[0]
    question = _question(survey, Claim.PAIRS, voter, candidate)
    has_vote = len(question.votes) == 1 and question.votes[0].mentions(hints.CHOICE)
    return [question] * (has_vote or (len(question.votes) < 2 and voter.repeats))


def by_shape(survey: Survey, claim: Claim) -> list[Question]:
    """The pairs of columns that repeat their values, but hardly ever both at once."""
    has_ids = any(not (f.repeats or f.has_noes) and _names_voters(f) for f in survey.fields)
    if has_ids or not (pairs := [pair for pair in _pairs(survey) if _have_the_shape(*pair)]):
        return []
    (voter, candidate), *others = sorted(pairs, key=_plausibility, reverse=True)
    question = _question(survey, claim, voter, candidate)
    # A table is often sorted by its first column. Rows that go by a later one are as they came.
    is_by_voter = voter.is_grouped and voter.place > candidate.place
    has_more_voters = len(voter.values) >= 2 * len(candidate.values)
    if not (_is_id(voter) or names_candidates(candidate) or (is_by_voter and has_more_voters)):
        question.variants = [_question(survey, claim, *pair) for pair in others[:5]]
    return [question]


def may_be_numbered(survey: Survey) -> bool:
    """Whether two columns of small numbers could be voters and candidates, instead of scores."""
    numbered = [f for f in survey.fields if f.role is Role.GRADES and f.is_numeric]
    is_narrow = len(numbered) == 2 and len(survey.fields) < 4 and len(survey.table) > 7
    return is_narrow and any(column.is_grouped and len(column.values) > 4 for column in numbered)


def _question(survey: Survey, claim: Claim, voter: Field, candidate: Field) -> Question:
    """The pairs, with the columns that may say yes or no by the first sign that any shows."""
    others = [f for f in survey.fields if f not in (voter, candidate) and f.role != Role.WEIGHTS]
    marked = [field for field in others if field.share(marks.is_vote) > 0.5]
    few = [field for field in others if field in marked or _may_hold_grades(field)]
    # A vote depends on both, which a voter's age and a candidate's cost do not.
    varying = [f for f in few if all(f.varies_within(k) for k in (voter, candidate))]
    votes = (
        [field for field in others if field in survey.stated]
        or [f for f in few if (f in varying or f in marked) and is_called_a_vote(f)]
        or [field for field in varying if field in marked]
        or varying
        or [f for f in marked if f.role is Role.MARKS and f.varies_within(voter)]
    )
    name, options = candidate.label, candidate.values[:5]
    return Question(Kind.PAIRS, claim, name, [candidate], options, voter=voter, votes=votes)


def _pairs(survey: Survey) -> list[Pair]:
    """The columns that could be those of the voters and of the candidates."""
    stated = [f for f in survey.fields if f in survey.stated and f.role is not Role.MARKS][:3]
    fields = survey.fields if len(survey.fields) <= _MOST_COLUMNS else stated
    keys = [field for field in fields if field in stated or _may_be_a_key(field)]
    names = [field for field in keys if names_candidates(field) or not _is_id(field)]
    chosen = [f for f in names if f in survey.selected and f.role is not Role.MARKS]
    names = (survey.voter and stated) or (survey.options.column and chosen) or names
    voters = [survey.voter] if survey.voter else [f for f in keys if not names_candidates(f)]
    pairs = [pair for pair in product(voters, names) if pair[0] is not pair[1]]
    return [p for p in pairs if survey.voter or not p[0].is_constant or _is_one_ballot(*p)]


def _is_one_ballot(voter: Field, candidate: Field) -> bool:
    is_person = voter.is_called(hints.VOTER | hints.NAME)
    return is_person and names_candidates(candidate) and not candidate.repeats


def _may_be_a_key(field: Field) -> bool:
    if field.role in (Role.EMPTY, Role.WEIGHTS, Role.TOTALS):
        return False
    is_detail = field.is_called(hints.DETAIL | hints.REMARK | hints.RACE)
    is_plain = field.role not in (Role.MARKS, Role.TIMES) and not is_detail
    return is_plain or names_candidates(field) or _names_voters(field)


def _names_voters(field: Field) -> bool:
    # The voters 0 and 1 look like marks, but each one's rows stand together.
    is_numbered = field.mentions(hints.SERIAL) or (field.is_numeric and field.is_grouped)
    if field.role is Role.MARKS and not is_numbered:
        return False
    return field.is_called(hints.VOTER) or field.share(hints.is_email) > 0.5


def names_candidates(field: Field) -> bool:
    is_numbered = field.mentions(hints.SERIAL) and field.is_numeric
    is_called_so = field.is_called(hints.CANDIDATE | {"title", "text"})
    if is_numbered:
        return is_called_so or field.mentions(hints.REMARK)
    return is_called_so and field.role is not Role.MARKS


def _is_id(field: Field) -> bool:
    return field.role is Role.IDS or _names_voters(field)


def _have_the_shape(voters: Field, candidates: Field) -> bool:
    if not voters.repeats or 2 * candidates.filled < len(candidates):
        return False
    pairs, is_full = voters.pairs_with(candidates), voters.filled == len(voters)
    is_key = is_full and pairs >= _DISTINCT_PAIRS * len(voters) and pairs > len(candidates.values)
    return candidates.varies_within(voters) and (_is_id(voters) or is_key)


def _plausibility(pair: Pair) -> tuple[bool, bool, int, bool, int]:
    voter, candidate = pair
    is_called_so = candidate.mentions(hints.BALLOT)
    named = _is_id(voter) + names_candidates(candidate) + is_called_so
    is_key = voter.pairs_with(candidate) >= _DISTINCT_PAIRS * len(voter)
    has_names = not candidate.is_numeric and candidate.repeats
    return is_key, voter.repeats, named, has_names, len(voter.values)


def is_called_a_vote(field: Field) -> bool:
    is_response = hints.tokens(field.name) == {"response"}
    return is_response or field.mentions(hints.CHOICE | hints.RANK)


def _may_hold_grades(field: Field) -> bool:
    are_few = field.repeats and len(field.values) <= hints.FEW_VALUES
    is_aside = field.is_called(hints.REMARK | hints.RACE) or field.role is Role.TIMES
    return (is_called_a_vote(field) and field.is_numeric) or (are_few and not is_aside)


def has_few_second_rows(question: Question) -> bool:
    """Whether so few voters have a second row that it may replace their first, not add to it."""
    rows = question.voter.counts if question.voter and not question.votes else None
    return rows is not None and bool(0 < 4 * (rows > 1).sum() <= (rows[1:] > 0).sum())
