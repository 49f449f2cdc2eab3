"""The one step that decides how a table holds its ballots."""

from abcstruct._base.text import quoted
from abcstruct._files.contents import listed
from abcstruct._files.limits import Malformed
from abcstruct._files.tables import unknown_marks, words
from abcstruct._files.tables.candidates import Slate, find_slate
from abcstruct._files.tables.fields import Kind, Survey
from abcstruct._files.tables.grid import Grid
from abcstruct._files.tables.lists import Lists, find_choice_columns
from abcstruct._files.tables.long_form import LongForm, find_long_form

Layout = Grid | Lists | LongForm


def find_layout(survey: Survey) -> Layout:
    if not survey.selected:
        raise Malformed("there are no candidates")
    unknown_marks.find_own_names(survey.selected)
    choices = find_choice_columns(survey)
    if not survey.header.headings:
        return choices[0]
    taken = [field for choice in choices for field in choice.fields]
    for field in taken:
        field.kind = Kind.TEXT
    columns = [
        Lists(survey, [field])
        for field in survey.selected
        if field.kind in (Kind.TEXT, Kind.NUMBERS) and field not in taken
        if survey.options.column or not words.is_about_voters(field.name)
    ]
    combining = [
        c for c in (*choices, *columns) if c.has_combinations or (c in choices and c.is_declared)
    ]
    marked = sum(f.kind is Kind.MARKS and not f.column.is_constant for f in survey.selected)
    if marked <= 2 and not combining and (long := find_long_form(survey, by_shape=False)):
        if long.votes or len(long.voter.column.values) < len(survey.table):
            return long
    unknown_marks.recognise(survey, [*taken, *(c.fields[0] for c in combining)])
    slate = find_slate(survey)
    if _is_the_ballot(slate, combining, columns):
        _doubt_lists_beside(survey, slate, combining)
        return Grid(survey, slate)
    if combining:
        return _only(combining)
    if long := find_long_form(survey, by_shape=True):
        return long
    return _single_choice(
        survey, slate, [c for c in (*choices, *columns) if c.fields[0].kind is not Kind.MARKS]
    )


def _is_the_ballot(slate: Slate, combining: list[Lists], columns: list[Lists]) -> bool:
    """Whether the columns of marks are the ballot, and not questions beside it."""
    voted = [field for field in slate.fields if field.column.values]
    if slate.is_declared and len(voted) > 1:
        return True
    names = [f for f in voted if not (words.is_question(f.name) or words.is_about_voters(f.name))]
    if combining or any(
        column.is_declared and column.names_recur and column.fields[0] not in voted
        for column in columns
    ):
        return len([field for field in names if not field.column.is_constant]) > 1
    return len(voted) > 1


def _doubt_lists_beside(survey: Survey, slate: Slate, combining: list[Lists]) -> None:
    headings = " ".join(field.name for field in slate.fields).casefold()
    for other in combining:
        # Some programs write each answer both as a list and as marks.
        is_copy = all(name.casefold() in headings for names, _ in other.sample for name in names)
        if not is_copy and not survey.options.column:
            survey.doubt(
                f"the lists in {quoted(other.label)} were left out; to read them instead of the "
                f"marks, give {other.selection}, and otherwise name the candidates with --column"
            )


def _only(found: list[Lists]) -> Lists:
    if len(found) > 1:
        raise Malformed(
            f"each of {listed([lists.label for lists in found])} may hold the ballots; choose "
            f"one, as in {found[0].selection}"
        )
    return found[0]


def _single_choice(survey: Survey, slate: Slate, columns: list[Lists]) -> Layout:
    """The last resorts: a column with one name from each voter, or a lone column of marks."""
    plausible = [c for c in columns if c.names_recur and len(c.sample) > 1]
    declared = [
        c for c in plausible or columns if c.is_declared and c.fields[0] not in slate.fields
    ]
    if declared:
        return _only(declared)
    if any(field.column.values for field in slate.fields) or (slate.fields and not plausible):
        return Grid(survey, slate)
    texts = [c for c in plausible if not c.fields[0].is_numeric] or [
        c for c in columns if c.separator
    ]
    if not texts:
        raise Malformed(
            "there are no candidates: no column holds marks, or names that several voters chose; "
            "name the columns of the ballots with --column"
        )
    lists = _only(texts)
    survey.doubt(
        f"{quoted(lists.label)} was taken as the heading of the voters' choices; confirm that "
        f"with {lists.selection}"
    )
    return lists
