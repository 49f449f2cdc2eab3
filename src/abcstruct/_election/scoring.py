"""How each rule scores a committee, and how it reads in integers."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable
from fractions import Fraction
from functools import lru_cache
from itertools import accumulate
from typing import Any, NamedTuple

import numpy as np

from abcstruct._base.arrays import Array, sum_by
from abcstruct._base.numbers import on_common_denominator
from abcstruct._election.ballots import Ballots
from abcstruct._election.districts import Districts, check_voters

FirstWeights = Callable[[int], tuple[Fraction, ...]]


class IntegerForm(NamedTuple):
    """A rule as integers: a ballot's t-th member adds its weight times `worths[t - 1]`."""

    ballot_weights: Array
    worths: list[int]
    denominator: int


class Scoring(ABC):
    """A rule as inner code sees it."""

    @abstractmethod
    def committee_score(self, ballots: Ballots, seats: int, committee: Iterable[int]) -> Any: ...

    def check(self, ballots: Ballots, seats: int) -> None:  # noqa: B027
        """Raises if the rule is not defined for this election."""

    def counted(self, ballots: Ballots) -> Array | bool:
        """Which ballots the rule takes notice of."""
        return ballots.unit_weights or ballots.weights > 0

    def integer_form(self, ballots: Ballots, depth: int) -> IntegerForm | None:
        """The rule as a sum, for at most `depth` members on any ballot; None if it is no sum."""
        return None

    def score_per_unit(self, ballots: Ballots, depth: int) -> Fraction | None:
        """What one unit of a task's value adds to the score; None if scores are tuples."""
        return None

    def proved_weights(self, ballots: Ballots, depth: int) -> FirstWeights | None:
        """The Thiele weights that a proof is about; None if the rule has no proofs."""
        return None


class _CountScoring(Scoring):
    """A rule that asks only how many members each ballot has."""

    @abstractmethod
    def score(self, ballots: Ballots, seats: int, satisfaction: Array) -> Any:
        """The score of a committee that has `satisfaction[b]` members on ballot b."""

    def committee_score(self, ballots: Ballots, seats: int, committee: Iterable[int]) -> Any:
        return self.score(ballots, seats, ballots.grid.count_in_rows(list(committee)))


class ThieleScoring(_CountScoring):
    def __init__(self, weights: FirstWeights) -> None:
        self._weights = weights

    def score(self, ballots: Ballots, seats: int, satisfaction: Array) -> Fraction:
        at_least = _at_least(ballots, int(satisfaction.max()), satisfaction)
        pairs = zip(self._weights(len(at_least)), at_least, strict=True)
        return sum((worth * weight for worth, weight in pairs), Fraction(0))

    def check(self, ballots: Ballots, seats: int) -> None:
        self._weights(seats)

    def integer_form(self, ballots: Ballots, depth: int) -> IntegerForm:
        return IntegerForm(ballots.weights, *_as_integers(self._weights, depth))

    def score_per_unit(self, ballots: Ballots, depth: int) -> Fraction:
        return Fraction(1, ballots.denominator * self.integer_form(ballots, depth).denominator)

    def proved_weights(self, ballots: Ballots, depth: int) -> FirstWeights:
        return self._weights


class MinimaxScoring(_CountScoring):
    def score(self, ballots: Ballots, seats: int, satisfaction: Array) -> Fraction:
        return Fraction(int(_distances(ballots, seats, satisfaction).max()))

    def counted(self, ballots: Ballots) -> bool:
        return True

    def score_per_unit(self, ballots: Ballots, depth: int) -> Fraction:
        return Fraction(-1)


class _LevelScoring(_CountScoring):
    """A lexicographic rule that is a Thiele rule with very steep weights."""

    @abstractmethod
    def integer_form(self, ballots: Ballots, depth: int) -> IntegerForm: ...

    def proved_weights(self, ballots: Ballots, depth: int) -> FirstWeights:
        _, worths, denominator = self.integer_form(ballots, depth)
        return lambda count: tuple(
            Fraction(w, denominator) for w in (worths + [0] * count)[:count]
        )


