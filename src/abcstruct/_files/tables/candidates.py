"""Chooses the candidates of a grid among the columns that look like votes."""

from itertools import groupby

from abcstruct._base.text import quoted
from abcstruct._files import marks
from abcstruct._files.contents import listed
from abcstruct._files.options import flag
from abcstruct._files.tables import words
from abcstruct._files.tables.fields import Field, Kind, Survey
from abcstruct._files.tables.headings import Question
from abcstruct._files.tables.slate import Slate, is_total, oddities

_VOTES = (Kind.MARKS, Kind.MIXED, Kind.EMPTY)
# Among more voters than this, a column that everyone ticks is seldom a candidate.
_SMALL_ELECTORATE = 8

_Groups = dict[Question, list[Field]]


def find_slate(survey: Survey) -> Slate:
    pool = [
        column
        for column in survey.selected
        if column.kind in _VOTES
        if column.label in survey.options.column or not _is_unanswered(column)
    ]
    if survey.options.column:
        return Slate(pool, is_declared=True)
    if numbered := _numbered_run(survey):
        return Slate(numbered, is_declared=True)
    if not any(column.column.values for column in pool):
        return Slate(pool)
    groups = _by_question(pool)
    explicit = {question: group for question, group in groups.items() if question.is_explicit}
    if len(explicit) == 1:
        return _options_of(*explicit.popitem(), pool)
    slate = _main_block(pool, survey)
    chosen = set(slate.fields)
    groups = explicit or {q: group for q, group in groups.items() if not chosen.isdisjoint(group)}
    _doubt_groups(slate, groups)
    return slate


def _is_unanswered(column: Field) -> bool:
    """Whether a column is an empty one for ids or remarks, and so no candidate without votes."""
    is_aside = words.is_id_heading(column.name) or words.names_only(column.name, words.REMARK)
    return column.kind is Kind.EMPTY and is_aside and not marks.is_mark(column.name)


def _numbered_run(survey: Survey) -> list[Field]:
    """The columns headed 0, 1, 2, ... where they follow statistics about each voter."""
    run = [f for f in survey.selected if f.name.isdecimal() and len(f.name) < 10]
    numbers = [int(f.name) for f in run]
    if len(run) < 2 or (len(run) < 5 and (numbers != sorted(numbers) or numbers[0] > 1)):
        return []
    before = survey.selected[: survey.selected.index(run[0])]
    has_statistics = any(f.kind in (Kind.NUMBERS, Kind.MIXED) for f in before)
    stands_out = len(before) > 2 and (numbers[0] == 0 or len(run) > 2 * len(before))
    is_whole = survey.selected[len(before) :] == run and all(f.kind in _VOTES for f in run)
    return run if is_whole and (has_statistics or stands_out) else []


def _by_question(pool: list[Field]) -> _Groups:
    groups: _Groups = {}
    for column in pool:
        if question := column.heading.question:
            groups.setdefault(question, []).append(column)
    return {
        question: group
        for question, group in groups.items()
        if len(group) > 1 and any(column.column.values for column in group)
    }


def _doubt_groups(slate: Slate, groups: _Groups) -> None:
    """Notes that the headings fall into several races, or that a few stand outside the one."""
    if not groups:
        return
    first = next(iter(groups))
    inside = {column for group in groups.values() for column in group}
    outside = [column for column in slate.fields if column not in inside]
    # The columns of a race stand together, which those of a party need not.
    changes = len(list(groupby(c.heading.question for c in slate.fields if c in inside)))
    are_races = changes == len(groups) and len(inside) >= 4 * len(outside)
    if len(groups) > 1 and (first.is_explicit or are_races):
        races = (
            f"the columns stand under {len(groups)} questions, "
            f"{listed([question.text for question in groups])}; choose one, as in "
            f"{flag('column', first.pattern)}, or all with --column '*'"
        )
        slate.doubts.append(races)
        # A label above some columns, or a prefix with a dash, may be a mere category.
        is_label = bool(groups[first][0].heading.span) and not words.is_question(first.text)
        slate.refusal = races if first.is_explicit and not is_label else None
        slate.is_declared = first.is_explicit
    elif len(groups) == 1 and len(inside) > 2 * len(outside) and not slate.doubts:
        ends = [column for column in outside if column in (slate.fields[0], slate.fields[-1])]
        if ends:
            slate.doubt_kept(ends, f"the others have in common {quoted(first.text)}")


