"""Tells when the first row of a table is no header."""

from abcstruct._files import marks
from abcstruct._files.tables import words
from abcstruct._files.tables.header_rows import filled


def is_ballot(row: list[str], below: list[list[str]]) -> bool:
    """Whether a supposed header has marks, of the kind used below it, above all the marks."""
    if any(_is_heading(cell) and not marks.is_mark(cell) for cell in row):
        return False
    columns = list(zip(*below, strict=True)) or [()] * len(row)
    above = [
        cell
        for cell, values in zip(row, columns, strict=True)
        if all(marks.meaning(value) is not None for value in values)
    ]
    if not any(above) or any(marks.meaning(cell) is None for cell in above):
        return False
    written = [marks.spelling(cell) for cell in above if cell]
    used = {marks.spelling(value) for values in columns for value in set(values)}
    return len(set(written)) < len(written) or used.issuperset(written)


def are_lists(rows: list[list[str]], is_ragged: bool) -> bool:
    """Whether each row, the first too, lists the names that one voter approves.

    `is_ragged` says that the rows were written with different numbers of cells.
    """
    lists = list(map(filled, rows))
    first, rest = lists[0], lists[1:]
    if not rest or any(map(_is_heading, first)):
        return False
    irregular = sum(
        row[: len(names)] != names or len(set(names)) < len(names)
        for row, names in zip(rows, lists, strict=True)
    )
    below = {name for names in rest for name in names}
    if irregular > len(rows) / 10 or all(map(marks.is_vote, below)):
        return False
    is_uneven = len(set(map(len, rest))) > 1
    if all(map(words.is_number, below)):
        return is_uneven and all(map(words.is_number, first))
    # In lists of different lengths, a letter such as X may be a name.
    letters = {name for name in below if is_uneven and len(name) == 1 and name.isalpha()}
    votes = set(filter(marks.is_vote, below)) - letters
    if 2 * sum(not votes.isdisjoint(names) for names in rest) > len(rest):
        return False
    if any(name in below and not marks.is_vote(name) for name in first):
        return not _holds_own_names(rows)
    # Perhaps nobody else approves the first voter's candidates, unless that is a header.
    later = {name for names in rest[1:] for name in names}
    are_names = len(first) == 1 or not words.is_series(first)
    has_ids = len({names[0] for names in rest}) == len(rest)
    return is_ragged and are_names and not has_ids and not later.isdisjoint(rest[0])


def _holds_own_names(rows: list[list[str]]) -> bool:
    """Whether each of several columns repeats only its first cell, as a mark."""
    columns = [set(cells) - {""} for cells in zip(*rows, strict=True)]
    own = sum(column == {name} for column, name in zip(columns, rows[0], strict=True))
    return own > 1 and own >= len(columns) - 1 and all(rows[0])


def _is_heading(cell: str) -> bool:
    roles = words.WEIGHT | words.TOTAL | words.CHOICE | words.CANDIDATE | {"multiplicity"}
    is_role = words.is_about_voters(cell) or words.names_only(cell, roles)
    is_short_mark = len(cell) < 4 and marks.is_mark(cell)
    return (is_role and not is_short_mark and not any(map(str.isdecimal, cell))) or cell.endswith(
        ("?", ":")
    )