class LexCCScoring(_LevelScoring):
    def score(self, ballots: Ballots, seats: int, satisfaction: Array) -> tuple[Fraction, ...]:
        return _at_least(ballots, seats, satisfaction)

    def integer_form(self, ballots: Ballots, depth: int) -> IntegerForm:
        base = _above_total(ballots)
        return IntegerForm(ballots.weights, [base**power for power in range(depth)][::-1], 1)


class AdamsScoring(_LevelScoring):
    def score(self, ballots: Ballots, seats: int, satisfaction: Array) -> tuple[Fraction, ...]:
        covered, *later = _at_least(ballots, seats, satisfaction)
        return covered, sum((weight / place for place, weight in enumerate(later, 1)), covered)

    def integer_form(self, ballots: Ballots, depth: int) -> IntegerForm:
        later, denominator = on_common_denominator([(1, place) for place in range(1, depth)])
        first = _above_total(ballots) * max(1, sum(later))
        return IntegerForm(ballots.weights, [first, *later], denominator)


class LexMinimaxScoring(_CountScoring):
    """Minimises the sum of base ** distance, which splits into a ballot's and a member's part."""

    def score(self, ballots: Ballots, seats: int, satisfaction: Array) -> tuple[Any, ...]:
        distances = _distances(ballots, seats, satisfaction)
        voters = sum_by(distances, ballots.weights, ballots.num_cand + 1)
        return tuple(pair for pair in enumerate(voters.tolist()) if pair[1])[::-1]

    def check(self, ballots: Ballots, seats: int) -> None:
        _refuse_weights(ballots, "lex-MAV")

    def integer_form(self, ballots: Ballots, depth: int) -> IntegerForm:
        base = _above_total(ballots)
        lengths, place = np.unique(ballots.grid.row_sizes, return_inverse=True)
        factors = np.array([base**extra for extra in (lengths - lengths[0]).tolist()], object)
        worths = [base ** (2 * power) for power in range(depth)][::-1]
        return IntegerForm(ballots.weights.astype(object) * factors[place], worths, 1)


class MonroeScoring(Scoring):
    def committee_score(self, ballots: Ballots, seats: int, committee: Iterable[int]) -> Fraction:
        return Fraction(Districts(ballots, seats).score(committee))

    def check(self, ballots: Ballots, seats: int) -> None:
        _refuse_weights(ballots, "Monroe")
        check_voters(ballots, "Monroe")

    def score_per_unit(self, ballots: Ballots, depth: int) -> Fraction:
        return Fraction(1)


def _refuse_weights(ballots: Ballots, rule_name: str) -> None:
    if not ballots.unit_weights:
        raise ValueError(f"{rule_name} is only defined for unit weights (weight=1)")


@lru_cache(maxsize=32)
def _as_integers(weights: FirstWeights, depth: int) -> tuple[list[int], int]:
    return on_common_denominator([weight.as_integer_ratio() for weight in weights(depth)])


def _at_least(ballots: Ballots, most: int, satisfaction: Array) -> tuple[Fraction, ...]:
    """The weight of the voters with at least 1, 2, ..., `most` members."""
    exactly = sum_by(satisfaction, ballots.weights, most + 1).tolist()
    totals = list(accumulate(exactly[:0:-1]))
    return tuple(Fraction(total, ballots.denominator) for total in reversed(totals))


def _distances(ballots: Ballots, seats: int, satisfaction: Array) -> Array:
    distances: Array = ballots.grid.row_sizes + seats - 2 * satisfaction
    return distances


def _above_total(ballots: Ballots) -> int:
    """A factor between two levels of a lexicographic rule that the lower one cannot make up."""
    return int(ballots.weights.sum()) + 1
