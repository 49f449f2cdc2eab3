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
    named = [c for c in named if c.fields[0] not in slate.fields]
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
    return choices + [
        Lists(survey, [field])
        for field in survey.selected
        if field.kind in (Kind.TEXT, Kind.NUMBERS) and field not in taken
        if survey.options.column or not words.is_about_voters(field.name)
    ]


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


def _like_names(slate: Slate) -> list[Field]:
    """The columns of marks that neither ask something about the voter nor are all alike."""
    return [
        field
        for field in slate.fields
        if field.column.values and not field.column.is_constant
        if not (words.is_question(field.name) or words.is_about_voters(field.name))
    ]


def _is_the_ballot(slate: Slate, combining: list[Lists], named: list[Lists]) -> bool:
    """Whether the columns of marks are the ballot, and not questions beside it."""
    voted = sum(bool(field.column.values) for field in slate.fields)
    if slate.is_declared and voted > 1:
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
    if len(rivals := _like_names(slate)) > 1:
        survey.doubt(
            f"the marks in {listed([field.label for field in rivals])} were left out; confirm "
            f"that with {lists.selection}, or name them with --column"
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
    if not survey.options.column and not (lists.is_declared and (plausible or has_voters)):
        survey.doubt(
            f"each row was taken as a voter whose choice is in {quoted(lists.label)}; confirm "
            f"that with {lists.selection}"
        )
    return lists
