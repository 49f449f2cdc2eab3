"""The candidates as the page lists them."""

from fractions import Fraction
from typing import NamedTuple

from abcstruct._base.text import shortened
from abcstruct._election.matrix import ballots_of
from abcstruct._election.representation import approvals
from abcstruct._plot.labels import without_question
from abcstruct._report.findings import Findings
from abcstruct._solving.margins import Margin

_LONGEST_NAME = 400


class Candidate(NamedTuple):
    number: int
    name: str
    # The name in the file, if `name` is a title.
    id: str | None
    approvals: Fraction
    # The supporters who approve no winner, apart from this candidate.
    unserved: Fraction
    is_elected: bool
    # Whether another winning committee decides this candidate the other way; None if unknown.
    is_tied: bool | None
    margin: Margin | None


def candidates_of(findings: Findings) -> list[Candidate]:
    """In the order of the file."""
    contents, result, ballots = findings.contents, findings.result, ballots_of(findings.matrix)
    held = ballots.grid.count_in_rows(sorted(result.committee))
    support = approvals(ballots)
    by_members = [
        approvals(ballots._replace(weights=ballots.weights * (held == n))) for n in (0, 1)
    ]
    tied = result.members and result.members.undecided
    margins = findings.details.margins
    found = []
    for number, name in enumerate(without_question(contents.names)[1]):
        title = contents.titles[number] if contents.titles else ""
        is_elected, margin = number in result.committee, margins[number] if margins else None
        found.append(
            Candidate(
                number,
                shortened(title or name, _LONGEST_NAME),
                shortened(name, _LONGEST_NAME) if title not in ("", name) else None,
                support[number],
                by_members[is_elected][number],
                is_elected,
                _is_zero(margin) if tied is None else number in tied,
                margin,
            )
        )
    return found


def _is_zero(margin: Margin | None) -> bool | None:
    """Margins may show a tie, or rule one out, where the search for ties ran out."""
    if margin is None or margin.least == 0 < margin.most:
        return None
    return margin.most == 0


def ranked(candidates: list[Candidate]) -> list[Candidate]:
    """From the safest winner to the most hopeless loser; without margins, by approvals."""

    def standing(candidate: Candidate) -> tuple[bool, Fraction, bool, Fraction]:
        margin = candidate.margin.most if candidate.margin else Fraction(0)
        lost = not candidate.is_elected
        is_later = bool(candidate.is_tied) != lost
        return lost, margin if lost else -margin, is_later, -candidate.approvals

    return sorted(candidates, key=standing)
