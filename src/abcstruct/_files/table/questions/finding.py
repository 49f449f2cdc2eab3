"""All questions of a table."""

from abcstruct._files.table.questions import lists, marked, pairs
from abcstruct._files.table.questions.fields import Role
from abcstruct._files.table.questions.question import Claim, Kind, Question
from abcstruct._files.table.questions.survey import Survey
from abcstruct._files.table.questions.ticks import find_ticks


def find_questions(survey: Survey) -> list[Question]:
    """The questions in the order of their columns. Finding them settles the columns' roles."""
    implied = [heading.name for heading in survey.header.headings[:2]]
    if survey.header.has_lists and implied != ["voter", "candidate"]:
        fields = [field for field in survey.selected if field.place >= len(implied) - 1]
        return [lists.question_of(fields, is_selected=True)] if fields else []
    marked.find_own_marks(survey.selected)
    named = lists.find_lists(survey)
    taken = {field for q in named if q.kind is not Kind.SINGLE for field in q.fields}
    for field in taken:
        field.role = Role.TEXT
    if all(question.claim < Claim.LIST for question in named) and (
        found := pairs.by_headings(survey)
    ):
        return found
    others = [field for field in survey.selected if field not in taken]
    marked.find_repeated_words(others)
    marked.find_grades(others, survey.options.approve)
    ticks = find_ticks(survey)
    ticked = {field for question in ticks if len(question.fields) > 1 for field in question.fields}
    # Some programs write each answer both as a list and as ticks.
    headings = [
        " ".join(field.name for field in q.fields).casefold()
        for q in ticks
        if q.claim > Claim.LIST
    ]
    questions = ticks + [
        question
        for question in named
        if question.fields[0] not in ticked
        if not any(all(name.casefold() in text for name in question.options) for text in headings)
    ]
    if pairs.may_be_numbered(survey):
        questions += pairs.by_shape(survey, Claim.PAIRS)
    elif all(question.claim < Claim.UNSURE for question in questions):
        questions += pairs.by_shape(survey, Claim.PAIRS_BY_SHAPE)
    return sorted(questions, key=lambda question: question.fields[0].place)
