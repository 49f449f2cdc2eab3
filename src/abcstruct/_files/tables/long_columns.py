"""Finds the columns of the voters and of the candidates in a table of the long form."""

from itertools import permutations

from abcstruct._base.text import quoted
from abcstruct._files.options import flag
from abcstruct._files.tables import words
from abcstruct._files.tables.fields import Field, Kind, Survey
from abcstruct._files.tables.long_form import LongForm

_MOST_COLUMNS = 30
# In the long form, a voter and a candidate share a second row only by way of exception.
_DISTINCT_PAIRS = 0.9


def long_form_by_headings(survey: Survey) -> LongForm | None:
    """The long form whose headings name both the voters and the candidates."""
    if sum(f.kind is Kind.MARKS and not f.column.is_constant for f in survey.selected) > 3:
        return None
    pairs = [
        (voter, candidate)
        for voter, candidate in _pairs(survey)
        if _names_voters(voter) and _names_candidates(candidate)
    ]
    if not pairs:
        return None
    long = LongForm(survey, *max(pairs, key=lambda pair: _plausibility(*pair)))
    has_one_vote = len(long.votes) == 1 and words.mentions(long.votes[0].name, words.CHOICE)
    return long if has_one_vote or (len(long.votes) < 2 and _repeats(long.voter)) else None


def long_form_by_shape(survey: Survey) -> LongForm | None:
    """The long form in which two columns repeat their values, but hardly ever both at once."""
    if any(_names_voters(f) and len(f.column.values) == len(f.column) for f in survey.fields):
        return None
    pairs = [pair for pair in _pairs(survey) if _repeats(pair[0]) and _have_the_shape(*pair)]
    if not pairs:
        return None
    voter, candidate = max(pairs, key=lambda pair: _plausibility(*pair))
    has_more_voters = len(voter.column.values) > len(candidate.column.values)
    is_evident = _is_id(voter) or (
        voter.column.is_grouped and (has_more_voters or _names_candidates(candidate))
    )
    if not is_evident and not survey.options.column:
        survey.doubt(
            f"{quoted(voter.label)} was taken as the voters and {quoted(candidate.label)} as the "
            f"candidates; confirm that with {flag('column', candidate.label)}, or name the "
            "candidates' column instead"
        )
    return LongForm(survey, voter, candidate)


def _pairs(survey: Survey) -> list[tuple[Field, Field]]:
    """The columns that could be those of the voters and of the candidates."""
    if len(survey.fields) > _MOST_COLUMNS:
        return []
    keys = [
        field
        for field in survey.fields
        if field.kind not in (Kind.EMPTY, Kind.WEIGHTS, Kind.TOTALS)
        if _names_candidates(field) or _names_voters(field) or _may_be_a_key(field)
    ]
    chosen = [f for f in keys if survey.options.column and f in survey.selected]
    candidates = [f for f in chosen if not _is_id(f) and f.kind is not Kind.MARKS] or keys
    return [
        (voter, candidate)
        for voter, candidate in permutations(keys, 2)
        if not voter.column.is_constant and not _names_candidates(voter)
        if candidate in candidates and (_names_candidates(candidate) or not _is_id(candidate))
    ]


def _may_be_a_key(field: Field) -> bool:
    is_detail = words.names_only(field.name, words.DETAIL | words.REMARK | words.RACE)
    return field.kind not in (Kind.MARKS, Kind.TIMES) and not is_detail


def _repeats(field: Field) -> bool:
    return len(field.column.values) < field.column.filled


def _names_voters(field: Field) -> bool:
    if field.kind is Kind.MARKS:
        return words.names_only(field.name, words.VOTER) and words.mentions(
            field.name, words.SERIAL
        )
    return words.names_only(field.name, words.VOTER) or field.column.share(words.is_email) > 0.5


def _names_candidates(field: Field) -> bool:
    is_numbered = field.is_numeric and words.mentions(field.name, words.SERIAL)
    if is_numbered and words.mentions(field.name, words.REMARK):
        return True
    roles = words.CANDIDATE | {"title", "text"}
    return words.names_only(field.name, roles) and (is_numbered or field.kind is not Kind.MARKS)


def _is_id(field: Field) -> bool:
    return field.kind is Kind.IDS or _names_voters(field)


def _have_the_shape(voter: Field, candidate: Field) -> bool:
    voters, candidates = voter.column, candidate.column
    if not candidates.varies_within(voters) or 2 * candidates.filled < len(candidates):
        return False
    if _is_id(voter):
        return True
    are_distinct = voters.pairs_with(candidates) >= _DISTINCT_PAIRS * len(voters)
    return voters.filled == len(voters) and are_distinct and voters.varies_within(candidates)


def _plausibility(voter: Field, candidate: Field) -> tuple[bool, bool, int, bool, int]:
    is_called_so = words.mentions(candidate.name, words.CHOICE | words.CANDIDATE)
    named = _is_id(voter) + _names_candidates(candidate) + is_called_so
    is_key = voter.column.pairs_with(candidate.column) >= _DISTINCT_PAIRS * len(voter.column)
    has_names = not candidate.is_numeric and _repeats(candidate)
    return is_key, _repeats(voter), named, has_names, len(voter.column.values)
