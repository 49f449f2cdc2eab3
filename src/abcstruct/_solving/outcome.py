"""`Outcome`, the public face of a `Solution`."""

from __future__ import annotations

from collections.abc import Iterator
from fractions import Fraction
from typing import Any, NamedTuple

from abcstruct._backends.solution import Solution
from abcstruct._base.caching import cached_property
from abcstruct._solving.margins import Margins
from abcstruct._solving.proof import Proof
from abcstruct._solving.proving import proof_of
from abcstruct._solving.storing import restored, stored
from abcstruct._task.election import Election, candidate_number

_KEPT_IN_PICKLES = ("score", "committee", "proof", "rounds", "_certain_and_possible")


class Round(NamedTuple):
    """`candidate` is elected, or else removed. `tied` has all who had that `value`, and them too.

    `measure` says what the value is, such as "gain", "load" or "price".
    """

    candidate: int
    value: Fraction | None
    tied: frozenset[int]
    measure: str
    is_removed: bool
    is_exact: bool


class Outcome:
    """The result of `solve`. Whatever is not needed for one winner is computed on demand.

    On a profile without structure, asking about ties may search again, and so may raise
    `BudgetExceededError`. Each question gets the whole budget.

    Examples
    --------
    >>> matrix = abcstruct.BallotMatrix.from_ballots(4, [{0}, {0, 1}, {2, 3}])
    >>> outcome = abcstruct.solve(matrix, 2)
    >>> outcome.score, outcome.list_committees()
    (Fraction(3, 1), [frozenset({0, 2}), frozenset({0, 3})])
    >>> sorted(outcome.certain), sorted(outcome.possible)
    ([0], [0, 2, 3])
    """

    def __init__(self, _election: Election, _backend: str, _solution: Solution) -> None:
        self._election, self._backend, self._solution = _election, _backend, _solution
        self._margins: Margins | None = None

    @property
    def backend(self) -> str:
        """The name of the backend that solved the election."""
        return self._backend

    @property
    def domain(self) -> str | None:
        """The domain that the backend relied on; None for one that takes any profile."""
        return self._solution.domain

    @cached_property
    def score(self) -> Any:
        """The winners' exact score: a Fraction, a tuple (lexicographic) or None (sequential)."""
        return self._election.score(self._some_winner)

    @cached_property
    def committee(self) -> frozenset[int]:
        """The lexicographically first winner; for a sequential rule, the resolute one."""
        return self._election.whole(self._solution.first(self._election.budget.fresh()))

    def committees(self) -> Iterator[frozenset[int]]:
        """Every winner, lazily, in lexicographic order of the sorted members.

        For a sequential rule: those of all ways to break ties, depth first from `committee`.
        """
        election = self._election
        yield from map(election.whole, self._solution.committees(election.budget.fresh()))

    def list_committees(self, limit: int | None = None) -> list[frozenset[int]]:
        """The first `limit` winners, or all.

        Raises
        ------
        TooManyWinnersError
            If the list would have more than 1,000,000.
        """
        if limit is not None and limit < 1:
            raise ValueError(f"The limit must be None or at least 1, not {limit}.")
        return self._listed(limit)

    def _listed(self, limit: int | None) -> list[frozenset[int]]:
        election = self._election
        return list(map(election.whole, self._solution.listed(election.budget.fresh(), limit)))

    @property
    def certain(self) -> frozenset[int]:
        """The candidates in every winning committee."""
        return self._certain_and_possible[0]

    @property
    def possible(self) -> frozenset[int]:
        """The candidates in some winning committee."""
        return self._certain_and_possible[1]

    def margin(self, candidate: int) -> Fraction | None:
        """How much worse the best committee is that decides this candidate the other way.

        That is, without them if they are in `committee`, and with them if not. It is 0 in a tie,
        and None if there is no such committee. Margins share their work, so ask one outcome.

        Raises
        ------
        BudgetExceededError
            If a search ran out. It has the best such committee found, and a bound on all of them.
        TypeError, ValueError
            For an unknown candidate, or a rule whose score is not one number.

        Examples
        --------
        >>> matrix = abcstruct.BallotMatrix.from_ballots(3, [{0, 1}] * 5 + [{2}] * 2)
        >>> outcome = abcstruct.solve(matrix, 2)
        >>> sorted(outcome.committee), outcome.margin(2)
        ([0, 1], Fraction(1, 2))
        """
        _require_margins(self)
        candidate = candidate_number("candidate", candidate, self._election.ballots.num_cand)
        return margins_of(self).of(candidate)

    @cached_property
    def rounds(self) -> tuple[Round, ...] | None:
        """The rounds that lead to `committee`; None for a rule with a score.

        Each has its `candidate`, their exact `value`, and the candidates `tied` at that value.

        Examples
        --------
        >>> matrix = abcstruct.BallotMatrix.from_ballots(3, [{0, 1}] * 5 + [{2}] * 2)
        >>> for each in abcstruct.solve(matrix, 2, "seqpav").rounds:
        ...     print(each.candidate, each.measure, each.value, sorted(each.tied))
        0 gain 5 [0, 1]
        1 gain 5/2 [1]
        """
        return None

    @cached_property
    def proof(self) -> Proof | None:
        """Exact prices that prove `committee` optimal, where there are any."""
        return proof_of(self._election, self._solution, lambda: self.committee)

    @cached_property
    def _certain_and_possible(self) -> tuple[frozenset[int], frozenset[int]]:
        certain, possible = self._solution.certain_and_possible(self._election.budget.fresh())
        return self._election.whole(certain), self._election.whole(possible)

    @property
    def _some_winner(self) -> frozenset[int]:
        return self._election.whole(self._solution.some_winner)

    def _answers_known(self) -> dict[str, Any]:
        return {name: vars(self)[name] for name in _KEPT_IN_PICKLES if name in vars(self)}

    def __reduce__(self) -> tuple[Any, ...]:
        # Backends' closures cannot be pickled, so the winner goes, with the answers known so far.
        record = stored(self._election, self._backend, self._solution)
        return _restored, (record,), self._answers_known()

    def __repr__(self) -> str:
        return f"<Outcome: score {self.score}, by {self.backend}>"


def some_winner(outcome: Outcome) -> frozenset[int]:
    """A winner that takes no further search: the first, if that is known."""
    winner: frozenset[int] = vars(outcome).get("committee", outcome._some_winner)
    return winner


def has_margins(outcome: Outcome) -> bool:
    return isinstance(outcome.score, Fraction)


def _require_margins(outcome: Outcome) -> None:
    if outcome.score is None:
        raise ValueError("A sequential rule has no score, and so no margins. See `rounds`.")
    if not has_margins(outcome):
        raise ValueError("This rule has no margins, as its score is not one number.")


def margins_of(outcome: Outcome, winner: frozenset[int] | None = None) -> Margins:
    """The margins against this winner, by default the first."""
    _require_margins(outcome)
    winner = winner or outcome.committee
    if outcome._margins is None or outcome._margins.winner != winner:
        outcome._margins = Margins(outcome._election, outcome._solution, winner)
    return outcome._margins


def _restored(record: dict[str, Any]) -> Outcome:
    return Outcome(*restored(record))
