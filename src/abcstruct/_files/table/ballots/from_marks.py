"""The ballots in columns of marks, once these are found to fit their header."""

from collections.abc import Callable, Iterator
from itertools import pairwise

import numpy as np

from abcstruct._base.arrays import Array
from abcstruct._base.text import counted, quoted
from abcstruct._files import limits, marks
from abcstruct._files.contents import Ballot, Contents
from abcstruct._files.messages import Malformed, check_limit, flag, listed
from abcstruct._files.table import choice, hints
from abcstruct._files.table.questions import Claim, Field, Question, Role, Survey

_CELLS_AT_ONCE = 1 << 20
_VOTERS = hints.VOTER | {"ballot"}

Approvals = Callable[[Field], Array]


def read(survey: Survey, question: Question, election: Contents) -> Array:
    """Gives the election its candidates and each row's ballot. Returns the rows that count."""
    fields, options, doubts = question.fields, survey.options, election.doubts
    # Whatever is advised here must also get past the marks.
    also = [flag("approve", mark) for mark in choice.marks_to_choose_from(survey, question)[:1]]
    _refuse_bad_names(survey, fields, also)
    is_settled = options.transpose or options.column or survey.voter
    if not (is_settled or question.claim is Claim.ASKED_TICKS):
        doubts += _turned(survey, fields, also)
    doubts += [*_short_rows(survey, fields), *_strays(survey, question)]
    election.names = [field.name for field in fields]
    election.ballots = _ballots(fields, approvals(survey, fields, doubts))
    cells = (cell for field in fields[:100] for cell in field.sample if field.approves(cell))
    election.layout = "a row for each voter and a column for each candidate"
    if yes := options.approve or dict.fromkeys(cells):
        election.layout += f", where {listed(yes, 3)} approve{'s' if len(yes) == 1 else ''}"
    noes = {word for field in fields for word in field.spellings if marks.meaning(word) is False}
    if not (noes & marks.ABSENT and noes - marks.ABSENT):
        return np.arange(len(survey.table))
    # `N/A` throughout is no ballot, where that is not how voters say no.
    answers = (f.where(lambda cell: marks.spelling(cell) not in marks.ABSENT) for f in fields)
    if silent := len(survey.table) - len(rows := np.flatnonzero(sum(answers))):
        election.left_out.append((counted(silent, "row"), "no answer"))
    return rows


def approvals(survey: Survey, fields: list[Field], doubts: list[str]) -> Approvals:
    """The function that tells, for one of these columns, in which rows it approves."""
    in_use = {marks.spelling(value): value for field in fields for value in field.values}
    named = set(map(marks.spelling, survey.options.approve))
    if absent := sorted(named - in_use.keys() - {""}):
        known = f"the marks are {listed(in_use.values())}"
        doubts.append(f"--approve names {listed(absent)}, which no ballot holds; {known}")
        if len(absent) == len(named):
            raise Malformed(doubts[-1])
    if not named:
        _refuse_unknown(survey, fields, in_use)
        if any(field.approves(value) for field in fields for value in field.values):
            return lambda field: field.where(field.approves)
        if named := set(marks.CROSSES & in_use.keys()):
            confirm = f"confirm that with {flag('approve', *sorted(named))}"
            doubts.append(f"a cross was taken to approve, since no other mark does; {confirm}")
        else:
            doubts.append("nobody approves anyone; if some mark should, name it with --approve")
    return lambda field: field.where(lambda cell: marks.spelling(cell) in named)


def first_cell(
    fields: list[Field], test: Callable[[Field, str], object]
) -> tuple[int, Field] | None:
    """The row and the column of the first cell, in the order of reading, that passes a test."""
    passing = ((f, {value for value in f.values if test(f, value)}) for f in fields)
    cells = [(int(f.where(its.__contains__).argmax()), f) for f, its in passing if its]
    return min(cells, key=lambda cell: cell[0], default=None)


