"""Scoring every committee at once, which is quickest where there are very few."""

from functools import lru_cache
from itertools import combinations
from math import comb

import numpy as np

from abcstruct._arrays import Array, frozen
from abcstruct._tasks import Task

MAX_CELLS = 20_000


def is_small(task: Task) -> bool:
    size = sum(task.core.sizes)
    return size <= 64 and comb(size, task.seats) * (task.core.grid.height + size) <= MAX_CELLS


@lru_cache(maxsize=256)
def _all_committees(size: int, seats: int) -> tuple[Array, Array]:
    places = np.array(list(combinations(range(size), seats)), dtype=np.intp)
    chosen = np.zeros((len(places), size), np.float32)
    np.put_along_axis(chosen, places, 1, axis=1)
    return frozen(places), frozen(chosen)


def best_committees(task: Task) -> list[frozenset[int]]:
    """The winners of a small task in lexicographic order."""
    core = task.core
    pairs = sorted(
        (member, group) for group, clones in enumerate(core.groups) for member in clones
    )
    candidates, groups = np.array(pairs, dtype=np.intp).reshape(-1, 2).T
    places, chosen = _all_committees(len(pairs), task.seats)
    # Floats add up a few ones exactly.
    values = task.values((chosen @ core.grid.dense().T[groups]).astype(np.intp))
    return list(map(frozenset, candidates[places[values == values.max()]].tolist()))
