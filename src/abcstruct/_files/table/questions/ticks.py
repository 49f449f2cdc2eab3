"""The questions that have a column of marks for each option."""

from collections import Counter
from dataclasses import replace
from itertools import groupby

import numpy as np

from abcstruct._base.text import quoted
from abcstruct._files import marks
from abcstruct._files.messages import flag, listed
from abcstruct._files.table import hints
from abcstruct._files.table.header.headings import Stem
from abcstruct._files.table.questions.survey import Claim, Field, Kind, Question, Role, Survey
from abcstruct._files.table.questions.unknown_marks import by_stem

VOTES = (Role.MARKS, Role.GRADES, Role.EMPTY)
# Among more voters than this, a column that everyone ticks is seldom a candidate.
_SMALL_ELECTORATE = 8
_DIGITS = {"0", "1", "-1"}
_QUESTION = "it is a question"
_NO_NAMES = hints.ABOUT_VOTERS | hints.TOTAL | hints.WEALTH


def find_ticks(survey: Survey) -> list[Question]:
    pool = [f for f in survey.selected if f.role in VOTES and not _is_unanswered(f, survey)]
    if stated := pool if survey.options.column else _numbered_run(survey.selected):
        return [_question(survey, stated, is_asked=True)]
    asked = {stem: group for stem, group in by_stem(pool).items() if stem.is_explicit}
    plain = [field for field in pool if field.stem not in asked]
    questions = []
    for stem, group in asked.items():
        # A label shows where its columns begin, but not where they end.
        fields, doubts = _sift(group, [], None) if group[0].heading.span else (group, [])
        fields = group[: group.index(fields[-1]) + 1] if fields else group
        questions.append(_question(survey, fields, True, stem.text))
        questions[-1].doubts = [] if fields == group else doubts
    # Labels above the columns may be categories, and brackets may be a part of some names.
    labels = [q for q in questions if q.kind is Kind.TICKS and not hints.is_question(q.name)]
    if labels and labels == questions:
        are_spans = all(question.fields[0].heading.span for question in questions)
        inside = [field for question in questions for field in question.fields]
        norm = _Norm(inside)
        alike = [f for f in _like_names(plain) if f.role is Role.MARKS and not norm.oddities(f)]
        if are_spans and questions[1:]:
            return [replace(_question(survey, inside, True), variants=questions)]
        if alike and not questions[1:]:
            are_kept = are_spans or 2 * len(alike) >= len(inside)
            said = _doubt(alike, are_kept, f"the others stand under {quoted(labels[0].name)}")
            if not are_kept:
                return [replace(questions[0], doubts=[said])]
            whole = _question(survey, sorted(inside + alike, key=lambda field: field.place), True)
            return [replace(whole, doubts=[said], variants=questions)]
    return questions + _among_plain(survey, plain)


def _question(survey: Survey, fields: list[Field], is_asked: bool, name: str = "") -> Question:
    voted = [field for field in fields if field.values]
    names = len(_like_names(fields, may_agree=len(survey.table) <= 3))
    varying = sum(not field.is_constant for field in voted)
    if is_asked and len(voted) > 1:
        claim = Claim.ASKED_TICKS
    elif names > 1:
        claim = Claim.TICKS if names > 2 else Claim.TWO_TICKS
    elif varying > 2 or (len(fields) > 1 and (is_asked or (names and varying == 1))):
        claim = Claim.UNSURE
    else:
        has_marks = len(voted) > 1 or any(field.role is Role.MARKS for field in fields)
        claim = Claim.LONE_TICKS if has_marks else Claim.RECURRING_TEXT
    shares = [1 if f.role is Role.MARKS else f.share(marks.is_vote) for f in voted[:100]]
    approving = set(map(marks.spelling, survey.options.approve))
    is_scale = sum(shares) < 0.6 * len(shares) and not any(approving & f.spellings for f in voted)
    claim = min(claim, Claim.UNSURE) if is_scale and not survey.options.column else claim
    name = name or " to ".join(dict.fromkeys((fields[0].label, fields[-1].label)))
    options = [field.heading.option or field.label for field in fields]
    return Question(Kind.GRADES if is_scale else Kind.TICKS, claim, name, fields, options)


