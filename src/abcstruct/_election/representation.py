"""What people ask of a result besides the winners: support, and who has how many members."""

from collections.abc import Iterable
from fractions import Fraction

from abcstruct._base.arrays import sum_by
from abcstruct._election.ballots import Ballots


def approvals(ballots: Ballots) -> list[Fraction]:
    """The total weight of each candidate's supporters."""
    columns = ballots.grid.transposed
    totals = (ballots.weights[columns.row_cells(c).view(bool)] for c in range(ballots.num_cand))
    return [Fraction(int(weights.sum()), ballots.denominator) for weights in totals]


def shares_by_members(ballots: Ballots, committee: Iterable[int]) -> list[Fraction]:
    """The share of the voters' weight with 0, 1, 2, ... members, up to the most that any has."""
    held = ballots.grid.count_in_rows(list(committee))
    weights = sum_by(held, ballots.weights, int(held.max()) + 1).tolist()
    while len(weights) > 1 and not weights[-1]:
        weights.pop()
    total = sum(weights) or 1
    return [Fraction(weight, total) for weight in weights]
