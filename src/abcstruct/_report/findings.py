"""All that a report tells, as the searches and the reader have left it."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from abcstruct._axes.axis import Axis
from abcstruct._election.matrix import BallotMatrix
from abcstruct._files.contents import Contents
from abcstruct._plot.arrangement import Arrangement
from abcstruct._report.result import Result
from abcstruct._solving.margins import Margin
from abcstruct._solving.outcome import Round
from abcstruct._task.budget import Standing

# The tied committees that a report lists.
MOST_TIED = 6


class Source(NamedTuple):
    """Where the report comes from. It holds no path, since a report is published."""

    title: str | None
    name: str
    # The name and the SHA-256 of each file that the result depends on.
    digests: list[tuple[str, str]]
    version: str
    # Shell commands, by their purpose.
    commands: dict[str, str]


@dataclass
class Details:
    """What the count shows besides the winners, as far as the rule has it and limits allow."""

    # Set if a limit ended the search before it had proved a winner.
    unproved: Standing | None = None
    # False if a limit left only some winner, which need not be the first.
    is_first: bool = True
    # The first few winning committees, if several are tied.
    tied: list[frozenset[int]] = field(default_factory=list)
    margins: list[Margin | None] | None = None
    nearest: Margin | None = None
    rounds: Sequence[Round] | None = None
    has_proof: bool = False


class Findings(NamedTuple):
    source: Source
    contents: Contents
    matrix: BallotMatrix
    result: Result
    details: Details
    arrangement: Arrangement
    # None if the arrangement shows a domain.
    axis: Axis | None
