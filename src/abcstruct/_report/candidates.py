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
    is_tied: bool
    margin: Margin | None


def candidates_of(findings: Findings) -> list[Candidate]:
    """In the order of the file."""
    contents, result, ballots = findings.contents, findings.result, ballots_of(findings.matrix)
    held = ballots.grid.count_in_rows(sorted(result.committee))
    support = approvals(ballots)
    by_members = [
        approvals(ballots._replace(weights=ballots.weights * (held == n))) for n in (0, 1)
    ]
    tied = result.members.undecided if result.members else frozenset()
    margins = findings.details.margins
    found = []
    for number, name in enumerate(without_question(contents.names)[1]):
        title = contents.titles[number] if contents.titles else ""
        is_elected = number in result.committee
        found.append(
            Candidate(
                number,
                shortened(title or name, _LONGEST_NAME),
                shortened(name, _LONGEST_NAME) if title not in ("", name) else None,
                support[number],
                by_members[is_elected][number],
                is_elected,
                number in tied,
                margins[number] if margins else None,
            )
        )
    return found


def ranked(candidates: list[Candidate]) -> list[Candidate]:
    """From the safest winner to the most hopeless loser; without margins, by approvals."""

    def standing(candidate: Candidate) -> tuple[bool, Fraction, bool, Fraction]:
        margin = candidate.margin.most if candidate.margin else Fraction(0)
        lost = not candidate.is_elected
        return lost, margin if lost else -margin, not candidate.is_tied, -candidate.approvals

    return sorted(candidates, key=standing)
