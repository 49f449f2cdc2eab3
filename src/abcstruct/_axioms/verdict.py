"""`Verdict`, and the payments in it."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

import numpy as np

from abcstruct._axioms.prices.market import Spending
from abcstruct._base.numbers import exact_number
from abcstruct._base.text import counted
from abcstruct._election.ballots import Ballots


@dataclass(frozen=True, repr=False)
class Verdict:
    """What `check` found. It is true if the property holds.

    Attributes
    ----------
    name, holds
        The property, and whether it holds.
    quota
        The weight that earns a seat, for the properties that have a quota.
    voters, share
        The places in the profile of those who object, and their part of the total weight. Under
        Pareto optimality they are those who would gain. Empty and 0 where nobody objects.
    candidates, seats
        What they could have had instead, and the seats that they claim. Under EJR+ that is one
        candidate, and under Pareto optimality a whole committee.
    price, payments
        If the committee is priceable: what a seat costs, where a voter has their weight to spend.
        `payments[v][c]` is what voter v pays for candidate c. Otherwise both are None.

    Examples
    --------
    >>> matrix = abcstruct.BallotMatrix.from_ballots(3, [{0, 1}, {0, 1}, {2}, {2}])
    >>> abcstruct.check(matrix, {0, 1}, "jr")
    <Verdict: jr fails; 2 voters could have had [2]>
    >>> verdict = abcstruct.check(matrix, {0, 2}, "priceability")
    >>> sum(paid[2] for paid in verdict.payments) == verdict.price
    True
    """

    name: str
    holds: bool
    quota: Fraction | None = None
    voters: frozenset[int] = frozenset()
    candidates: frozenset[int] = frozenset()
    seats: int = 0
    share: Fraction = Fraction(0)
    price: Fraction | None = None
    payments: Sequence[dict[int, Fraction]] | None = None

    def __bool__(self) -> bool:
        return self.holds

    def __repr__(self) -> str:
        text = f"{self.name} {'holds' if self.holds else 'fails'}"
        if self.voters:
            text += (
                f"; {counted(len(self.voters), 'voter')} could have had {sorted(self.candidates)}"
            )
        return f"<Verdict: {text}>"


class _Paid(dict[int, Fraction]):
    """It lists what is paid, and gives 0 for everybody else."""

    def __missing__(self, candidate: int) -> Fraction:
        return Fraction(0)


class Payments(Sequence[dict[int, Fraction]]):
    """What each voter pays, worked out on demand: a million voters would fill the memory.

    Without `weights`, those who cast one ballot share its weight evenly.
    """

    def __init__(self, spending: Spending, ballots: Ballots, weights: list[Any] | None) -> None:
        self._spending, self._weights = spending, weights
        self._ballot_of_voter, self._ballot_weights = ballots.ballot_of_voter, ballots.weights
        self._shared_by = np.bincount(ballots.ballot_of_voter)
        self._denominator = ballots.denominator

    def __len__(self) -> int:
        return len(self._ballot_of_voter)

    def __getitem__(self, voter: Any) -> Any:
        if isinstance(voter, slice):
            return [self[each] for each in range(len(self))[voter]]
        spending, ballot = self._spending, self._ballot_of_voter[voter]
        if self._weights is None:
            sharing = int(self._shared_by[ballot]) * self._denominator
            weight = Fraction(int(self._ballot_weights[ballot]), sharing)
        else:
            weight = exact_number(self._weights[voter])
        row = spending.row_of_ballot[ballot]
        whole = int(spending.weights[row]) * spending.unit
        paid = zip(spending.payees[row].tolist(), spending.amounts[row].tolist(), strict=True)
        return _Paid({c: weight * amount / whole for c, amount in paid if amount and weight})

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Sequence) and list(self) == list(other)

    def __hash__(self) -> int:
        return len(self)

    def __repr__(self) -> str:
        return repr(list(self)) if len(self) <= 100 else f"<payments of {len(self):,} voters>"


def spending_of(verdict: Verdict) -> Spending | None:
    """The payments of a verdict, by rows of ballots."""
    return verdict.payments._spending if isinstance(verdict.payments, Payments) else None
