"""Checks that columns of marks fit their header, and that the rows are the voters."""

import numpy as np

from abcstruct._base.text import quoted
from abcstruct._files import marks
from abcstruct._files.limits import Malformed
from abcstruct._files.options import flag
from abcstruct._files.table import words
from abcstruct._files.table.questions.fields import Field, Role
from abcstruct._files.table.questions.question import Claim, Question
from abcstruct._files.table.questions.survey import Survey


def check(survey: Survey, question: Question) -> list[str]:
    """Refuses what is surely amiss, and returns the doubts."""
    beyond = [field for field in survey.selected if field.place >= survey.header.length]
    for field in (*question.fields, *beyond):
        if not field.name:
            row = int(np.flatnonzero(field.column.codes)[0])
            raise Malformed(
                f"{field.label} holds {quoted(field.column[row])}, but has no name in the "
                f"header; give it one, or leave it out with {flag('ignore', field.label)}",
                survey.table.line(row),
            )
    is_settled = survey.options.transpose or survey.options.column or survey.voter
    doubts = [] if is_settled or question.claim is Claim.ASKED_TICKS else _turned(survey, question)
    return doubts + _short_rows(survey, question.fields) + _strays(survey, question)


def _turned(survey: Survey, question: Question) -> list[str]:
    names, height = [field.name for field in question.fields], len(survey.table)
    labels = [
        field
        for field in survey.fields[: survey.fields.index(question.fields[0])]
        if len(field.column.values) == height and field.role in (Role.TEXT, Role.IDS, Role.NUMBERS)
    ]
    if not labels:
        return []
    advice = f"give --transpose if so, and {flag('voter', labels[0].label)} if not"
    are_candidates = any(words.names_only(field.name, words.CANDIDATE) for field in labels)
    if are_candidates or (len(names) > 1 and all(map(_is_like_a_voter, names))):
        raise Malformed(f"the rows seem to be candidates, and the columns voters; {advice}")
    if height < 2 or all(map(words.is_slot, names)) or any(map(_are_voters, labels)):
        return []
    if words.is_id_heading(labels[0].name):
        is_wide = len(names) >= max(8, 2 * height)
    else:
        is_wide = len(names) > (height if words.is_series(names) else 1.5 * height)
    size = f"{height:,} rows and {len(names):,} columns of marks"
    return [f"with {size}, the rows may be the candidates; {advice}"] * is_wide


def _is_like_a_voter(name: str) -> bool:
    """Whether a name is like `Voter 7`, `Ballot B` or an e-mail address."""
    role, _, rest = words.series(name).replace("_", " ").partition(" ")
    is_role = words.mentions(role, words.VOTER | {"ballot"}) or (role == "v" and len(name) > 1)
    return words.is_email(name) or (is_role and len(rest.strip()) < 2)


def _are_voters(field: Field) -> bool:
    """Whether a column of labels shows by its heading or its cells that they are voters."""
    is_called_so = words.mentions(field.name, words.VOTER | {"ballot"})
    return is_called_so or field.is_numeric or field.column.share(_is_like_a_voter) > 0.5


def _short_rows(survey: Survey, fields: list[Field]) -> list[str]:
    """Rows may end early only where a blank means no, and not all of them."""
    table, writes_noes = survey.table, any(field.has_written_noes for field in fields)
    named = [field for field in survey.selected if field.name]
    width, longest = named[-1].place + 1, int(table.lengths.max())
    missing = [field for field in named if field.place >= longest]
    doubts = []
    if not all(words.names_only(field.name, words.REMARK) for field in missing):
        fault = (
            f"the header has {width} columns, but no row more than {longest}; put quotation "
            "marks around any name that has a delimiter in it"
        )
        if writes_noes or (len(table) > 2 and table.lengths.min() == longest):
            raise Malformed(
                f"{fault}, or delete the heading that has no column", survey.header.line
            )
        ignoring = " ".join(flag("ignore", field.label) for field in missing)
        doubts.append(f"{fault}, or if the last column is just empty, give {ignoring}")
    short = np.flatnonzero(table.lengths <= fields[-1].place)
    if len(short) and writes_noes:
        cause = f"the table has {width} columns, but this row {table.lengths[short[0]]}"
        raise Malformed(cause, table.line(short[0]))
    return doubts


def _strays(survey: Survey, question: Question) -> list[str]:
    """Doubts the columns that were left out, though they are named or may have mistyped marks."""
    fields, chosen = question.fields, set(question.fields)
    has_blanks = any(0 < f.column.filled < len(f.column) or f.word for f in fields)
    doubts = []
    for field in survey.selected:
        if field in chosen or field.role not in (Role.TEXT, Role.NUMBERS):
            continue
        column, option = field.column, field.heading.option
        is_among = (
            field.heading.stem == fields[0].heading.stem
            if question.claim is Claim.ASKED_TICKS
            else True
        )
        is_near = is_among and fields[0].place - 1 <= field.place <= fields[-1].place + 1
        is_aside = (
            words.is_about_voters(option) or words.is_other(option) or words.is_question(option)
        )
        is_inside = fields[0].place < field.place < fields[-1].place or field.heading.stem
        unknown = [cell for cell in column.values[:20] if not marks.rejects(cell)]
        is_sparse = (
            len(unknown) <= 1 + bool(is_inside)
            and column.share(marks.rejects) + (column.filled < len(column)) > 0
        )
        is_named = field.label in survey.options.column
        if unknown and (is_named or (has_blanks and is_near and is_sparse and not is_aside)):
            row = int(column.where(unknown[-1].__eq__).argmax())
            doubts.append(
                f"{quoted(field.label)} was left out, since {quoted(unknown[-1])} on line "
                f"{survey.table.line(row)} is no known mark; confirm that with "
                f"{flag('ignore', field.label)}, or name all marks that approve with --approve"
            )
    return doubts