def _among_plain(survey: Survey, pool: list[Field]) -> list[Question]:
    """The liveliest run of columns with those that are just like it, and then any other runs."""
    members, norm = set(pool), _Norm([field for field in pool if field.role is Role.MARKS])
    # Beside ticks, a scale is another question.
    scales = {field for field in pool if norm.has_other_answers(field) and not field.is_numeric}
    row = [field for field in survey.selected if field in members or not _is_aside(field)]
    stretches = groupby(row, lambda field: field in members and (field in scales,))
    if not (runs := [list(run) for is_member, run in stretches if is_member]):
        return []
    main = max(runs, key=lambda run: (run[0] not in scales, sum(map(_liveliness, run))))
    common = next((s for s, its in by_stem(main).items() if 3 * len(its) > 2 * len(main)), None)
    fields, doubts = _sift(main, [f for run in runs if run is not main for f in run], common)
    question = _question(survey, fields or main, False, common.text if common else "")
    chosen, question.doubts, question.variants = set(fields), doubts, _races(survey, fields)
    rest = ([f for f in run if f not in chosen and f.role is not Role.TOTALS] for run in runs)
    others = (_question(survey, run, False) for run in rest if len(run) > 1)
    return [question, *(q for q in others if q.claim > Claim.LIST or scales >= set(q.fields))]


def _like_names(fields: list[Field], may_agree: bool = False) -> list[Field]:
    """The columns that neither ask something about the voter nor are all alike."""
    return [
        field
        for field in fields
        if field.values and (not field.is_constant or (may_agree and not _is_consent(field)))
        if field.role is Role.MARKS or not field.is_numeric
        if not (hints.is_question(field.name) or field.is_called(hints.ABOUT_VOTERS))
    ]


def _is_aside(field: Field) -> bool:
    """Whether a column may stand anywhere, even between two candidates."""
    is_remark = field.is_called(hints.REMARK | {"timestamp", "date"})
    return is_remark or field.role in (Role.IDS, Role.TOTALS, Role.EMPTY)


def _liveliness(field: Field) -> int:
    """How much a column speaks for its run being the ballot."""
    return 4 if _like_names([field]) else 1 + (len(field.values) > 1 or field.has_noes)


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
    inside = [field.stem for field in fields if field.stem in groups]
    rest = [field for field in fields if field.stem not in groups]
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
    is_aside = field.is_called(hints.IDS | hints.REMARK) and not marks.is_mark(field.name)
    return is_aside or field.name.lower().endswith(("specify)", "_text", "other - text"))


class _Norm:
    """What most columns of a run are like."""

    def __init__(self, run: list[Field]) -> None:
        self.questions = sum(bool(hints.is_question(field.heading.option)) for field in run)
        self.names = len(run) - self.questions
        ticked = [field for field in run[:100] if field.role is Role.MARKS]
        named = [field for field in ticked if not hints.is_question(field.heading.option)]
        usual = Counter(filter(None, map(_yeses, named if named[1:] else ticked))).most_common(1)
        self.yeses = next((yeses for yeses, uses in usual if uses > 1), None)
        self.in_use = {w for f in ticked if self.yeses in (None, _yeses(f)) for w in f.spellings}
        self.is_known, self.writes_noes = len(ticked) > 1, any(map(marks.rejects, self.in_use))

    def oddities(self, field: Field) -> list[str]:
        """What sets a column apart from the others."""
        found, written, yeses = [], field.spellings - marks.ABSENT, _yeses(field)
        if hints.is_question(field.heading.option) and self.names > (self.questions > 1):
            found.append(_QUESTION)
        if field.is_called(_NO_NAMES) and field.name.lower() not in ("ward", "station", "no"):
            found.append("its heading is not like a name")
        is_unlike = (self.writes_noes or found) and written and written.isdisjoint(self.in_use)
        if self.yeses and (self.yeses.isdisjoint(yeses) if yeses else is_unlike):
            found.append("its marks differ from the others'")
        return found

    def has_other_answers(self, field: Field) -> bool:
        """Whether most voters answer in a column, and never with a mark that the ballot uses."""
        is_answered = len(field.values) > 1 and 2 * field.filled > len(field)
        are_votes = field.spellings & self.in_use or any(map(marks.is_undecided, field.spellings))
        return field.role is Role.GRADES and self.is_known and is_answered and not are_votes


