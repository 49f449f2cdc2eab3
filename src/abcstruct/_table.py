"""Scoring every committee at once, which is quickest where there are very few."""

from collections.abc import Callable
from functools import lru_cache
from itertools import combinations
from math import comb

import numpy as np

from abcstruct._arrays import Array, frozen, product
from abcstruct._core import Core

MAX_CELLS = 20_000


def is_small(num_ballots: int, size: int, seats: int) -> bool:
    return size <= 256 and comb(size, seats) * (num_ballots + size) <= MAX_CELLS


@lru_cache(maxsize=256)
def all_committees(size: int, seats: int) -> tuple[Array, Array]:
    """Every choice of `seats` out of `size`, as a row of places and as a row of 0 and 1."""
    places = np.array(list(combinations(range(size), seats)), dtype=np.intp)
    chosen = np.zeros((len(places), size), np.float32)
    np.put_along_axis(chosen, places, 1, axis=1)
    return frozen(places), frozen(chosen)


def best_committees(
    core: Core, seats: int, value_of: Callable[[Array], Array]
) -> list[frozenset[int]]:
    """The winners in lexicographic order; none if there are too many committees for a table."""
    if not is_small(core.grid.height, sum(core.sizes), seats):
        return []
    pairs = sorted(
        (member, group) for group, clones in enumerate(core.groups) for member in clones
    )
    candidates, groups = np.array(pairs, dtype=np.intp).reshape(-1, 2).T
    places, chosen = all_committees(len(pairs), seats)
    # Floats add up a few ones exactly.
    values = value_of(product(chosen, core.grid.dense().T[groups]).astype(np.intp))
    return list(map(frozenset, candidates[places[values == values.max()]].tolist()))
