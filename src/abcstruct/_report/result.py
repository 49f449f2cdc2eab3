"""What is known of one election under one rule and number of seats."""

from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, NamedTuple

from abcstruct._axioms.verdict import Verdict


class Members(NamedTuple):
    """Those who are in every winning committee, and those who are in at least one."""

    certain: frozenset[int]
    possible: frozenset[int]

    @property
    def undecided(self) -> frozenset[int]:
        return self.possible - self.certain


@dataclass(frozen=True)
class Result:
    rule: str
    seats: int
    # Equal Shares without a completion may leave seats empty.
    committee: frozenset[int]
    # None for a rule that goes in rounds.
    score: Any
    # None where a limit ended the search for ties.
    members: Members | None
    # Item i is the share of the voters with exactly i members.
    shares: list[Fraction]
    # None where a limit ended the check.
    verdicts: Mapping[str, Verdict | None]

    @property
    def holds(self) -> dict[str, bool | None]:
        return {name: None if v is None else v.holds for name, v in self.verdicts.items()}

    @property
    def represented(self) -> Fraction:
        return sum(self.shares[1:], Fraction(0))

    @property
    def is_tied(self) -> bool | None:
        return None if self.members is None else bool(self.members.undecided)


class Failure(NamedTuple):
    """A rule and number of seats without a proved winner."""

    rule: str
    seats: int
    # "unproved" if a limit ended the search, and "failed" if the rule does not apply.
    status: str
    cause: str
