"""The Thiele values of all subsets of a dozen candidates, with one pass over the ballots.

By Newton's formula, a ballot with `base` members and s more is worth the sum of
comb(s, j) times the j-th difference of the utility at `base`. So a committee's value is a sum
over its subsets, and each subset's term is a sum over the ballots that approve all of it. Both
sums are matrix products, taken over each half of the candidates in turn.
"""

from functools import lru_cache
from operator import sub

import numpy as np

from abcstruct._base.arrays import EXACT_IN_FLOATS, Array, frozen, product
from abcstruct._task import all_committees
from abcstruct._task.clones import Counts
from abcstruct._task.task import ThieleTask

MOST_CANDIDATES = 12


def is_feasible(task: ThieleTask, size: int) -> bool:
    """Whether the subsets of `size` candidates can be scored quickly and exactly."""
    if size > MOST_CANDIDATES or (task.depth + 1) << size > 3 * all_committees.MAX_CELLS:
        return False
    if task.utility.dtype == object:
        return False
    _, largest = _differences(tuple(task.worths), size)
    return task.total_weight * largest << size < EXACT_IN_FLOATS


def values(task: ThieleTask, lower: Counts, groups: Array, seats: int) -> Array:
    """What each of the `choices` adds to `lower`, where `groups` has each open candidate's."""
    size = len(groups)
    bits, committees = _masks(size, seats)
    base = np.minimum(task.base + task.clones.satisfaction(lower), task.depth)
    levels = int(base.max(initial=0)) + 1
    ballots = product(bits, task.clones.grid.transposed.row_cells(groups)).astype(np.intp)
    weights = np.bincount(base << size | ballots, task.weights, levels << size)
    high, low = _contains(size // 2), _contains(size - size // 2)
    support = product(high.T, product(weights.reshape(levels, len(high), len(low)), low))
    differences, _ = _differences(tuple(task.worths), size)
    terms = np.einsum("lij,lij->ij", support, differences[:levels].reshape(support.shape))
    totals: Array = product(high, product(terms, low.T)).take(committees)
    return totals


@lru_cache(maxsize=32)
def _differences(worths: tuple[int, ...], size: int) -> tuple[Array, int]:
    """By base, each subset's term for a ballot that approves all of it; and the largest term."""
    levels = worths.index(0) + 1
    row = [*worths[:levels], *[0] * size]
    by_order = [[0] * levels]
    for _ in range(size):
        by_order.append(row[:levels])
        row = list(map(sub, row[1:], row))
    largest = max(abs(difference) for row in by_order for difference in row)
    orders = np.bitwise_count(np.arange(1 << size))
    return frozen(np.array(by_order, float).T.take(orders, axis=1)), largest


@lru_cache
def _contains(size: int) -> Array:
    """Entry (a, b) is 1 if the mask a contains the mask b."""
    masks = np.arange(1 << size)
    return frozen((masks[:, None] & masks == masks).astype(float))


@lru_cache
def _masks(size: int, seats: int) -> tuple[Array, Array]:
    """The mask of each candidate, and of each committee."""
    bits = 1 << np.arange(size)
    places, _ = all_committees.choices(size, seats)
    return frozen(bits.astype(np.float32)), frozen(bits[places].sum(axis=1))
