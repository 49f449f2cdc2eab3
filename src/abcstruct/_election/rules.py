"""The rules as users and plugins name them. Each is a face for a `Scoring`."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from fractions import Fraction
from functools import lru_cache
from itertools import pairwise
from typing import Any

from abcstruct._base.errors import unknown
from abcstruct._base.numbers import exact_number
from abcstruct._election import scoring
from abcstruct._election.scoring import Scoring

WEIGHT_CHOICES = (
    'Give a list of non-negative numbers that never increase, such as [1, "1/2"], '
    "or a function of t = 1, 2, ..."
)
OWN_RULE = "abcstruct.Thiele(weights)"


class Rule:
    _scoring: Scoring
    _id: str | None = None


class Additive(Rule):
    """A rule whose winners maximise a sum over ballots with diminishing returns."""


class Thiele(Additive):
    """The rule in which a voter's t-th approved member is worth the t-th weight (w-PAV).

    Parameters
    ----------
    weights
        A list, after which zeros follow, or a function of t = 1, 2, ... A weight is an int, a
        Fraction, a float or a text such as "1/3".

    Raises
    ------
    TypeError, ValueError
        If the weights are not numbers, are negative, or increase. A function's weights are
        checked when they are first needed.

    Examples
    --------
    >>> matrix = abcstruct.BallotMatrix.from_ballots(3, [{0, 1}, {0, 1}, {2}])
    >>> abcstruct.solve(matrix, 2, abcstruct.Thiele([1, "2/3"])).score
    Fraction(10, 3)
    """

    def __init__(self, weights: Iterable[Any] | Callable[[int], Any]) -> None:
        self._function = weights if callable(weights) else None
        self._known: tuple[Fraction, ...] = ()
        if not callable(weights):
            if isinstance(weights, str | bytes | set | dict) or not isinstance(weights, Iterable):
                raise TypeError(f"{weights!r} is no list of Thiele weights. {WEIGHT_CHOICES}")
            self._known = _checked(weights)

    def weights(self, count: int) -> tuple[Fraction, ...]:
        """The first `count` weights.

        Examples
        --------
        >>> abcstruct.Thiele(lambda t: 1 / t).weights(3)
        (Fraction(1, 1), Fraction(1, 2), Fraction(1, 3))
        """
        known = self._known
        if self._function is not None and len(known) < count:
            more = map(self._function, range(len(known) + 1, count + 1))
            known = self._known = _checked([*known, *more])
        return known[:count] + (Fraction(0),) * (count - len(known))

    @property
    def _scoring(self) -> Scoring:  # type: ignore[override]
        return scoring.ThieleScoring(self.weights)

    def __repr__(self) -> str:
        return f"Thiele({self._function or [str(weight) for weight in self._known]})"


class Minimax(Rule):
    """Minimax AV: the largest Hamming distance to a ballot is least. Weights do not count.

    Examples
    --------
    >>> matrix = abcstruct.BallotMatrix.from_ballots(3, [{0, 1}, {0, 1}, {2}])
    >>> abcstruct.solve(matrix, 2, abcstruct.Minimax()).list_committees()
    [frozenset({0, 2}), frozenset({1, 2})]
    """

    _scoring = scoring.MinimaxScoring()

    def __repr__(self) -> str:
        return "Minimax()"


class LexCC(Additive):
    _scoring = scoring.LexCCScoring()


class Adams(Additive):
    _scoring = scoring.AdamsScoring()


class LexMinimax(Additive):
    _scoring = scoring.LexMinimaxScoring()


class Monroe(Rule):
    _scoring = scoring.MonroeScoring()


def scoring_of(rule: Rule) -> Scoring:
    return rule._scoring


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


def id_of(rule: Rule) -> str | None:
    """The abcvoting id of a built-in rule; None for a user's own."""
    return rule._id


def _named(rule_id: str, rule: Rule) -> Rule:
    rule._id = rule_id
    return rule


_UNNAMED: dict[str, Rule] = {
    "pav": Thiele(lambda t: Fraction(1, t)),
    "slav": Thiele(lambda t: Fraction(1, 2 * t - 1)),
    "cc": Thiele([1]),
    "av": Thiele(lambda t: 1),
    "minimaxav": Minimax(),
    "lexcc": LexCC(),
    "lexminimaxav": LexMinimax(),
    "adams": Adams(),
    "monroe": Monroe(),
}
_RULES = {rule_id: _named(rule_id, rule) for rule_id, rule in _UNNAMED.items()}
SCORED_IDS = [*_RULES, "geomX for a number X > 1"]


def scored_rule(rule: object) -> Rule | None:
    """The rule with a score that an abcvoting rule id names. A rule is returned as it is."""
    if isinstance(rule, Rule):
        return rule
    return (_RULES.get(rule) or _geometric(rule)) if isinstance(rule, str) else None


def as_rule(rule: object) -> Rule:
    found = scored_rule(rule)
    if found is None:
        raise unknown("rule", rule, [*SCORED_IDS, OWN_RULE])
    return found


@lru_cache(maxsize=32)
def _geometric(rule_id: str) -> Rule | None:
    if not rule_id.startswith("geom"):
        return None
    try:
        base = exact_number(rule_id.removeprefix("geom"))
    except ValueError:
        return None
    return _named(f"geom{base}", Thiele(lambda t: 1 / base ** (t - 1))) if base > 1 else None
