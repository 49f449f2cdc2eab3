"""The questions whose answers are names: a list in one cell, columns of choices, or one choice."""

from collections import Counter

from abcstruct._files import marks
from abcstruct._files.table import hints, names
from abcstruct._files.table.questions.survey import Claim, Field, Kind, Question, Role, Survey

# So few voters may well have no name in common.
_FEW_VOTERS = 5


def find_lists(survey: Survey) -> list[Question]:
    is_selected = bool(survey.options.column)
    alone = {f: question_of([f], is_selected) for f in survey.selected if _may_name(f, survey)}
    runs: list[list[Field]] = []
    for field in survey.selected:
        is_list = field in alone and alone[field].claim >= Claim.LIST
        if field.role is Role.IDS or field.word or is_list:
            continue
        if run := next((run for run in runs[:-4:-1] if _continues(run, field)), None):
            run.append(field)
        elif field.name and field.values:
            runs.append([field])
    found = [question_of(run, is_selected) for run in runs if len(run) > 1 and _are_choices(run)]
    taken = {field for question in found for field in question.fields}
    return found + [q for field, q in alone.items() if q.options and field not in taken]


def question_of(fields: list[Field], is_selected: bool) -> Question:
    """The question in these columns. It has no options if their texts are like ids or remarks."""
    first, uses, lists = fields[0], Counter[str](), Counter(_rows(fields) if fields[1:] else ())
    separator = None if fields[1:] else names.separator_of(first.sample)
    for cell, count in () if fields[1:] else first.sample.items():
        lists[names.split(cell, separator)] += count
    for chosen, count in lists.items():
        for option in dict.fromkeys(chosen):
            uses[option] += count
    recur = 2 * sum(count for count in uses.values() if count > 1) >= uses.total() > 0
    name = first.heading.span or first.label
    is_called_so = is_selected or hints.mentions(name, hints.BALLOT)
    is_asked, is_shared = is_called_so or hints.is_question(name), recur and len(lists) > 1
    may_combine = recur and (separator or fields[1:])
    claim = _combining([*filter(None, lists)], separator) if may_combine else None
    are_questions = fields[1:] and hints.is_question(first.name)
    if len(first) <= _FEW_VOTERS and not are_questions and _look_like_lists(list(lists)):
        claim = Claim.LIST
    kind = Kind.CHOICES if fields[1:] else Kind.LIST if claim else Kind.SINGLE
    if (is_asked and claim is Claim.LIST) or (is_called_so and fields[1:]):
        claim = Claim.ASKED_LIST
    # Distinct names in the first column label the rows.
    is_answer = not first.is_numeric and (first.repeats or first.place > 0)
    is_choice = (is_asked and is_shared) or (is_called_so and is_answer)
    claim = claim or (Claim.ONE_CHOICE if is_choice else Claim.RECURRING_TEXT)
    is_text = is_shared and not first.is_numeric and first.role is not Role.TIMES
    is_plain = first.role not in (Role.IDS, Role.TIMES)
    is_question = kind is not Kind.SINGLE or is_text or (is_plain and (is_asked or separator))
    options = [option for option, _ in uses.most_common(5 if is_question else 0)]
    return Question(kind, claim, name, fields, options, separator=separator)


def is_a_slip(question: Question) -> bool:
    """Whether a column is a list only because of one cell, which does not join known names."""
    mark, cells = question.separator, question.fields[0].sample
    odd = [cell for cell in cells if mark and mark in cell]
    return len(odd) == 1 == cells[odd[0]] and not set(names.split(odd[0], mark)) <= cells.keys()


def _rows(fields: list[Field]) -> list[names.Names]:
    return list(map(names.in_cells, zip(*(f.first_cells() for f in fields), strict=True)))


def _combining(lists: list[names.Names], separator: str | None) -> Claim | None:
    """How surely voters combine the same names, if at all."""
    uses = Counter(name for chosen in lists for name in set(chosen))
    places = {(name, place) for chosen in lists for place, name in enumerate(chosen)}
    is_free = len(set(map(len, lists))) > 1 or len(places) > len(uses)
    if not is_free or max(uses.values()) < 2:
        return None
    if 2 * sum(map(marks.is_vote, uses)) >= len(uses) and not all(map(str.isdecimal, uses)):
        return None
    # In `Yes, often` and `Paris, France`, no part comes first here and later there, or alone.
    later = {name for name, place in places if place}
    heads = {chosen[0] for chosen in lists if chosen[1:]}
    moves = any(chosen[0] in later or (not chosen[1:] and chosen[0] in heads) for chosen in lists)
    return Claim.LIST if moves or separator not in (",", " ", None) else Claim.UNSURE


def _look_like_lists(lists: list[names.Names]) -> bool:
    """Whether all voters name some, but not equally many. A phrase goes on in lower case."""
    parts = [name for chosen in lists for name in chosen]
    are_names = not any(marks.is_vote(name) or hints.is_number(name) for name in parts)
    are_alike = len({name[0].islower() for name in parts}) == 1
    return all(lists) and len(set(map(len, lists))) > 1 and are_names and are_alike


def _may_name(field: Field, survey: Survey) -> bool:
    if field.role is Role.IDS:
        # Under `Ballot` or `Response` there may be its number, or what it says.
        is_ambiguous = hints.tokens(field.name) in ({"ballot"}, {"response"})
        return is_ambiguous and field.place > 0 and field is not survey.voter
    is_aside = field.is_called(hints.ABOUT_VOTERS) and not survey.options.column
    return field.role in (Role.TEXT, Role.NUMBERS, Role.TIMES) and not is_aside


def _continues(run: list[Field], field: Field) -> bool:
    """Whether a column may hold names from the same stock as those of a run before it."""
    first, last, is_next = run[0], run[-1], field.place == run[-1].place + 1
    if not field.name:
        # A list that spills over fills each column less often than the one before.
        fades = field.filled + first.is_constant <= last.filled
        return is_next and fades and first.role is not Role.TIMES
    if field.heading.parts and hints.is_series((first.name, field.name)):
        return is_next or not hints.is_question(field.name)
    # Under one question, the headings are the candidates and the cells their grades.
    is_graded = field.stem and field.stem == first.stem
    if is_graded or not (is_next and field.role is first.role is Role.TEXT):
        return False
    stock = {word for other in run[-3:] for word in other.spellings}
    chosen = set(filter(names.single, field.spellings))
    return 3 * len(chosen & stock) >= len(chosen) > 0


def _are_choices(run: list[Field]) -> bool:
    """Whether the columns hold names, and hardly ever one twice in a row."""
    chosen = {word for field in run for word in field.spellings}
    opposites = {w for w in chosen if marks.is_negated(w) and w.partition(" ")[2] in chosen}
    votes = sum(map(marks.is_vote, chosen)) + len(opposites)
    is_series = hints.is_series(f.name for f in run if f.name) and not hints.is_slot(run[0].name)
    are_names = 2 * votes < len(chosen) and (len(chosen) > 2 or is_series)
    if all(hints.is_number(name) or not hints.series(name) for name in chosen):
        # Under other headings, numbers are ranks or scores for the candidates named there.
        are_names = votes < len(chosen) and (run[0].mentions(hints.CHOICE) or not run[1].name)
    # Ids and marks may stand under headings that look alike.
    has_ids = len(run[0].values) == len(run[0]) and run[1].role is Role.MARKS
    rows = list(filter(None, _rows(run))) if are_names and not has_ids else []
    return bool(rows) and sum(len(set(row)) < len(row) for row in rows) <= len(rows) / 8
