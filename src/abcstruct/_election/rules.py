"""The rules: Thiele rules, Minimax AV, and three lexicographic rules that reduce to Thiele."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable
from fractions import Fraction
from functools import lru_cache
from itertools import accumulate, pairwise
from typing import Any, NamedTuple

import numpy as np

from abcstruct._base.arrays import Array, sum_by
from abcstruct._base.errors import unknown
from abcstruct._base.numbers import exact_number, on_common_denominator
from abcstruct._election.ballots import Ballots

WEIGHT_CHOICES = (
    'Give a list of non-negative numbers that never increase, such as [1, "1/2"], '
    "or a function of t = 1, 2, ..."
)
OWN_RULE = "abcstruct.Thiele(weights)"


class IntegerForm(NamedTuple):
    """A rule as integers: a ballot's t-th member adds its weight times `worths[t - 1]`."""

    ballot_weights: Array
    worths: list[int]
    denominator: int


class Rule(ABC):
    @abstractmethod
    def _score(self, ballots: Ballots, size: int, satisfaction: Array) -> Any:
        """The score of a committee of `size` that has `satisfaction[b]` members on ballot b."""

    def _check(self, ballots: Ballots, size: int) -> None:  # noqa: B027
        """Raises if the rule is not defined for this election."""


class Additive(Rule):
    """A rule whose winners maximise a sum over ballots with diminishing returns."""

    @abstractmethod
    def _integer_form(self, ballots: Ballots, depth: int) -> IntegerForm:
        """The form for committees that have at most `depth` members on any ballot."""


class Thiele(Additive):
    """The rule in which a voter's t-th approved member is worth the t-th weight (w-PAV).

    `weights` is a list, after which zeros follow, or a function of t = 1, 2, ... A weight is an
    int, a Fraction, a float or a text such as "1/3".
    """

    def __init__(self, weights: Iterable[Any] | Callable[[int], Any]) -> None:
        self._function = weights if callable(weights) else None
        self._known: tuple[Fraction, ...] = ()
        if not callable(weights):
            if isinstance(weights, str | bytes | set | dict) or not isinstance(weights, Iterable):
                raise TypeError(f"{weights!r} is no list of Thiele weights. {WEIGHT_CHOICES}")
            self._known = _checked(weights)

    def weights(self, count: int) -> tuple[Fraction, ...]:
        """The first `count` weights."""
        known = self._known
        if self._function is not None and len(known) < count:
            more = map(self._function, range(len(known) + 1, count + 1))
            known = self._known = _checked([*known, *more])
        return known[:count] + (Fraction(0),) * (count - len(known))

    def _check(self, ballots: Ballots, size: int) -> None:
        self.weights(size)

    def _integer_form(self, ballots: Ballots, depth: int) -> IntegerForm:
        return IntegerForm(ballots.weights, *_as_integers(self, depth))

    def _score(self, ballots: Ballots, size: int, satisfaction: Array) -> Fraction:
        at_least = _at_least(ballots, int(satisfaction.max()), satisfaction)
        pairs = zip(self.weights(len(at_least)), at_least, strict=True)
        return sum((worth * weight for worth, weight in pairs), Fraction(0))

    def __repr__(self) -> str:
        return f"Thiele({self._function or [str(weight) for weight in self._known]})"


@lru_cache(maxsize=32)
def _as_integers(rule: Thiele, depth: int) -> tuple[list[int], int]:
    return on_common_denominator([weight.as_integer_ratio() for weight in rule.weights(depth)])


def _checked(weights: Iterable[Any]) -> tuple[Fraction, ...]:
    try:
        exact = tuple(map(exact_number, weights))
    except (TypeError, ValueError) as error:
        raise type(error)(f"A Thiele weight is refused: {error}. {WEIGHT_CHOICES}") from None
    if not exact:
        raise ValueError(f"The Thiele weights are empty. {WEIGHT_CHOICES}")
    if min(exact) < 0:
        raise ValueError(f"The Thiele weight {min(exact)} is negative. {WEIGHT_CHOICES}")
    for place, (earlier, later) in enumerate(pairwise(exact), start=2):
        if later > earlier:
            raise ValueError(
                f"The Thiele weights increase, from {earlier} to {later} at t = {place}. "
                + WEIGHT_CHOICES
            )
    return exact


