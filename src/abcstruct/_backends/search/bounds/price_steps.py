"""Chambolle and Pock's primal-dual method for prices, on a batch of nodes.

A fractional committee moves towards the candidates who are paid most, and a ballot's price falls
while the committee gives it more members than its range is made for. A step costs two products.
These steps only steer: whatever prices they reach, `Pricing` turns into a true bound.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from abcstruct._backends.search.bounds.linear import resized
from abcstruct._backends.search.cells import Cells
from abcstruct._base.arrays import Array

# A whole member, in the whole numbers that enter products.
WHOLE = 2048
# The method converges while the squared norm of the scaled matrix is below 4 / 3.
_SQUARED_NORM = 1.25
# No candidate's step is more than the inverse of this times another's.
_LEAST_PULL = 0.001


class Demand(NamedTuple):
    """For each node and ballot: a price, its range, the members at which it rests, and its step.

    `kink` is in units of 1 / `WHOLE` of a member. `prices` are whole numbers.
    """

    prices: Array
    floor: Array
    ceiling: Array
    kink: Array
    damping: Array


class Supply(NamedTuple):
    """For each node and candidate: its share, 1 if it is open, its pay, and a probe vector."""

    shares: Array
    room: Array
    values: Array
    probe: Array


def stepped(
    cells: Cells,
    demand: Demand,
    supply: Supply,
    seats: Array,
    shift: Array,
    steps: int,
    probes: int,
) -> tuple[Array, Supply]:
    """Moves `demand.prices` and `shift` in place. Returns the ballots' excess and the new supply.

    The pay from ballots that are not among the cells stays as it is.
    """
    shares, room, values, probe = supply
    width = demand.ceiling - demand.floor
    stiffness, pull = width * demand.damping, cells.collect(width)
    step = room / (pull + (_LEAST_PULL * pull.max(axis=1, keepdims=True) + 1))
    spread = step / np.einsum("ij->i", step)[:, None]
    # The power method finds the largest factor on both steps that is stable.
    for _ in range(probes):
        probe = probe - spread * np.einsum("ij->i", probe)[:, None]
        probe /= np.abs(probe).max(axis=1, keepdims=True) + 1e-30
        length = np.einsum("ij,ij->i", probe / (step + 1e-30), probe) + 1e-30
        change = cells.count(np.rint(probe * WHOLE)) / WHOLE
        answer = change * stiffness
        norm = np.einsum("ij,ij->i", answer, change) / length
        probe = step * cells.collect(np.rint(answer / 8)) * 8 + 1e-3 * probe
    pace = np.sqrt(_SQUARED_NORM / np.maximum(norm, 0.1))[:, None]
    step, response = step * pace, stiffness * (pace / WHOLE)

    prices, others = demand.prices.copy(), values - cells.collect(demand.prices)
    for _ in range(steps):
        before, shares = shares, resized(shares + step * values, step, room, seats, shift)
        ahead = 2 * shares - before
        # An error in the size would reach all long ballots at once, and upset the steps.
        ahead -= spread * (np.einsum("ij->i", ahead) - seats)[:, None]
        excess = cells.count(np.rint(ahead * WHOLE))
        excess -= demand.kink
        prices -= excess * response
        np.minimum(np.maximum(prices, demand.floor, out=prices), demand.ceiling, out=prices)
        values = cells.collect(np.rint(prices, out=demand.prices)) + others
    return excess, Supply(shares, room, values, probe)