def _yeses(field: Field) -> frozenset[str]:
    return frozenset("own" if w == field.word else w for w in field.spellings if field.approves(w))


def _sift(
    run: list[Field], apart: list[Field], stem: Stem | None
) -> tuple[list[Field], list[str]]:
    """The candidates in a run and among columns apart from it, and the doubts about them."""
    norm, height = _Norm(run), len(run[0])
    reasons = {field: norm.oddities(field) if run[2:] else [] for field in run}
    usual = [field for field in run if not reasons[field] and not norm.has_other_answers(field)]
    core = [field for field in usual if field.role is Role.MARKS and not _is_unanimous(field)]
    core = (core or usual) if len(usual) > 1 else run
    first, last = core[0].place, core[-1].place
    writes_noes = height > 3 and any(field.has_written_noes for field in usual)
    has_blanks = any(0 < field.filled < height for field in usual)
    # For each column, whether it is a candidate, and why that is in doubt.
    fates: dict[Field, tuple[bool, str]] = {}
    for field, why in reasons.items():
        is_outside = not first <= field.place <= last
        # A title may end in a question mark too, but is seldom long.
        is_asked = _QUESTION in why and norm.questions <= norm.names + 1
        is_asked &= len(field.name.split()) > 3 or any(map(field.is_unknown, field.sample))
        is_odd = len(why) + (_is_unanimous(field) and height > 3) > 1 or is_asked
        is_survey = norm.has_other_answers(field) or (is_asked and field.role is Role.GRADES)
        if stem and field.stem != stem:
            is_odd |= bool(why)
            why = [*why, f"the others have in common {quoted(stem.text)}"]
        is_telling = height > _SMALL_ELECTORATE or _is_consent(field)
        if is_outside and is_telling and _is_unanimous(field):
            why = [*why, "every voter approves it"]
        if field.role is Role.EMPTY:
            is_gone = is_outside and bool(reasons[field] or (writes_noes and not has_blanks))
            if not is_gone and writes_noes and field.place < first:
                fates[field] = False, "it is empty, without even a no"
            elif not is_gone:
                fates[field] = True, " and ".join(why) if is_outside else ""
        elif (usual[2:] or field.is_called(hints.TOTAL)) and is_total(field, usual):
            field.role = Role.TOTALS
        elif not (is_outside and is_survey):
            fates[field] = not (is_outside and is_odd), " and ".join(why)
    for field in apart:
        is_alike = field.role is Role.MARKS or (field.values and not field.is_numeric)
        if is_alike and not (norm.oddities(field) or norm.has_other_answers(field)):
            fates[field] = not field.is_constant, "another kind of column stands in between"
    doubted: dict[tuple[bool, str], list[Field]] = {}
    for field, fate in fates.items():
        doubted.setdefault(fate, []).append(field)
    kept = sorted((field for field in fates if fates[field][0]), key=lambda field: field.place)
    return kept, [_doubt(fields, *fate) for fate, fields in doubted.items() if fate[1]]


def _doubt(fields: list[Field], are_kept: bool, why: str) -> str:
    labels = [field.label for field in fields]
    verb, link = ("include", "though") if are_kept else ("do not include", "since")
    advice = f"give {flag('ignore', *labels)} or else --column"
    return f"the candidates {verb} {listed(labels)}, {link} {why}; {advice}"


def _is_consent(field: Field) -> bool:
    return field.name.startswith("I ")


def _is_unanimous(field: Field) -> bool:
    return field.is_constant and field.approves(field.values[0])


def is_total(field: Field, run: list[Field]) -> bool:
    """Whether a column of numbers holds how many of the others each voter approves."""
    is_possible = field.is_called(hints.TOTAL) or (len(field) > 3 and field.spellings - _DIGITS)
    if not (is_possible and field.is_numeric and len(field.values) <= len(run) + 1):
        return False
    ticked = [f for f in run if f is not field and (f.role is Role.MARKS or not f.is_numeric)]
    sums = sum((f.where(f.approves) for f in ticked), np.zeros(len(field), int))
    numbers = [marks.spelling(text) or "0" for text in field.texts]
    stated = np.array([int(n) if n.isdecimal() and len(n) < 10 else -1 for n in numbers])
    return bool((stated[field.codes] == sums).all())
