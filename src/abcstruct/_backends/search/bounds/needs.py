"""The bound by needs: how many members it takes to give every ballot those that it needs.

Give each ballot a price, and each candidate the sum of its supporters' prices. If the best
candidates are together worth less than the needs at these prices, no committee meets them. The
prices come from Chambolle and Pock's primal-dual steps on the few ballots that bind.

Where ballots are long, raising all shares at once moves every price, which would force the steps
to be short. But a committee's size is fixed. So the steps see each approval less a part that is
common to all, and each need less that part of the size. The verdict takes them as they are.

Everything that enters a product is a whole number in a float32. Sums below 2 ** 24 are then exact
in any order, and no verdict rests on a larger one. So the bound needs no margin.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from abcstruct._backends.search.bounds.linear import Ranking, fixed
from abcstruct._backends.search.nodes import Nodes, padded
from abcstruct._base.arrays import EXACT_IN_FLOAT32, Array, product
from abcstruct._base.bits import BitGrid
from abcstruct._task.budget import Budget

_STEPS = 10
# Found by trial on Pabulib elections. The product of the two paces is near the limit at which
# the steps converge. Ballots that lack less than `_SLIGHT` of a member are not taken up.
_PRICE_PACE, _SHARE_PACE, _SLIGHT = 0.35, 3.2, 0.25
# A candidate without a share counts for this much of a moving one.
_IDLE = 0.3
# A candidate's share moves the slower the more of its ballots are in play, or lately were.
_LEAST_LOAD, _MEMORY = 4.0, 0.8
# Found by trial on dense random ballots; see `Shape`.
_LENGTH_PER_BOOST, _LEAST_BOOST, _MOST_BOOST, _EVENNESS, _CHARGE_KEPT = 4, 2, 7, 0.4, 1.7


class Shape(NamedTuple):
    """The longest ballot, the factor on the steps, and the common part that allows that factor."""

    longest: int
    boost: float
    common: np.float32

    @classmethod
    def of(cls, grid: BitGrid, needs: Array) -> Shape:
        """The longer the ballots and the more even the candidates' support, the longer a step."""
        longest, total = int(grid.row_sizes.max(initial=1)), int(grid.row_sizes.sum())
        length = total / max(1, grid.height)
        # Where ballots need few members, few shares move at a time, whatever their length.
        boost = min(length / _LENGTH_PER_BOOST, int(needs.max(initial=0)), _MOST_BOOST)
        if boost > _LEAST_BOOST:
            squares = float(np.square(grid.transposed.row_sizes, dtype=float).sum())
            boost = min(boost, _EVENNESS / max(squares * grid.width / total**2 - 1, 1e-3))
        boost = boost if boost > _LEAST_BOOST else 1
        return cls(longest, boost, np.float32((1 - 1 / boost) * length / grid.width))


def forced(nodes: Nodes, seats: Array, cells: Array, needs: Array) -> Nodes:
    """The nodes after what single ballots force. `cells` has a row for each ballot."""
    lacking = needs - product(nodes.lower.astype(np.float32), cells.T)
    spare = product(nodes.upper.astype(np.float32), cells.T) - needs
    is_possible = (lacking.max(axis=1, initial=0) <= seats) & (spare.min(axis=1, initial=0) >= 0)
    # Such a ballot needs every seat that is left, or every candidate that it still can get.
    takes_all = (lacking == seats[:, None].astype(np.float32)).astype(np.float32)
    cannot = product(takes_all, cells) < takes_all.sum(axis=1, keepdims=True)
    must = product((spare == 0).astype(np.float32), cells) > 0
    is_possible &= ~(must & cannot & nodes.open).any(axis=1)
    return fixed(nodes, must, cannot, nodes.bound).where(is_possible)


def priced(
    nodes: Nodes, seats: Array, cells: Array, needs: Array, shape: Shape, budget: Budget
) -> Nodes:
    """The nodes that a round of steps does not refute. `Nodes.pace` holds the loads."""
    longest, boost, common = shape
    # `member` is the share of a whole member, and `cost` is its price.
    member = min(max(int(EXACT_IN_FLOAT32 / 8 * _PRICE_PACE / longest), 1), 1024)
    cost = member * longest // _PRICE_PACE
    least, most = nodes.lower * np.float32(member), nodes.upper * np.float32(member)
    shares = np.rint(padded(nodes.shares, least.shape[1]) * member)
    shares = ahead = np.minimum(np.maximum(shares, least), most)
    all_prices = padded(nodes.prices, len(needs))
    short = needs * member - product(shares, cells.T)
    binding = ((short.max(axis=0) > _SLIGHT * member) | all_prices.any(axis=0)).nonzero()[0]
    budget.work(5 * nodes.size, cells.size, len(cells), calls=100)
    cells, needs = cells.take(binding, axis=0), needs[binding]
    budget.work((2 * _STEPS + 1) * nodes.size, cells.size, len(cells), calls=16 * _STEPS + 60)
    prices, wanted = all_prices.take(binding, axis=1), needs * member
    is_active = (prices > 0) | (short.take(binding, axis=1) > 0)
    active = is_active.astype(np.float32)
    load = product(active, cells)
    # How many moving candidates share a ballot, on average; the more, the shorter the steps.
    moving = (least < most) * np.where(shares > 0, np.float32(1), np.float32(_IDLE))
    length = np.einsum("ij,ij->i", load, moving) / (np.einsum("ij->i", active) + 1) + 1
    load = np.maximum(load, _MEMORY * padded(nodes.pace, least.shape[1]))
    pace = (_SHARE_PACE * member * longest / cost / length)[:, None] / (load + _LEAST_LOAD)
    floor, size = (
        np.zeros_like(prices),
        (int(seats[0]) + np.count_nonzero(nodes.lower[0])) * member,
    )
    pace *= boost
    charge = threshold = np.float32(cost * min(1, _CHARGE_KEPT / boost))
    for _ in range(_STEPS):
        prices += wanted
        prices -= product(ahead, cells.T)
        if common:
            prices += np.rint((np.einsum("ij->i", ahead) - size) * common)[:, None]
        np.maximum(prices, floor, out=prices)
        values = product(prices, cells)
        if common:
            threshold = (np.einsum("ij->i", prices) * common + charge)[:, None]
        moved = np.minimum(np.maximum(shares + np.rint(pace * (values - threshold)), least), most)
        shares, ahead = moved, 2 * moved - shares
    values, all_prices = np.minimum(values, EXACT_IN_FLOAT32), np.zeros_like(all_prices)
    # Steps that have run wild start afresh.
    all_prices[:, binding] = prices * (values.max(axis=1, keepdims=True) < 30 * cost)
    ranking = Ranking.of(values, nodes.open, seats)
    paid = ranking.best + np.einsum("ij,ij->i", values, nodes.lower, dtype=float)
    spare = paid - np.einsum("ij,j->i", prices, needs, dtype=float)
    spare[values.max(axis=1) >= EXACT_IN_FLOAT32] = np.inf
    nodes = nodes._replace(shares=shares / member, prices=all_prices, pace=load)
    return fixed(nodes, *ranking.fixings(spare), nodes.bound).where(spare >= 0)