def _refuse_unknown(survey: Survey, fields: list[Field], in_use: dict[str, str]) -> None:
    """Refuses a mark that could mean yes or no, as an x does beside ticks."""
    exes = marks.EXES if marks.TICKS & in_use.keys() else frozenset()
    found = first_cell(fields, lambda f, cell: f.is_unknown(cell) or marks.spelling(cell) in exes)
    if not found:
        return
    (row, field), own = found, {field.word for field in fields}
    cell, fault = field[row], "but beside ticks, an x could mean yes or no"
    fault = "which is neither yes nor no" if field.is_unknown(cell) else fault
    yes = [c for w, c in in_use.items() if w in own or (marks.meaning(c) and w not in exes)]
    # A row of a transposed table is a column of the file.
    label = survey.table.columns[0][row] if survey.options.transpose else field.label
    may_weigh = field.is_numeric and not (field.has_noes or survey.options.transpose)
    raise Malformed(
        f"column {quoted(field.label)} holds {quoted(cell)}, {fault}; name each of the marks "
        f"{listed(in_use.values())} that approves, as in "
        f"{flag('approve', *yes[:50] or [cell])}; or, if it is no part "
        f"of the ballot, use --column or {flag('ignore', label)}"
        + ("; if it weighs the voters, head it 'weight'" if may_weigh else ""),
        survey.table.line(row),
    )


