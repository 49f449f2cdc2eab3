"""For each cost, the way from an order to one that no simple move improves."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from abcstruct._axes.budget import Budget
from abcstruct._axes.local.deletion import DeletionMoves, with_more_intervals
from abcstruct._axes.local.flip_descent import FlipDescent
from abcstruct._axes.local.holes import CappedMoves, TripleMoves
from abcstruct._base.arrays import Array
from abcstruct._base.bits import BitGrid

Descent = Callable[[Array, Budget], Array]


class Guide(NamedTuple):
    """Ballots with weights that fit machine numbers, and the weight behind each two candidates."""

    grid: BitGrid
    weights: Array
    pairs: Array


def for_triples(guide: Guide) -> Descent:
    return lambda order, budget: TripleMoves(guide.pairs, order).settled(budget)


def for_completion(guide: Guide) -> Descent:
    return _capped(guide, np.ones_like(guide.grid.row_sizes))


def for_switches(guide: Guide) -> Descent:
    return _capped(guide, guide.grid.row_sizes // 2)


def _capped(guide: Guide, caps: Array) -> Descent:
    return lambda order, budget: CappedMoves(guide.grid, guide.weights, caps, order).settled(
        budget
    )


def for_flips(guide: Guide) -> Descent:
    return FlipDescent(guide.grid, guide.weights)


def for_deletion(guide: Guide) -> Descent:
    grid, weights, _ = guide

    def descend(order: Array, budget: Budget) -> Array:
        order = DeletionMoves(grid, weights, order).settled(budget)
        order = with_more_intervals(grid, weights, order, budget)
        return DeletionMoves(grid, weights, order).settled(budget)

    return descend
