"""Files without a header in which each line lists the names that one voter approves."""

from abcstruct._files import marks
from abcstruct._files.decoding import Cells, extent, filled
from abcstruct._files.messages import flag
from abcstruct._files.options import Options, matching
from abcstruct._files.table import hints, names


def as_lists(written: list[Cells], rows: list[Cells], options: Options) -> list[Cells]:
    """The names in each row, if all rows, the first too, are lists of names."""
    is_titled = written[0][-1].strip() and not any(cells[-1].strip() for cells in written[1:])
    is_named = any(matching(name, [filled(rows[0])]) for name in options.column)
    if is_named or (is_titled and extent(rows[0]) == 1) or len(rows) < 2:
        return []
    # A blank corner stands above the ids.
    if not rows[0][0] and all(row[0] for row in rows[1:]):
        return []
    if len(rows[0]) == 1:
        separator = names.separator_of({row[0] for row in rows})
        rows = [[*names.split(row[0], separator)] or row for row in rows]
    first, *rest = lists = list(map(filled, rows))
    has_role = hints.names_a_role([c for c in first if not any(map(str.isdecimal, c))])
    irregular = sum(extent(row) > len(set(filled(row))) for row in rows)
    below, is_uneven = {name for row in rest for name in row}, len(set(map(len, rest))) > 1
    if has_role or any(c.endswith(("?", ":")) for c in first) or irregular > len(rows) / 10:
        return []
    if len(first) > 2 and not is_uneven and all(hints.is_time(row[0]) for row in lists):
        return []
    if all(map(hints.is_number, below)):
        are_numbers = all(map(hints.is_number, first)) and not all(map(marks.is_vote, below))
        return lists if is_uneven and are_numbers else []
    # In lists of different lengths, a letter such as X may be a name, and a number a count.
    letters = {name for name in below if is_uneven and name.isalnum() and len(name) == 1}
    votes = set(filter(marks.is_vote, below)) - letters
    if 2 * sum(not votes.isdisjoint(row) for row in rest) > len(rest):
        return []
    is_ragged = len(set(map(len, written[1:]))) > 1
    if any(name in below and not marks.is_vote(name) for name in first):
        # Columns that only repeat their first cell are marked with their own names.
        own = sum(set(cells) <= {"", cells[0]} for cells in zip(*rows, strict=False))
        is_table = all(rows[0]) and (irregular or not is_ragged)
        return [] if is_table and own >= max(2, len(first) - 1) else lists
    # Perhaps nobody else approves the first voter's candidates, unless that is a header.
    has_ids = len({row[0] for row in rest}) == len(rest)
    recur = any(name in row for row in rest[1:] for name in rest[0]) and not has_ids
    is_counted = all(row[0].isdecimal() for row in lists)
    are_names = recur and not (first[1:] and hints.is_series(first))
    return lists if is_ragged and (is_counted or are_names) else []


def doubt(lists: list[Cells], line: int) -> str:
    """What suggests that the first list is no ballot, if anything does."""
    first, below = lists[0], {name for row in lists[1:] for name in row}
    said = f"line {line} was taken as a ballot; confirm that with --header-rows 0, or if it"
    if below.isdisjoint(first) and not first[0].isdecimal():
        return f"{said} is a header, give {flag('column', '*' if first[1:] else first[0])}"
    is_everyone = below <= set(first) and len(first) > max(2, *map(len, lists[1:]))
    return f"{said} only lists the candidates, delete it" if is_everyone else ""


def implied_header(rows: list[Cells], has_labels: bool, options: Options) -> tuple[Cells, str]:
    """The headings that such lines stand for, and what is doubtful about them."""
    firsts, others = [row[0] for row in rows], {name for row in rows for name in row[1:]} - {""}
    is_pairs = not has_labels and all(extent(row) == 2 for row in rows)
    distinct, confirm = len(set(firsts)), "give --voter 'column 1' if it names the voter"
    if not has_labels and not (others and others.isdisjoint(firsts)):
        return ["choices"], ""
    if is_pairs and (distinct < max(3, len(rows)) or options.voter):
        return ["voter", "candidate"], (
            "there is no header, so each line was taken as 'voter,candidate'; if both are "
            f"candidates, put 'choice 1,choice 2' above them; for the first column, {confirm}"
        )
    are_counts = all(map(str.isdecimal, firsts)) and min(map(len, firsts)) < 4
    if are_counts and not (options.voter or hints.are_row_numbers(firsts)):
        are_ids = distinct >= max(8, 0.8 * len(rows)) and not (has_labels or options.column)
        return ["voter" if are_ids else "count", "choices"], (
            f"each line begins with a number, taken as {'an id' if are_ids else 'a count'}; give "
            f"--column choices if it is a number of voters, as in 'count,choices', and {confirm}"
        )
    are_stamps = all(map(hints.is_time, firsts)) and not any(map(hints.is_time, others))
    if has_labels or options.voter or are_stamps:
        return ["voter", "choices"], ""
    if distinct < max(3, 0.8 * len(rows)):
        return ["choices"], ""
    said = f"the first name on each line was left out; {confirm}, or put 'choices' above them"
    return ["voter", "choices"], said if len(rows) < 8 else ""
