"""The questions whose answers are names: a list in one cell, columns of choices, or one choice."""

from collections import Counter

from abcstruct._files import marks
from abcstruct._files.table import names, words
from abcstruct._files.table.questions.fields import Field, Role
from abcstruct._files.table.questions.question import Claim, Kind, Question
from abcstruct._files.table.questions.survey import Survey


def find_lists(survey: Survey) -> list[Question]:
    runs = [run for run in _runs(survey.selected) if len(run) > 1 and _are_choices(run)]
    taken = {field for run in runs for field in run}
    runs += [[f] for f in survey.selected if f not in taken and _may_hold_names(f, survey)]
    return [q for run in runs if (q := question_of(run, bool(survey.options.column))).options]


def question_of(fields: list[Field], is_selected: bool) -> Question:
    """The question in these columns. It has no options if their texts are like ids or remarks."""
    first = fields[0]
    separator = names.separator_of(first.column.sample) if len(fields) == 1 else None
    lists: Counter[names.Names] = Counter()
    if len(fields) == 1:
        for cell, count in first.column.sample.items():
            lists[names.split(cell, separator)] += count
    else:
        lists.update(
            map(names.in_cells, zip(*(f.column.first_cells() for f in fields), strict=True))
        )
    uses: Counter[str] = Counter()
    for chosen, count in lists.items():
        uses.update(dict.fromkeys(chosen, count))
    recur = 2 * sum(count for count in uses.values() if count > 1) >= uses.total() > 0
    name = first.heading.span or (
        first.heading.parts[0] if first.name == "Response" else first.label
    )
    is_asked = (
        is_selected
        or words.is_question(name)
        or words.mentions(name, words.CHOICE | words.CANDIDATE)
    )
    freedom = _freedom([*filter(None, lists)], separator) if recur else 0
    if freedom or (len(fields) > 1 and is_asked):
        claim = Claim.UNSURE if freedom == 1 else Claim.ASKED_LIST if is_asked else Claim.LIST
    else:
        claim = Claim.ONE_CHOICE if is_asked and recur and len(lists) > 1 else Claim.RECURRING_TEXT
    kind = Kind.CHOICES if len(fields) > 1 else Kind.LIST if freedom else Kind.SINGLE
    is_text = (recur and len(lists) > 1 and not first.is_numeric) or separator is not None
    is_aside = (
        first.role in (Role.TIMES, Role.IDS)
        and not freedom
        and (first.role is Role.TIMES or first.is_numeric or not recur)
    )
    options = [option for option, _ in uses.most_common(5)]
    is_question = (is_asked or is_text or kind is not Kind.SINGLE) and not is_aside
    return Question(kind, claim, name, fields, options * is_question, separator=separator)


def _freedom(lists: list[names.Names], separator: str | None) -> int:
    """2 if voters surely combine the same names, 1 if these may be phrases with commas, else 0."""
    uses = Counter(name for chosen in lists for name in set(chosen))
    if 2 * sum(map(marks.is_vote, uses)) >= len(uses) and not all(map(str.isdecimal, uses)):
        return 0
    lengths = set(map(len, lists))
    places = {(name, place) for chosen in lists for place, name in enumerate(chosen)}
    if (
        max(lengths) < 2
        or max(uses.values()) < 2
        or (len(lengths) < 2 and len(places) <= len(uses))
    ):
        return 0
    # In `Yes, often` and `Paris, France`, no part comes first here and later there, or alone.
    later = {name for chosen in lists for name in chosen[1:]}
    heads = {chosen[0] for chosen in lists if len(chosen) > 1}
    moving = {c[0] for c in lists if c[0] in later or (len(c) == 1 and c[0] in heads)}
    return 2 if moving or separator not in (",", " ") else 1


def _may_hold_names(field: Field, survey: Survey) -> bool:
    if field.role is Role.IDS:
        # Under `Ballot` or `Response` there may be its number, or what it says.
        is_ambiguous = words.tokens(field.name) in ({"ballot"}, {"response"})
        return is_ambiguous and field.place > 0 and field is not survey.voter
    is_plain = field.role in (Role.TEXT, Role.NUMBERS)
    is_about_voters = words.is_about_voters(field.name) and not survey.options.column
    return field.role is Role.TIMES or (is_plain and not is_about_voters)


def _runs(fields: list[Field]) -> list[list[Field]]:
    """Each stretch of neighbours that may hold names from one stock."""
    runs: list[list[Field]] = []
    for field in fields:
        if field.role in (Role.IDS, Role.TIMES) or field.word:
            continue
        if runs and _continues(runs[-1], field):
            runs[-1].append(field)
        elif field.name and field.column.values:
            runs.append([field])
    return runs


def _continues(run: list[Field], field: Field) -> bool:
    first, last = run[0], run[-1]
    if not field.name:
        # A list that spills over fills each column less often than the one before.
        spills = field.column.filled <= last.column.filled and len(first.column.values) > 1
        return spills and field.place == last.place + 1
    if words.is_series((first.name, field.name)):
        return True
    # Under one question, the headings are the candidates and the cells their grades.
    if field.place > last.place + 1 or not field.role is first.role is Role.TEXT:
        return False
    if field.heading.stem and field.heading.stem == first.heading.stem:
        return False
    stock = {word for other in run[-3:] for word in other.spellings}
    chosen = set(filter(names.single, field.spellings))
    return 3 * len(chosen & stock) >= len(chosen) > 0


def _are_choices(run: list[Field]) -> bool:
    """Whether the columns hold names, and hardly ever one twice in a row."""
    chosen = {word for field in run for word in field.spellings}
    is_series = words.is_series(field.name for field in run if field.name)
    votes = sum(map(marks.is_vote, chosen))
    if all(words.is_number(name) or not words.series(name) for name in chosen):
        # Under other headings, numbers are ranks or scores for the candidates named there.
        is_called_so = words.mentions(run[0].name, words.CHOICE) or not run[1].name
        if votes == len(chosen) or not is_called_so:
            return False
    elif 2 * votes >= len(chosen) or (len(chosen) <= 2 and not is_series):
        return False
    # These are ids and marks, under headings that merely look alike.
    if len(run[0].column.values) == len(run[0].column) and run[1].role is Role.MARKS:
        return False
    lists = list(map(names.in_cells, zip(*(f.column.first_cells() for f in run), strict=True)))
    return sum(len(set(row)) < len(row) for row in lists) <= sum(map(bool, lists)) / 8
