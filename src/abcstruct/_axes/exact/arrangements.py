"""All orders of a few candidates, as integer combinations of far fewer of them.

Of any three candidates, a ballot treats two alike. So under any cost, the six ways to fill three
places with a, b and c satisfy cba = abc - acb - bac + bca + cab. That expresses each order by
those without three falling candidates: 132 of the 720 orders of six, or 429 of the 5,040 of seven.
"""

from functools import cache
from itertools import combinations, permutations
from typing import NamedTuple

import numpy as np

from abcstruct._base.arrays import Array, product

_SIGNS = (1, -1, -1, 1, 1)


class Arrangements(NamedTuple):
    """The `orders`, whose costs are `mix` times the costs of `orders[basis]`.

    `patterns[o, x]` is the mask of the places that the candidates of the mask x have in order o.
    """

    orders: Array
    patterns: Array
    basis: Array
    mix: Array
    # The most that the absolute values in a row of `mix` add up to.
    growth: int


@cache
def arrangements(size: int) -> Arrangements:
    orders = list(permutations(range(size)))
    number_of = {order: number for number, order in enumerate(orders)}
    falling = list(map(_falling_places, orders))
    basis = np.flatnonzero([places is None for places in falling])
    mix = np.zeros((len(orders), len(basis)), np.float32)
    mix[basis, np.arange(len(basis))] = 1
    for number, (order, places) in enumerate(zip(orders, falling, strict=True)):
        if places is not None:
            # The five other fillings come earlier in the list, so their rows are known.
            other, (i, j, k) = list(order), places
            fillings = permutations((order[k], order[j], order[i]))
            for sign, (other[i], other[j], other[k]) in zip(_SIGNS, fillings, strict=False):
                mix[number] += sign * mix[number_of[tuple(other)]]
    patterns = product(1 << np.argsort(orders), bits_of_all(size).T)
    return Arrangements(np.array(orders), patterns, basis, mix, int(abs(mix).sum(1).max()))


def bits_of_all(size: int) -> Array:
    """A row for each mask of this many bits, with its bits."""
    bits: Array = np.arange(1 << size)[:, None] >> np.arange(size) & 1
    return bits


def _falling_places(order: tuple[int, ...]) -> tuple[int, int, int] | None:
    triples = combinations(range(len(order)), 3)
    return next(((i, j, k) for i, j, k in triples if order[i] > order[j] > order[k]), None)
