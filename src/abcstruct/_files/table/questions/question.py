"""Columns that belong together, and how strongly they claim to hold the ballots."""

from dataclasses import dataclass, field
from enum import Enum, IntEnum, auto

from abcstruct._files.table.questions.fields import Field


class Kind(Enum):
    """The value is how a menu describes it."""

    TICKS = "ticks"
    GRADES = "grades"
    LIST = "a list"
    CHOICES = "columns of choices"
    PAIRS = "a row for each approval"
    SINGLE = "one choice"


class Claim(IntEnum):
    """From the weakest to the strongest. From `LIST` on, a question surely allows several answers."""

    RECURRING_TEXT = auto()
    LONE_TICKS = auto()
    ONE_CHOICE = auto()
    PAIRS_BY_SHAPE = auto()
    # A scale, a run of yes/no questions, or lists that may be mere phrases with commas.
    UNSURE = auto()
    LIST = auto()
    TWO_TICKS = auto()
    ASKED_LIST = auto()
    TICKS = auto()
    ASKED_TICKS = auto()
    PAIRS = auto()


@dataclass(eq=False)
class Question:
    kind: Kind
    claim: Claim
    name: str
    # The columns of the candidates, or those that name them.
    fields: list[Field]
    # A few of the candidates.
    options: list[str]
    # What to say if this question is chosen.
    doubts: list[str] = field(default_factory=list)
    # Of a list: what parts the names.
    separator: str | None = None
    # Of pairs: who votes, and the columns that may say yes or no.
    voter: Field | None = None
    votes: list[Field] = field(default_factory=list)
    # The questions that this one joins, since they may be mere categories of one election.
    parts: list["Question"] = field(default_factory=list)
