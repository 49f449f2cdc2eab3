"""Step 4: the one question that holds the ballots, or else a menu."""

from collections import Counter
from collections.abc import Sequence

from abcstruct._base.text import quoted, shortened
from abcstruct._files import marks
from abcstruct._files.limits import MenuEntry
from abcstruct._files.messages import Malformed, listed, words
from abcstruct._files.table import hints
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
    sure = [question for question in questions if question.claim >= Claim.LIST]
    least = Claim.ONE_CHOICE if best.has_marks and not sure else Claim.UNSURE
    several = [q for q in questions if q.claim >= least or (q.claim and q.fields[1:])]
    lists = [question for question in sure if not question.has_marks]
    is_a_list = best.kind in (Kind.LIST, Kind.CHOICES)
    called = [q for q in questions if is_a_list and q.claim and _is_called_the_vote(q)]
    is_open = len(equals) > 1 or (len(lists) > 1 and best.claim <= Claim.ASKED_LIST)
    shown = dict.fromkeys((sure + equals if is_open else [best, *sure]) + several + called)
    menu = [_entry(survey, variant) for q in shown for variant in (q, *q.variants)]
    if is_open:
        raise Malformed(f"several questions could hold the ballots; {offer(menu)}", None, menu)
    has_rivals = len(sure + called if sure else shown) > 1 and not survey.options.column
    return best, menu, has_rivals or bool(best.variants)


def _strength(question: Question) -> tuple[int, ...]:
    """Between equal claims, names go before numbers, and yes and no before a scale."""
    is_text = question.kind is not Kind.SINGLE or not question.fields[0].is_numeric
    return question.claim, is_text, _is_called_the_vote(question), question.kind is not Kind.GRADES


def _is_called_the_vote(question: Question) -> bool:
    return question.kind is Kind.SINGLE and question.fields[0].is_called(hints.BALLOT)


def offer(menu: Sequence[MenuEntry]) -> str:
    rest = ["and more, which 'abcstruct show --json' lists"] * (len(menu) > _MOST_LINES)
    return "\n  ".join(["choose one by its words:", *map(str, menu[:_MOST_LINES]), *rest])


def _entry(survey: Survey, question: Question) -> MenuEntry:
    kind, chosen = question.kind.value, _selecting(survey, question)
    if question.voter:
        kind += f", by the voters in {quoted(question.voter.label)}"
        chosen += words("voter", _name(survey, question.voter, {question.voter}))
    if has_few_second_rows(question) and not survey.options.repeats:
        chosen += ["--repeats", "all"]
    if found := marks_to_choose_from(survey, question):
        kind += f"; --approve names any of {listed(found, 7)}"
        chosen += words("approve", found[0])
    summary = f"{shortened(question.name, 60)!r} ({kind}): {listed(question.options, 3)}"
    return MenuEntry(question.name, summary, chosen)


def marks_to_choose_from(survey: Survey, question: Question) -> list[str]:
    """The marks, the likeliest yes first, if `--approve` has yet to say which of them approve."""
    graded = question.fields if question.has_marks else question.votes
    are_known = all(f.role is Role.MARKS or f.share(f.is_unknown) == 0 for f in graded)
    samples = [] if are_known or survey.options.approve else [f.sample for f in graded[:100]]
    uses = sum(map(Counter, samples), Counter[str]())
    return sorted(uses, key=lambda m: (not marks.meaning(m), marks.rejects(m), -uses[m]))


def _selecting(survey: Survey, question: Question) -> list[str]:
    """The fewest words that select these columns, and no others that would be read with them."""
    fields = [field for field in question.fields if field.name] or question.fields
    inside, stems = set(question.fields), {field.stem for field in fields}
    stem = stems.pop() if len(stems) == 1 else None
    if fields[1:] and (stem or question.has_marks):
        matched = survey.named(stem.pattern) if stem else survey.fields
        extra = [field for field in matched if field not in inside and field not in survey.ignored]
        extra = [f for f in extra if f.role in (*VOTES, Role.TOTALS) or not question.has_marks]
        if inside.issubset(matched) and len(extra) < len(fields) - 1:
            ignoring = words("ignore", *(_name(survey, field, {field}) for field in extra))
            return words("column", stem.pattern if stem else "*") + ignoring
    return words("column", *dict.fromkeys(_name(survey, field, inside) for field in fields))


def _name(survey: Survey, field: Field, fellows: set[Field]) -> str:
    """What names this column, and no other except its fellows."""
    names = filter(None, (field.label, " ".join(field.heading.parts)))
    exact = (name for name in names if "*" not in name and fellows.issuperset(survey.named(name)))
    return next(exact, f"column {field.place + 1}")
