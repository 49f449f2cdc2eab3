"""Finds the neighbouring columns that hold one choice each, such as `Choice 1` and `Choice 2`."""

from abcstruct._files import marks
from abcstruct._files.tables import items, words
from abcstruct._files.tables.fields import Field, Kind, Survey
from abcstruct._files.tables.lists import Lists


def find_choice_columns(survey: Survey) -> list[Lists]:
    """Each stretch of neighbours that hold names from one stock, none twice in a row."""
    runs: list[list[Field]] = []
    for field in survey.selected:
        if field.kind in (Kind.IDS, Kind.TIMES) or field.word:
            continue
        if runs and _continues(runs[-1], field):
            runs[-1].append(field)
        elif field.name and field.column.values:
            runs.append([field])
    return [Lists(survey, run) for run in runs if len(run) > 1 and _are_choices(run)]


def _are_a_series(left: Field, right: Field) -> bool:
    return not right.name or words.is_series((left.name, right.name))


def _continues(run: list[Field], field: Field) -> bool:
    if field.heading.place != run[-1].heading.place + 1:
        return False
    if not field.name:
        # A list that spills over fills each column less often than the one before.
        return field.column.filled <= run[-1].column.filled and len(run[0].column.values) > 1
    if _are_a_series(run[0], field):
        return True
    # Under one question, the headings are the candidates and the cells their grades.
    if field.heading.question and field.heading.question == run[0].heading.question:
        return False
    is_text = field.kind is run[0].kind is Kind.TEXT
    stock = {word for other in run[-3:] for word in other.spellings}
    names = {word for word in field.spellings if items.single_name(word)}
    return is_text and 3 * len(names & stock) >= len(names) > 0


def _are_choices(run: list[Field]) -> bool:
    names = {word for field in run for word in field.spellings}
    is_series = all(_are_a_series(run[0], field) for field in run[1:])
    votes = sum(map(marks.is_vote, names))
    if all(words.is_number(name) or not words.stem(name) for name in names):
        # Under other headings, numbers are ranks or scores for the candidates named there.
        is_called_so = words.mentions(run[0].name, words.CHOICE) or not run[1].name
        if votes == len(names) or not is_called_so:
            return False
    elif 2 * votes >= len(names) or (len(names) <= 2 and not is_series):
        return False
    # These are ids and marks, under headings that merely look alike.
    if len(run[0].column.values) == len(run[0].column) and run[1].kind is Kind.MARKS:
        return False
    rows = zip(*(field.column.first_cells() for field in run), strict=True)
    lists = [list(filter(None, map(items.single_name, row))) for row in rows]
    return sum(len(set(chosen)) < len(chosen) for chosen in lists) <= len(lists) / 8
