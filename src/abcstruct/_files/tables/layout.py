"""The one step that decides how a table holds its ballots."""

from abcstruct._base.text import quoted
from abcstruct._files.contents import listed
from abcstruct._files.limits import Malformed
from abcstruct._files.tables import unknown_marks, words
from abcstruct._files.tables.candidates import find_slate
from abcstruct._files.tables.choice_columns import find_choice_columns
from abcstruct._files.tables.fields import Field, Kind, Survey
from abcstruct._files.tables.grid import Grid
from abcstruct._files.tables.lists import Lists
from abcstruct._files.tables.long_columns import long_form_by_headings, long_form_by_shape
from abcstruct._files.tables.long_form import LongForm
from abcstruct._files.tables.slate import Slate

Layout = Grid | Lists | LongForm


def find_layout(survey: Survey) -> Layout:
    """The first layout that fits: a long form that says so, marks, lists, and then the rest."""
    if not survey.selected:
        raise Malformed("there are no candidates")
    if not survey.header.headings:
        return _without_header(survey)
    unknown_marks.find_own_names(survey.selected)
    named = _columns_of_names(survey)
    combining = [c for c in named if c.has_combinations or (len(c.fields) > 1 and c.is_declared)]
    if not combining and (long := long_form_by_headings(survey)):
        return _unless_second_votes(survey, long)
    taken = [c for c in named if c in combining or len(c.fields) > 1]
    unknown_marks.recognise(survey, {field for lists in taken for field in lists.fields})
    slate = find_slate(survey)
    in_slate = set(slate.fields)
    named = [c for c in named if c.fields[0] not in in_slate]
    if _may_be_numbered_pairs(survey) and (long := long_form_by_shape(survey)):
        return long
    if _is_the_ballot(slate, combining, named):
        _doubt_lists_beside(survey, slate, combining)
        return Grid(survey, slate)
    if combining:
        lists = _only(combining)
        _doubt_what_else(survey, lists, slate)
        return lists
    if long := long_form_by_shape(survey):
        return _unless_second_votes(survey, long)
    return _single_choice(survey, slate, named)


def _without_header(survey: Survey) -> Layout:
    """Lists, whose first column may hold ids, or else pairs of a voter and a candidate."""
    first, *others = survey.selected
    elsewhere = {value for field in others for value in field.column.sample}
    if not others or not elsewhere.isdisjoint(first.column.sample):
        return Lists(survey, survey.selected)
    is_long = len(others) == 1 and others[0].column.filled == len(first.column)
    distinct, height = len(first.column.values), len(first.column)
    if first.kind is Kind.TIMES or (distinct > 2 and distinct >= height * (1 if is_long else 0.8)):
        first.kind = Kind.IDS
        if height < 8:
            survey.doubt(
                "the first name on each line was taken as the voter's; put the header "
                "'voter,choices' above them if so, and 'choices' if not"
            )
        return Lists(survey, others)
    if is_long:
        survey.doubt(
            "there is no header, so each line was taken as a voter and one candidate; put "
            "'voter,candidate' above them if so, and 'choice 1,choice 2' if both are candidates"
        )
        return LongForm(survey, first, others[0])
    return Lists(survey, survey.selected)


def _columns_of_names(survey: Survey) -> list[Lists]:
    choices = find_choice_columns(survey)
    taken = {field for choice in choices for field in choice.fields}
    for field in taken:
        field.kind = Kind.TEXT
    found = [Lists(survey, [field]) for field in survey.selected if field not in taken]
    found = [lists for lists in found if _may_hold_names(lists, bool(survey.options.column))]
    for lists in found:
        if lists.fields[0].kind is not Kind.NUMBERS:
            lists.fields[0].kind = Kind.TEXT
    return choices + found


def _may_hold_names(lists: Lists, is_selected: bool) -> bool:
    [field] = lists.fields
    if field.kind is Kind.TIMES:
        return lists.has_combinations
    if field.kind is Kind.IDS:
        # Under `Ballot` or `Response` there may be its number, or what it says.
        is_ambiguous = words.tokens(field.name) in ({"ballot"}, {"response"})
        return (
            is_ambiguous
            and field.heading.place > 0
            and (lists.has_combinations or (lists.names_recur and not field.is_numeric))
        )
    is_plain = field.kind in (Kind.TEXT, Kind.NUMBERS)
    return is_plain and (is_selected or not words.is_about_voters(field.name))


def _unless_second_votes(survey: Survey, long: LongForm) -> Layout:
    """Where few voters have a second row, it may replace their first instead of adding to it."""
    rows_of_voters = long.voter.column.counts
    if long.votes or 4 * (rows_of_voters > 1).sum() > len(long.voter.column.values):
        return long
    if survey.options.repeats in ("first", "last"):
        return Lists(survey, [long.candidate])
    if survey.options.repeats is None and rows_of_voters.max() > 1:
        voter = long.voter.column.texts[rows_of_voters.argmax()]
        survey.doubt(
            f"{quoted(voter)} has several rows, which were joined into one ballot; confirm that "
            "with --repeats all, or if one replaces the others, give --repeats first or last"
        )
    return long


