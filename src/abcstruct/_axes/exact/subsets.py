"""The best order under a cost that adds up by hole: a dynamic program over sets of candidates.

An order costs the sum of the cuts of its prefixes, less a constant (see `cuts`). So the best order
of a set is the best order of the set without its last member, and the program takes m * 2 ** m
operations and one table of 2 ** m numbers.

Weights too large for machine numbers are rounded down first. That tells which sets can be prefixes
of an optimal order, and the program is run again on those alone, with ever more digits.
"""

from functools import cache

import numpy as np

from abcstruct._axes.budget import Budget
from abcstruct._axes.exact.cuts import Cuts
from abcstruct._axes.parts import Found, Part
from abcstruct._axes.weights import Digit, digits_of, weighted_sum
from abcstruct._base.arrays import EXACT_IN_FLOATS, Array
from abcstruct._base.bits import members
from abcstruct._base.errors import logger

# The table then takes 512 MB at most. Rounded weights need two tables and a sum.
MAX_CANDIDATES, _MAX_IF_ROUNDED = 26, 24
# The most sets, and sets times digits of the weights, that a run in Python's integers takes on.
_MAX_SETS, _MAX_DIGITS = 1 << 22, 48 << 20
_ROWS_AT_ONCE = 48


def by_subsets(kind: type[Cuts], part: Part, budget: Budget) -> Found:
    """An optimal order and its cost, as far as the budget and the memory allow."""
    num_cand = part.num_cand
    if num_cand > MAX_CANDIDATES:
        return Found(None, 0)
    cuts = kind(part)
    digits = digits_of(part.weights, EXACT_IN_FLOATS // cuts.most)
    leading, shift = digits[0]
    if shift and num_cand > _MAX_IF_ROUNDED:
        return Found(None, 0)
    if not budget.grants(cuts.work() + (num_cand << num_cand - 1)):
        return Found(None, 0)
    logger.info("axis of %d candidates by subsets", num_cand)
    table = cuts.table(leading)
    best = table.copy() if shift else table
    _add_best_prefixes(best, num_cand)
    order, total = _trace(best, num_cand), int(best[-1])
    used, doubt = 1, len(leading) * cuts.most
    sets = _near_best(best, table, doubt) if shift else np.arange(0)
    while used < len(digits):
        more = min(3 * used, len(digits))
        if len(sets) > _MAX_SETS or len(sets) * more > _MAX_DIGITS:
            break
        logger.info("%d digits of the weights decide between %d sets", more, len(sets))
        used, table = more, _cuts_by_digits(cuts, sets, digits[:more])
        order, best = _among(sets, table, num_cand)
        total, sets = best[-1], sets[_near_best(best, table, doubt)]
    shift = digits[used - 1].shift
    return Found(order, total - _constant(cuts, part, part.weights >> shift) << shift)


def _near_best(best: Array, cuts: Array, doubt: int) -> Array:
    """The places of the sets through which some order comes this close to the best.

    The rest of an order, read backwards, is an order of the complement, whose place is the mirror
    image of the set's.
    """
    return np.flatnonzero(best - cuts + best[::-1] <= best[-1] + doubt)


def _constant(cuts: Cuts, part: Part, weights: Array) -> int:
    """What the cuts add up to where every ballot is an interval."""
    by_size = np.array([cuts.cost.by_left(size).sum() for size in range(part.num_cand)])
    return weighted_sum(weights, by_size[part.grid.row_sizes])


@cache
def _layers(bits: int) -> list[tuple[Array, Array]]:
    """For each size from 1 up: the sets, and a row for each way to drop one member of them."""
    sets, layers = np.arange(1 << bits), []
    for size in range(1, bits + 1):
        layer = sets[np.bitwise_count(sets) == size]
        dropped = np.nonzero(layer[:, None] >> np.arange(bits) & 1)[1].reshape(-1, size)
        layers.append((layer, layer ^ 1 << dropped.T))
    return layers


def _add_best_prefixes(table: Array, num_cand: int) -> None:
    """Turns each set's cut into the least sum of cuts along an order of the set.

    The table is seen as a matrix of high and low candidates, so that whole rows move at a time.
    """
    low = num_cand // 2
    rows = table.reshape(-1, 1 << low)
    from_nowhere = np.full((1, 1 << low), np.iinfo(table.dtype).max, table.dtype)
    from_nowhere[0, 0] = 0
    rows[:1] = _along_rows(rows[:1], from_nowhere, low)
    for layer, smaller in _layers(num_cand - low):
        for start in range(0, len(layer), _ROWS_AT_ONCE):
            some = slice(start, start + _ROWS_AT_ONCE)
            rows[layer[some]] = _along_rows(rows[layer[some]], _least(rows, smaller[:, some]), low)


def _along_rows(cuts: Array, entering: Array, low: int) -> Array:
    """The program within some rows, given the best sums without one high candidate."""
    best, entering = cuts.T.copy(), entering.T.copy()
    best[0] += entering[0]
    for layer, smaller in _layers(low):
        best[layer] += np.minimum(entering.take(layer, 0), _least(best, smaller))
    return best.T


def _least(table: Array, choices: Array) -> Array:
    least: Array = table.take(choices, 0).min(0)
    return least


def _trace(best: Array, num_cand: int) -> Array:
    """The order that reaches the best sum of all candidates, from its end."""
    left, order = (1 << num_cand) - 1, []
    while left:
        order.append(min(members(left), key=lambda last: best[left ^ 1 << last]))
        left ^= 1 << order[-1]
    return np.array(order)


def _cuts_by_digits(cuts: Cuts, sets: Array, digits: list[Digit]) -> Array:
    """The cuts as Python's integers, in units of the last of these digits."""
    by_digit = cuts.of_sets(sets, np.array([digit.values for digit in digits]))
    exact = np.zeros(len(sets), object)
    for values, digit in zip(by_digit, digits, strict=True):
        exact += values.astype(object) << digit.shift - digits[-1].shift
    return exact


def _among(sets: Array, cuts: Array, num_cand: int) -> tuple[Array, Array]:
    """The best order whose prefixes are among these sorted sets, and each set's best sum."""
    sizes, best = np.bitwise_count(sets), cuts.copy()
    previous = np.zeros(len(sets), np.intp)
    # Comparing ranks within a layer spares most of the work on Python's integers.
    ranks = np.zeros(len(sets), np.intp)
    below = np.flatnonzero(sizes == 0)
    for size in range(1, num_cand + 1):
        layer = np.flatnonzero(sizes == size)
        below = below[np.argsort(best[below], kind="stable")]
        ranks[below] = np.arange(len(below))
        known = np.sort(below)
        known_sets = sets[known]
        least = np.full(len(layer), len(below))
        for candidate in range(num_cand):
            smaller = sets[layer] ^ 1 << candidate
            places = known[np.searchsorted(known_sets, smaller).clip(max=len(known) - 1)]
            np.minimum(least, ranks[places], out=least, where=sets[places] == smaller)
        layer, least = layer[least < len(below)], least[least < len(below)]
        previous[layer] = below[least]
        best[layer] += best[below[least]]
        below = layer
    chain = [len(sets) - 1]
    while chain[-1]:
        chain.append(previous[chain[-1]])
    return np.bitwise_count(-np.diff(sets[chain]) - 1).astype(np.intp), best
