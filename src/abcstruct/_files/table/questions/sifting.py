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


class Norm:
    """What most columns of a run are like."""

    def __init__(self, run: list[Field]) -> None:
        self.questions = sum(bool(words.is_question(field.heading.option)) for field in run)
        self.others = len(run) - self.questions
        ticked = [field for field in run[:100] if field.role is Role.MARKS]
        usual = Counter(filter(None, map(_yeses, ticked))).most_common(1)
        self.yeses = usual[0][0] if usual and usual[0][1] > 1 else None
        self.in_use = {
            w for f in ticked if _yeses(f) == self.yeses or not self.yeses for w in f.spellings
        }
        self.is_known, self.writes_noes = len(ticked) > 1, any(map(marks.rejects, self.in_use))

    def oddities(self, field: Field) -> list[str]:
        """What sets a column apart from the others."""
        is_question = words.is_question(field.heading.option) and self.others > (
            self.questions > 1
        )
        is_role = field.is_called(words.ABOUT_VOTERS | words.TOTAL | words.WEALTH)
        yeses, is_alien = _yeses(field), field.spellings.isdisjoint(self.in_use)
        differs = self.yeses and (
            yeses.isdisjoint(self.yeses)
            if yeses
            else is_alien and self.writes_noes and field.spellings - marks.ABSENT
        )
        found = {
            _QUESTION: is_question,
            "its heading is not like a name": is_role
            and field.name.lower() not in ("ward", "station", "no"),
            "its marks differ from the others'": differs,
        }
        return [reason for reason, holds in found.items() if holds]

    def has_other_answers(self, field: Field) -> bool:
        """Whether most voters answer in a column, and never with a mark that the ballot uses."""
        is_answered = len(field.column.values) > 1 and 2 * field.column.filled > len(field.column)
        are_votes = any(
            marks.is_undecided(word) or word in self.in_use for word in field.spellings
        )
        return field.role is Role.GRADES and self.is_known and is_answered and not are_votes


def _yeses(field: Field) -> frozenset[str]:
    return frozenset("own" if w == field.word else w for w in field.spellings if field.approves(w))


def sift(run: list[Field], apart: list[Field], stem: Stem | None) -> tuple[list[Field], list[str]]:
    """The candidates in a run and among columns apart from it, and the doubts about them."""
    norm, height = Norm(run), len(run[0].column)
    reasons = {field: norm.oddities(field) if run[2:] else [] for field in run}
    core = [f.place for f in run if f.role is Role.MARKS and not (reasons[f] or _is_unanimous(f))]
    usual = [field for field in run if not reasons[field] and not norm.has_other_answers(field)]
    first, last = (core[0], core[-1]) if core and usual[1:] else (run[0].place, run[-1].place)
    writes_noes = height > 3 and any(field.has_written_noes for field in usual)
    has_blanks = any(0 < field.column.filled < height for field in usual)
    # For each column, whether it is a candidate, and why that is in doubt.
    fates: dict[Field, tuple[bool, str]] = {}
    for field, why in reasons.items():
        is_outside = not first <= field.place <= last
        # A title may end in a question mark too, but is seldom long.
        is_asked = _QUESTION in why and norm.questions <= norm.others + 1
        is_asked &= len(field.name.split()) > 3 or field.role is Role.GRADES
        is_odd = len(why) + (_is_unanimous(field) and height > 3) > 1 or is_asked
        if stem and field.heading.stem != stem:
            is_odd |= bool(why)
            why = [*why, f"the others have in common {quoted(stem.text)}"]
        if is_outside and _is_unanimous(field) and height > _SMALL_ELECTORATE:
            why = [*why, "every voter approves it"]
        if field.role is Role.EMPTY:
            is_gone = is_outside and bool(reasons[field] or (writes_noes and not has_blanks))
            is_before = writes_noes and field.place < first and not is_gone
            fates[field] = not (is_gone or is_before), "it is empty, without even a no" * is_before
        elif (is_outside or field in (run[0], run[-1])) and usual[2:] and is_total(field, usual):
            field.role = Role.TOTALS
        elif field.role is not Role.GRADES or not (
            is_outside and (is_asked or norm.has_other_answers(field))
        ):
            fates[field] = not (is_outside and is_odd), " and ".join(why)
    for field in apart:
        is_alike = field.role is Role.MARKS or not (
            field.is_numeric or norm.has_other_answers(field)
        )
        if is_alike and field.column.values and not norm.oddities(field):
            fates[field] = not field.column.is_constant, "another kind of column stands in between"
    doubted: dict[tuple[bool, str], list[Field]] = {}
    for field, fate in fates.items():
        doubted.setdefault(fate, []).append(field)
    kept = sorted((field for field in fates if fates[field][0]), key=lambda field: field.place)
    return kept, [doubt(fields, *fate) for fate, fields in doubted.items() if fate[1]]


def doubt(fields: list[Field], are_kept: bool, why: str) -> str:
    labels = [field.label for field in fields]
    fate = (
        f"include {listed(labels)}, though"
        if are_kept
        else f"do not include {listed(labels)}, since"
    )
    ignoring = " ".join(flag("ignore", label) for label in labels)
    return f"the candidates {fate} {why}; give {ignoring} or name the candidates with --column"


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
