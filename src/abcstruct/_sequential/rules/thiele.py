"""Thiele methods in rounds. The ledger has each ballot's number of members."""

from __future__ import annotations

from fractions import Fraction
from functools import lru_cache

from abcstruct._base.numbers import on_common_denominator
from abcstruct._election.rules import Thiele, as_rule
from abcstruct._sequential.electorate import Electorate
from abcstruct._sequential.state import Cost, Queue, State

_ADAMS = Thiele(lambda t: Fraction(1, max(1, t - 1)))


class Forward(State):
    """Elects whoever adds most to the score."""

    measure = "gain"

    def __init__(self, weights: Thiele, electorate: Electorate, seats: int) -> None:
        super().__init__(electorate, seats)
        self.ledger = electorate.ledger(0)
        self.worths, self.scale = _worths(weights, seats, electorate.num_cand)

    def cost(self, candidate: int) -> Cost:
        return -self.ledger.total_by(candidate, self.worths), self.scale

    def charge(self, candidate: int, cost: Cost) -> None:
        self.ledger = self.ledger.changed(candidate, (1).__add__)


class Reverse(State):
    """Starts with everybody, and removes whoever takes least from the score."""

    measure = "loss"
    removes = True

    def __init__(self, weights: Thiele, electorate: Electorate, seats: int) -> None:
        super().__init__(electorate, seats)
        self.ledger = electorate.ledger_of_lengths()
        depth = max(self.ledger.amounts, default=0) or 1
        worths, self.scale = _worths(weights, depth, depth)
        self.worths = [0, *worths]

    def first_hopes(self) -> Queue:
        return [(0.0, candidate) for candidate in self.untaken()]

    def cost(self, candidate: int) -> Cost:
        return self.ledger.total_by(candidate, self.worths), self.scale

    def charge(self, candidate: int, cost: Cost) -> None:
        self.ledger = self.ledger.changed(candidate, (-1).__add__)


def weights_of(method: str) -> Thiele | None:
    """The weights that abcvoting's id of a score function names, if they never increase."""
    try:
        rule = _ADAMS if method == "adams" else as_rule(method)
    except ValueError:
        return None
    return rule if isinstance(rule, Thiele) else None


@lru_cache(maxsize=64)
def _worths(weights: Thiele, depth: int, length: int) -> tuple[list[int], int]:
    """The last one is repeated, since the walk over ties looks beyond the last seat."""
    worths, scale = on_common_denominator([w.as_integer_ratio() for w in weights.weights(depth)])
    return worths + worths[-1:] * (length - depth), scale