def _options_of(question: Question, group: list[Field], pool: list[Field]) -> Slate:
    """The options of the one question, and other columns only if they look just like them."""
    slate, inside = Slate(is_declared=True), set(group)
    rivals = [
        column
        for column in pool
        if column not in inside and column.kind is Kind.MARKS and not column.column.is_constant
        if not (words.is_question(column.name) or words.is_unlike_a_name(column.name))
    ]
    alike = [c for c in rivals if not oddities(c, group) and not words.is_question(question.text)]
    if alike and (2 * len(alike) >= len(group) or group[0].heading.span):
        slate.doubt_kept(alike, f"only the others stand under {quoted(question.text)}")
        inside.update(alike)
    elif alike or len(rivals) > 1:
        slate.doubt_left_out(rivals, f"the others stand under {quoted(question.text)}")
    slate.fields = [column for column in pool if column in inside]
    if group[0].heading.span == question.text and not slate.doubts:
        # A label shows where its columns begin, but not where they end.
        while len(slate.fields) > 2 and _is_dropped(slate, slate.fields, -1):
            slate.fields.pop()
    return slate


def _main_block(pool: list[Field], survey: Survey) -> Slate:
    """The longest stretch of columns of votes, with those elsewhere that are just like them."""
    slate, members = Slate(), set(pool)
    row = [column for column in survey.selected if column in members or not _is_aside(column)]
    blocks = [list(block) for is_votes, block in groupby(row, members.__contains__) if is_votes]
    main = max(blocks, key=lambda block: sum(map(_liveliness, block)))
    apart = [
        column
        for block in blocks
        if block is not main
        for column in block
        if _liveliness(column) > 2 and not oddities(column, main)
        if column.kind is Kind.MARKS or not _has_other_answers(column, main)
    ]
    chosen = {*_trimmed(slate, main), *apart}
    if apart:
        low, high = sorted((apart[0].heading.place, main[0].heading.place))
        between = next(f for f in row if low < f.heading.place < high and f not in members)
        slate.doubt_kept(apart, f"{quoted(between.label)}, which is none, stands in between")
    slate.fields = [column for column in pool if column in chosen]
    return slate


def _is_aside(column: Field) -> bool:
    """Whether a column may stand anywhere, even between two candidates."""
    is_remark = words.names_only(column.name, words.REMARK | {"timestamp", "date"})
    return is_remark or column.kind in (Kind.IDS, Kind.TOTALS, Kind.EMPTY)


def _liveliness(column: Field) -> int:
    """How much a column speaks for its block being the ballot."""
    if not column.column.values or column.column.is_constant:
        return 1
    return 2 if column.kind is Kind.MIXED and column.is_numeric else 4


def _trimmed(slate: Slate, block: list[Field]) -> list[Field]:
    """The block without the columns at its ends that are something else."""
    block = list(block)
    # Once the first columns are gone, the last may turn out to be the sum of the rest.
    for end in (-1, 0, -1):
        while len(block) > 2 and _is_dropped(slate, block, end):
            block.pop(end)
    for column, others in ((block[0], block[1:]), (block[-1], block[:-1])):
        reasons = oddities(column, others)
        if _is_unanimous(column) and len(column.column) > _SMALL_ELECTORATE:
            reasons.append("every voter approves it")
        if reasons and column.column.values and len(block) > 2:
            slate.doubt_kept([column], reasons[0])
    return block


def _is_dropped(slate: Slate, block: list[Field], end: int) -> bool:
    column, others = block[end], block[:-1] if end else block[1:]
    reasons = oddities(column, others)
    is_question = bool(reasons) and words.is_question(column.name)
    if is_total(column, others):
        column.kind = Kind.TOTALS
        return True
    if column.kind is Kind.EMPTY:
        return bool(reasons) or _is_blank_among_noes(slate, column, others, is_first=end == 0)
    if column.kind is Kind.MIXED:
        return is_question or _has_other_answers(column, others)
    # A title may end in a question mark too, but is seldom long.
    is_asked = is_question and len(column.name.split()) > 3
    is_always_ticked = _is_unanimous(column) and len(column.column) > 3
    if is_asked or len(reasons) + is_always_ticked > 1:
        slate.doubt_left_out([column], " and ".join(reasons))
        return True
    return False


def _has_other_answers(column: Field, others: list[Field]) -> bool:
    """Whether most voters answer in a column, and never with a mark that the ballot uses."""
    ballot = [other for other in others[:100] if other.kind is Kind.MARKS]
    in_use = {word for other in ballot for word in other.spellings}
    cells = column.column
    if len(ballot) < 2 or not column.spellings.isdisjoint(in_use):
        return False
    if marks.spelling(column.heading.option) in column.spellings:
        return False
    is_answered = len(cells.values) > 1 and 2 * cells.filled > len(cells)
    return is_answered and not any(map(marks.is_undecided, column.spellings))


def _is_blank_among_noes(slate: Slate, column: Field, others: list[Field], is_first: bool) -> bool:
    """Whether an empty column is left out, as it is where voters write their noes."""
    used = [other for other in others[:100] if other.column.values]
    if len(column.column) <= 3 or not any(other.has_written_noes for other in used):
        return False
    if all(other.column.filled == len(other.column) for other in used):
        return True
    if is_first:
        slate.doubt_left_out([column], "it is empty, without even a no")
    return is_first


def _is_unanimous(column: Field) -> bool:
    return column.column.is_constant and column.approves(column.column.values[0])
