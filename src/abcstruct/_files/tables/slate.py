"""The columns chosen as a grid's candidates, and the tests that set another column apart."""

from collections import Counter
from dataclasses import dataclass, field

import numpy as np

from abcstruct._files import marks
from abcstruct._files.contents import listed
from abcstruct._files.options import flag
from abcstruct._files.tables import words
from abcstruct._files.tables.fields import Field, Kind


@dataclass
class Slate:
    """The columns of the candidates, and what to say if the table is indeed read as a grid."""

    fields: list[Field] = field(default_factory=list)
    doubts: list[str] = field(default_factory=list)
    refusal: str | None = None
    # Whether the headings themselves say which columns belong to the ballot.
    is_declared: bool = False

    def doubt_kept(self, columns: list[Field], why: str) -> None:
        self.doubts.append(
            f"the candidates include {listed([column.label for column in columns])}, though "
            f"{why}; if that is wrong, give {_ignoring(columns)}; if not, name the candidates "
            "with --column"
        )

    def doubt_left_out(self, columns: list[Field], why: str) -> None:
        self.doubts.append(
            f"the candidates do not include {listed([column.label for column in columns])}, since "
            f"{why}; confirm that with {_ignoring(columns)}, or name the candidates with --column"
        )


def _ignoring(columns: list[Field]) -> str:
    options = " ".join(flag("ignore", column.label) for column in columns[:6])
    return options if len(columns) <= 6 else f"{options} and so on"


def is_total(column: Field, others: list[Field]) -> bool:
    """Whether a column of numbers holds how many of the others each voter approves."""
    is_labelled = words.names_only(column.name, words.TOTAL)
    if not column.is_numeric or len(column.column.values) > len(others) + 1:
        return False
    if column.kind is Kind.MARKS and not is_labelled:
        return False
    sums = np.zeros(len(column.column), int)
    for other in others:
        if other.kind is Kind.MARKS or not other.is_numeric:
            sums += other.column.where(other.approves)
    numbers = [marks.spelling(text) or "0" for text in column.column.texts]
    stated = np.array([int(n) if n.isdecimal() and len(n) < 10 else -1 for n in numbers])
    return bool((stated[column.column.codes] == sums).all()) and (is_labelled or len(sums) > 3)


def oddities(column: Field, others: list[Field]) -> list[str]:
    """What sets a column apart from the candidates beside it. A few of them are enough to see."""
    others = others[:100]
    found = []
    questions = sum(words.is_question(other.heading.option) for other in others)
    if words.is_question(column.name) and 2 * questions < len(others):
        found.append("it is a question")
    if words.is_unlike_a_name(column.name):
        found.append("its heading is not like a name")
    if _has_other_marks(column, [other for other in others if other.column.values]):
        found.append("its marks differ from the others'")
    return found


def _has_other_marks(column: Field, others: list[Field]) -> bool:
    if column.word or not column.styles or len(others) < 2:
        return False
    if 2 * sum(other.word is not None for other in others) > len(others):
        return any(map(marks.meaning, column.spellings))
    styles = Counter(style for other in others for style in other.styles)
    if max(styles.values(), default=0) > 1 and column.styles.isdisjoint(styles):
        return True
    spellings = Counter(word for other in others for word in other.spellings)
    are_uniform = len(spellings) == 2 and min(spellings.values()) > 1
    return are_uniform and len(column.spellings) > 1 and column.spellings.isdisjoint(spellings)
