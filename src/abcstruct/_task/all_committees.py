"""Ranking every committee at once, which is quickest where there are very few."""

from collections.abc import Callable
from functools import lru_cache
from itertools import combinations
from math import comb

import numpy as np

from abcstruct._base.arrays import Array, frozen, product
from abcstruct._task.clones import Clones, Counts

MAX_CELLS = 20_000

# Ranks `choices`, given the fixed counts, each open candidate's group, and the open seats.
Ranking = Callable[[Counts, Array, int], Array]


def is_small(num_ballots: int, size: int, seats: int, times: int = 1) -> bool:
    """Whether the table has at most `times` the cells that are always worth it."""
    return size <= 256 and comb(size, seats) * (num_ballots + size) <= times * MAX_CELLS


@lru_cache(maxsize=256)
def choices(size: int, seats: int) -> tuple[Array, Array]:
    """Every choice of `seats` out of `size`, as a row of places and as a row of 0 and 1."""
    places = np.array(list(combinations(range(size), seats)), dtype=np.intp)
    chosen = np.zeros((len(places), size), np.float32)
    np.put_along_axis(chosen, places, 1, axis=1)
    return frozen(places), frozen(chosen)


def satisfactions(clones: Clones, lower: Counts, groups: Array, seats: int) -> Array:
    """The members on each ballot, for `lower` plus each of `choices` from these groups."""
    _, chosen = choices(len(groups), seats)
    # Floats add up a few ones exactly.
    held = product(chosen, clones.grid.transposed.row_cells(groups)).astype(np.intp)
    if any(lower):
        held += clones.satisfaction(lower)
    return held


def best_committees(
    clones: Clones, seats: int, values_of: Ranking, lower: Counts, upper: Counts
) -> list[frozenset[int]]:
    """The best committees in lexicographic order, where each group is in, out, or wholly open."""
    fixed, seats = clones.committee(lower), seats - sum(lower)
    pairs = sorted(
        (member, group)
        for group, members in enumerate(clones.groups)
        if lower[group] < upper[group]
        for member in members
    )
    if seats in (0, len(pairs)):
        return [clones.committee(upper) if seats else fixed]
    candidates, groups = np.array(pairs, dtype=np.intp).T
    places, _ = choices(len(pairs), seats)
    values = values_of(lower, groups, seats)
    return list(map(fixed.union, candidates[places[values == values.max()]].tolist()))
