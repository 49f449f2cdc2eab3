"""The questions that have a column of marks for each option."""

from dataclasses import replace
from itertools import groupby

from abcstruct._base.text import quoted
from abcstruct._files import marks
from abcstruct._files.table import words
from abcstruct._files.table.questions.fields import Field, Role
from abcstruct._files.table.questions.marked import by_stem
from abcstruct._files.table.questions.sifting import Norm, doubt, sift
from abcstruct._files.table.questions.survey import Claim, Kind, Question, Survey

VOTES = (Role.MARKS, Role.GRADES, Role.EMPTY)


def find_ticks(survey: Survey) -> list[Question]:
    pool = [f for f in survey.selected if f.role in VOTES and not _is_unanswered(f, survey)]
    if stated := pool if survey.options.column else _numbered_run(survey.selected):
        return [_question(survey, stated, is_asked=True)]
    asked = {stem: group for stem, group in by_stem(pool).items() if stem.is_explicit}
    plain = [field for field in pool if field.heading.stem not in asked]
    questions = []
    for stem, group in asked.items():
        # A label shows where its columns begin, but not where they end.
        fields, doubts = sift(group, [], None) if group[0].heading.span else (group, [])
        fields = group[: group.index(fields[-1]) + 1] if fields else group
        questions.append(_question(survey, fields, True, stem.text))
        questions[-1].doubts = [] if fields == group else doubts
    # Labels above the columns may be categories, and brackets may be a part of some names.
    labels = [q for q in questions if q.kind is Kind.TICKS and not words.is_question(q.name)]
    if labels and labels == questions:
        are_spans = all(question.fields[0].heading.span for question in questions)
        inside = [field for question in questions for field in question.fields]
        norm = Norm(inside)
        alike = [f for f in _like_names(plain) if f.role is Role.MARKS and not norm.oddities(f)]
        if are_spans and questions[1:]:
            return [replace(_question(survey, inside, True), variants=questions)]
        if alike and not questions[1:]:
            are_kept = are_spans or 2 * len(alike) >= len(inside)
            said = doubt(alike, are_kept, f"the others stand under {quoted(labels[0].name)}")
            if not are_kept:
                return [replace(questions[0], doubts=[said])]
            whole = _question(survey, sorted(inside + alike, key=lambda field: field.place), True)
            return [replace(whole, doubts=[said], variants=questions)]
    return questions + _among_plain(survey, plain)


def _question(survey: Survey, fields: list[Field], is_asked: bool, name: str = "") -> Question:
    voted, names = [field for field in fields if field.column.values], len(_like_names(fields))
    varying = sum(not field.column.is_constant for field in voted)
    if is_asked and len(voted) > 1:
        claim = Claim.ASKED_TICKS
    elif names > 1:
        claim = Claim.TICKS if names > 2 else Claim.TWO_TICKS
    elif varying > 2 or (len(fields) > 1 and (is_asked or (names and varying == 1))):
        claim = Claim.UNSURE
    else:
        has_marks = len(voted) > 1 or any(field.role is Role.MARKS for field in fields)
        claim = Claim.LONE_TICKS if has_marks else Claim.RECURRING_TEXT
    shares = [1 if f.role is Role.MARKS else f.column.share(marks.is_vote) for f in voted[:100]]
    approving = set(map(marks.spelling, survey.options.approve))
    is_scale = sum(shares) < 0.6 * len(shares) and not any(approving & f.spellings for f in voted)
    claim = min(claim, Claim.UNSURE) if is_scale and not survey.options.column else claim
    name = name or " to ".join(dict.fromkeys((fields[0].label, fields[-1].label)))
    options = [field.heading.option or field.label for field in fields]
    return Question(Kind.GRADES if is_scale else Kind.TICKS, claim, name, fields, options)


