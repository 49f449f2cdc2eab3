"""Two first orders: one that gets the large shape right, and one that gets the neighbours right.

`spectral` is reciprocal averaging, whose rounds each take one pass over the approvals. `chained`
treats the candidates as a travelling salesman's towns, in m ** 2 operations a round.
"""

import numpy as np

from abcstruct._axes.parts import approvals
from abcstruct._base.arrays import Array, steers_in_floats
from abcstruct._base.bits import BitGrid

_MAX_ROUNDS, _MIN_ROUNDS, _VISITS = 200, 10, 20_000_000


@steers_in_floats
def spectral(grid: BitGrid, weights: Array) -> Array:
    """Puts each ballot at the mean of its candidates and each candidate at the mean of its
    ballots, in turn. The sums run in a fixed order, without BLAS.
    """
    rows, columns = approvals(grid)
    shares = weights[rows].astype(float)
    support = np.bincount(columns, shares)
    places = np.random.default_rng(0).random(grid.width)
    order = np.arange(grid.width)
    for _ in range(min(max(_VISITS // len(rows), _MIN_ROUNDS), _MAX_ROUNDS)):
        centres = np.bincount(rows, places[columns]) / grid.row_sizes
        places = np.bincount(columns, shares * centres[rows]) / support
        places -= (places * support).sum() / support.sum()
        places /= abs(places).max() or 1
        last, order = order, np.argsort(places, kind="stable")
        if (last == order).all():
            break
    return order


def chained(pairs: Array, support: Array) -> Array:
    """An order whose neighbours are approved together by much weight.

    The distance of two candidates is the weight that approves just one. A tour through them and
    a candidate whom nobody approves is then twice as long as the ballots have runs of approvals.
    """
    support = np.append(support, 0)
    distances = support[:, None] + support - 2 * np.pad(pairs, (0, 1))
    tour = _uncrossed(_greedy_tour(distances), distances)
    return np.roll(tour, -int(tour.argmax()))[1:]


def _greedy_tour(distances: Array) -> Array:
    """Joins the two nearest ends of different paths, until one path is left."""
    paths = {town: [town] for town in range(len(distances))}
    while len(paths) > 2:
        ends = np.array(list(paths))
        firsts, seconds = np.triu_indices(len(ends), 1)
        firsts, seconds = ends[firsts], ends[seconds]
        # Only the shortest links are tried in one round, since most others soon lose an end.
        links = np.argsort(distances[firsts, seconds], kind="stable")[: 8 * len(ends)]
        for one, other in zip(firsts[links].tolist(), seconds[links].tolist(), strict=True):
            if one in paths and other in paths and paths[one] is not paths[other]:
                left, right = paths.pop(one), paths.pop(other)
                path = (left if left[-1] == one else left[::-1]) + (
                    right if right[0] == other else right[::-1]
                )
                paths[path[0]] = paths[path[-1]] = path
    return np.array(paths.popitem()[1])


def _uncrossed(tour: Array, distances: Array) -> Array:
    """Turns stretches of the tour round as long as that shortens it."""
    quiet = 0
    while quiet < len(tour):
        tour = np.concatenate([tour[1:], tour[:1]])
        before, after = tour[:-1], tour[1:]
        # Turning all up to some place replaces the link after it and the one that closes the tour.
        changes = (
            distances[tour[-1], before] + distances[tour[0], after] - distances[before, after]
        )
        stop = int(changes.argmin()) + 1
        quiet += 1
        if changes[stop - 1] < distances[tour[-1], tour[0]]:
            tour[:stop], quiet = tour[:stop][::-1], 0
    return tour
