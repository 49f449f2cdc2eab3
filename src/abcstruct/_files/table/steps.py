"""The five steps in a row, for one sheet or for those of a workbook."""

from collections.abc import Iterable
from dataclasses import replace
from itertools import zip_longest

from abcstruct._base.text import quoted
from abcstruct._files import limits, marks
from abcstruct._files.contents import Contents, listed
from abcstruct._files.limits import Malformed, check_limit
from abcstruct._files.options import Options, flag, matching, words
from abcstruct._files.table import choice
from abcstruct._files.table.ballots import read_ballots
from abcstruct._files.table.cells import Sheet
from abcstruct._files.table.header import find_header
from abcstruct._files.table.header.body import ballot_rows
from abcstruct._files.table.questions import Survey, find_questions


def read_sheet(sheet: Sheet, options: Options) -> Contents:
    if not options.transpose:
        return _read(sheet, options)
    sheet = sheet.transposed()
    # The columns of the file that are to be ignored have become rows.
    rows = list(sheet.rows)
    labels = {name: matching(name, [row[:1] for _, row in rows[1:]]) for name in options.ignore}
    ignored = {place + 1 for places in labels.values() for place in places}
    sheet.rows = (row for place, row in enumerate(rows) if place not in ignored)
    try:
        return _read(sheet, replace(options, ignore=tuple(n for n in labels if not labels[n])))
    except Malformed as error:
        place = f"in column {error.line}, " if error.line else ""
        raise Malformed(f"{place}once transposed, {error}", None, error.questions) from None


def _read(sheet: Sheet, options: Options) -> Contents:
    start = sheet.first_rows()
    if not (options.column or options.ignore):
        _check_width([cells for _, cells in start])
    header = find_header(start, sheet, options)
    election = Contents([], [], doubts=list(header.doubts))
    table = sheet.body([row for row in start if row[0] >= header.first_line], len(header.headings))
    table, empty_lines = ballot_rows(table, header, election)
    if not len(table):
        raise Malformed("there are no ballots")
    survey = Survey(table, header, options)
    question, election.questions, has_rivals = choice.choose(survey, find_questions(survey))
    try:
        read_ballots(survey, question, empty_lines, sheet.has_decimal_points, election)
    except Malformed as error:
        if not has_rivals:
            raise
        cause = f"{error}; and there are other questions; {choice.offer(election.questions)}"
        raise Malformed(cause, error.line, election.questions) from None
    if has_rivals:
        said = "several questions could hold the ballots, and the first of these was read"
        election.doubts.append(f"{said}; {choice.offer(election.questions)}")
    return election


def _check_width(rows: list[list[str]]) -> None:
    """Refuses too many columns of marks before each of them is examined."""
    if max(map(len, rows), default=0) > limits.MAX_CANDIDATES:
        columns = zip_longest(rows[0], *rows[-2:], fillvalue="")
        marked = sum(any(its) and None not in map(marks.meaning, its[1:]) for its in columns)
        check_limit(marked, limits.MAX_CANDIDATES, "candidates")


def read_workbook(sheets: Iterable[tuple[str, int, Sheet]], options: Options) -> Contents:
    """The first sheet that reads without a doubt, with one if another could be meant."""
    heights: dict[str, int] = {}
    read: dict[str, Contents] = {}
    faults: dict[str, Malformed] = {}
    for name, height, sheet in sheets:
        heights[name] = height
        try:
            (election := read_sheet(sheet, options)).check()
            read[name] = election
        except Malformed as fault:
            faults[name] = fault
    error = faults.get(tallest := max(heights, key=heights.__getitem__))
    # A sheet that only needs a choice goes before smaller ones that were read with doubts.
    if error and (not read or (error.questions and all(e.doubts for e in read.values()))):
        place = f"in the sheet {quoted(tallest)} (see --sheet), " if len(heights) > 1 else ""
        sheet_words = words("sheet", tallest) if read and not options.sheet else []
        menu = [entry._replace(words=entry.words + sheet_words) for entry in error.questions]
        cause = str(error).replace(choice.offer(error.questions), choice.offer(menu))
        raise Malformed(place + cause, error.line, menu)
    name, election = min(read.items(), key=lambda item: bool(item[1].doubts))
    election.layout += f", in the sheet {quoted(name)}"
    taller = [other for other in faults if heights[other] > len(election.ballots)]
    if rivals := [other for other in read if other != name] + taller:
        said = f"the sheet {quoted(name)} was read, but {listed(rivals)} may hold ballots too"
        election.doubts.insert(0, f"{said}; choose one, as in {flag('sheet', name)}")
    return election
