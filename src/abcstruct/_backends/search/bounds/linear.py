"""What all bounds have in common, and what follows from it.

A bound says that no committee of a node is worth more than a constant plus the values of its
open members. So the best open candidates limit the node. And where going against the values on
one candidate costs more than the node can spare, that candidate is fixed. Values are whole
numbers, and their sums are exact in float64.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from abcstruct._backends.search.nodes import Nodes
from abcstruct._base.arrays import Array

_DAMPING = 0.1


class Ranking(NamedTuple):
    """For each node: its open candidates' values, the sum of the best, and the two at the cut."""

    values: Array
    best: Array
    last_in: Array
    first_out: Array

    @classmethod
    def of(cls, values: Array, is_open: Array, seats: Array) -> Ranking:
        """Each node needs at least one seat, and more open candidates than seats."""
        falling = np.sort(np.where(is_open, values, -np.inf), axis=1)[:, : -seats.max() - 2 : -1]
        each = np.arange(len(seats))
        best = falling.cumsum(axis=1, dtype=float)[each, seats - 1]
        return cls(values, best, falling[each, seats - 1], falling[each, seats])

    def fixings(self, spare: Array) -> tuple[Array, Array]:
        """Who must be in, and who cannot, if the sum may fall short of the best by `spare`."""
        spare = np.maximum(spare, 0)
        return (
            self.values > (self.first_out + spare)[:, None],
            self.values < (self.last_in - spare)[:, None],
        )


def fixed(nodes: Nodes, must: Array, cannot: Array, bound: Array) -> Nodes:
    """The nodes with these open candidates fixed, and with the better of two bounds."""
    is_open = nodes.open
    return Nodes(
        nodes.lower | (must & is_open),
        nodes.upper & ~(cannot & is_open),
        np.fmin(nodes.bound, bound),
        *nodes[3:],
    )


def resized(wanted: Array, step: Array, room: Array, seats: Array, shift: Array) -> Array:
    """Nearly the nearest fractional committees: `wanted - step * shift`, within 0 and `room`.

    A damped Newton step moves `shift`, in place, so that the shares about add up to the seats.
    `step` is 0 wherever `room` is.
    """
    shares: Array = wanted - step * shift
    clipped = np.minimum(np.maximum(shares, 0), room)
    slope = np.einsum("ij,ij->i", step, (clipped == shares) + np.float32(_DAMPING))
    change = ((np.einsum("ij->i", clipped) - seats) / slope)[:, None]
    shift += change
    shares -= step * change
    np.minimum(np.maximum(shares, 0, out=shares), room, out=shares)
    return shares
