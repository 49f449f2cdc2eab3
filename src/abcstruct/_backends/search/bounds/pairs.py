"""The bound by pairs, which is the best on long random ballots.

Prices let a fractional committee give every ballot exactly the average, which no real committee
does. So here a parabola lies above each ballot's utility. Their sum is a quadratic function of
the committee x, with a term for each pair of candidates, however many the ballots. As x * x = x
for committees, a part of the diagonal can move into the linear term, and the more moves, the
lower the function is between the committees. We move as much as keeps it concave among committees
of the right size, which takes one smallest eigenvalue. Any tangent plane is then a bound, and
projected gradient steps find a low one.

The parabolas have whole coefficients and are checked at every point, so the quadratic is exact.
The eigenvalue is lowered by `_EIGEN_MARGIN` of the matrix's trace, a million times the error of
LAPACK. The plane is rounded up by far more than the error of its few sums in float64.
"""

from __future__ import annotations

import numpy as np

from abcstruct._backends.search.bounds.linear import Ranking, fixed, resized
from abcstruct._backends.search.field import row_counts
from abcstruct._backends.search.nodes import Nodes
from abcstruct._backends.search.worths import Worths
from abcstruct._base.arrays import Array, product
from abcstruct._task.budget import Budget

_STEPS = 12
_PACE = 1.5
_EIGEN_MARGIN = 1e-7
# Good committees spread their members less than independent draws would, by about this factor.
_SPREAD = 0.3
_WHOLE = 1024
# Beyond this, the eigenvalue costs more than it can save.
MOST_CANDIDATES = 200


def narrowed(worths: Worths, nodes: Nodes, wanted: float, budget: Budget) -> Nodes:
    """The nodes with their bounds and fixings, and with the best fractional committees."""
    is_open, seats = nodes.open, worths.field.seats_left(nodes)
    counts = row_counts(is_open)
    width, each = int(counts.max()), np.arange(nodes.size)[:, None]
    num_ballots = worths.cells.num_ballots
    budget.work(
        nodes.size * (width + 20), width * (num_ballots + 20 * width), num_ballots // 4, 400
    )
    # Each node has its own open candidates first, and then some that do not count.
    columns = (~is_open).argsort(axis=1, kind="stable")[:, :width]
    room = is_open[each, columns].astype(float)
    shares = nodes.shares[each, columns] * room if nodes.shares.size else room
    shares = shares + 1e-3 * room
    shares = np.minimum(shares * (seats / shares.sum(axis=1))[:, None], 1)
    fractional: Array = np.zeros(is_open.shape, worths.dtype)
    fractional[each, columns] = shares
    constant, slope, bend = _parabolas(worths, nodes, seats, fractional)
    linear = worths.cells.collect(slope)[each, columns] * room
    pairs = np.zeros((nodes.size, width, width))
    for node, count in enumerate(counts.tolist()):
        cells = worths.cells.rows(columns[node, :count])
        pairs[node, :count, :count] = product(cells * bend[node], cells.T)
    diagonal = np.einsum("ijj->ij", pairs)
    own = diagonal.copy()
    kept, curvature = _diagonal_to_keep(pairs, room, bend)
    diagonal[:] = kept
    # On committees, this is the sum of the parabolas: linear . x - x . pairs . x / 2.
    linear = linear + kept / 2
    shares, gradient = _ascend(pairs, linear, shares, room, seats, curvature)
    constant = constant + np.einsum("ij,ij->i", linear - gradient, shares) / 2
    slack = 1 + 1e-12 * (np.abs(linear) + np.abs(gradient) + own).sum(axis=1)
    ranking = Ranking.of(np.ceil(gradient), room > 0, seats)
    bound = np.ceil(constant + ranking.best + slack)
    must, cannot = np.zeros((2, *is_open.shape), bool)
    must[each, columns], cannot[each, columns] = ranking.fixings(bound - wanted)
    fractional[each, columns] = shares.clip(0, 1)
    return fixed(nodes, must, cannot, bound)._replace(
        shares=(fractional + nodes.lower).astype(np.float32)
    )


