"""The questions that have a column of marks for each option."""

from itertools import groupby

from abcstruct._base.text import quoted
from abcstruct._files import marks
from abcstruct._files.table import words
from abcstruct._files.table.header.headings import Stem
from abcstruct._files.table.questions import outsiders
from abcstruct._files.table.questions.fields import Field, Role
from abcstruct._files.table.questions.marked import by_stem
from abcstruct._files.table.questions.question import Claim, Kind, Question
from abcstruct._files.table.questions.survey import Survey

VOTES = (Role.MARKS, Role.GRADES, Role.EMPTY)


def find_ticks(survey: Survey) -> list[Question]:
    pool = [
        f
        for f in survey.selected
        if f.role in VOTES and (f in survey.stated or not _is_unanswered(f))
    ]
    if not pool or survey.options.column:
        return [_question(survey, "", pool, is_asked=True)] if pool else []
    if numbered := _numbered_run(survey):
        return [_question(survey, "", numbered, is_asked=True)]
    groups = by_stem(pool)
    asked = {stem: group for stem, group in groups.items() if stem.is_explicit}
    inside = {field for group in asked.values() for field in group}
    plain = [field for field in pool if field not in inside]
    questions = [_under(survey, stem, group) for stem, group in asked.items()]
    # Labels above the columns may be categories, and brackets may be a part of some names.
    labels = [q for q in questions if q.kind is Kind.TICKS and not words.is_question(q.name)]
    if len(labels) == len(questions) > 1 and all(q.fields[0].heading.span for q in labels):
        return [_joined(survey, labels)]
    if len(labels) == len(questions) == 1:
        [only], norm = labels, outsiders.Norm(labels[0].fields)
        alike = [f for f in _like_names(plain) if f.role is Role.MARKS and not norm.oddities(f)]
        if alike and (2 * len(alike) >= len(only.fields) or only.fields[0].heading.span):
            rest = _question(survey, "", alike, is_asked=False)
            whole = _joined(survey, [only, rest])
            whole.doubts.append(
                f"if the candidates are only those under {quoted(only.name)}, give {outsiders.ignoring(alike)}"
            )
            return [whole]
        if alike:
            why = f"the others stand under {quoted(only.name)}"
            only.doubts.append(outsiders.doubt_left_out(alike, why))
            return questions
    return questions + _among_plain(survey, plain)


def _question(survey: Survey, name: str, fields: list[Field], is_asked: bool) -> Question:
    voted, names = sum(bool(field.column.values) for field in fields), len(_like_names(fields))
    if is_asked and voted > 1:
        claim = Claim.ASKED_TICKS
    elif names > 1:
        claim = Claim.TICKS if names > 2 else Claim.TWO_TICKS
    elif voted > 2 or (is_asked and len(fields) > 1):
        claim = Claim.UNSURE
    else:
        is_marked = any(field.role is Role.MARKS for field in fields)
        claim = Claim.LONE_TICKS if is_marked or voted > 1 else Claim.RECURRING_TEXT
    kind = Kind.GRADES if _is_a_scale(fields, survey.options.approve) else Kind.TICKS
    if kind is Kind.GRADES and not survey.options.column:
        claim = min(claim, Claim.UNSURE)
    options = [field.heading.option or field.label for field in fields]
    if not name:
        name = fields[0].label if len(fields) == 1 else f"{fields[0].label} to {fields[-1].label}"
    return Question(kind, claim, name, fields, options)


def _is_a_scale(fields: list[Field], approve: tuple[str, ...]) -> bool:
    """Whether the answers are mostly no kind of yes or no, and `--approve` names none of them."""
    used = [field for field in fields[:100] if field.column.values]
    if any(marks.spelling(mark) in field.spellings for mark in approve for field in used):
        return False
    shares = (1 if f.role is Role.MARKS else f.column.share(marks.is_vote) for f in used)
    return sum(shares) < 0.6 * len(used)


def _under(survey: Survey, stem: Stem, group: list[Field]) -> Question:
    """The question of these options. A label shows where they begin, but not where they end."""
    doubts: list[str] = []
    if group[0].heading.span == stem.text and len(group) > 2:
        norm, group = outsiders.Norm(group), list(group)
        while len(group) > 2 and (why := outsiders.why_dropped(norm, group, -1)) is not None:
            doubts += [outsiders.doubt_left_out(group[-1:], why)] if why else []
            group.pop()
    question = _question(survey, stem.text, group, is_asked=True)
    question.doubts = doubts
    return question


