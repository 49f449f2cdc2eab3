"""Nodes of the search as rows of matrices, the ways to split them, and the stack that waits."""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np

from abcstruct._base.arrays import Array

# Beyond this, nodes lose their starting points and are split one at a time, and only in two.
MAX_PENDING_BYTES = 200 * 2**20


class Nodes(NamedTuple):
    """Node i holds the committees with all of `lower[i]` and nothing outside `upper[i]`.

    None of them is worth more than `bound[i]`. The other fields say where a bound's steps may
    start: a fractional committee, prices, and step sizes. They can have no columns.
    """

    lower: Array
    upper: Array
    bound: Array
    shares: Array
    prices: Array
    pace: Array

    @classmethod
    def cold(cls, lower: Array, upper: Array, bound: Array | None = None) -> Nodes:
        nothing = np.zeros((len(lower), 0), np.float32)
        bound = np.full(len(lower), np.inf) if bound is None else bound
        return cls(lower, upper, bound, nothing, nothing, nothing)

    @classmethod
    def whole(cls, num_cand: int) -> Nodes:
        return cls.cold(np.zeros((1, num_cand), bool), np.ones((1, num_cand), bool))

    @classmethod
    def joined(cls, parts: list[Nodes]) -> Nodes:
        return parts[0] if len(parts) == 1 else cls(*map(_joined, zip(*parts, strict=True)))

    @property
    def size(self) -> int:
        return len(self.bound)

    @property
    def open(self) -> Array:
        is_open: Array = self.upper > self.lower
        return is_open

    def part(self, chosen: Array | slice) -> Nodes:
        return Nodes(*[field[chosen] for field in self])

    def where(self, flags: Any) -> Nodes:
        return self if flags.all() else self.part(flags.nonzero()[0])

    def halves(self, appeal: Array) -> Nodes:
        """Each node without, and then with, its open candidate of the highest appeal."""
        each, chosen = np.arange(self.size), np.where(self.open, appeal, -np.inf).argmax(axis=1)
        halves = self.part(each.repeat(2))
        halves.upper[2 * each, chosen] = False
        halves.lower[2 * each + 1, chosen] = True
        return halves

    def around(self, committee: Array) -> tuple[Nodes, Nodes]:
        """The rest of one node, after and before this committee in lexicographic order.

        Each part agrees with the committee up to some candidate, and differs there. The parts
        come in falling order, so that a stack yields the earliest first.
        """
        places = self.open[0].nonzero()[0]
        is_member = committee[places]
        places = np.concatenate([places[is_member], places[~is_member][::-1]])
        parts, each = self.part(np.zeros(len(places), np.intp)), np.arange(len(places))
        agrees = np.arange(len(committee)) < places[:, None]
        for side in (parts.lower, parts.upper):
            np.copyto(side, committee, where=agrees)
            side[each, places] = ~committee[places]
        after = np.count_nonzero(is_member)
        return parts.part(slice(after)), parts.part(slice(after, None))


class Pending:
    """A stack of nodes, from which batches of any size are taken."""

    def __init__(self) -> None:
        self._batches: list[Nodes] = []
        self._bytes = 0

    def __bool__(self) -> bool:
        return bool(self._batches)

    @property
    def is_crowded(self) -> bool:
        return self._bytes > MAX_PENDING_BYTES

    @property
    def bound(self) -> float:
        return max((float(nodes.bound.max()) for nodes in self._batches), default=-np.inf)

    def push(self, nodes: Nodes) -> None:
        if nodes.size:
            nodes = Nodes.cold(*nodes[:3]) if self.is_crowded else nodes
            self._batches.append(nodes)
            self._bytes += _bytes(nodes)

    def pop(self, most: int) -> Nodes:
        """The last nodes, as far as they all have a starting point or all have none."""
        most = 1 if self.is_crowded else most
        taken, width = [], self._batches[-1].shares.shape[1]
        while most and self._batches and self._batches[-1].shares.shape[1] == width:
            nodes = self._batches.pop()
            self._bytes -= _bytes(nodes)
            if nodes.size > most:
                rest, nodes = nodes.part(slice(-most)), nodes.part(slice(-most, None))
                # A view would keep all of the old batch alive, uncounted.
                owner = rest.bound.base
                if owner is not None and 4 * rest.size < 3 * len(owner):
                    rest = Nodes(*[field.copy() for field in rest])
                self._batches.append(rest)
                self._bytes += _bytes(rest)
            taken.append(nodes)
            most -= nodes.size
        return Nodes.joined(taken[::-1])


def _bytes(nodes: Nodes) -> int:
    return sum(field.nbytes for field in nodes)


def _joined(parts: tuple[Array, ...]) -> Array:
    width = max(part.shape[1:] for part in parts)
    return np.concatenate([padded(part, width[0]) for part in parts] if width else parts)


def padded(matrix: Array, width: int) -> Array:
    """The matrix with zeros in the columns that it lacks."""
    if matrix.shape[1] == width:
        return matrix
    wider = np.zeros((len(matrix), width), matrix.dtype)
    wider[:, : matrix.shape[1]] = matrix
    return wider
