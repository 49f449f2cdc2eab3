"""Tables, read in five steps: `cells`, `header`, `questions`, `choice` and `ballots`."""

from dataclasses import replace
from itertools import zip_longest

from abcstruct._base.text import quoted
from abcstruct._files import limits, marks
from abcstruct._files.contents import Contents
from abcstruct._files.messages import Malformed, check_limit, flag, listed, words
from abcstruct._files.options import Options, matching
from abcstruct._files.table.ballots import read_ballots
from abcstruct._files.table.cells import Sheet
from abcstruct._files.table.choice import choose, offer
from abcstruct._files.table.header import body, find_header
from abcstruct._files.table.questions import Survey, find_questions


def read_sheet(sheet: Sheet, options: Options) -> Contents:
    if not options.transpose:
        return _read(sheet, options)
    rows = sheet.columns()
    # The columns of the file that are to be ignored have become rows.
    labels = {name: matching(name, [row[:1] for _, row in rows[1:]]) for name in options.ignore}
    ignored = {place + 1 for places in labels.values() for place in places}
    kept = (row for place, row in enumerate(rows) if place not in ignored)
    sheet = replace(sheet, rows=kept, read_body=None, has_labels=False)
    try:
        return _read(sheet, replace(options, ignore=tuple(n for n in labels if not labels[n])))
    except Malformed as error:
        place = f"in column {error.line}, " if error.line else ""
        raise Malformed(f"{place}once transposed, {error}", None, error.menu) from None


def _read(sheet: Sheet, options: Options) -> Contents:
    start = sheet.first_rows()
    is_wide = any(len(cells) > limits.MAX_CANDIDATES for _, cells in start)
    if is_wide and not (options.column or options.ignore):
        # Too many columns of marks are refused before each of them is examined.
        columns = zip_longest(*(cells for _, cells in start[:1] + start[-2:]), fillvalue="")
        marked = sum(any(its) and None not in map(marks.meaning, its[1:]) for its in columns)
        check_limit(marked, limits.MAX_CANDIDATES, "candidates")
    header = find_header(start, sheet, options)
    election = Contents([], [], doubts=list(header.doubts))
    table = sheet.body([row for row in start if row[0] >= header.first_line], len(header.headings))
    survey = Survey(body.ballot_rows(table, header, election), header, options)
    question, menu, has_rivals = choose(survey, find_questions(survey))
    election.questions = menu
    try:
        read_ballots(survey, question, sheet.has_decimal_points, election)
    except Malformed as error:
        if not has_rivals:
            raise
        cause = f"{error}; and there are other questions; {offer(menu)}"
        raise Malformed(cause, error.line, menu) from None
    if has_rivals:
        said = "several questions could hold the ballots, and the first of these was read"
        election.doubts.append(f"{said}; {offer(menu)}")
    return election


def read_workbook(path: str, options: Options) -> Contents:
    """The first sheet that reads without a doubt, with one if another could be meant."""
    from abcstruct._files.table.cells import workbook

    heights: dict[str, int] = {}
    read: dict[str, Contents] = {}
    faults: dict[str, Malformed] = {}
    for name, height, sheet in workbook.sheets(path, options.sheet):
        heights[name] = height
        try:
            (election := read_sheet(sheet, options)).check()
            read[name] = election
        except Malformed as fault:
            faults[name] = fault
    error = faults.get(tallest := max(heights, key=heights.__getitem__))
    # A sheet that only needs a choice goes before smaller ones that were read with doubts.
    if error and (not read or (error.menu and all(e.doubts for e in read.values()))):
        place = f"in the sheet {quoted(tallest)} (see --sheet), " if len(heights) > 1 else ""
        sheet_words = words("sheet", tallest) if read and not options.sheet else []
        menu = [entry._replace(words=entry.words + sheet_words) for entry in error.menu]
        cause = str(error).replace(offer(error.menu), offer(menu))
        if not (read or menu) and (first := next(iter(faults))) != tallest:
            cause += f"; and {faults[first].located(f'in the sheet {quoted(first)}')}"
        raise Malformed(place + cause, error.line, menu)
    name, election = min(read.items(), key=lambda item: bool(item[1].doubts))
    election.layout += f", in the sheet {quoted(name)}"
    taller = [other for other in faults if heights[other] > len(election.ballots)]
    if rivals := [other for other in read if other != name] + taller:
        said = f"the sheet {quoted(name)} was read, but {listed(rivals)} may hold ballots too"
        election.doubts.insert(0, f"{said}; choose one, as in {flag('sheet', name)}")
    return election