def _joined(survey: Survey, parts: list[Question]) -> Question:
    fields = sorted((field for part in parts for field in part.fields), key=lambda f: f.place)
    whole = _question(survey, "", fields, is_asked=True)
    whole.parts = parts
    return whole


def _among_plain(survey: Survey, pool: list[Field]) -> list[Question]:
    """The liveliest run of columns with those that are just like it, and then any other runs."""
    members = set(pool)
    row = [field for field in survey.selected if field in members or not _is_aside(field)]
    # Beside ticks, a scale is another question.
    norm = outsiders.Norm([field for field in pool if field.role is Role.MARKS])
    scales = {
        f for f in pool if f.role is Role.GRADES and norm.has_other_answers(f) and not f.is_numeric
    }
    runs = [
        list(run) for key, run in groupby(row, lambda f: (f in members) + (f in scales)) if key
    ]
    if not runs:
        return []
    main = max(runs, key=lambda run: sum(map(_liveliness, run)) / (1 + 99 * (run[0] in scales)))
    groups = by_stem(main)
    stem = next(iter(groups)) if len(groups) == 1 else None
    stem = stem if stem and 3 * len(groups[stem]) > 2 * len(main) else None
    apart = [field for run in runs if run is not main for field in run if field not in scales]
    fields, doubts = outsiders.sift(main, apart, stem)
    question = _question(survey, stem.text if stem else "", fields, is_asked=False)
    question.doubts = doubts
    groups = by_stem(fields)
    inside = [field.heading.stem for field in fields if field.heading.stem in groups]
    # The columns of a race stand together, which those of a party need not.
    if len(list(groupby(inside))) == len(groups) > 1 and 2 * len(inside) >= len(fields):
        question.parts = [_question(survey, s.text, g, is_asked=True) for s, g in groups.items()]
    chosen = set(fields)
    rest = [[field for field in run if field not in chosen] for run in runs if run is not main]
    return [
        question,
        *(_question(survey, "", run, is_asked=False) for run in rest if len(run) > 1),
    ]


def _like_names(fields: list[Field]) -> list[Field]:
    """The columns that neither ask something about the voter nor are all alike."""
    return [
        field
        for field in fields
        if field.column.values and not field.column.is_constant
        if field.role is Role.MARKS or not field.is_numeric
        if not (words.is_question(field.name) or words.is_about_voters(field.name))
    ]


def _is_unanswered(field: Field) -> bool:
    """Whether a column is an empty one for ids or remarks, and so no candidate without votes."""
    if field.role is not Role.EMPTY or marks.is_mark(field.name):
        return False
    return words.is_id_heading(field.name) or words.names_only(field.name, words.REMARK)


def _is_aside(field: Field) -> bool:
    """Whether a column may stand anywhere, even between two candidates."""
    is_remark = words.names_only(field.name, words.REMARK | {"timestamp", "date"})
    return is_remark or field.role in (Role.IDS, Role.TOTALS, Role.EMPTY)


def _liveliness(field: Field) -> int:
    """How much a column speaks for its run being the ballot."""
    if not field.column.values or field.column.is_constant:
        return 1
    is_weak = (field.role is Role.GRADES and field.is_numeric) or words.is_question(field.name)
    return 2 if is_weak else 4


def _numbered_run(survey: Survey) -> list[Field]:
    """The columns headed 0, 1, 2, ... where they follow statistics about each voter."""
    run = [f for f in survey.selected if f.name.isdecimal() and len(f.name) < 10]
    numbers = [int(field.name) for field in run]
    if len(run) < 2 or (len(run) < 5 and (numbers != sorted(numbers) or numbers[0] > 1)):
        return []
    before = survey.selected[: -len(run)]
    has_statistics = any(field.role in (Role.NUMBERS, Role.GRADES) for field in before)
    stands_out = len(before) > 2 and (numbers[0] == 0 or len(run) > 2 * len(before))
    is_whole = survey.selected[len(before) :] == run and all(f.role in VOTES for f in run)
    return run if is_whole and (has_statistics or stands_out) else []
