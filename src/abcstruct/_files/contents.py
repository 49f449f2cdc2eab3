"""What a file says, whatever its format."""

from __future__ import annotations

import math
import operator
import unicodedata
from collections.abc import Collection
from dataclasses import dataclass, field
from fractions import Fraction
from itertools import chain, compress, repeat
from typing import TYPE_CHECKING

from abcstruct._base.text import counted
from abcstruct._election.ballots import Ballots
from abcstruct._election.matrix import BallotMatrix
from abcstruct._files import limits
from abcstruct._files.messages import Malformed, check_limit

if TYPE_CHECKING:
    from abcvoting.preferences import Profile

Ballot = tuple[int, ...]
Ranks = list[list[int]]
Weight = int | Fraction

IGNORED = "named by --ignore"
COSTS_IGNORED = "Pabulib costs and budgets are ignored: every project takes one seat."


@dataclass
class Contents:
    """One ballot, and perhaps one weight, for each entry of a file."""

    names: list[str]
    ballots: list[Ballot]
    weights: list[Weight] | None = None
    # Whether a weight is the number of voters who cast the ballot.
    weights_are_counts: bool = False
    committeesize: int | None = None
    # Longer descriptions of the candidates, where the names are mere ids.
    titles: list[str] | None = None
    has_costs: bool = False
    # What the reader had to assume, and what looks wrong but did not stop it.
    doubts: list[str] = field(default_factory=list)
    # How the file was understood, and each part of it that is not in the election, with why.
    layout: str = ""
    left_out: list[tuple[str, str]] = field(default_factory=list)
    # The questions of a table that could hold the ballots.
    questions: list[limits.MenuEntry] = field(default_factory=list)

    @property
    def num_voters(self) -> int:
        return int(sum(self.weights or ())) if self.weights_are_counts else len(self.ballots)

    def check(self) -> None:
        """Refuses an election that is empty, or that would not fit in memory."""
        if not self.names:
            raise Malformed("there are no candidates")
        if not self.ballots:
            raise Malformed("there are no ballots")
        check_limit(len(self.names), limits.MAX_CANDIDATES, "candidates")
        check_limit(len(self.ballots), limits.MAX_VOTERS, "ballots")
        check_limit(sum(map(len, self.ballots)), limits.MAX_APPROVALS, "approvals")
        if len(self.ballots) * len(self.names) > limits.MAX_CELLS:
            cells = len(set(self.ballots)) * len(self.names)
            check_limit(cells, limits.MAX_CELLS, "cells (distinct ballots times candidates)")
        common, too_long = 1, 10**limits.MAX_DENOMINATOR_DIGITS
        for denominator in {weight.denominator for weight in self.weights or ()}:
            common = math.lcm(common, denominator)
            if common >= too_long:
                most = f"the limit of {limits.MAX_DENOMINATOR_DIGITS:,} digits"
                raise Malformed(f"the common denominator of the weights is beyond {most}")

    def compare_count(self, key: str, stated: int, found: int) -> None:
        """Doubts a number that the file's header states, if it is not the one found."""
        if stated != found:
            said = f"{key} is {stated:,}, but the file lists {found:,}"
            self.doubts.append(f"{said}; it may be incomplete")

    def drop_weightless(self) -> None:
        """Leaves out the voters of weight 0, whom abcvoting's profiles cannot hold."""
        if self.weights and (zeros := self.weights.count(0)):
            if zeros == len(self.weights):
                raise Malformed("every ballot has the weight 0")
            noun = "row" if self.weights_are_counts else "voter"
            self.left_out.append((counted(zeros, noun), "of weight 0"))
            self.ballots = list(compress(self.ballots, self.weights))
            self.weights = list(filter(None, self.weights))

    def withdraw(self, candidates: Collection[int]) -> None:
        """Takes candidates off all ballots, and numbers the others anew."""
        if not candidates:
            return
        self.left_out += [(self.names[candidate], IGNORED) for candidate in sorted(candidates)]
        kept = [candidate for candidate in range(len(self.names)) if candidate not in candidates]
        number = {old: new for new, old in enumerate(kept)}
        shorter = {b: tuple(number[c] for c in b if c in number) for b in set(self.ballots)}
        self.ballots = list(map(shorter.__getitem__, self.ballots))
        self.names = [self.names[candidate] for candidate in kept]
        self.titles = self.titles and [self.titles[candidate] for candidate in kept]

    def matrix(self) -> BallotMatrix:
        """The ballots as `detect` and `solve` take them. A count stays one weighted ballot."""
        ballots = Ballots.from_sets(len(self.names), self.ballots, self.weights)
        if self.weights_are_counts:
            ballots = ballots._replace(unit_weights=True)
        return BallotMatrix(ballots)

    def profile(self, use_weights: bool) -> Profile:
        """The abcvoting `Profile`. A count becomes that many voters, unless `use_weights`."""
        from abcvoting.preferences import Profile, Voter

        profile = Profile(len(self.names), cand_names=self.names)
        if self.weights is None:
            profile.add_voters(self.ballots)
        elif self.weights_are_counts and not use_weights:
            counts = list(map(int, self.weights))
            advice = "to list one by one (pass use_weights=True)"
            approvals = sum(map(operator.mul, map(len, self.ballots), counts))
            check_limit(sum(counts), limits.MAX_VOTERS, f"voters {advice}")
            check_limit(approvals, limits.MAX_APPROVALS, f"approvals {advice}")
            profile.add_voters(chain.from_iterable(map(repeat, self.ballots, counts)))
        else:
            profile.add_voters(map(Voter, self.ballots, self.weights))
        return profile


def tidy_name(name: str) -> str:
    """One spelling of a name, however its spaces and accents were typed."""
    if not name.isascii():
        name = unicodedata.normalize("NFC", name.replace("\u200b", "").replace("\ufeff", ""))
    return " ".join(name.split())


def keyword(text: str) -> str:
    """A heading as it is compared: `Voter ID`, `voter-id` and `voter_id` are the same."""
    return "_".join(tidy_name(text).casefold().replace("-", " ").replace("_", " ").split())
