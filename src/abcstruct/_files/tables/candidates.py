"""Chooses the candidates of a grid among the columns that look like votes."""

from collections import Counter
from dataclasses import dataclass, field
from itertools import groupby

import numpy as np

from abcstruct._base.text import quoted
from abcstruct._files import marks
from abcstruct._files.contents import listed
from abcstruct._files.options import flag
from abcstruct._files.tables import words
from abcstruct._files.tables.fields import Field, Kind, Survey
from abcstruct._files.tables.headings import Question

_VOTES = (Kind.MARKS, Kind.MIXED, Kind.EMPTY)
# Among more voters than this, a column that everyone ticks is seldom a candidate.
_SMALL_ELECTORATE = 8


@dataclass
class Slate:
    """The columns of the candidates, and what to say if the table is indeed read as a grid."""

    fields: list[Field] = field(default_factory=list)
    doubts: list[str] = field(default_factory=list)
    refusal: str | None = None
    # Whether the headings themselves say which columns belong to the ballot.
    is_declared: bool = False

    def keep(self, doubtful: Field, why: str) -> None:
        self.doubts.append(
            f"{quoted(doubtful.label)} was taken as a candidate, though {why}; leave it out with "
            f"{flag('ignore', doubtful.label)}, or name the candidates with --column"
        )

    def leave_out(self, doubtful: Field, why: str) -> None:
        self.doubts.append(
            f"{quoted(doubtful.label)} was left out, since {why}; confirm that with "
            f"{flag('ignore', doubtful.label)}, or name all the candidates with --column"
        )


def find_slate(survey: Survey) -> Slate:
    pool = [f for f in survey.selected if f.kind in _VOTES]
    if survey.options.column:
        named = set(survey.options.column)
        return Slate(
            [f for f in pool if f.label in named or not _is_blank_detail(f)], is_declared=True
        )
    pool = [f for f in pool if not _is_blank_detail(f)]
    slate = Slate()
    if not any(f.column.values for f in pool):
        slate.fields = pool
    elif numbered := _numbered_run(survey):
        slate.fields, slate.is_declared = numbered, True
    else:
        _choose(slate, pool, survey)
    return slate


def _is_blank_detail(column: Field) -> bool:
    return column.kind is Kind.EMPTY and words.is_about_voters(column.name)


def _numbered_run(survey: Survey) -> list[Field]:
    """The columns headed 0, 1, 2, ... where they follow statistics about each voter."""
    run = [f for f in survey.selected if f.name.isdecimal() and len(f.name) < 10]
    numbers = [int(f.name) for f in run]
    if len(run) < 2 or numbers != sorted(numbers) or (numbers[0] > 1 and len(run) < 5):
        return []
    before = survey.selected[: survey.selected.index(run[0])]
    has_statistics = any(f.kind in (Kind.NUMBERS, Kind.MIXED) for f in before)
    is_whole = survey.selected[len(before) :] == run and all(f.kind in _VOTES for f in run)
    return run if is_whole and (has_statistics or len(run) > 2 * len(before) > 4) else []


def _choose(slate: Slate, pool: list[Field], survey: Survey) -> None:
    groups: dict[Question, list[Field]] = {}
    for column in pool:
        if question := column.heading.question:
            groups.setdefault(question, []).append(column)
    groups = {q: g for q, g in groups.items() if len(g) > 1 and any(f.column.values for f in g)}
    explicit = {question: group for question, group in groups.items() if question.is_explicit}
    if len(explicit) == 1:
        [(question, group)] = explicit.items()
        _take_question(slate, question, group, pool)
        return
    slate.fields = _main_block(slate, pool, survey)
    chosen = set(slate.fields)
    groups = explicit or {q: g for q, g in groups.items() if not chosen.isdisjoint(g)}
    inside = {column for group in groups.values() for column in group}
    if len(groups) > 1 and (explicit or chosen <= inside):
        races = (
            f"the columns stand under {len(groups)} questions, {listed([q.text for q in groups])}; "
            f"choose one, as in {flag('column', next(iter(groups)).pattern)}, or all with --column '*'"
        )
        # A label above some columns may be a mere category of candidates.
        if any(words.is_question(q.text) or not g[0].heading.span for q, g in explicit.items()):
            slate.refusal = races
        slate.doubts.append(races)
    elif len(groups) == 1 and len(inside) > 2 * len(chosen - inside) and not slate.doubts:
        for column in slate.fields:
            if column not in inside and column in (slate.fields[0], slate.fields[-1]):
                slate.keep(column, f"the others begin with {quoted(next(iter(groups)).text)}")


def _take_question(
    slate: Slate, question: Question, group: list[Field], pool: list[Field]
) -> None:
    """Takes the options of the one question, and other columns only if they look just like them."""
    slate.is_declared = True
    inside = set(group)
    alike = [
        column
        for column in pool
        if column not in inside and not words.is_question(question.text)
        if column.kind is Kind.MARKS
        and not column.column.is_constant
        and not _signs(column, group)
    ]
    why = f"it does not stand under {quoted(question.text)}"
    for column in alike:
        if 2 * len(alike) < len(group) and not group[0].heading.span:
            slate.leave_out(column, why)
        else:
            slate.keep(column, why)
            inside.add(column)
    slate.fields = [column for column in pool if column in inside]


