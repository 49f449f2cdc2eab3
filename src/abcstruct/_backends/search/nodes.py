"""Nodes of the search as rows of matrices, the ways to split them, and the stack that waits."""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np

from abcstruct._base.arrays import Array

# Beyond this, nodes lose their starting points and are split one at a time, and only in two.
MAX_PENDING_BYTES = 200 * 2**20
# No matrix of nodes, committees or chosen ballots has more cells than this, or than one row.
MAX_BATCH_CELLS = 2**21


def rows_within_limit(width: int) -> int:
    return max(1, MAX_BATCH_CELLS // max(1, width))


def in_batches(rows: Array, width: int) -> list[Array]:
    """The rows in parts that are within the limit if each row takes `width` cells."""
    most = rows_within_limit(width)
    return [rows[start : start + most] for start in range(0, len(rows), most)]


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

    def halves(self, appeal: Array, times: int = 1) -> Nodes:
        """Each node without, and then with, its open candidate of the highest appeal; and so on.

        Each node needs `times` open candidates.
        """
        appeal, each = np.where(self.open, appeal, -np.inf), np.arange(self.size)
        parts = self.part(each.repeat(1 << times))
        places = np.arange(parts.size)
        for bit in range(times - 1, -1, -1):
            best = appeal.argmax(axis=1)
            appeal[each, best] = -np.inf
            chosen, is_in = best.repeat(1 << times), places >> bit & 1
            parts.lower[places, chosen] = parts.upper[places, chosen] = is_in
        return parts

    def around(self, committee: Array) -> tuple[Nodes, Nodes]:
        """The rest of one node, after and before this committee in lexicographic order.

        Each part agrees with the committee up to some candidate, and differs there. The parts
        come in falling order, so that a stack yields the earliest first. Where they would be too
        many, the last of those after it holds all that agree for longer, and so the committee too.
        """
        places = self.open[0].nonzero()[0]
        # Beyond the last member, no seat is left for anybody else.
        places = places[: 1 + np.flatnonzero(committee[places]).max(initial=-1)]
        most = rows_within_limit(len(committee) + self.prices.shape[1])
        places, rest = places[:most], places[most : most + 1]
        is_member = committee[places]
        places = np.concatenate([places[is_member], rest, places[~is_member][::-1]])
        after = np.count_nonzero(is_member) + len(rest)
        parts, each = self.part(np.zeros(len(places), np.intp)), np.arange(len(places))
        agrees = np.arange(len(committee)) < places[:, None]
        differs = np.delete(each, after - 1) if len(rest) else each
        for side in (parts.lower, parts.upper):
            np.copyto(side, committee, where=agrees)
            side[differs, places[differs]] = ~committee[places[differs]]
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
