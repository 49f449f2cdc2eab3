"""Pabulib's .pb files: the sections META, PROJECTS and VOTES, each a table with a header."""

import re
from collections.abc import Iterator

from abcstruct._base.text import counted, quoted
from abcstruct._files import limits, repeats
from abcstruct._files.contents import Ballot, Contents, CutOff, keyword, miscount, tidy_name
from abcstruct._files.counting import check_rows
from abcstruct._files.decoding import DELIMITERS, Row, is_blank, split_rows
from abcstruct._files.limits import Malformed, check_limit
from abcstruct._files.options import Options, withdrawn

_SECTIONS = ("meta", "projects", "votes")
_APPROVAL_TYPES = ("approval", "choose_1")
_VOTES_HEADER = re.compile(r"^\W{0,9}voter.id[ \"]*([,;\t|])", re.IGNORECASE | re.MULTILINE)


def parse(text: str, options: Options) -> Contents:
    # Pabulib has semicolons, but a spreadsheet saves the file with its own delimiter.
    header = _VOTES_HEADER.search(text)
    rows = split_rows(text, header[1] if header else ";")
    sections = _sections_before_votes(rows)
    meta = {keyword(cells[0]): (line, [*cells, ""][1]) for line, cells in sections["meta"]}
    ranked = _is_ranked(meta)
    if ranked:
        options.cut_off.require()
    names, titles = _projects(sections["projects"])
    gone = withdrawn(options.ignore, names, titles)
    ballots, ids, lines = _votes(text, rows, names, options.cut_off if ranked else None, gone)
    election = Contents(names, ballots, titles=titles, has_costs=True)
    election.layout = f"Pabulib, with {'rankings' if ranked else 'approval votes'}"
    election.withdraw(gone)
    _settle_repeats(election, ids, lines, options.repeats)
    for key, found in (("num_projects", len(names)), ("num_votes", len(ballots))):
        stated = meta[key][1].strip() if key in meta else ""
        if stated.isdecimal() and len(stated) <= limits.MAX_DIGITS:
            election.doubts += miscount(key, int(stated), found)
    return election


def _settle_repeats(
    election: Contents, ids: list[str], lines: list[int], rule: str | None
) -> None:
    id_at = repeats.repeated(repeats.identities(ids))
    if dropped := repeats.overruled(id_at, rule):
        election.ballots = [b for place, b in enumerate(election.ballots) if place not in dropped]
        election.left_out.append((counted(len(dropped), "row"), "repeated ids in 'voter_id'"))
    elif id_at and rule is None:
        first, second = repeats.first_pair(id_at)
        election.doubts.append(
            f"the voter {quoted(ids[first])} is on lines {lines[first]} and {lines[second]}, and "
            f"all rows were counted; {repeats.ADVICE}"
        )


def _sections_before_votes(rows: Iterator[Row]) -> dict[str, list[Row]]:
    sections: dict[str, list[Row]] = {"meta": []}
    current: list[Row] = []
    for line, cells in rows:
        if is_blank(cells):
            continue
        name = keyword(cells[0].rstrip(DELIMITERS))
        if name not in _SECTIONS or not is_blank(cells[1:]):
            check_limit(len(current), limits.MAX_CANDIDATES, "projects or settings", line)
            current.append((line, cells))
        elif name != "votes":
            current = sections.setdefault(name, [])
        elif sections.get("projects"):
            return sections
        else:
            raise Malformed("there is no PROJECTS section before VOTES", line)
    raise Malformed("there is no VOTES section")


def _is_ranked(meta: dict[str, tuple[int, str]]) -> bool:
    line, vote_type = meta.get("vote_type", (0, "approval"))
    if keyword(vote_type) not in (*_APPROVAL_TYPES, "ordinal"):
        raise Malformed(
            f"the vote_type is {quoted(vote_type)}; only approval, choose-1 and ordinal "
            "votes can be read as approval ballots",
            line,
        )
    return keyword(vote_type) == "ordinal"


def _column(header: Row, name: str) -> int:
    line, cells = header
    headings = list(map(keyword, cells))
    if name not in headings:
        raise Malformed(f"the header has no column {name!r}", line)
    return headings.index(name)


def _cell(row: Row, column: int) -> str:
    return tidy_name(row[1][column]) if column < len(row[1]) else ""


def _projects(rows: list[Row]) -> tuple[list[str], list[str] | None]:
    header, *projects = rows
    column = _column(header, "project_id")
    line_of: dict[str, int] = {}
    for row in projects:
        name = _cell(row, column)
        if not name:
            raise Malformed("the project has no id", row[0])
        if line_of.setdefault(name, row[0]) != row[0]:
            raise Malformed(f"project {quoted(name)} is also on line {line_of[name]}", row[0])
    if "name" not in map(keyword, header[1]):
        return list(line_of), None
    column = _column(header, "name")
    return list(line_of), [_cell(row, column) for row in projects]


def _votes(
    text: str, rows: Iterator[Row], names: list[str], cut_off: CutOff | None, gone: frozenset[int]
) -> tuple[list[Ballot], list[str], list[int]]:
    """The ballots, with the voter's id, if there is one, and the line of each."""
    header = next((row for row in rows if not is_blank(row[1])), None)
    if header is None:
        return [], [], []
    check_rows(text, header[0] + 1)
    column = _column(header, "vote")
    width = max(place for place, cell in enumerate(header[1], 1) if cell.strip())
    candidate_of = {name: candidate for candidate, name in enumerate(names)}
    everyone = tuple(range(len(names)))
    ballot_of: dict[str, Ballot] = {}
    voter = next((p for p, cell in enumerate(header[1]) if keyword(cell) == "voter_id"), width)
    ballots, ids, lines = [], [], []
    for line, cells in rows:
        size = len(cells)
        ballot = ballot_of.get(cells[column]) if size == width else None
        if not ballot:
            if is_blank(cells):
                continue
            if size != width and (size <= column or not is_blank(cells[width:])):
                raise Malformed(f"the header has {width} columns, but this row {size}", line)
            ballot = _listed(cells[column], candidate_of, line)
            if cut_off:
                ballot = cut_off.approved([(c,) for c in ballot if c not in gone], everyone)
            ballot_of[cells[column]] = ballot
        ballots.append(ballot)
        ids.append(cells[voter] if voter < size else "")
        lines.append(line)
    return ballots, ids, lines


def _listed(vote: str, candidate_of: dict[str, int], line: int) -> Ballot:
    names = vote.split(",")
    if not all(map(candidate_of.__contains__, names)):
        names = [name for name in map(tidy_name, names) if name]
    try:
        return tuple(dict.fromkeys(map(candidate_of.__getitem__, names)))
    except KeyError as error:
        cause = f"the vote names {quoted(error.args[0])}, which is not among the PROJECTS"
        raise Malformed(cause, line) from None
