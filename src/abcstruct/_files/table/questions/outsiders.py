"""Tells candidates from other columns of marks, where no heading says which are which."""

from collections import Counter
from collections.abc import Iterable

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
_OTHER_MARKS = "its marks differ from the others'"


class Norm:
    """What most columns of a run are like."""

    def __init__(self, run: list[Field], stem: Stem | None = None) -> None:
        self.stem, self.size = stem, len(run)
        self.questions = sum(words.is_question(field.heading.option) for field in run)
        ticked = [field for field in run[:100] if field.role is Role.MARKS]
        self.styles = _common([_styles(field) for field in ticked])
        self.spellings = _common([field.spellings for field in ticked])
        self.in_use = (
            {word for field in ticked for word in field.spellings} if ticked[1:] else None
        )
        self.writes_noes = any(field.has_written_noes for field in ticked)
        self.has_blanks = any(0 < f.column.filled < len(f.column) for f in run[:100])

    def oddities(self, field: Field) -> list[str]:
        """What sets a column apart from the others."""
        found = []
        if words.is_question(field.name) and self.size - self.questions > (self.questions > 1):
            found += ["it is a question"] * (words.is_question(field.heading.option))
        if words.is_unlike_a_name(field.name):
            found.append("its heading is not like a name")
        styles = _styles(field)
        if styles and self.styles and styles.isdisjoint(self.styles):
            # A column of noes alone cannot show its own name.
            found += [_OTHER_MARKS] * (
                "own" not in self.styles or any(map(field.approves, field.spellings))
            )
        elif len(self.spellings) == 2 <= len(field.spellings) and not field.word:
            found += [_OTHER_MARKS] * field.spellings.isdisjoint(self.spellings)
        return found

    def has_other_answers(self, field: Field) -> bool:
        """Whether most voters answer in a column, and never with a mark that the ballot uses."""
        if self.in_use is None or not field.spellings.isdisjoint(self.in_use):
            return False
        is_answered = len(field.column.values) > 1 and 2 * field.column.filled > len(field.column)
        is_own = marks.spelling(field.heading.option) in field.spellings
        return is_answered and not is_own and not any(map(marks.is_undecided, field.spellings))


def _styles(field: Field) -> set[str]:
    return {"own" if w == field.word else marks.style(w) for w in field.spellings - marks.ABSENT}


def _common(sets: list[set[str]]) -> set[str]:
    """What most of the sets hold, or else the one thing that the most do."""
    uses = Counter(item for items in sets for item in sorted(items))
    most = {item for item, count in uses.items() if count > max(1, len(sets) / 2)}
    return most or {item for item, count in uses.most_common(1) if count > 1}


def sift(run: list[Field], apart: list[Field], stem: Stem | None) -> tuple[list[Field], list[str]]:
    """The candidates in a run and among columns apart from it, and the doubts about them."""
    norm, run = Norm(run, stem), list(run)
    kept: dict[str, list[Field]] = {}
    dropped: dict[str, list[Field]] = {}
    # Once the first columns are gone, the last may turn out to be the sum of the rest.
    for end in (-1, 0, -1):
        while len(run) > 2 and (why := why_dropped(norm, run, end)) is not None:
            dropped.setdefault(why, []).append(run.pop(end))
    for field in run if len(run) > 2 else ():
        reasons = norm.oddities(field)
        if stem and field.heading.stem != stem:
            reasons.append(f"the others have in common {quoted(stem.text)}")
        is_at_an_end = field in (run[0], run[-1])
        if is_at_an_end and _is_unanimous(field) and len(field.column) > _SMALL_ELECTORATE:
            reasons.append("every voter approves it")
        if reasons and field.column.values:
            kept.setdefault(reasons[0], []).append(field)
    for field in apart:
        if not field.column.values or norm.oddities(field) or norm.has_other_answers(field):
            continue
        why = "a column of another kind stands in between"
        if field.role is Role.GRADES and field.is_numeric:
            continue
        if not field.column.is_constant:
            kept.setdefault(why, []).append(field)
            run.append(field)
        elif field.spellings <= (norm.in_use or field.spellings):
            dropped.setdefault(why, []).append(field)
    doubts = [
        f"the candidates include {listed([field.label for field in fields])}, though {why}; if "
        f"that is wrong, give {ignoring(fields)}; if not, name the candidates with --column"
        for why, fields in kept.items()
    ]
    doubts += [doubt_left_out(fields, why) for why, fields in dropped.items() if why]
    return sorted(run, key=lambda field: field.place), doubts


def why_dropped(norm: Norm, run: list[Field], end: int) -> str | None:
    """Why the column at an end of a run is no candidate: blank if that is plain, None if it is one."""
    field, height = run[end], len(run[end].column)
    reasons = norm.oddities(field)
    is_question = "it is a question" in reasons and 2 * norm.questions <= norm.size
    if is_total(field, run):
        field.role = Role.TOTALS
        return ""
    if field.role is Role.EMPTY:
        if reasons or (height > 3 and norm.writes_noes and not norm.has_blanks):
            return ""
        is_first_among_noes = height > 3 and norm.writes_noes and end == 0
        return "it is empty, without even a no" if is_first_among_noes else None
    if field.role is Role.GRADES:
        return "" if is_question or norm.has_other_answers(field) else None
    if _OTHER_MARKS in reasons and norm.stem and field.heading.stem != norm.stem:
        return f"{_OTHER_MARKS}, which have in common {quoted(norm.stem.text)}"
    # A title may end in a question mark too, but is seldom long.
    is_asked = is_question and len(field.name.split()) > 3
    is_always_ticked = _is_unanimous(field) and height > 3
    return " and ".join(reasons) if is_asked or len(reasons) + is_always_ticked > 1 else None


def _is_unanimous(field: Field) -> bool:
    return field.column.is_constant and field.approves(field.column.values[0])


def is_total(field: Field, run: list[Field]) -> bool:
    """Whether a column of numbers holds how many of the others each voter approves."""
    is_labelled = words.names_only(field.name, words.TOTAL)
    if not field.is_numeric or len(field.column.values) > len(run) + 1:
        return False
    if not is_labelled and field.spellings <= {"0", "1", "-1"}:
        return False
    sums = np.zeros(len(field.column), int)
    for other in run:
        if other is not field and (other.role is Role.MARKS or not other.is_numeric):
            sums += other.column.where(other.approves)
    numbers = [marks.spelling(text) or "0" for text in field.column.texts]
    stated = np.array([int(n) if n.isdecimal() and len(n) < 10 else -1 for n in numbers])
    return bool((stated[field.column.codes] == sums).all()) and (is_labelled or len(sums) > 3)


def doubt_left_out(fields: list[Field], why: str) -> str:
    return (
        f"the candidates do not include {listed([field.label for field in fields])}, since {why}; "
        f"confirm that with {ignoring(fields)}, or name the candidates with --column"
    )


def ignoring(fields: Iterable[Field]) -> str:
    return " ".join(flag("ignore", field.label) for field in fields)
