"""Finds the columns of votes whose marks are no known ones, from their headings and neighbours."""

from collections import Counter
from itertools import pairwise

from abcstruct._files import marks
from abcstruct._files.table import hints
from abcstruct._files.table.header.headings import Stem
from abcstruct._files.table.questions.survey import Field, Role


def by_stem(fields: list[Field]) -> dict[Stem, list[Field]]:
    """The groups of several columns whose headings have something in common."""
    groups: dict[Stem, list[Field]] = {}
    for field in fields:
        if field.stem:
            groups.setdefault(field.stem, []).append(field)
    return {s: g for s, g in groups.items() if len(g) > 1 and any(f.values for f in g)}


def _lone_word(field: Field) -> str:
    """The one thing that a column holds beside blanks, noes and a slip, if it is no known mark."""
    spellings = field.spellings
    if len(spellings) > 4 or field.role is Role.IDS or all(map(marks.is_vote, spellings)):
        return ""
    uses: Counter[str] = Counter()
    for cell, count in field.sample.items():
        uses[marks.spelling(cell)] += count * (marks.meaning(cell) is not False)
    uses = Counter({w: n for w, n in uses.items() if n and not marks.is_negated(w)}) or +uses
    word = max(uses, key=lambda word: (uses[word], _is_own_name(field, word)), default="")
    may_slip = _is_own_name(field, word) or (uses[word] > 1 and not field.is_numeric)
    is_known = marks.is_vote(word) or marks.is_broken(word.upper())
    return word if uses.total() - uses[word] <= may_slip and not is_known else ""


def _lone_words(fields: list[Field]) -> dict[Field, str]:
    """A negation in one column is a name, such as `No change`. In several, it says no."""
    columns = Counter(word for field in fields for word in field.spellings)
    found = ((field, _lone_word(field)) for field in fields)
    return {f: w for f, w in found if w and not (marks.is_negated(w) and columns[w] > 1)}


def _is_own_name(field: Field, cell: str) -> bool:
    """Whether a cell repeats its heading, or the option that follows the question in it."""
    word, heading = marks.spelling(cell), field.heading
    option = marks.spelling(heading.option)
    is_last = option.endswith(f" {word}") and (field.stem is not None or hints.is_slot(word))
    return is_last or word in (option, *map(marks.spelling, heading.parts))


def find_own_marks(fields: list[Field]) -> None:
    """Finds the columns in which a voter approves by the option's own name or number."""
    word_of = _lone_words(fields)
    own = {field: word for field, word in word_of.items() if _is_own_name(field, word)}
    for stem, group in by_stem(fields).items() if word_of else ():
        ticked = (f for f in group if f in word_of or not all(map(marks.rejects, f.spellings)))
        used = [field for field in ticked if field.is_numeric or not field.is_for_others]
        codes = {f: word_of.get(f, "1") for f in used if f in word_of or f.spellings == {"1"}}
        is_series = hints.is_series(field.name for field in codes)
        are_options = all(f.is_numeric or (stem.is_explicit and f.has_noes) for f in codes)
        are_own = len(set(codes.values())) == len(codes) > max(1, 0.7 * len(used))
        for field in codes.keys() - own.keys() if are_own and (is_series or are_options) else ():
            name = next(v for v in field.values if marks.spelling(v) == codes[field])
            field.name += f" {name}" if is_series and not field.is_numeric else ""
            own[field] = codes[field]
    # Among such columns, a name approves even if it sounds like a no, as `F` and `Pass` do.
    stems = {field.stem for field in own}
    for field in (field for field in fields if field.stem in stems):
        name = marks.spelling(field.heading.option)
        if name in field.spellings - {"0"} and all(map(marks.rejects, field.spellings)):
            own[field] = name
    for field, word in own.items():
        field.role, field.word = Role.MARKS, word


def find_common_words(fields: list[Field]) -> None:
    """Finds the columns that are marked with one and the same unknown word."""
    asked = [group for stem, group in by_stem(fields).items() if stem.is_explicit]
    for group in (*asked, fields):
        word_of = _lone_words(group)
        texts = Counter(word for field, word in word_of.items() if field.role is Role.TEXT)
        for word, uses in texts.most_common(1):
            alike = [field for field in word_of if word_of[field] == word]
            stems = {field.stem for field in alike}
            ticked = [f for f in group if f.role is Role.MARKS and f.stem in stems]
            rivals = sum(not (f.is_numeric or hints.is_question(f.heading.option)) for f in ticked)
            is_usual = uses > max(1, 2 * rivals) or uses > max(2, rivals)
            if is_usual and not all(field.is_constant for field in alike):
                for field in alike:
                    field.role, field.word = Role.MARKS, word


def find_grades(fields: list[Field], approve: tuple[str, ...]) -> None:
    """Finds the columns that mix marks with other answers, or share a few with a neighbour."""
    known = [field for field in fields if field.role is Role.MARKS]
    in_use = {word for field in known for word in field.spellings if not field.is_unknown(word)}
    has_digits = not known or any(map(hints.is_number, in_use))
    in_use.update(map(marks.spelling, approve))
    unsure = [f for f in fields if f.role in (Role.TEXT, Role.NUMBERS) and not _is_explained(f)]
    grades = {field for field in unsure if _has_votes(field, in_use, has_digits)}
    for left, right in pairwise(field for field in unsure if not field.is_constant):
        are_few = max(len(left.values), len(right.values)) <= hints.FEW_VALUES
        if are_few and right.place == left.place + 1 and left.spellings & right.spellings:
            grades |= {left, right}
    has_scores = sum(field.is_numeric for field in grades) > 1
    scale = {word for field in grades for word in field.spellings}
    for field in unsure:
        if field in grades or (field.spellings <= scale and (has_scores or not field.is_numeric)):
            field.role = Role.GRADES


def _is_explained(field: Field) -> bool:
    """Whether the heading accounts for what is no marks, as `Precinct` does for 1 to 3."""
    # Someone called Ward may be a candidate, whose column then has blanks or noes.
    marked = field.share(lambda cell: marks.is_mark(cell) or marks.rejects(cell))
    may_stand = field.has_noes and marked > 0.75
    if field.has_only_gaps_for_marks and field.spellings & marks.ABSENT:
        return field.is_for_others or len(field.spellings) > hints.FEW_VALUES
    if field.stem and field.is_for_others:
        return not may_stand
    is_serial = field.is_numeric and field.mentions(hints.SERIAL)
    is_detail = field.is_called(hints.ABOUT_VOTERS) and not may_stand
    return is_detail or field.is_called(hints.REMARK) or (is_serial and not field.stem)


def _has_votes(field: Field, in_use: set[str], has_digits: bool) -> bool:
    if field.spellings.isdisjoint(in_use):
        if field.is_numeric and not has_digits:
            return False
        if field.is_constant and len(field) > 3:
            return hints.look(field[0]) == "vote"
    if field.share(lambda cell: hints.look(cell) == "vote" or _is_own_name(field, cell)) >= 0.5:
        return True
    if len(field.values) > hints.FEW_VALUES:
        return False
    if not field.spellings.isdisjoint(in_use - marks.ABSENT):
        return field.repeats or not field.is_numeric
    # Scores, or a stray "v" or "xx" in an otherwise blank column.
    longest = max(map(len, field.spellings))
    return (field.is_numeric and longest == 1) or (field.filled < len(field) and longest <= 2)
