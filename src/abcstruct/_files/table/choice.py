"""Step 4: the one question that holds the ballots, or else a menu."""

from collections import Counter
from collections.abc import Sequence

from abcstruct._base.text import quoted, shortened
from abcstruct._files import marks
from abcstruct._files.contents import listed
from abcstruct._files.limits import Malformed, MenuEntry
from abcstruct._files.options import words
from abcstruct._files.table.questions import Claim, Field, Kind, Question, Role, Survey
from abcstruct._files.table.questions.pairs import has_few_second_rows
from abcstruct._files.table.questions.ticks import VOTES

_MOST_LINES = 60


def choose(survey: Survey, questions: list[Question]) -> tuple[Question, list[MenuEntry], bool]:
    """The question, a menu that begins with it, and whether the others are real rivals."""
    if not questions:
        cause = "no column holds marks, or names that several voters chose"
        raise Malformed(f"there are no candidates: {cause}; name the ballots with --column")
    best = max(questions, key=_strength)
    equals = [question for question in questions if _strength(question) == _strength(best)]
    lists = [q for q in questions if not q.has_marks and Claim.LIST <= q.claim < Claim.PAIRS]
    several = [q for q in questions if q.claim >= Claim.UNSURE or len(q.fields) > 1 < q.claim + 1]
    is_open = len(equals) > 1 or (len(lists) > 1 and best.claim <= Claim.ASKED_LIST)
    shown = sorted(
        dict.fromkeys(equals + several),
        key=lambda q: (is_open or q is not best, q.claim < Claim.LIST, q.fields[0].place),
    )
    menu = [_entry(survey, variant) for q in shown for variant in (q, *q.variants)]
    if is_open:
        raise Malformed(f"several questions could hold the ballots; {offer(menu)}", None, menu)
    rivals = [q for q in shown[1:] if q.claim >= Claim.LIST or best.claim < Claim.LIST]
    return best, menu, bool(best.variants or (rivals and not survey.options.column))


def _strength(question: Question) -> tuple[Claim, bool, bool]:
    """Between equal claims, names go before numbers, and yes and no before a scale."""
    is_text = question.kind is not Kind.SINGLE or not question.fields[0].is_numeric
    return question.claim, is_text, question.kind is not Kind.GRADES


def offer(menu: Sequence[MenuEntry]) -> str:
    rest = ["and more, which 'abcstruct show --json' lists"] * (len(menu) > _MOST_LINES)
    return "\n  ".join(["choose one by its words:", *map(str, menu[:_MOST_LINES]), *rest])


def _entry(survey: Survey, question: Question) -> MenuEntry:
    kind, chosen = question.kind.value, _selecting(survey, question)
    if question.voter:
        kind += f", by the voters in {quoted(question.voter.label)}"
        chosen += words("voter", _name(survey, question.voter, {question.voter}))
        chosen += ["--repeats", "all"] * (
            has_few_second_rows(question) and not survey.options.repeats
        )
    graded = (
        [] if survey.options.approve else question.fields if question.has_marks else question.votes
    )
    if any(f.role is not Role.MARKS and any(map(f.is_unknown, f.spellings)) for f in graded):
        uses = sum((Counter(field.column.sample) for field in graded[:100]), Counter[str]())
        found = sorted(uses, key=lambda m: (not marks.meaning(m), marks.rejects(m), -uses[m]))
        kind += f"; --approve names any of {listed(found, 7)}"
        chosen += words("approve", found[0])
    summary = f"{shortened(question.name, 60)!r} ({kind}): {listed(question.options, 3)}"
    return MenuEntry(question.name, summary, chosen)


def _selecting(survey: Survey, question: Question) -> list[str]:
    """The fewest words that select these columns, and no others that would be read with them."""
    fields, inside = (
        [f for f in question.fields if f.name] or question.fields,
        set(question.fields),
    )
    stems = {field.heading.stem for field in fields}
    stem = stems.pop() if len(stems) == 1 else None
    if fields[1:] and (stem or question.has_marks):
        matched = survey.named(stem.pattern) if stem else survey.fields
        read = (*VOTES, Role.TOTALS) if question.has_marks else tuple(Role)
        extra = [
            f for f in matched if f.role in read and f not in inside and f not in survey.ignored
        ]
        if inside.issubset(matched) and len(extra) < len(fields) - 1:
            ignoring = (word for f in extra for word in words("ignore", _name(survey, f, {f})))
            return [*words("column", stem.pattern if stem else "*"), *ignoring]
    names = dict.fromkeys(_name(survey, field, inside) for field in fields)
    return [word for name in names for word in words("column", name)]


def _name(survey: Survey, field: Field, fellows: set[Field]) -> str:
    """What names this column, and no other except its fellows."""
    names = filter(None, (field.label, " ".join(field.heading.parts)))
    exact = (name for name in names if "*" not in name and fellows.issuperset(survey.named(name)))
    return next(exact, f"column {field.place + 1}")
