"""`closest_axis`, its result, and `axis_cost`."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from decimal import ROUND_FLOOR
from fractions import Fraction

import numpy as np

from abcstruct._axes.budget import DEFAULT_BUDGET
from abcstruct._axes.checks import (
    ballots_with_voters,
    candidate_names,
    checked_budget,
    checked_order,
)
from abcstruct._axes.costs import VOTER_DELETION, Cost
from abcstruct._axes.methods import DEFAULT_COST, method_for
from abcstruct._axes.search import OrderSearch
from abcstruct._axes.wording import amount, in_full, percent
from abcstruct._base.arrays import Array, sum_by
from abcstruct._base.caching import cached_property
from abcstruct._base.text import printable
from abcstruct._election.ballots import Ballots
from abcstruct._election.matrix import BallotMatrix
from abcstruct._election.profiles import Profile


class Axis:
    """An order of the candidates, and how close the ballots come to intervals on it.

    `closest_axis` makes one. It prints as a summary. All numbers are Fractions.

    Attributes
    ----------
    candidate_order : tuple of int
        All candidates. Of the two directions, the one that starts with the lower number.
    cost_name : str
        The cost that was minimised.
    cost : Fraction
        The sum over the voters of their weight times what their ballot costs on this order.
    bound : Fraction
        No order costs less than this.

    Examples
    --------
    >>> cycle = abcstruct.BallotMatrix.from_ballots(3, [{0, 1}, {1, 2}, {0, 2}], [4, 3, 1])
    >>> print(abcstruct.closest_axis(cycle, cand_names="abc"))
    Axis:      a, b, c
    Cost:      1 (forbidden-triples); 2.67 on a random order
    Optimal:   yes
    Intervals: 87.5% of the voters; 66.7% on a random order
    """

    def __init__(
        self, _ballots: Ballots, _cost_name: str, _order: Array, _bound: int, _names: list[str]
    ) -> None:
        self._ballots, self._names = _ballots, _names
        self.candidate_order: tuple[int, ...] = tuple(_order.tolist())
        self.cost_name = _cost_name
        self.cost = _cost_of(_ballots, method_for(_cost_name).cost, _order)
        self.bound = Fraction(_bound, _ballots.denominator)

    @property
    def is_optimal(self) -> bool:
        """Whether it is proved that no order costs less."""
        return self.cost == self.bound

    @cached_property
    def random_cost(self) -> Fraction:
        """The mean cost of all orders.

        It is exact, except for minimum flips beyond 16 candidates, where a fixed sample gives it.
        """
        return _cost_at_random(self._ballots, method_for(self.cost_name).cost)

    @cached_property
    def interval_share(self) -> Fraction:
        """The share of the voters, by weight, whose ballot is an interval of this order."""
        broken = _cost_of(self._ballots, VOTER_DELETION, np.array(self.candidate_order))
        return self._share_without(broken)

    @cached_property
    def random_interval_share(self) -> Fraction:
        """The mean of `interval_share` over all orders. Single approvals always count."""
        return self._share_without(_cost_at_random(self._ballots, VOTER_DELETION))

    def _share_without(self, weight: Fraction) -> Fraction:
        total = Fraction(int(self._ballots.weights.sum()), self._ballots.denominator)
        return 1 - weight / total if weight else Fraction(1)

    def __repr__(self) -> str:
        standing = "optimal" if self.is_optimal else f"bound {in_full(self.bound)}"
        return (
            f"<Axis of {len(self.candidate_order)} candidates: "
            f"{self.cost_name} {in_full(self.cost)}, {standing}>"
        )

    def __str__(self) -> str:
        names = ", ".join(printable(self._names[c]) for c in self.candidate_order)
        doubt = f"not proved; no order costs less than {in_full(self.bound, rounding=ROUND_FLOOR)}"
        return (
            f"Axis:      {names}\n"
            f"Cost:      {in_full(self.cost)} ({self.cost_name}); "
            f"{amount(self.random_cost)} on a random order\n"
            f"Optimal:   {'yes' if self.is_optimal else doubt}\n"
            f"Intervals: {percent(self.interval_share)} of the voters; "
            f"{percent(self.random_interval_share)} on a random order"
        )


def closest_axis(
    profile: Profile | BallotMatrix,
    cost: str = DEFAULT_COST,
    *,
    budget: int | None = DEFAULT_BUDGET,
    cand_names: Iterable[object] | None = None,
) -> Axis:
    """The order of the candidates on which the ballots come closest to being intervals.

    A hole of a ballot is an unapproved candidate with l >= 1 approved ones to its left and r >= 1
    to its right. An order costs the weighted sum of what the ballots cost, which is 0 exactly if
    it shows the profile to be CI. The same call always gives the same order.

    Parameters
    ----------
    profile
        An abcvoting `Profile` or a `BallotMatrix`.
    cost
        What a ballot costs: "voter-deletion" (1 if it has a hole), "minimum-flips" (the fewest
        approvals to add or remove to make it an interval), "ballot-completion" (its holes),
        "minimum-switches" (the sum of min(l, r) over its holes), or "forbidden-triples" (the sum
        of l * r).
    budget
        The most steps to search for, or None for no limit. The default proves the optimum up to
        at least 12 candidates for the first two costs, and 20 for the others. Without a proof,
        the result has the best order found, and `is_optimal` is false.
    cand_names
        The names that the result prints: by default the profile's, or the candidates' numbers.

    Returns
    -------
    Axis

    Raises
    ------
    ValueError
        For an unknown cost, a profile without voters, a negative budget, or a wrong number of
        names.
    TypeError
        If this is no profile, or the budget is no whole number.

    References
    ----------
    Delemazure, Dong, Peters and Tydrichova, "Comparing Ways of Obtaining Candidate Orderings from
    Approval Ballots", arXiv 2405.04525.

    Examples
    --------
    >>> ballots = [{0, 2}, {2, 3}, {1, 3}] * 2 + [{0, 1}]
    >>> matrix = abcstruct.BallotMatrix.from_ballots(4, ballots)
    >>> axis = abcstruct.closest_axis(matrix, "ballot-completion")
    >>> axis.candidate_order, axis.cost, axis.is_optimal
    ((0, 2, 3, 1), Fraction(2, 1), True)
    """
    return AxisSearch(profile, cost, budget, cand_names).run()


class AxisSearch:
    """The work of `closest_axis`, for a caller that watches it or cuts it short."""

    def __init__(
        self,
        profile: Profile | BallotMatrix,
        cost: str,
        budget: int | None,
        cand_names: Iterable[object] | None,
    ) -> None:
        method, self._cost, self._steps = method_for(cost), cost, checked_budget(budget)
        self._ballots = ballots_with_voters(profile)
        self._names = candidate_names(profile, cand_names)
        self._search = OrderSearch(self._ballots, method)

    def run(self, watch: Callable[[], None] = lambda: None) -> Axis:
        """The result. `watch` is called very often meanwhile."""
        self._search.run(self._steps, watch)
        return self.best()

    def best(self) -> Axis:
        """The best order so far, with a true bound. It takes a pass over the ballots."""
        return Axis(self._ballots, self._cost, *self._search.best, self._names)


def axis_cost(
    profile: Profile | BallotMatrix, order: Iterable[int], cost: str = DEFAULT_COST
) -> Fraction:
    """The exact cost of any order of the candidates, as `closest_axis` defines it.

    Parameters
    ----------
    profile
        An abcvoting `Profile` or a `BallotMatrix`.
    order
        The number of each candidate once, from one end of the axis to the other.
    cost
        One of the five costs of `closest_axis`.

    Raises
    ------
    ValueError
        For an unknown cost, a profile without voters, or an order that is no permutation of the
        candidates.
    TypeError
        If this is no profile, or the order is no sequence.

    Examples
    --------
    >>> matrix = abcstruct.BallotMatrix.from_ballots(4, [{0, 1, 3}, {0, 3}], [1, 0.5])
    >>> abcstruct.axis_cost(matrix, [0, 1, 2, 3])
    Fraction(3, 1)
    >>> abcstruct.axis_cost(matrix, [0, 1, 2, 3], "voter-deletion")
    Fraction(3, 2)
    """
    measure, ballots = method_for(cost).cost, ballots_with_voters(profile)
    return _cost_of(ballots, measure, checked_order(order, ballots.num_cand))


def _cost_of(ballots: Ballots, cost: Cost, order: Array) -> Fraction:
    return Fraction(cost.of_order(ballots.grid, ballots.weights, order), ballots.denominator)


def _cost_at_random(ballots: Ballots, cost: Cost) -> Fraction:
    by_size = sum_by(ballots.grid.row_sizes, ballots.weights, ballots.num_cand + 1).tolist()
    means = (w * cost.at_random(size, ballots.num_cand) for size, w in enumerate(by_size) if w)
    return sum(means, Fraction(0)) / ballots.denominator
