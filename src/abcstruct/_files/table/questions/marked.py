"""Finds the columns of votes whose marks are no known ones, from their headings and neighbours."""

from collections import Counter
from dataclasses import replace
from itertools import pairwise

from abcstruct._files import marks
from abcstruct._files.table import words
from abcstruct._files.table.cells.sheet import is_broken
from abcstruct._files.table.header.headings import Stem
from abcstruct._files.table.questions.fields import FEW_VALUES, Field, Role


def by_stem(fields: list[Field]) -> dict[Stem, list[Field]]:
    """The groups of several columns whose headings have something in common."""
    groups: dict[Stem, list[Field]] = {}
    for field in fields:
        if field.heading.stem:
            groups.setdefault(field.heading.stem, []).append(field)
    return {s: g for s, g in groups.items() if len(g) > 1 and any(f.column.values for f in g)}


def _lone_word(field: Field) -> str:
    """The one thing that a column holds beside blanks, noes and a slip, if it is no known mark."""
    if len(field.column.values) > 4 or field.role is Role.IDS:
        return ""
    uses: Counter[str] = Counter()
    for cell, count in field.column.sample.items():
        if marks.meaning(cell) is not False:
            uses[marks.spelling(cell)] += count
    ranked = [
        pair for pair in uses.most_common() if not marks.is_negated(pair[0])
    ] or uses.most_common()
    ranked.sort(key=lambda pair: pair[1] == 1 and not _is_own_name(field, pair[0]))
    if not ranked or marks.is_vote(word := ranked[0][0]):
        return ""
    slips = sum(count for _, count in ranked[1:])
    is_clear = _is_own_name(field, word) or (ranked[0][1] > 1 and not field.is_numeric)
    return word if slips <= is_clear else ""


def _is_own_name(field: Field, cell: str) -> bool:
    """Whether a cell repeats its heading, or the option that follows the question in it."""
    word, heading = marks.spelling(cell), field.heading
    if word in map(marks.spelling, (heading.option, *heading.parts)):
        return True
    return heading.stem is not None and marks.spelling(heading.option).endswith(f" {word}")


def find_own_marks(fields: list[Field]) -> None:
    """Finds the columns in which a voter approves by the option's own name or number."""
    word_of = {f: word for f in fields if f.spellings - {"0", "1"} and (word := _lone_word(f))}
    own = {field: word for field, word in word_of.items() if _is_own_name(field, word)}
    for stem, group in by_stem(fields).items() if word_of else ():
        used = [f for f in group if f.column.values and not words.is_other(f.heading.option)]
        codes = {f: word_of.get(f, "1") for f in used if f in word_of or f.spellings == {"1"}}
        is_series = words.is_series(field.name for field in codes)
        have_noes = all(f.column.filled < len(f.column) or f.has_written_noes for f in codes)
        are_options = (
            is_series or all(f.is_numeric for f in codes) or (stem.is_explicit and have_noes)
        )
        if are_options and len(set(codes.values())) == len(codes) > max(1, 0.7 * len(used)):
            for field, word in codes.items():
                if is_series and not field.is_numeric and field not in own:
                    name = next(v for v in field.column.values if marks.spelling(v) == word)
                    field.heading = replace(field.heading, name=f"{field.name} {name}")
            own |= codes
    for field, word in own.items():
        field.role, field.word = Role.MARKS, word


def find_repeated_words(fields: list[Field]) -> None:
    """Finds the columns that are marked with one and the same unknown word."""
    marked: dict[tuple[Stem | None, str], list[Field]] = {}
    ticked: Counter[Stem | None] = Counter()
    for field in fields:
        stem = (
            field.heading.stem if field.heading.stem and field.heading.stem.is_explicit else None
        )
        if field.role is Role.TEXT and (word := _lone_word(field)) and not is_broken(word.upper()):
            marked.setdefault((stem, word), []).append(field)
        elif not field.is_numeric and any(map(marks.meaning, field.spellings)):
            ticked[stem] += not words.is_question(field.heading.option)
    for (stem, word), group in sorted(marked.items(), key=lambda item: -len(item[1])):
        if len(group) > max(1, 2 * ticked[stem]) and not all(f.column.is_constant for f in group):
            ticked[stem] += len(group)
            for field in group:
                field.role, field.word = Role.MARKS, word


def find_grades(fields: list[Field], approve: tuple[str, ...]) -> None:
    """Finds the columns that mix marks with other answers, or share a few with their neighbours."""
    known = [field for field in fields if field.role is Role.MARKS]
    in_use = {word for field in known for word in field.spellings if not field.is_unknown(word)}
    has_digits = not known or any(word.lstrip("-").isdecimal() for word in in_use)
    in_use.update(map(marks.spelling, approve))
    unsure = [
        f for f in fields if f.role in (Role.TEXT, Role.NUMBERS) and not _is_accounted_for(f)
    ]
    grades = {field for field in unsure if _has_votes(field, in_use, has_digits)}
    for left, right in pairwise(f for f in unsure if not f.column.is_constant):
        are_few = max(len(left.column.values), len(right.column.values)) <= FEW_VALUES
        if are_few and right.place == left.place + 1 and left.spellings & right.spellings:
            grades |= {left, right}
    has_scores = sum(field.is_numeric for field in grades) > 1
    scale = {word for field in grades for word in field.spellings}
    for field in unsure:
        if field in grades or (field.spellings <= scale and (has_scores or not field.is_numeric)):
            field.role = Role.GRADES


def _is_accounted_for(field: Field) -> bool:
    """Whether the heading explains what is no marks, as `Precinct` does for 1 to 3."""
    if field.heading.stem:
        if words.is_other(field.heading.option) and field.column.share(marks.is_vote) < 0.8:
            return True
    elif field.is_numeric and words.mentions(field.name, words.SERIAL):
        return True
    # Someone called Ward may be a candidate, whose column then has blanks or noes.
    may_stand = field.has_written_noes and field.column.share(marks.is_mark) > 0.75
    is_remark = words.names_only(field.name, words.REMARK)
    return words.is_about_voters(field.name) and (is_remark or not may_stand)


def _has_votes(field: Field, in_use: set[str], has_digits: bool) -> bool:
    column, is_alien = field.column, field.spellings.isdisjoint(in_use)
    if column.share(is_broken) >= 0.5:
        return True
    if field.is_numeric and not has_digits and is_alien:
        return False
    if column.is_constant and len(column) > 3 and is_alien:
        return marks.is_undecided(column[0])
    if column.share(lambda cell: marks.is_vote(cell) or _is_own_name(field, cell)) >= 0.5:
        return True
    if len(column.values) > FEW_VALUES:
        return False
    if not field.spellings.isdisjoint(in_use - marks.ABSENT):
        return len(column.values) < column.filled or not field.is_numeric
    if field.is_numeric and has_digits and all(len(word) == 1 for word in field.spellings):
        return True
    # A stray "v" or "xx" in an otherwise blank column.
    return column.filled < len(column) and all(len(word) <= 2 for word in field.spellings)
