"""Costs that no order of a part can be below. All are computed in integers.

`by_triples`: of any three candidates one is in the middle, so the forbidden triples are at least
the sum of the cheapest choices. It takes m ** 2 operations on bit masks.

`by_gaps`: each gap between two runs of approvals costs something, and a ballot's gaps are its size
less 1 less its neighbouring pairs. A candidate has two neighbours at most, which bounds the weight
of those pairs; a price on each candidate keeps all from choosing the same two. It takes m ** 2
operations for each change of the prices.

`by_sizes`: an order has only m - k + 1 intervals of size k, so other such ballots are broken.

The first two serve another cost once each weight is divided by the most triples, or gaps, that the
ballot can have for one unit of that cost.
"""

from collections.abc import Callable
from math import ceil, comb

import numpy as np

from abcstruct._axes.parts import Part, together
from abcstruct._axes.weights import rounded_down, weighted_sum
from abcstruct._base.arrays import Array, sum_by

# From the sizes of the ballots, what their weights are divided by.
Divisors = Callable[[Array], Array]

_ROOM = 1 << 44
_MAX_ROUNDS, _CELLS_IN_ALL_ROUNDS = 300, 100_000_000
_ROUNDS_TO_HALVING = 8


def by_triples(divisors: Divisors, part: Part, order: Array) -> int:
    """A bound on the weighted number of forbidden triples."""
    sizes = part.grid.row_sizes
    weights, unit = rounded_down(part.weights, divisors(sizes), _ROOM)
    pairs = together(part.grid, weights)
    # A middle costs the weight behind the outer two, less that behind all three.
    firsts, seconds = np.nonzero(np.triu(pairs))
    falling = np.argsort(-pairs[firsts, seconds], kind="stable")
    firsts, seconds = firsts[falling], seconds[falling]
    heavier, closed = [0] * part.num_cand, []
    for first, second in zip(firsts.tolist(), seconds.tolist(), strict=True):
        # Each triple is counted at its lightest pair.
        closed.append((heavier[first] & heavier[second]).bit_count())
        heavier[first] |= 1 << second
        heavier[second] |= 1 << first
    outer = weighted_sum(pairs[firsts, seconds], np.array(closed))
    triples = np.array([comb(size, 3) for size in range(part.num_cand)])
    return ceil((outer - weighted_sum(weights, triples[sizes])) * unit)


def by_gaps(divisors: Divisors, part: Part, order: Array) -> int:
    """A bound on the weighted number of gaps. The order only steers the prices."""
    sizes = part.grid.row_sizes
    weights, unit = rounded_down(part.weights, divisors(sizes), _ROOM)
    pairs = together(part.grid, weights)
    neighbours = _heaviest_path_bound(pairs, int(pairs[order[:-1], order[1:]].sum()))
    return ceil((weighted_sum(weights, sizes - 1) - neighbours) * unit)


def _heaviest_path_bound(pairs: Array, reached: int) -> int:
    """A weight that no path through all candidates exceeds, given one that some path has."""
    # A candidate whom nobody approves closes the path to a tour.
    pairs = np.pad(pairs, (0, 1))
    everyone = np.arange(len(pairs))
    prices = pairs.max(1) // 2
    least, halvings, stale = None, 0, 0
    for _ in range(min(_MAX_ROUNDS, _CELLS_IN_ALL_ROUNDS // pairs.size + 1)):
        offers, total, excess = pairs - prices, 2 * sum(prices.tolist()), np.full(len(pairs), -2)
        chosen = everyone
        for _ in range(2):
            offers[everyone, chosen] = np.iinfo(np.int64).min
            chosen = offers.argmax(1)
            total += sum(offers[everyone, chosen].tolist())
            excess += np.bincount(chosen, minlength=len(pairs))
        if least is None or total < least:
            least, stale = total, 0
        elif (stale := stale + 1) == _ROUNDS_TO_HALVING:
            halvings, stale = halvings + 1, 0
        step = 2 * (total - 2 * reached) // max(1, int((excess**2).sum())) >> halvings
        if not step or not excess.any():
            break
        prices = (prices + min(step, _ROOM) * excess).clip(-_ROOM, _ROOM)
    assert least is not None
    return least // 2


def by_sizes(part: Part, order: Array) -> int:
    """The weight that is broken even if the heaviest ballots of each size are intervals."""
    # Ballots that differed only outside the part are one here.
    first, kinds = part.grid.kinds_of_rows()
    weights, sizes = sum_by(kinds, part.weights, len(first)), part.grid.row_sizes[first]
    return sum(
        int(np.sort(weights[sizes == size])[: size - part.num_cand - 1].sum())
        for size in np.unique(sizes).tolist()
    )