def _main_block(slate: Slate, pool: list[Field], survey: Survey) -> list[Field]:
    """The longest stretch of columns of votes, with those elsewhere that are just like them."""
    members = set(pool)
    # Ids and remarks may stand anywhere, so they part nothing.
    row = [f for f in survey.selected if f in members or not _is_aside(f)]
    blocks = [list(block) for is_votes, block in groupby(row, members.__contains__) if is_votes]
    main = max(blocks, key=lambda block: sum(_liveliness(f) for f in block))
    in_main, chosen = set(main), set(_trim(slate, main))
    for column in pool:
        if column in in_main or not column.column.values or column.column.is_constant:
            continue
        if not _signs(column, main) and not (column.kind is Kind.MIXED and column.is_numeric):
            low, high = sorted((column.heading.place, main[0].heading.place))
            between = next(f for f in row if low < f.heading.place < high and f not in members)
            slate.keep(column, f"{quoted(between.label)}, which is none, parts it from the others")
            chosen.add(column)
    return [column for column in pool if column in chosen]


def _is_aside(column: Field) -> bool:
    return column.kind is Kind.IDS or words.names_only(
        column.name, words.REMARK | {"timestamp", "date"}
    )


def _liveliness(column: Field) -> int:
    """How much a column speaks for its block being the ballot."""
    if not column.column.values or column.column.is_constant:
        return 1
    return 2 if column.kind is Kind.MIXED and column.is_numeric else 4


def _trim(slate: Slate, block: list[Field]) -> list[Field]:
    """The block without the columns at its ends that are something else."""
    block = list(block)
    for end in (-1, 0, -1):
        while len(block) > 2 and _is_dropped(
            slate, block[end], block[1:] if end == 0 else block[:-1]
        ):
            block.pop(end)
    for column in dict.fromkeys([block[0], block[-1]]) if len(block) > 2 else ():
        signs = _signs(column, [other for other in block if other is not column])
        if _is_unanimous(column) and len(column.column) > _SMALL_ELECTORATE:
            signs.append("every voter approves it")
        if signs and column.column.values:
            slate.keep(column, signs[0])
    return block


def _is_dropped(slate: Slate, column: Field, others: list[Field]) -> bool:
    if is_total(column, others):
        column.kind = Kind.TOTALS
        return True
    if column.kind is Kind.EMPTY:
        return _is_blank_among_noes(slate, column, others)
    signs = _signs(column, others)
    if column.kind is Kind.MIXED and words.is_question(column.name) and signs:
        return True
    if len(signs) + (column.column.is_constant and len(column.column) > 2) > 1 or (
        signs and words.is_question(column.name)
    ):
        slate.leave_out(column, " and ".join(signs))
        return True
    return False


def _is_blank_among_noes(slate: Slate, column: Field, others: list[Field]) -> bool:
    """Whether an empty column is left out, as it is where voters always write their noes."""
    if words.is_question(column.name) and _signs(column, others):
        return True
    used = [other.column for other in others if other.column.values]
    has_noes = any(marks.meaning(value) is False for other in used for value in other.sample)
    if has_noes and len(column.column) > 3 and all(other.filled == len(other) for other in used):
        slate.leave_out(column, "it is empty while the others are filled in")
        return True
    return False


def is_total(column: Field, others: list[Field]) -> bool:
    """Whether a column of numbers holds how many of the others each voter approves."""
    is_labelled = words.names_only(column.name, words.TOTAL)
    if not column.is_numeric or len(column.column.values) > len(others) + 1:
        return False
    if column.kind is Kind.MARKS and not is_labelled:
        return False
    sums = np.zeros(len(column.column), int)
    for other in others:
        if other.kind is Kind.MARKS or not other.is_numeric:
            sums += other.column.where(other.approves)
    numbers = [marks.spelling(text) or "0" for text in column.column.texts]
    stated = np.array([int(n) if n.isdecimal() and len(n) < 10 else -1 for n in numbers])
    return bool((stated[column.column.codes] == sums).all()) and (is_labelled or len(sums) > 3)


def _is_unanimous(column: Field) -> bool:
    return column.column.is_constant and column.approves(column.column.values[0])


def _signs(column: Field, others: list[Field]) -> list[str]:
    """What sets a column apart from the candidates beside it."""
    signs = []
    if words.is_question(column.name) and 2 * sum(words.is_question(f.name) for f in others) < len(
        others
    ):
        signs.append("it is a question")
    if words.is_about_voters(column.name) or words.names_only(
        column.name, words.TOTAL | words.WEALTH
    ):
        signs.append("its heading is not like a name")
    styles = Counter(style for other in others for style in other.styles)
    have_a_style = max(styles.values(), default=0) > 1
    if have_a_style and column.styles and not column.word and column.styles.isdisjoint(styles):
        signs.append("its marks differ from the others'")
    return signs