def _at_least(ballots: Ballots, size: int, satisfaction: Array) -> tuple[Fraction, ...]:
    """The weight of the voters with at least 1, 2, ..., `size` members."""
    exactly = sum_by(satisfaction, ballots.weights, size + 1).tolist()
    totals = list(accumulate(exactly[:0:-1]))
    return tuple(Fraction(total, ballots.denominator) for total in reversed(totals))


def _distances(ballots: Ballots, size: int, satisfaction: Array) -> Array:
    distances: Array = ballots.grid.row_sizes + size - 2 * satisfaction
    return distances


class Minimax(Rule):
    """Minimax AV: the largest Hamming distance to a ballot is least. Weights do not count."""

    def _score(self, ballots: Ballots, size: int, satisfaction: Array) -> Fraction:
        return Fraction(int(_distances(ballots, size, satisfaction).max()))

    def __repr__(self) -> str:
        return "Minimax()"


def _above_total(ballots: Ballots) -> int:
    """A factor between two levels of a lexicographic rule that the lower one cannot make up."""
    return int(ballots.weights.sum()) + 1


class LexCC(Additive):
    def _integer_form(self, ballots: Ballots, depth: int) -> IntegerForm:
        base = _above_total(ballots)
        return IntegerForm(ballots.weights, [base**power for power in range(depth)][::-1], 1)

    def _score(self, ballots: Ballots, size: int, satisfaction: Array) -> tuple[Fraction, ...]:
        return _at_least(ballots, size, satisfaction)


class Adams(Additive):
    def _integer_form(self, ballots: Ballots, depth: int) -> IntegerForm:
        later, denominator = on_common_denominator([(1, place) for place in range(1, depth)])
        first = _above_total(ballots) * max(1, sum(later))
        return IntegerForm(ballots.weights, [first, *later], denominator)

    def _score(self, ballots: Ballots, size: int, satisfaction: Array) -> tuple[Fraction, ...]:
        covered, *later = _at_least(ballots, size, satisfaction)
        return covered, sum((weight / place for place, weight in enumerate(later, 1)), covered)


class LexMinimax(Additive):
    """Minimises the sum of base ** distance, which splits into a ballot's and a member's part."""

    def _check(self, ballots: Ballots, size: int) -> None:
        if not ballots.unit_weights:
            raise ValueError("lex-MAV is only defined for unit weights (weight=1)")

    def _integer_form(self, ballots: Ballots, depth: int) -> IntegerForm:
        base = _above_total(ballots)
        lengths, place = np.unique(ballots.grid.row_sizes, return_inverse=True)
        factors = np.array([base**extra for extra in (lengths - lengths[0]).tolist()], object)
        worths = [base ** (2 * power) for power in range(depth)][::-1]
        return IntegerForm(ballots.weights.astype(object) * factors[place], worths, 1)

    def _score(
        self, ballots: Ballots, size: int, satisfaction: Array
    ) -> tuple[tuple[int, int], ...]:
        voters = sum_by(
            _distances(ballots, size, satisfaction), ballots.weights, ballots.num_cand + 1
        )
        return tuple(pair for pair in enumerate(voters.tolist()) if pair[1])[::-1]


_RULES: dict[str, Rule] = {
    "pav": Thiele(lambda t: Fraction(1, t)),
    "slav": Thiele(lambda t: Fraction(1, 2 * t - 1)),
    "cc": Thiele([1]),
    "av": Thiele(lambda t: 1),
    "minimaxav": Minimax(),
    "lexcc": LexCC(),
    "lexminimaxav": LexMinimax(),
    "adams": Adams(),
}


def as_rule(rule: object) -> Rule:
    """The rule that an abcvoting rule id names. A rule is returned as it is."""
    if isinstance(rule, Rule):
        return rule
    found = (_RULES.get(rule) or _geometric(rule)) if isinstance(rule, str) else None
    if found is None:
        raise unknown("rule", rule, [*_RULES, "geomX for a number X > 1", OWN_RULE])
    return found


@lru_cache(maxsize=32)
def _geometric(rule_id: str) -> Thiele | None:
    if not rule_id.startswith("geom"):
        return None
    try:
        base = exact_number(rule_id.removeprefix("geom"))
    except ValueError:
        return None
    return Thiele(lambda t: 1 / base ** (t - 1)) if base > 1 else None