def _among_plain(survey: Survey, pool: list[Field]) -> list[Question]:
    """The liveliest run of columns with those that are just like it, and then any other runs."""
    members, norm = set(pool), Norm([field for field in pool if field.role is Role.MARKS])
    # Beside ticks, a scale is another question.
    scales = {field for field in pool if norm.has_other_answers(field) and not field.is_numeric}
    row = [field for field in survey.selected if field in members or not _is_aside(field)]
    stretches = groupby(row, lambda field: field in members and (field in scales,))
    if not (runs := [list(run) for is_member, run in stretches if is_member]):
        return []
    main = max(runs, key=lambda run: (run[0] not in scales, sum(map(_liveliness, run))))
    common = next((s for s, its in by_stem(main).items() if 3 * len(its) > 2 * len(main)), None)
    fields, doubts = sift(main, [f for run in runs if run is not main for f in run], common)
    question = _question(survey, fields or main, False, common.text if common else "")
    chosen, question.doubts, question.variants = set(fields), doubts, _races(survey, fields)
    rest = ([f for f in run if f not in chosen and f.role is not Role.TOTALS] for run in runs)
    others = (_question(survey, run, False) for run in rest if len(run) > 1)
    return [question, *(q for q in others if q.claim > Claim.LIST or scales >= set(q.fields))]


def _like_names(fields: list[Field]) -> list[Field]:
    """The columns that neither ask something about the voter nor are all alike."""
    return [
        field
        for field in fields
        if field.column.values and not field.column.is_constant
        if field.role is Role.MARKS or not field.is_numeric
        if not (words.is_question(field.name) or field.is_called(words.ABOUT_VOTERS))
    ]


def _is_aside(field: Field) -> bool:
    """Whether a column may stand anywhere, even between two candidates."""
    is_remark = field.is_called(words.REMARK | {"timestamp", "date"})
    return is_remark or field.role in (Role.IDS, Role.TOTALS, Role.EMPTY)


def _liveliness(field: Field) -> int:
    """How much a column speaks for its run being the ballot."""
    return 4 if _like_names([field]) else 1 + (len(field.column.values) > 1 or field.has_noes)


def _numbered_run(fields: list[Field]) -> list[Field]:
    """The columns headed 0, 1, 2, ... where they follow statistics about each voter."""
    run = [field for field in fields if field.name.isdecimal() and len(field.name) < 10]
    numbers, before = [int(field.name) for field in run], fields[: len(fields) - len(run)]
    if len(run) < 2 or (len(run) < 5 and (numbers != sorted(numbers) or numbers[0] > 1)):
        return []
    has_statistics = any(field.role in (Role.NUMBERS, Role.GRADES) for field in before)
    stands_out = len(before) > 2 and (numbers[0] == 0 or len(run) > 2 * len(before))
    is_whole = fields[len(before) :] == run and all(field.role in VOTES for field in run)
    return run if is_whole and (has_statistics or stands_out) else []


def _races(survey: Survey, fields: list[Field]) -> list[Question]:
    """The parts with something in common, if each stands together, as a party need not."""
    groups = by_stem(fields)
    inside = [field.heading.stem for field in fields if field.heading.stem in groups]
    rest = [field for field in fields if field.heading.stem not in groups]
    # Names often have a dash or parentheses, but hardly begin like `heard.` or `heard_`.
    is_coded = len(rest) > 1 and any(stem.pattern.endswith((".*", "_*")) for stem in groups)
    are_races = is_coded or (len(groups) > 1 and len(inside) >= len(rest))
    if not are_races or len(list(groupby(inside))) > len(groups):
        return []
    races = [_question(survey, group, True, stem.text) for stem, group in groups.items()]
    return [*races, _question(survey, rest, False)] if len(rest) > 1 else races


def _is_unanswered(field: Field, survey: Survey) -> bool:
    """Whether a column is for ids or a voter's own words, and so no candidate without votes."""
    if field in survey.stated or not field.spellings <= marks.ABSENT:
        return False
    is_aside = field.is_called(words.IDS | words.REMARK) and not marks.is_mark(field.name)
    return is_aside or field.name.lower().endswith(("specify)", "_text", "other - text"))