def _ballots(fields: list[Field], approvals: Approvals) -> list[Ballot]:
    """The ballot of each row. Rows are packed into bytes, and each distinct one unpacked once."""
    size = (len(fields) + 7) // 8
    packed = np.zeros((size, len(fields[0])), np.uint8)
    total = 0
    for candidate, field in enumerate(fields):
        approving = approvals(field)
        total += int(np.count_nonzero(approving))
        packed[candidate // 8] |= approving.view(np.uint8) << (7 - candidate % 8)
    check_limit(total, limits.MAX_APPROVALS, "approvals")
    keys = np.ascontiguousarray(packed.T).view(f"V{size}").ravel().tolist()
    distinct = list(dict.fromkeys(keys))
    everyone = np.arange(8 * size).astype(object)
    ballots: list[Ballot] = []
    step = max(1, _CELLS_AT_ONCE // (8 * size))
    for start in range(0, len(distinct), step):
        bits = np.unpackbits(np.frombuffer(b"".join(distinct[start : start + step]), np.uint8))
        places = np.flatnonzero(bits.view(bool))
        approved = tuple(everyone[places % (8 * size)].tolist())
        ends = np.searchsorted(places, np.arange(0, len(bits) + 1, 8 * size)).tolist()
        ballots += [approved[begin:end] for begin, end in pairwise(ends)]
    return list(map(dict(zip(distinct, ballots, strict=True)).__getitem__, keys))


def _refuse_bad_names(survey: Survey, fields: list[Field], also: list[str]) -> None:
    beyond = [field for field in survey.selected if field.place >= survey.header.length]
    if field := next((field for field in fields + beyond if not field.name), None):
        row = int((field.codes > 0).argmax())
        cause = f"{field.label} holds {quoted(field[row])}, but has no name in the header"
        advice = f"give it one, or leave it out with {flag('ignore', field.label)}"
        raise Malformed(f"{cause}; {advice}", survey.table.line(row))
    first = {field.name: field for field in reversed(fields)}
    if twins := [field for field in fields if first[field.name] is not field]:
        words = " ".join([flag("ignore", *(f"column {f.place + 1}" for f in twins[:50])), *also])
        cause = f"two columns are named {quoted(twins[0].name)}; rename one, or give {words}"
        raise Malformed(cause, survey.header.line)


def _turned(survey: Survey, fields: list[Field], also: list[str]) -> Iterator[str]:
    names, height = [field.name for field in fields], len(survey.table)
    labels = [f for f in survey.fields if f.role in (Role.TEXT, Role.IDS, Role.NUMBERS)]
    slots = [f for f in survey.fields[:1] if height > 3 and f.share(hints.is_round_time) > 0.7]
    labels += slots
    labels = [f for f in labels if f.place < fields[0].place and len(f.values) == height]
    if not labels:
        return
    turning, keeping = " ".join(["--transpose", *also]), flag("voter", labels[0].label)
    advice = f"give {turning} if so, and {' '.join([keeping, *also])} if not"
    are_candidates = any(field.is_called(hints.CANDIDATE) for field in labels)
    if are_candidates or (names[1:] and all(map(_is_like_a_voter, names))):
        raise Malformed(f"the rows seem to be candidates, and the columns voters; {advice}")
    are_voters = any(field.mentions(_VOTERS) or field.is_numeric for field in labels)
    are_voters |= any(field.share(_is_like_a_voter) > 0.5 for field in labels)
    most = height if hints.is_series(names) else 1.5 * height
    most = max(7, 2 * height - 1) if labels[0].is_called(hints.IDS) else most
    is_odd = any(f in slots for f in labels) or (
        len(names) > most and height > 1 and not are_voters
    )
    if is_odd and not all(map(hints.is_slot, names)):
        yield f"the {height:,} rows may be candidates, and the columns voters; {advice}"


def _is_like_a_voter(name: str) -> bool:
    """Whether a name is like `Voter 7`, `Ballot B` or an e-mail address."""
    role, _, rest = hints.series(name).replace("_", " ").partition(" ")
    is_role = hints.mentions(role, _VOTERS) or (role == "v" and len(name) > 1)
    return bool(hints.is_email(name)) or (is_role and len(rest.strip()) < 2)


def _short_rows(survey: Survey, fields: list[Field]) -> Iterator[str]:
    """Rows may end early only where a blank means no, and not all of them."""
    lengths, writes_noes = survey.table.lengths, any(f.has_written_noes for f in fields)
    named = [field for field in survey.selected if field.name]
    width, longest, row = named[-1].place + 1, int(lengths.max()), int(lengths.argmin())
    if missing := [f for f in named if f.place >= longest and not f.is_called(hints.REMARK)]:
        fault = f"the header has {width} columns, but no row more than {longest}; put "
        fault += "quotation marks around any name that has a delimiter in it"
        if writes_noes or (len(lengths) > 2 and lengths[row] == longest):
            raise Malformed(f"{fault}, or delete the heading without a column", survey.header.line)
        yield f"{fault}, or give {flag('ignore', *(field.label for field in missing))}"
    if writes_noes and lengths[row] <= fields[-1].place:
        cause = f"the table has {width} columns, but this row {lengths[row]}"
        raise Malformed(cause, survey.table.line(row))


def _strays(survey: Survey, question: Question) -> Iterator[str]:
    """Doubts the columns that were left out, though they are named or may have mistyped marks."""
    first, last, chosen = question.fields[0], question.fields[-1], set(question.fields)
    has_blanks = any(0 < f.filled < len(f) or f.word for f in chosen)
    for field in (f for f in survey.selected if f.role in (Role.TEXT, Role.NUMBERS)):
        stem, cells = field.stem, [c for c in field.sample if not marks.rejects(c)]
        is_inside = stem is not None or first.place < field.place < last.place
        is_suspect = (
            has_blanks
            and first.place - 1 <= field.place <= last.place + 1
            and (stem == first.stem or question.claim < Claim.ASKED_TICKS)
            and (field.has_noes and len(cells) <= 1 + is_inside)
            and not (field.is_for_others or field.is_called(hints.ABOUT_VOTERS))
            and not hints.is_question(field.heading.option)
        )
        if cells and (is_suspect or field.label in survey.options.column):
            line = survey.table.line(int(field.where(cells[-1].__eq__).argmax()))
            yield (
                f"{quoted(field.label)} was left out, since {quoted(cells[-1])} on line {line} "
                f"is no known mark; give {flag('ignore', field.label)} or else --approve"
            )
