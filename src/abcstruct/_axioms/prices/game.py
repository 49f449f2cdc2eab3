"""An exact simplex method for one question: does a mixture of columns have no entry above 0?"""

from collections.abc import Callable
from fractions import Fraction

import numpy as np

from abcstruct._base.arrays import Array, product
from abcstruct._task.budget import Budget


def mixture_without_excess(
    columns: list[list[int]],
    largest: int,
    cheapest: Callable[[list[int]], list[int]],
    budget: Budget,
) -> dict[int, int] | None:
    """Whole shares by place in `columns`, or None if there is no such mixture.

    `cheapest` gives the column of all with the least product with some tolls; `columns` holds
    some to begin with, and grows. No entry is below `-largest`. Raised by more than that, the
    entries are positive, and the question is whether shares with a sum of 1 / shift fit under 1.

    The tableau holds integers over the divisor of the last pivot. Its first column has the shares,
    the others the inverse of the basis, and its last row their sum and the tolls.
    """
    shift, size = largest + 1, len(columns[0])
    tableau = np.zeros((size + 1, size + 1), object)
    tableau[:size, 0], tableau[:size, 1:] = 1, np.eye(size, dtype=int)
    basis: list[int | None] = [None] * size
    divisor, pool = 1, np.array(columns, object) + shift
    while tableau[-1, 0] * shift < divisor:
        budget.spend(1 + size * size * (300 + divisor.bit_length()) ** 2 // 20_000_000)
        tolls, entering = tableau[-1, 1:], None
        if tolls.min() < 0:
            column = tableau[:, 1 + tolls.argmin()].copy()
        else:
            costs = product(pool, tolls)
            if costs[entering := int(costs.argmin())] >= divisor:
                columns.append(cheapest(tolls.tolist()))
                newest = np.array(columns[-1], object)
                if product(tolls, newest) > 0:
                    return None
                entering, pool = len(pool), np.vstack([pool, newest + shift])
            column = product(tableau[:, 1:], pool[entering])
            column[-1] -= divisor
        row = _leaving(tableau, column)
        pivots = tableau[row].copy()
        tableau = (tableau * column[row] - np.outer(column, pivots)) // divisor
        tableau[row], basis[row], divisor = pivots, entering, column[row]
    return {place: tableau[row, 0] for row, place in enumerate(basis) if place is not None}


def _leaving(tableau: Array, column: Array) -> int:
    """The row with the lexicographically least ratio, which rules out cycles."""
    rows = [row for row, entry in enumerate(column[:-1]) if entry > 0]
    for entries in tableau.T:
        ratios = [Fraction(entries[row], column[row]) for row in rows]
        least = min(ratios)
        rows = [row for row, ratio in zip(rows, ratios, strict=True) if ratio == least]
        if len(rows) == 1:
            break
    return rows[0]
