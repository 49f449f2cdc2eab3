"""Tells candidates from other columns of marks, where no heading says which are which."""

from collections import Counter

import numpy as np

from abcstruct._base.text import quoted
from abcstruct._files import marks
from abcstruct._files.contents import listed
from abcstruct._files.options import flag
from abcstruct._files.table import words
from abcstruct._files.table.header.headings import Stem
from abcstruct._files.table.questions.fields import Field, Role

# Among more voters than this, a column that everyone ticks is seldom a candidate.
_SMALL_ELECTORATE = 8
_QUESTION = "it is a question"
_NO_NAMES = words.ABOUT_VOTERS | words.TOTAL | words.WEALTH


class Norm:
    """What most columns of a run are like."""

    def __init__(self, run: list[Field]) -> None:
        self.questions = sum(bool(words.is_question(field.heading.option)) for field in run)
        self.names = len(run) - self.questions
        ticked = [field for field in run[:100] if field.role is Role.MARKS]
        named = [field for field in ticked if not words.is_question(field.heading.option)]
        usual = Counter(filter(None, map(_yeses, named if named[1:] else ticked))).most_common(1)
        self.yeses = next((yeses for yeses, uses in usual if uses > 1), None)
        self.in_use = {w for f in ticked if self.yeses in (None, _yeses(f)) for w in f.spellings}
        self.is_known, self.writes_noes = len(ticked) > 1, any(map(marks.rejects, self.in_use))

    def oddities(self, field: Field) -> list[str]:
        """What sets a column apart from the others."""
        found, written, yeses = [], field.spellings - marks.ABSENT, _yeses(field)
        if words.is_question(field.heading.option) and self.names > (self.questions > 1):
            found.append(_QUESTION)
        if field.is_called(_NO_NAMES) and field.name.lower() not in ("ward", "station", "no"):
            found.append("its heading is not like a name")
        has_other_noes = (
            (self.writes_noes or found) and written and written.isdisjoint(self.in_use)
        )
        if self.yeses and (self.yeses.isdisjoint(yeses) if yeses else has_other_noes):
            found.append("its marks differ from the others'")
        return found

    def has_other_answers(self, field: Field) -> bool:
        """Whether most voters answer in a column, and never with a mark that the ballot uses."""
        is_answered = len(field.column.values) > 1 and 2 * field.column.filled > len(field.column)
        are_votes = field.spellings & self.in_use or any(map(marks.is_undecided, field.spellings))
        return field.role is Role.GRADES and self.is_known and is_answered and not are_votes


def _yeses(field: Field) -> frozenset[str]:
    return frozenset("own" if w == field.word else w for w in field.spellings if field.approves(w))


def sift(run: list[Field], apart: list[Field], stem: Stem | None) -> tuple[list[Field], list[str]]:
    """The candidates in a run and among columns apart from it, and the doubts about them."""
    norm, height = Norm(run), len(run[0].column)
    reasons = {field: norm.oddities(field) if run[2:] else [] for field in run}
    usual = [field for field in run if not reasons[field] and not norm.has_other_answers(field)]
    core = [field for field in usual if field.role is Role.MARKS and not _is_unanimous(field)]
    core = (core or usual) if len(usual) > 1 else run
    first, last = core[0].place, core[-1].place
    writes_noes = height > 3 and any(field.has_written_noes for field in usual)
    has_blanks = any(0 < field.column.filled < height for field in usual)
    # For each column, whether it is a candidate, and why that is in doubt.
    fates: dict[Field, tuple[bool, str]] = {}
    for field, why in reasons.items():
        is_outside = not first <= field.place <= last
        # A title may end in a question mark too, but is seldom long.
        is_asked = _QUESTION in why and norm.questions <= norm.names + 1
        is_asked &= len(field.name.split()) > 3 or field.role is Role.GRADES
        is_odd = len(why) + (_is_unanimous(field) and height > 3) > 1 or is_asked
        is_survey = norm.has_other_answers(field) or (is_asked and field.role is Role.GRADES)
        if stem and field.heading.stem != stem:
            is_odd |= bool(why)
            why = [*why, f"the others have in common {quoted(stem.text)}"]
        is_consent = field.name.startswith("I ")
        if is_outside and _is_unanimous(field) and (height > _SMALL_ELECTORATE or is_consent):
            why = [*why, "every voter approves it"]
        if field.role is Role.EMPTY:
            is_gone = is_outside and bool(reasons[field] or (writes_noes and not has_blanks))
            if not is_gone and writes_noes and field.place < first:
                fates[field] = False, "it is empty, without even a no"
            elif not is_gone:
                fates[field] = True, " and ".join(why) if is_outside else ""
        elif (is_outside or field in (run[0], run[-1])) and usual[2:] and is_total(field, usual):
            field.role = Role.TOTALS
        elif not (is_outside and is_survey):
            fates[field] = not (is_outside and is_odd), " and ".join(why)
    for field in apart:
        is_alike = field.role is Role.MARKS or (field.column.values and not field.is_numeric)
        if is_alike and not (norm.oddities(field) or norm.has_other_answers(field)):
            fates[field] = not field.column.is_constant, "another kind of column stands in between"
    doubted: dict[tuple[bool, str], list[Field]] = {}
    for field, fate in fates.items():
        doubted.setdefault(fate, []).append(field)
    kept = sorted((field for field in fates if fates[field][0]), key=lambda field: field.place)
    return kept, [doubt(fields, *fate) for fate, fields in doubted.items() if fate[1]]


def doubt(fields: list[Field], are_kept: bool, why: str) -> str:
    labels = [field.label for field in fields]
    verb, link = ("include", "though") if are_kept else ("do not include", "since")
    advice = f"give {' '.join(flag('ignore', label) for label in labels)} or else --column"
    return f"the candidates {verb} {listed(labels)}, {link} {why}; {advice}"


def _is_unanimous(field: Field) -> bool:
    return field.column.is_constant and field.approves(field.column.values[0])


def is_total(field: Field, run: list[Field]) -> bool:
    """Whether a column of numbers holds how many of the others each voter approves."""
    is_labelled, column = field.is_called(words.TOTAL), field.column
    is_possible = is_labelled or (len(column) > 3 and not field.spellings <= {"0", "1", "-1"})
    if not (is_possible and field.is_numeric and len(column.values) <= len(run) + 1):
        return False
    ticked = [f for f in run if f is not field and (f.role is Role.MARKS or not f.is_numeric)]
    sums = sum((f.column.where(f.approves) for f in ticked), np.zeros(len(column), int))
    numbers = [marks.spelling(text) or "0" for text in column.texts]
    stated = np.array([int(n) if n.isdecimal() and len(n) < 10 else -1 for n in numbers])
    return bool((stated[column.codes] == sums).all())
