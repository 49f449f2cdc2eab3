"""Which rows count: voters who have several, rows without an answer, and empty ones."""

import re

import numpy as np

from abcstruct._base.arrays import Array
from abcstruct._base.text import counted, quoted
from abcstruct._files import marks, repeats
from abcstruct._files.contents import Contents
from abcstruct._files.limits import Malformed
from abcstruct._files.table import words
from abcstruct._files.table.questions.fields import Field, Role
from abcstruct._files.table.questions.survey import Survey

_SORTABLE_TIME = re.compile(r"\d{4}([-/])\d\d\1\d\d[ T]\d\d:\d\d[\d:.]*Z?|1\d{9}(?:\d{3})?")


def answered(fields: list[Field], election: Contents) -> Array:
    """All rows but those that say `N/A` throughout, where that is not how voters say no."""
    noes = {word for f in fields for word in f.spellings if marks.meaning(word) is False}
    counting = np.full(len(fields[0].column), not (noes & marks.ABSENT and noes - marks.ABSENT))
    for field in fields if not counting.all() else ():
        counting |= field.column.where(lambda cell: marks.spelling(cell) not in marks.ABSENT)
    if not counting.all():
        election.left_out.append((counted(int((~counting).sum()), "row"), "no answer"))
    return np.flatnonzero(counting)


def without_repeats(survey: Survey, others: list[Field], rows: Array, election: Contents) -> Array:
    """Those of the rows that `--repeats` keeps. `others` are the columns beside the ballot."""
    rule, columns = (
        survey.options.repeats,
        [survey.voter] if survey.voter else _id_columns(survey, others),
    )
    if rule in ("first", "last") and not columns:
        raise Malformed("--repeats needs a column of ids; name it with --voter")
    for field in columns if rule != "all" else ():
        ids = repeats.identities(field.column.texts)
        if field.column.counts[1:].max(initial=0) <= 1 and (
            ids is field.column.texts or len(set(ids)) == len(ids)
        ):
            continue
        id_at = repeats.repeated(list(map(ids.__getitem__, field.column.codes[rows].tolist())))
        if not id_at:
            continue
        first, second = rows[repeats.first_pair(id_at)].tolist()
        place = (
            f"{quoted(field.column[first])} in {quoted(field.label)} is on lines "
            f"{survey.table.line(first)} and {survey.table.line(second)}"
        )
        times = [(f.column[first], f.column[second]) for f in others]
        backwards = next(
            (
                a > b
                for a, b in times
                if _SORTABLE_TIME.fullmatch(a) and _SORTABLE_TIME.fullmatch(b)
            ),
            False,
        )
        place += ", of which the first has the later time" * backwards
        if rule is None:
            election.doubts.append(f"{place}, and all rows were counted; {repeats.ADVICE}")
            break
        if backwards and rule == "last":
            election.doubts.append(f"{place}; to count the latest ballot, give --repeats first")
        dropped = sorted(repeats.overruled(id_at, rule))
        reason = f"repeated ids in {quoted(field.label)}"
        election.left_out.append((counted(len(dropped), "row"), reason))
        return np.delete(rows, dropped)
    return rows


def _id_columns(survey: Survey, others: list[Field]) -> list[Field]:
    """The columns in which a repeat means a second ballot, the surest first."""
    ids = [f for f in others if f.role is Role.IDS and _tells_rows_apart(f)]
    persons = [
        f for f in ids if words.mentions(f.name, words.VOTER) or f.column.share(words.is_email)
    ]
    names = [f for f in ids if f not in persons and words.mentions(f.name, words.NAME)]
    serials = [f for f in ids if f not in persons and f not in names]
    # Two people may share a name, which is no matter where something surer tells them apart.
    if any(2 * f.column.filled > len(f.column) for f in persons):
        return [*persons, *serials]
    # Under any other heading, a column that tells nearly all rows apart is taken to be meant to.
    unknown = [
        field
        for field in others[:3]
        if field.role is Role.TEXT and (survey.options.repeats or not survey.options.column)
        if not (words.is_about_voters(field.name) or words.is_question(field.name))
        if field.column.filled == len(field.column) < len(field.column.values) / 0.6
        if all(field.name != f.heading.stem.text for f in survey.fields if f.heading.stem)
    ]
    # A part of a name identifies nobody.
    return [*persons, *(names if len(names) == 1 else unknown[:1]), *serials]


def _tells_rows_apart(field: Field) -> bool:
    """Whether ids are those of voters. The number of a ballot box is shared by many."""
    if words.names_only(field.name, words.VOTER):
        return len(field.column.values) > 1 or len(field.column) < 4
    return 3 * len(field.column.values) > field.column.filled


def count_empty_rows(lines: Array, empty_lines: Array, election: Contents) -> None:
    """Where a blank means no and rows have no id, an empty row may be an empty ballot."""
    inner, last = empty_lines[empty_lines < lines[-1]], empty_lines[empty_lines > lines[-1]]
    for found, fate in ((inner, "counted as approving nobody"), (last, "left out at the end")):
        if len(found):
            election.doubts.append(
                f"{counted(len(found), 'empty row')} {fate}, from line {found[0]}; "
                "add an id column to tell empty ballots from empty rows"
            )
    if len(inner):
        ballots = [*election.ballots, *[()] * len(inner)]
        election.ballots = [
            ballots[p] for p in np.argsort(np.concatenate([lines, inner])).tolist()
        ]