def _parabolas(worths: Worths, nodes: Nodes, seats: Array, shares: Array) -> tuple[Array, ...]:
    """t more members are worth at most `constant + slope * t - bend * t * (t - 1) / 2`.

    The parabola meets a ballot's utility at two neighbouring points near its expected number of
    members, and bends as much as it can while staying above at every point that is in reach.
    """
    cells, dtype = worths.cells, worths.dtype
    held = cells.count(nodes.lower.astype(dtype))
    reach = np.minimum(cells.count(nodes.open.astype(dtype)), seats[:, None].astype(dtype))
    mean = cells.count(np.rint(shares * _WHOLE)) / _WHOLE
    variance = cells.count(np.rint(shares * (1 - shares) * _WHOLE)) * (_SPREAD / _WHOLE)
    touch = np.floor(mean - variance / np.maximum(reach - mean, 0.1))
    touch = np.maximum(np.minimum(touch, reach - 2), 0)
    places = worths.places(held + touch)
    level, gain = worths.utility.take(places), worths.gain.take(places)
    span = reach - touch
    # Where worths fall ever more slowly, the far end allows the least bend.
    shortfall = gain * span - (worths.utility.take(worths.places(held + reach)) - level)
    first = worths.gain.take(worths.places(held))
    bend = np.floor(2 * shortfall / np.maximum(span * (span - 1), 1)).clip(0, first) * (span > 1)
    slope = np.minimum(gain + bend * touch, first)
    # Whatever the slope and the bend, this is the least constant that keeps the parabola above.
    places, end = worths.places(held), worths.starts + worths.depth
    above = constant = worths.utility.take(places).astype(float)
    rise = slope.astype(float)
    for more in range(int(seats.max())):
        above = above + (worths.gain.take(np.minimum(places + more, end)) - rise)
        constant = np.maximum(constant, above * (more < reach))
        rise -= bend
    return constant.sum(axis=1), slope, bend


def _diagonal_to_keep(pairs: Array, room: Array, bend: Array) -> tuple[Array, Array]:
    """The least diagonal that keeps `pairs` positive semidefinite where x sums to 0.

    Also the curvature that is then left in each candidate's direction, at most.
    """
    own = np.einsum("ijj->ij", pairs)
    total = bend.sum(axis=1, dtype=float)[:, None] + 1
    spread = own * (1 - own / total)
    spread = spread + 0.02 * spread.max(axis=1, keepdims=True) + 1
    factor = room / np.sqrt(spread)
    normal = np.sqrt(1 / spread) * room
    normal /= np.sqrt(np.einsum("ij,ij->i", normal, normal))[:, None]
    scaled = pairs * factor[:, :, None] * factor[:, None, :]
    norm = np.einsum("ijj->i", scaled) + 1
    image = np.einsum("ijk,ik->ij", scaled, normal)
    # Project the forbidden direction away, and give it an eigenvalue of 1, as to the padding.
    image -= normal * ((np.einsum("ij,ij->i", image, normal) + 1) / 2)[:, None]
    outer = image[:, :, None] * normal[:, None, :]
    scaled -= outer
    scaled -= outer.transpose(0, 2, 1)
    np.einsum("ijj->ij", scaled)[:] += 1 - room
    eigenvalues = np.linalg.eigvalsh(scaled)
    # A coarse grid hides the last bits, which may depend on the threads.
    least = np.floor((eigenvalues[:, 0] - _EIGEN_MARGIN * norm) * 256) / 256
    most = np.ceil(eigenvalues[:, -1] * 16 + 0.5) / 16
    return np.ceil(own - least[:, None] * spread) * room, (most - least)[:, None] * spread


def _ascend(
    pairs: Array, linear: Array, shares: Array, room: Array, seats: Array, curvature: Array
) -> tuple[Array, Array]:
    """A fractional committee near the top of the quadratic, and the gradient there."""
    step = room * _PACE / curvature
    gradient = linear - np.einsum("ijk,ik->ij", pairs, shares)
    shift = Ranking.of(gradient, room > 0, seats).last_in[:, None]
    ahead = shares
    for done in range(_STEPS):
        before, shares = shares, resized(ahead + step * gradient, step, room, seats, shift)
        momentum = done / (done + 3) if done < _STEPS - 1 else 0
        ahead = shares + (shares - before) * momentum
        # A tangent plane is a bound only at a point of the right size.
        leeway = shares * (1 - shares) + 1e-3 * room
        ahead += leeway * ((seats - ahead.sum(axis=1)) / leeway.sum(axis=1))[:, None]
        gradient = linear - np.einsum("ijk,ik->ij", pairs, ahead)
    return ahead, gradient
