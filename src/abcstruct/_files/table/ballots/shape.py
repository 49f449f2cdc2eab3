"""Checks that columns of marks fit their header, and that the rows are the voters."""

from collections import Counter
from collections.abc import Iterator

from abcstruct._base.text import quoted
from abcstruct._files import marks
from abcstruct._files.limits import Malformed
from abcstruct._files.options import flag
from abcstruct._files.table import words
from abcstruct._files.table.questions import Claim, Field, Question, Role, Survey

_VOTERS = words.VOTER | {"ballot"}


def check(survey: Survey, question: Question) -> Iterator[str]:
    """Refuses what is surely amiss, and yields the doubts."""
    fields, options = question.fields, survey.options
    beyond = [field for field in survey.selected if field.place >= survey.header.length]
    if field := next((field for field in fields + beyond if not field.name), None):
        row = int((field.column.codes > 0).argmax())
        raise Malformed(
            f"{field.label} holds {quoted(field.column[row])}, but has no name in the header; "
            f"give it one, or leave it out with {flag('ignore', field.label)}",
            survey.table.line(row),
        )
    [(name, uses)] = Counter(field.name for field in fields).most_common(1)
    if uses > 1:
        second = [field for field in fields if field.name == name][1]
        advice = f"rename one, or give --ignore 'column {second.place + 1}'"
        raise Malformed(f"two columns are named {quoted(name)}; {advice}", survey.header.line)
    if not (options.transpose or survey.voter or question.claim is Claim.ASKED_TICKS):
        yield from () if options.column else _turned(survey, fields)
    yield from _short_rows(survey, fields)
    yield from _strays(survey, question)


def _turned(survey: Survey, fields: list[Field]) -> Iterator[str]:
    names, height = [field.name for field in fields], len(survey.table)
    labels = [f for f in survey.fields if f.role in (Role.TEXT, Role.IDS, Role.NUMBERS)]
    labels = [f for f in labels if f.place < fields[0].place and len(f.column.values) == height]
    if not labels:
        return
    advice = f"give --transpose if so, and {flag('voter', labels[0].label)} if not"
    are_candidates = any(field.is_called(words.CANDIDATE) for field in labels)
    if are_candidates or (names[1:] and all(map(_is_like_a_voter, names))):
        raise Malformed(f"the rows seem to be candidates, and the columns voters; {advice}")
    are_voters = any(field.mentions(_VOTERS) or field.is_numeric for field in labels)
    are_voters |= any(field.column.share(_is_like_a_voter) > 0.5 for field in labels)
    most = height if words.is_series(names) else 1.5 * height
    most = max(7, 2 * height - 1) if labels[0].is_called(words.IDS) else most
    if len(names) > most and height > 1 and not (are_voters or all(map(words.is_slot, names))):
        yield f"the {height:,} rows may be candidates, and the columns voters; {advice}"


def _is_like_a_voter(name: str) -> bool:
    """Whether a name is like `Voter 7`, `Ballot B` or an e-mail address."""
    role, _, rest = words.series(name).replace("_", " ").partition(" ")
    is_role = words.mentions(role, _VOTERS) or (role == "v" and len(name) > 1)
    return bool(words.is_email(name)) or (is_role and len(rest.strip()) < 2)


def _short_rows(survey: Survey, fields: list[Field]) -> Iterator[str]:
    """Rows may end early only where a blank means no, and not all of them."""
    lengths, writes_noes = survey.table.lengths, any(f.has_written_noes for f in fields)
    named = [field for field in survey.selected if field.name]
    width, longest, row = named[-1].place + 1, int(lengths.max()), int(lengths.argmin())
    if missing := [f for f in named if f.place >= longest and not f.is_called(words.REMARK)]:
        fault = f"the header has {width} columns, but no row more than {longest}; put "
        fault += "quotation marks around any name that has a delimiter in it"
        if writes_noes or (len(lengths) > 2 and lengths[row] == longest):
            raise Malformed(f"{fault}, or delete the heading without a column", survey.header.line)
        yield f"{fault}, or give {' '.join(flag('ignore', field.label) for field in missing)}"
    if writes_noes and lengths[row] <= fields[-1].place:
        cause = f"the table has {width} columns, but this row {lengths[row]}"
        raise Malformed(cause, survey.table.line(row))


def _strays(survey: Survey, question: Question) -> Iterator[str]:
    """Doubts the columns that were left out, though they are named or may have mistyped marks."""
    first, last, chosen = question.fields[0], question.fields[-1], set(question.fields)
    has_blanks = any(0 < f.column.filled < len(f.column) or f.word for f in chosen)
    for field in (f for f in survey.selected if f.role in (Role.TEXT, Role.NUMBERS)):
        stem, cells = field.heading.stem, [c for c in field.column.sample if not marks.rejects(c)]
        is_inside = stem is not None or first.place < field.place < last.place
        is_suspect = (
            has_blanks
            and first.place - 1 <= field.place <= last.place + 1
            and (stem == first.heading.stem or question.claim < Claim.ASKED_TICKS)
            and (field.has_noes and len(cells) <= 1 + is_inside)
            and not (field.is_for_others or field.is_called(words.ABOUT_VOTERS))
            and not words.is_question(field.heading.option)
        )
        if cells and (is_suspect or field.label in survey.options.column):
            line = survey.table.line(int(field.column.where(cells[-1].__eq__).argmax()))
            yield (
                f"{quoted(field.label)} was left out, since {quoted(cells[-1])} on line {line} "
                f"is no known mark; give {flag('ignore', field.label)} or else --approve"
            )
