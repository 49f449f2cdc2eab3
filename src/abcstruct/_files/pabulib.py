"""Pabulib's .pb files: the sections META, PROJECTS and VOTES, each a table with a header."""

import re
from collections.abc import Callable, Iterator

from abcstruct._base.text import counted, quoted
from abcstruct._files import limits, repeats
from abcstruct._files.contents import Ballot, Contents, keyword, tidy_name
from abcstruct._files.decoding import DELIMITERS, Row, check_rows, extent, is_blank, split_rows
from abcstruct._files.messages import Malformed, check_limit
from abcstruct._files.options import Options, places_of

_VOTES_HEADER = re.compile(r"^\W{0,9}voter.id[ \"]*([,;\t|])", re.IGNORECASE | re.MULTILINE)


def parse(text: str, options: Options) -> Contents:
    # Pabulib has semicolons, but a spreadsheet saves the file with its own delimiter.
    rows = split_rows(text, found[1] if (found := _VOTES_HEADER.search(text)) else ";")
    sections = _sections_before_votes(rows)
    meta = {keyword(cells[0]): (line, [*cells, ""][1]) for line, cells in sections["meta"]}
    line, vote_type = meta.get("vote_type", (0, "approval"))
    if is_ranked := keyword(vote_type) == "ordinal":
        options.require_cut_off()
    elif keyword(vote_type) not in ("approval", "choose_1"):
        only = "only approval, choose-1 and ordinal votes can be read as approval ballots"
        raise Malformed(f"the vote_type is {quoted(vote_type)}; {only}", line)
    names, titles = _projects(*sections["projects"])
    gone = places_of("ignore", options.ignore, names, titles or names)
    candidate_of, everyone = {name: c for c, name in enumerate(names)}, tuple(range(len(names)))

    def read_vote(vote: str) -> Ballot:
        chosen = vote.split(",")
        if not all(map(candidate_of.__contains__, chosen)):
            chosen = list(filter(None, map(tidy_name, chosen)))
        ballot = tuple(dict.fromkeys(map(candidate_of.__getitem__, chosen)))
        return options.top_of([[c] for c in ballot], everyone, gone) if is_ranked else ballot

    ballots, ids, lines = _votes(text, rows, read_vote)
    election = Contents(names, ballots, titles=titles, has_costs=True)
    election.layout = f"Pabulib, with {'rankings' if is_ranked else 'approval votes'}"
    election.withdraw(gone)
    pair, dropped = repeats.overruled(repeats.identities(ids), options.repeats)
    if dropped:
        election.ballots = [b for place, b in enumerate(election.ballots) if place not in dropped]
        election.left_out.append((counted(len(dropped), "row"), "repeated ids in 'voter_id'"))
    elif pair:
        place = f"{quoted(ids[pair[0]])} is on lines {lines[pair[0]]} and {lines[pair[1]]}"
        election.doubts.append(f"the voter {place}, and all rows were counted; {repeats.ADVICE}")
    for key, count in (("num_projects", len(names)), ("num_votes", len(ballots))):
        stated = meta[key][1].strip() if key in meta else ""
        if stated.isdecimal() and len(stated) <= limits.MAX_DIGITS:
            election.compare_count(key, int(stated), count)
    return election


def _sections_before_votes(rows: Iterator[Row]) -> dict[str, list[Row]]:
    sections: dict[str, list[Row]] = {"meta": []}
    current: list[Row] = []
    for line, cells in (row for row in rows if not is_blank(row[1])):
        name = keyword(cells[0].rstrip(DELIMITERS))
        if name not in ("meta", "projects", "votes") or not is_blank(cells[1:]):
            check_limit(len(current), limits.MAX_CANDIDATES, "projects or settings", line)
            current.append((line, cells))
        elif name != "votes":
            current = sections.setdefault(name, [])
        elif sections.get("projects"):
            return sections
        else:
            raise Malformed("there is no PROJECTS section before VOTES", line)
    raise Malformed("there is no VOTES section")


def _column(header: Row, name: str) -> int:
    line, cells = header
    headings = list(map(keyword, cells))
    if name not in headings:
        raise Malformed(f"the header has no column {name!r}", line)
    return headings.index(name)


def _cell(row: Row, column: int) -> str:
    return tidy_name(row[1][column]) if column < len(row[1]) else ""


def _projects(header: Row, *rows: Row) -> tuple[list[str], list[str] | None]:
    """The ids of the projects, and their names if they have any."""
    column = _column(header, "project_id")
    line_of: dict[str, int] = {}
    for row in rows:
        if not (name := _cell(row, column)):
            raise Malformed("the project has no id", row[0])
        if line_of.setdefault(name, row[0]) != row[0]:
            raise Malformed(f"project {quoted(name)} is also on line {line_of[name]}", row[0])
    if "name" not in map(keyword, header[1]):
        return list(line_of), None
    column = _column(header, "name")
    return list(line_of), [_cell(row, column) for row in rows]


def _votes(
    text: str, rows: Iterator[Row], read_vote: Callable[[str], Ballot]
) -> tuple[list[Ballot], list[str], list[int]]:
    """The ballots, with the voter's id, if there is one, and the line of each."""
    header = next((row for row in rows if not is_blank(row[1])), None)
    if header is None:
        return [], [], []
    check_rows(text, header[0] + 1)
    column, width = _column(header, "vote"), extent(header[1])
    voter = next((p for p, cell in enumerate(header[1]) if keyword(cell) == "voter_id"), width)
    ballot_of: dict[str, Ballot] = {}
    ballots, ids, lines = [], [], []
    for line, cells in rows:
        size = len(cells)
        if not (ballot := ballot_of.get(cells[column]) if size == width else None):
            if is_blank(cells):
                continue
            if size != width and (size <= column or not is_blank(cells[width:])):
                raise Malformed(f"the header has {width} columns, but this row {size}", line)
            try:
                ballot = ballot_of[cells[column]] = read_vote(cells[column])
            except KeyError as error:
                cause = f"the vote names {quoted(error.args[0])}, which is not among the PROJECTS"
                raise Malformed(cause, line) from None
        ballots.append(ballot)
        ids.append(cells[voter] if voter < size else "")
        lines.append(line)
    return ballots, ids, lines
