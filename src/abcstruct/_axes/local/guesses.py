"""First orders: one that gets the large shape right, and one that gets the neighbours right.

`spectral` is reciprocal averaging, whose rounds each take one pass over the approvals. `chained`
treats the candidates as a travelling salesman's towns, in about m ** 2 operations. It takes a
table of how well each two belong together, such as that of `corroborated` or `confirmed`.
"""

from collections.abc import Callable

import numpy as np

from abcstruct._axes.parts import approvals, batches
from abcstruct._base.arrays import Array, product, steers_in_floats
from abcstruct._base.bits import BitGrid

_MAX_ROUNDS, _MIN_ROUNDS, _VISITS = 200, 10, 20_000_000
MAX_TRUST, _FINEST_LINK = 6, 1000
_MAX_TURNS, _BARRED = 12, -(1 << 62)


@steers_in_floats
def spectral(grid: BitGrid, weights: Array, watch: Callable[[], None]) -> Array:
    """Puts each ballot at the mean of its candidates and each candidate at the mean of its
    ballots, in turn. The sums run in a fixed order, without BLAS.
    """
    rows, columns = approvals(grid)
    shares = weights[rows].astype(float)
    support = np.bincount(columns, shares)
    places = np.random.default_rng(0).random(grid.width)
    order = np.arange(grid.width)
    for _ in range(min(max(_VISITS // len(rows), _MIN_ROUNDS), _MAX_ROUNDS)):
        watch()
        centres = np.bincount(rows, places[columns]) / grid.row_sizes
        places = np.bincount(columns, shares * centres[rows]) / support
        places -= (places * support).sum() / support.sum()
        places /= abs(places).max() or 1
        last, order = order, np.argsort(places, kind="stable")
        if (last == order).all():
            break
    return order


@steers_in_floats
def corroborated(grid: BitGrid, weights: Array, pairs: Array) -> Array:
    """Like `pairs`, but an approval counts for more where other ballots, too, link it with the
    rest of its ballot. That tells short intervals from the noise around them.
    """
    totals = pairs.sum(1)
    by_chance = np.outer(totals / totals.sum(), totals)
    links = np.maximum(pairs - by_chance - weights.min(), 0)
    return _trusted(grid, weights, np.rint(links * (_FINEST_LINK / (links.max() or 1))) ** 2)


def confirmed(grid: BitGrid, weights: Array, order: Array, reach: int) -> Array:
    """The weight that approves each two candidates, where an approval counts for more if this
    order has others of its ballot within reach.
    """
    places = np.argsort(order)
    links = np.maximum(reach - abs(places[:, None] - places), 0).astype(float)
    np.fill_diagonal(links, 0)
    return _trusted(grid, weights, links)


def _trusted(grid: BitGrid, weights: Array, links: Array) -> Array:
    """Weighs each approval by its links, which are integers, with the rest of its ballot."""
    trusted = np.zeros(links.shape)
    for rows, batch in batches(grid):
        cells = batch.dense().astype(float)
        backing = cells * product(cells, links)
        shares = 1.5 * backing / np.maximum(backing.max(1, keepdims=True), 1)
        trust = cells + np.rint((MAX_TRUST - 1) * shares.clip(max=1))
        trusted += product(trust.T * weights[rows], trust)
    np.fill_diagonal(trusted, 0)
    return trusted.astype(np.int64)


def chained(pairs: Array) -> Array:
    """An order whose neighbours have much weight in this symmetric table."""
    # A town without ties closes the path to a tour. Measuring from each town's strongest tie
    # changes all tours alike, but keeps the greedy start from favouring the popular.
    pairs = np.pad(pairs, (0, 1))
    strongest = pairs.max(1)
    distances = strongest[:, None] + strongest - 2 * pairs
    tour = _shortened(_greedy_tour(distances), distances)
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


def _shortened(tour: Array, distances: Array) -> Array:
    """Tries to replace each link of the tour, and again those near a change."""
    waiting = dict.fromkeys(tour.tolist())
    while waiting:
        town, _ = waiting.popitem()
        for way in (tour, tour[::-1]):
            place = int((way == town).argmax())
            changed, towns = _turned(np.concatenate([way[place:], way[:place]]), distances)
            if towns:
                tour = changed
                waiting |= dict.fromkeys(towns)
                break
    return tour


def _turned(path: Array, distances: Array) -> tuple[Array, list[int]]:
    """Opens the tour before its first town, and turns a start of it round, several times over.

    Returns a shorter tour and the towns with new neighbours, or no towns.
    """
    towns = [int(path[-1]), int(path[0])]
    links, saved = distances[path[:-1], path[1:]], distances[path[-1], path[0]]
    for _ in range(_MAX_TURNS):
        new = distances[path[0]].take(path[1:])
        gains = np.where(new < saved, links - new, _BARRED)
        gains[0] = _BARRED
        last = int(gains.argmax())
        if gains[last] < _BARRED // 2:
            break
        saved += gains[last]
        towns += path[last : last + 2].tolist()
        path[: last + 1], links[:last] = path[last::-1], links[:last][::-1]
        # A link that was just made stays.
        links[last] = _BARRED
        if saved > distances[path[-1], path[0]]:
            return path, towns
    return path, []
