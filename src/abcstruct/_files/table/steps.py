"""The five steps in a row, for one sheet or for those of a workbook."""

from collections.abc import Iterable
from dataclasses import replace

from abcstruct._base.text import quoted
from abcstruct._files.contents import Contents, listed
from abcstruct._files.limits import Malformed
from abcstruct._files.options import Options, flag, matching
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
        cause = (
            f"{error}. Other questions could hold the ballots; {choice.offer(election.questions)}"
        )
        raise Malformed(cause, error.line, election.questions) from None
    if has_rivals:
        said = "several questions could hold the ballots, and the first of these was read"
        election.doubts.append(f"{said}; {choice.offer(election.questions)}")
    return election


def read_workbook(sheets: Iterable[tuple[str, int, Sheet]], options: Options) -> Contents:
    """The first sheet that reads without a doubt, with one if another could be meant."""
    heights: dict[str, int] = {}
    elections: dict[str, Contents] = {}
    faults: dict[str, Malformed] = {}
    for name, heights[name], sheet in sheets:
        try:
            election = read_sheet(sheet, options)
            election.check()
            elections[name] = election
        except Malformed as fault:
            faults[name] = fault
    tallest = max(heights, key=heights.__getitem__)
    # A sheet that only needs a choice goes before a smaller one that was read with doubts.
    if tallest in faults and (
        not elections or (faults[tallest].questions and all(e.doubts for e in elections.values()))
    ):
        error = faults[tallest]
        place = f"in the sheet {quoted(tallest)} (--sheet names another), " * (len(heights) > 1)
        raise Malformed(f"{place}{error}", error.line, error.questions)
    name = min(elections, key=lambda name: bool(elections[name].doubts))
    election = elections[name]
    election.layout += f", in the sheet {quoted(name)}"
    rivals = [
        n for n in heights if n != name and (n in elections or heights[n] > len(election.ballots))
    ]
    if rivals:
        election.doubts.insert(
            0,
            f"the sheet {quoted(name)} was read, but {listed(rivals)} may hold ballots too; "
            f"choose one, as in {flag('sheet', name)}",
        )
    return election
