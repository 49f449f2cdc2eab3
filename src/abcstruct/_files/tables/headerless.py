"""Tells when the first row of a table is no header."""

from abcstruct._files import marks
from abcstruct._files.tables import words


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


def are_lists(rows: list[list[str]]) -> bool:
    """Whether each row, the first too, lists the names that one voter approves."""
    lists = [list(filter(None, row)) for row in rows]
    first, rest = lists[0], lists[1:]
    if not rest or any(_is_heading(cell) and not marks.is_mark(cell) for cell in first):
        return False
    irregular = sum(
        row[: len(names)] != names or len(set(names)) < len(names)
        for row, names in zip(rows, lists, strict=True)
    )
    if irregular > len(rows) / 10:
        return False
    below = {name for names in rest for name in names}
    is_ragged = len(set(map(len, rest))) > 1
    if all(map(marks.is_vote, below)):
        return False
    if all(map(words.is_number, below)):
        return is_ragged and all(map(words.is_number, first))
    if 2 * sum(any(map(marks.is_vote, names)) for names in rest) > len(rest) and not is_ragged:
        return False
    if any(name in below and not marks.is_vote(name) for name in first):
        return not _holds_own_names(rows)
    # A lone name may be that of a candidate whom nobody else approves, unless a header follows.
    later = {name for names in rest[1:] for name in names}
    return len(first) == 1 and is_ragged and later.issuperset(rest[0])


def _holds_own_names(rows: list[list[str]]) -> bool:
    """Whether each of several columns repeats only its first cell, as a mark."""
    columns = [set(cells) - {""} for cells in zip(*rows, strict=True)]
    own = sum(column == {name} for column, name in zip(columns, rows[0], strict=True))
    return own > 1 and own >= len(columns) - 1 and all(rows[0])


def _is_heading(cell: str) -> bool:
    roles = words.WEIGHT | words.TOTAL | words.CHOICE | words.CANDIDATE | {"multiplicity"}
    is_role = words.is_about_voters(cell) or words.names_only(cell, roles)
    return (is_role and not any(map(str.isdecimal, cell))) or cell.endswith(("?", ":"))
