"""Step 3: what each column holds, and the runs of columns that belong together."""

from abcstruct._files.table.questions import lists, pairs, unknown_marks
from abcstruct._files.table.questions.survey import Claim, Field, Kind, Question, Role, Survey
from abcstruct._files.table.questions.ticks import find_ticks

__all__ = ["Claim", "Field", "Kind", "Question", "Role", "Survey", "find_questions"]


def find_questions(survey: Survey) -> list[Question]:
    """The questions in the order of their columns. Finding them settles the columns' roles."""
    implied = survey.header.headings
    if survey.header.has_lists and implied[-1].name == "choices":
        fields = [field for field in survey.selected if field.place >= len(implied) - 1]
        return [lists.question_of(fields, is_selected=True)] if fields else []
    unknown_marks.find_own_marks(survey.selected)
    named = lists.find_lists(survey)
    taken = {field for q in named if q.kind is not Kind.SINGLE for field in q.fields}
    for field in taken:
        field.role = Role.TEXT
    sure_lists = [question for question in named if question.claim >= Claim.LIST]
    found = pairs.by_headings(survey) if all(map(lists.is_a_slip, sure_lists)) else []
    # Beside a list, a few second rows are rather second ballots.
    if found and not (sure_lists and pairs.has_few_second_rows(found[0])):
        return found
    others = [field for field in survey.selected if field not in taken]
    unknown_marks.find_common_words(others)
    unknown_marks.find_grades(others, survey.options.approve)
    questions = find_ticks(survey)
    ticked = {field for q in questions if len(q.fields) > 1 for field in q.fields}
    # Some programs write each answer both as a list and as ticks.
    sure = [" ".join(q.options).casefold() for q in questions if q.claim > Claim.LIST]
    for question in named:
        is_twin = any(all(name.casefold() in text for name in question.options) for text in sure)
        questions += [] if is_twin or question.fields[0] in ticked else [question]
    if pairs.may_be_numbered(survey):
        questions += pairs.by_shape(survey, Claim.PAIRS)
    elif all(question.claim < Claim.UNSURE for question in questions):
        questions += pairs.by_shape(survey, Claim.PAIRS_BY_SHAPE)
    return sorted(questions, key=lambda question: question.fields[0].place)
