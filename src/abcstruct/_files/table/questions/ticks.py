"""The questions that have a column of marks for each option."""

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
    # An empty column for ids or remarks is no candidate without votes.
    asides = {
        f
        for f in survey.selected
        if f.is_called(words.IDS | words.REMARK)
        and f.role is Role.EMPTY
        and not marks.is_mark(f.name)
    }
    pool = [
        f for f in survey.selected if f.role in VOTES and (f not in asides or f in survey.stated)
    ]
    if stated := pool if survey.options.column else _numbered_run(survey.selected):
        return [_question(survey, stated, is_asked=True)]
    asked = {stem: group for stem, group in by_stem(pool).items() if stem.is_explicit}
    plain = [field for field in pool if field.heading.stem not in asked]
    questions = []
    for stem, group in asked.items():
        # A label shows where its columns begin, but not where they end.
        fields, doubts = sift(group, [], None) if group[0].heading.span else (group, [])
        fields = group[: group.index(fields[-1]) + 1]
        questions.append(_question(survey, fields, True, stem.text, doubts * (fields != group)))
    # Labels above the columns may be categories, and brackets may be a part of some names.
    labels = [q for q in questions if q.kind is Kind.TICKS and not words.is_question(q.name)]
    are_spans = all(question.fields[0].heading.span for question in labels)
    if len(labels) == len(questions) == 1:
        [only], norm = labels, Norm(labels[0].fields)
        alike = [f for f in _like_names(plain) if f.role is Role.MARKS and not norm.oddities(f)]
        are_kept = are_spans or 2 * len(alike) >= len(only.fields)
        if alike:
            fields = sorted(only.fields + alike * are_kept, key=lambda field: field.place)
            why = f"only the others stand under {quoted(only.name)}"
            whole = _question(survey, fields, True, "", [doubt(alike, are_kept, why)])
            whole.variants = [only] * are_kept
            return [whole]
    if len(labels) == len(questions) > 1 and are_spans:
        whole = _question(survey, [field for part in labels for field in part.fields], True)
        whole.variants = labels
        return [whole]
    return questions + _among_plain(survey, plain)


def _question(
    survey: Survey,
    fields: list[Field],
    is_asked: bool,
    name: str = "",
    doubts: list[str] | None = None,
) -> Question:
    voted, names = [field for field in fields if field.column.values], len(_like_names(fields))
    if is_asked and len(voted) > 1:
        claim = Claim.ASKED_TICKS
    elif names > 1:
        claim = Claim.TICKS if names > 2 else Claim.TWO_TICKS
    elif len(voted) > 2 or (is_asked and len(fields) > 1):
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
    return Question(
        Kind.GRADES if is_scale else Kind.TICKS, claim, name, fields, options, doubts or []
    )


def _among_plain(survey: Survey, pool: list[Field]) -> list[Question]:
    """The liveliest run of columns with those that are just like it, and then any other runs."""
    members, norm = set(pool), Norm([field for field in pool if field.role is Role.MARKS])
    # Beside ticks, a scale is another question.
    scales = {field for field in pool if norm.has_other_answers(field) and not field.is_numeric}
    row = [field for field in survey.selected if field in members or not _is_aside(field)]
    runs = [
        list(run) for key, run in groupby(row, lambda f: (f in members) + (f in scales)) if key
    ]
    if not runs:
        return []
    main = max(runs, key=lambda run: (run[0] not in scales, sum(map(_liveliness, run))))
    common = [stem for stem, group in by_stem(main).items() if 3 * len(group) > 2 * len(main)]
    others = [run for run in runs if run is not main]
    fields, doubts = sift(main, [f for run in others for f in run], common[0] if common else None)
    question = _question(survey, fields or main, False, common[0].text if common else "", doubts)
    groups, chosen = by_stem(fields), set(fields)
    inside = [field.heading.stem for field in fields if field.heading.stem in groups]
    # The columns of a race stand together, which those of a party need not.
    if len(list(groupby(inside))) == len(groups) > 1 and 2 * len(inside) >= len(fields):
        question.variants = [_question(survey, g, True, stem.text) for stem, g in groups.items()]
    rest = ([field for field in run if field not in chosen] for run in others)
    return [question, *(_question(survey, run, False) for run in rest if len(run) > 1)]


def _like_names(fields: list[Field]) -> list[Field]:
    """The columns that neither ask something about the voter nor are all alike."""
    varied = [f for f in fields if f.column.values and not f.column.is_constant]
    named = [
        f for f in varied if not (words.is_question(f.name) or f.is_called(words.ABOUT_VOTERS))
    ]
    return [field for field in named if field.role is Role.MARKS or not field.is_numeric]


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