def _may_be_numbered_pairs(survey: Survey) -> bool:
    """Whether two columns of small numbers could be voters and candidates, instead of scores."""
    numbered = [f for f in survey.fields if f.kind is Kind.MIXED and f.is_numeric]
    if len(numbered) != 2 or len(survey.fields) > 3 or len(survey.table) < 8:
        return False
    return any(field.column.is_grouped and len(field.column.values) > 4 for field in numbered)


def _like_names(slate: Slate) -> list[Field]:
    """The columns of marks that neither ask something about the voter nor are all alike."""
    return [
        field
        for field in slate.fields
        if field.column.values and not field.column.is_constant
        if field.kind is Kind.MARKS or not field.is_numeric
        if not (words.is_question(field.name) or words.is_about_voters(field.name))
    ]


def _is_the_ballot(slate: Slate, combining: list[Lists], named: list[Lists]) -> bool:
    """Whether the columns of marks are the ballot, and not questions beside it."""
    voted = sum(bool(field.column.values) for field in slate.fields)
    if slate.is_declared and (voted > 1 or (len(slate.fields) > 1 and not combining)):
        return True
    if any(lists.is_declared for lists in combining):
        return len(_like_names(slate)) > 2
    if combining or any(lists.is_declared and lists.names_recur for lists in named):
        return len(_like_names(slate)) > 1 or (voted > 2 and not combining)
    return voted > 1


def _doubt_lists_beside(survey: Survey, slate: Slate, combining: list[Lists]) -> None:
    headings = " ".join(field.name for field in slate.fields).casefold()
    for other in combining if not survey.options.column else ():
        # Some programs write each answer both as a list and as marks.
        if not all(name.casefold() in headings for names, _ in other.sample for name in names):
            survey.doubt(
                f"the lists in {quoted(other.label)} were left out; to read them instead of the "
                f"marks, give {other.selection}, and otherwise name the candidates with --column"
            )


def _doubt_what_else(survey: Survey, lists: Lists, slate: Slate) -> None:
    if survey.options.column:
        return
    marked = [f for f in slate.fields if f.kind is Kind.MARKS and not f.column.is_constant]
    if len(rivals := marked if len(marked) > 2 else _like_names(slate)) > 1:
        survey.doubt(
            f"the marks in {listed([field.label for field in rivals])} were left out; confirm "
            f"that with {lists.selection}, or name them with --column"
        )
    (first_names, uses), *others = lists.sample
    if sum(bool(field.name) for field in survey.all_fields) == 1:
        is_lone = len(first_names) == uses == 1 and not lists.is_declared
        if is_lone and not any(first_names[0] in names for names, _ in others):
            survey.doubt(
                f"{quoted(lists.label)} was taken as the heading and {quoted(first_names[0])} as "
                f"a ballot; confirm that with {lists.selection}, or delete the title"
            )
    is_whole_table = len(lists.fields) == len(survey.fields) > 1
    names = [field.name for field in lists.fields]
    if is_whole_table and not (lists.is_declared or words.is_series(names) or not all(names)):
        survey.doubt(
            f"{listed(names)} were taken as headings; confirm that with --column '*', or if they "
            "are the first ballot, put a header such as 'choices' above it"
        )


def _only(found: list[Lists]) -> Lists:
    if len(found) > 1:
        likeliest = max(found, key=lambda lists: lists.is_declared)
        raise Malformed(
            f"each of {listed([lists.label for lists in found])} may hold the ballots; choose "
            f"one, as in {likeliest.selection}"
        )
    return found[0]


def _single_choice(survey: Survey, slate: Slate, named: list[Lists]) -> Layout:
    """The last resorts: a column with one name from each voter, or a lone column of marks."""
    plausible = [lists for lists in named if lists.names_recur and len(lists.sample) > 1]
    found = [lists for lists in plausible or named if lists.is_declared]
    if not found:
        if any(f.column.values for f in slate.fields) or (slate.fields and not plausible):
            return Grid(survey, slate)
        found = [lists for lists in plausible if not lists.fields[0].is_numeric]
    found = [lists for lists in found if not lists.fields[0].is_numeric] or found
    if not (found := found or [lists for lists in named if lists.separator]):
        raise Malformed(
            "there are no candidates: no column holds marks, or names that several voters chose; "
            "name the columns of the ballots with --column"
        )
    lists = _only(found)
    has_voters = any(field.kind in (Kind.IDS, Kind.TIMES, Kind.WEIGHTS) for field in survey.fields)
    [field, *_] = lists.fields
    # Any statistic is a column of numbers, so there the heading must say no more than "choice".
    is_clear = not field.is_numeric or words.names_only(field.name, words.CHOICE | words.CANDIDATE)
    is_evident = lists.is_declared and is_clear and (plausible or has_voters)
    if not survey.options.column and not is_evident:
        survey.doubt(
            f"each row was taken as a voter whose choice is in {quoted(lists.label)}; confirm "
            f"that with {lists.selection}"
        )
    return lists
