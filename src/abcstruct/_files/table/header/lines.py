"""Files without a header in which each line lists the names that one voter approves."""

from itertools import pairwise

from abcstruct._files import marks
from abcstruct._files.decoding import Row
from abcstruct._files.options import Options, flag, matching
from abcstruct._files.table import names, words
from abcstruct._files.table.header.evidence import Cells, extent, filled


def first_line(sample: list[Row], rows: list[Cells]) -> int:
    """The place of the first row after any comments, or a title that an empty line sets off."""
    start = next((place for place, row in enumerate(rows) if not row[0].startswith("# ")), 0)
    gaps = [line - before > 1 for (before, _), (line, _) in pairwise(sample[start:])]
    if len(gaps) > 3 and gaps[0] and not any(gaps[1:]) and extent(rows[start]) == 1:
        start += all(rows[start][0] not in row for row in rows[start + 1 :])
    return start


def as_lists(sample: list[Row], rows: list[Cells], options: Options) -> list[Cells] | None:
    """The names in each row, if all rows, the first too, are lists of names."""
    end_in_delimiter = [not cells[-1].strip() for _, cells in sample]
    if extent(rows[0]) == 1 and not end_in_delimiter[0] and all(end_in_delimiter[1:]):
        return None
    if any(matching(name, [filled(rows[0])]) for name in options.column):
        return None
    if max(map(extent, rows)) == 1:
        separator = names.separator_of({row[0] for row in rows})
        rows = [[*names.split(row[0], separator)] or row[:1] for row in rows]
    first, *rest = lists = list(map(filled, rows))
    if not rest or any(map(words.is_heading, first)):
        return None
    irregular = sum(
        row[: len(chosen)] != chosen or len(set(chosen)) < len(chosen)
        for row, chosen in zip(rows, lists, strict=True)
    )
    below = {name for chosen in rest for name in chosen}
    if irregular > len(rows) / 10 or all(map(marks.is_vote, below)):
        return None
    is_uneven = len(set(map(len, rest))) > 1
    if all(map(words.is_number, below)):
        return lists if is_uneven and all(map(words.is_number, first)) else None
    # In lists of different lengths, a letter such as X may be a name.
    votes = {
        n for n in below if marks.is_vote(n) and not (is_uneven and len(n) == 1 and n.isalpha())
    }
    counted = all(chosen[0].isdecimal() for chosen in lists)
    if 2 * sum(not votes.isdisjoint(chosen[counted:]) for chosen in rest) > len(rest):
        return None
    if any(name in below and not marks.is_vote(name) for name in first):
        return None if _holds_own_names(rows) else lists
    # Perhaps nobody else approves the first voter's candidates, unless that is a header.
    is_ragged = len({len(cells) for _, cells in sample[1:]}) > 1
    are_names = len(first) == 1 or not words.is_series(first)
    has_ids = len({chosen[0] for chosen in rest}) == len(rest)
    recur = any(name in chosen for chosen in rest[1:] for name in rest[0])
    return lists if is_ragged and are_names and not has_ids and recur else None


def _holds_own_names(rows: list[Cells]) -> bool:
    """Whether each of several columns repeats only its first cell, as a mark."""
    columns = [set(cells) - {""} for cells in zip(*rows, strict=False)]
    own = sum(column == {name} for column, name in zip(columns, rows[0], strict=False))
    return own > 1 and own >= len(columns) - 1 and all(rows[0])


def doubt_first(lists: list[Cells], line: int) -> list[str]:
    first, below = lists[0], {name for chosen in lists[1:] for name in chosen}
    confirm = "confirm that with --header-rows 0, or"
    if below.isdisjoint(first):
        header = flag("column", first[0]) if len(first) == 1 else "--header-rows 1"
        return [f"line {line} was taken as a ballot; {confirm} if it is a header, give {header}"]
    if below <= set(first) and len(first) > max(2, *map(len, lists[1:])):
        return [
            f"line {line} was taken as a ballot that approves everyone; {confirm} if it only "
            "lists the candidates, delete it"
        ]
    return []


def implied_headings(rows: list[Cells], has_labels: bool, options: Options) -> tuple[Cells, str]:
    """The header that such lines stand for, and what is doubtful about it."""
    firsts = filled([row[0] for row in rows])
    others = {name for row in rows for name in row[1:] if name}
    distinct, height = len(set(firsts)), len(rows)
    if not has_labels and not (others and others.isdisjoint(firsts)):
        return ["choices"], ""
    if options.voter:
        is_long = all(extent(row) == 2 for row in rows) and not has_labels
        return ["voter", "candidate" if is_long else "choices"], ""
    are_numbers = all(map(str.isdecimal, firsts)) and not words.are_row_numbers(firsts)
    is_long = all(extent(row) == 2 for row in rows) and not has_labels
    if are_numbers and not (is_long and distinct < height) and min(map(len, firsts)) < 4:
        if has_labels or not all(map(str.isdecimal, others)):
            is_count = has_labels or distinct < 0.8 * height or bool(options.column)
            return ["count" if is_count else "voter", "choices"], (
                f"each line begins with a number, which was taken as {_NUMBER[is_count]}; give "
                "--column choices if it is a number of voters, as under the header "
                "'count,choices', and --voter 'column 1' if it names the voter"
            )
    is_id = distinct > 2 and distinct >= height * (1 if is_long else 0.8)
    if has_labels or is_id or all(map(words.is_time, firsts)):
        return ["voter", "choices"], "" if has_labels or height > 7 else (
            "the first name on each line was taken as the voter's; confirm that with "
            "--voter 'column 1', or else put the header 'choices' above them"
        )
    if is_long:
        return ["voter", "candidate"], (
            "there is no header, so each line was taken as a voter and one candidate, as under "
            "'voter,candidate'; confirm that with --voter 'column 1', or if both are candidates, "
            "put 'choice 1,choice 2' above them"
        )
    return ["choices"], ""


_NUMBER = {True: "a count", False: "an id"}
