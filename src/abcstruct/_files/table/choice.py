"""Step 4: the one question that holds the ballots, or else a menu."""

from collections import Counter
from typing import NamedTuple

from abcstruct._base.text import quoted, shortened
from abcstruct._files import marks
from abcstruct._files.contents import listed
from abcstruct._files.limits import Malformed, MenuEntry
from abcstruct._files.options import words
from abcstruct._files.table.questions.fields import Field, Role
from abcstruct._files.table.questions.pairs import has_few_second_rows
from abcstruct._files.table.questions.question import Claim, Kind, Question
from abcstruct._files.table.questions.survey import Survey
from abcstruct._files.table.questions.ticks import VOTES

_MOST_LINES = 40
_LISTS = (Kind.LIST, Kind.CHOICES)


class Choice(NamedTuple):
    question: Question
    # The chosen question comes first. If it has rivals, the menu is shown with a doubt.
    menu: list[MenuEntry]
    has_rivals: bool


def choose(survey: Survey, questions: list[Question]) -> Choice:
    if not questions:
        raise Malformed(
            "there are no candidates: no column holds marks, or names that several voters chose; "
            "name the columns of the ballots with --column"
        )
    best = max(questions, key=_strength)
    others = [question for question in questions if question is not best]
    equals = [
        other
        for other in others
        if _strength(other) == _strength(best)
        or (best.kind in _LISTS and other.kind in _LISTS and other.claim >= Claim.LIST)
    ]
    several = [
        q
        for q in others
        if q.claim >= Claim.UNSURE or (q.claim > Claim.RECURRING_TEXT and len(q.fields) > 1)
    ]
    rivals = [q for q in several if q.claim >= Claim.LIST or best.claim < Claim.LIST]
    offered = {best, *equals, *several}
    if equals:
        shown = [part for q in questions if q in offered for part in (q, *q.parts)]
        raise with_menu("several questions could hold the ballots", _menu(survey, shown))
    shown = [best, *best.parts, *(part for q in several for part in (q, *q.parts))]
    return Choice(
        best, _menu(survey, shown), bool(best.parts or (rivals and not survey.options.column))
    )


def _strength(question: Question) -> tuple[Claim, bool, bool]:
    """Among single choices, names go before numbers, and among grades, yes and no before scales."""
    is_text = question.kind is not Kind.SINGLE or not question.fields[0].is_numeric
    return question.claim, is_text, question.kind is not Kind.GRADES


def with_menu(cause: str, menu: list[MenuEntry], line: int | None = None) -> Malformed:
    return Malformed(f"{cause}; {menu_text(menu)}", line, menu)


def menu_text(menu: list[MenuEntry]) -> str:
    lines = map(str, menu[:_MOST_LINES])
    rest = [f"{len(menu) - _MOST_LINES:,} more are in 'abcstruct show --json'"] * (
        len(menu) > _MOST_LINES
    )
    return "\n  ".join(["choose one by its words:", *lines, *rest])


def _menu(survey: Survey, questions: list[Question]) -> list[MenuEntry]:
    return [MenuEntry(q.name, _summary(q), _words(survey, q)) for q in questions]


def _summary(question: Question) -> str:
    kind = question.kind.value
    if question.kind is Kind.GRADES:
        kind += f" {listed(_marks(question), 7)}, each of which --approve may name"
    if question.voter:
        kind += f", by the voters in {quoted(question.voter.label)}"
    return f"{shortened(question.name, 80)!r} ({kind}): {listed(question.options, 3)}"


def _marks(question: Question) -> list[str]:
    """The marks in use, from the likeliest to approve."""
    uses: Counter[str] = Counter()
    for field in (question.votes or question.fields)[:100]:
        uses.update(field.column.sample)
    return sorted(
        uses, key=lambda mark: (not marks.meaning(mark), marks.rejects(mark), -uses[mark])
    )


def _words(survey: Survey, question: Question) -> list[str]:
    """The options that choose just this question."""
    found = _selecting(survey, question)
    if question.voter:
        found += words("voter", _name(survey, question.voter))
        found += ["--repeats", "all"] * (
            has_few_second_rows(question) and not survey.options.repeats
        )
    graded = question.fields if question.kind in (Kind.TICKS, Kind.GRADES) else question.votes
    if not survey.options.approve and any(_has_other_marks(field) for field in graded):
        found += words("approve", _marks(question)[0])
    return found


def _has_other_marks(field: Field) -> bool:
    return field.role is not Role.MARKS and any(map(field.is_unknown, field.column.sample))


def _selecting(survey: Survey, question: Question) -> list[str]:
    """The fewest words that select these columns, and no others that would be read with them."""
    fields, inside = [field for field in question.fields if field.name], set(question.fields)
    is_ticks = question.kind in (Kind.TICKS, Kind.GRADES)
    each = list(dict.fromkeys(_name(survey, field, inside) for field in fields or question.fields))
    ways = [[word for name in each for word in words("column", name)]]
    stems = {field.heading.stem for field in fields}
    stem = stems.pop() if len(stems) == 1 else None
    if len(each) > 1 and (stem or is_ticks):
        pattern = stem.pattern if stem else "*"
        matched = survey.named(pattern) if stem else survey.fields
        harmful = (*VOTES, Role.TOTALS) if is_ticks else tuple(Role)
        extra = [
            f for f in matched if f not in inside and f not in survey.ignored and f.role in harmful
        ]
        if inside.issubset(matched) and len(extra) < len(each):
            ignoring = (word for field in extra for word in words("ignore", _name(survey, field)))
            ways.insert(0, [*words("column", pattern), *ignoring])
    return min(ways, key=len)


def _name(survey: Survey, field: Field, fellows: set[Field] | None = None) -> str:
    """What names this column, and no other except its fellows."""
    for name in filter(
        None,
        (
            " ".join(field.heading.parts[:1]) * (field.name == "Response"),
            field.label,
            " ".join(field.heading.parts),
        ),
    ):
        found = survey.named(name)
        if field in found and (fellows or {field}).issuperset(found):
            return name
    return f"column {field.place + 1}"
