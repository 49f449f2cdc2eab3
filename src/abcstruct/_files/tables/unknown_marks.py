"""Finds the columns of votes whose marks are not all known ones."""

from collections import Counter
from dataclasses import replace
from itertools import pairwise

from abcstruct._files import marks
from abcstruct._files.tables import words
from abcstruct._files.tables.fields import FEW_VALUES, Field, Kind, Survey
from abcstruct._files.tables.headings import Heading


def recognise(survey: Survey, choices: set[Field]) -> None:
    """Gives these columns the kind MARKS where the table shows what approves, and else MIXED."""
    fields = [field for field in survey.selected if field not in choices]
    _find_repeated_word(fields)
    _find_mixed(fields, set(map(marks.spelling, survey.options.approve)))


def _lone_word(field: Field) -> str | None:
    """The one thing that a column holds beside blanks and noes, if it is no known mark."""
    if len(field.column.values) > 3 or field.kind is Kind.IDS:
        return None
    rest = {word for word in field.spellings if marks.meaning(word) is not False}
    rest = {word for word in rest if not marks.is_negated(word)} or rest
    word = rest.pop() if len(rest) == 1 else None
    return None if word is None or marks.is_vote(word) else word


def _is_named_in(cell: str, heading: Heading) -> bool:
    """Whether a cell repeats a heading, or the option that follows the question in it."""
    word = marks.spelling(cell)
    if word in map(marks.spelling, (heading.option, *heading.parts)):
        return True
    return heading.question is not None and marks.spelling(heading.option).endswith(f" {word}")


def find_own_names(fields: list[Field]) -> None:
    """Finds the columns in which a voter approves by repeating the option's name."""
    own = {f: word for f in fields if (word := _lone_word(f)) and _is_named_in(word, f.heading)}
    series: dict[str, list[Field]] = {}
    for field in fields:
        if field.heading.question:
            series.setdefault(field.heading.question.text, []).append(field)
    for members in series.values():
        for field, word in _own_codes(members).items():
            if not field.is_numeric and field not in own:
                name = next(v for v in field.column.values if marks.spelling(v) == word)
                field.heading = replace(field.heading, name=f"{field.name} {name}")
            own[field] = word
    for field, word in own.items():
        field.kind, field.word = Kind.MARKS, word


def _own_codes(options: list[Field]) -> dict[Field, str]:
    """The number, or the name that its heading lacks, with which each option is marked."""
    codes = {
        field: _lone_word(field) or ("1" if field.spellings == {"1"} else "")
        for field in options
        if field.column.values
    }
    are_distinct = len(set(codes.values()) - {""}) == len(codes) > 1
    are_numbered = words.is_series(field.name for field in options)
    return codes if are_distinct and (are_numbered or all(f.is_numeric for f in codes)) else {}


def _find_repeated_word(fields: list[Field]) -> None:
    """Finds the columns that are marked with one and the same unknown word."""
    word_of = {field: _lone_word(field) for field in fields if field.kind is Kind.TEXT}
    for word, uses in Counter(filter(None, word_of.values())).most_common(1):
        marked = [field for field in word_of if word_of[field] == word]
        questions = {field.heading.question for field in marked}
        rivals = [
            field
            for field in fields
            if field.heading.question in questions and any(map(marks.meaning, field.spellings))
            if not field.is_numeric and not words.is_question(field.heading.option)
        ]
        varies = not all(field.column.is_constant for field in marked)
        if varies and uses > max(1, 2 * len(rivals)):
            for field in marked:
                field.kind, field.word = Kind.MARKS, word


def _find_mixed(fields: list[Field], approving: set[str]) -> None:
    known = [field for field in fields if field.kind is Kind.MARKS]
    in_use = {word for field in known for word in field.spellings} | approving
    has_digits = not known or any("digits" in field.styles for field in known)
    open_fields = [
        field
        for field in fields
        if field.kind in (Kind.TEXT, Kind.NUMBERS) and not _is_something_else(field)
    ]
    mixed = {field for field in open_fields if _has_votes(field, in_use, has_digits)}
    # Neighbours that draw on the same few answers are a scale, such as "good", "fair" and "poor".
    for left, right in pairwise(f for f in open_fields if not f.column.is_constant):
        are_few = max(len(left.column.values), len(right.column.values)) <= FEW_VALUES
        are_neighbours = right.heading.place == left.heading.place + 1
        if are_few and are_neighbours and left.spellings & right.spellings:
            mixed |= {left, right}
    has_scores = sum(field.is_numeric for field in mixed) > 1
    scale = {word for field in mixed for word in field.spellings}
    for field in open_fields:
        if field in mixed or (field.spellings <= scale and (has_scores or not field.is_numeric)):
            field.kind = Kind.MIXED


def _is_something_else(field: Field) -> bool:
    """Whether the heading accounts for what is no marks, as `Precinct` does for 1 to 3."""
    is_serial = field.is_numeric and words.mentions(field.name, words.SERIAL)
    if is_serial and not field.heading.question:
        return True
    # Someone called Ward may be a candidate, whose column then has blanks or noes.
    is_remark = words.names_only(field.name, words.REMARK)
    return words.is_about_voters(field.name) and (
        is_remark or not (field.has_written_noes and field.column.share(marks.is_mark) > 0.75)
    )


def _has_votes(field: Field, in_use: set[str], has_digits: bool) -> bool:
    column = field.column
    if field.is_numeric and not has_digits and field.spellings.isdisjoint(in_use):
        return False
    if column.is_constant and len(column) > 3 and field.spellings.isdisjoint(in_use):
        return marks.is_undecided(column[0])
    if column.share(lambda cell: marks.is_vote(cell) or _is_named_in(cell, field.heading)) >= 0.5:
        return True
    if len(column.values) > FEW_VALUES:
        return False
    if not field.spellings.isdisjoint(in_use - marks.ABSENT):
        return len(column.values) < column.filled or not field.is_numeric
    if field.is_numeric and has_digits and all(len(word) == 1 for word in field.spellings):
        return True
    # A stray "v" or "xx" in an otherwise blank column.
    return column.filled < len(column) and all(len(word) <= 2 for word in field.spellings)
