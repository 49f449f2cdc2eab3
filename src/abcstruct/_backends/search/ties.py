"""The winners of a search in lexicographic order, a page at a time.

A page is the first few committees that meet the goal after a given one. Its tree drops each node
whose earliest committee comes too late for the page. A winner that turns up is moved forward by
exchanges, and its node is split around it, so that one batch asks about all earlier committees.
"""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from abcstruct._backends.search.nodes import Nodes, rows_within_limit
from abcstruct._backends.search.tree import AnyCommittee, Goal, Tree
from abcstruct._backends.ties.listed import ListedTies, Slack
from abcstruct._base.arrays import Array
from abcstruct._base.bits import row_bytes
from abcstruct._task.budget import Budget
from abcstruct._task.clones import Counts

_PAGE_GROWTH, _LARGEST_PAGE, _PAGE_BATCHES = 8, 50_000, 8
# Up to this many kinds of winner, listing them is the quickest way to see who is in some.
_FEW_KINDS = 32


class SearchedTies(ListedTies):
    """The committees within `root` that meet a goal, of which `winner` is one."""

    def __init__(
        self, goal: Goal, root: Nodes, winner: Array, slack: Slack, budget: Budget
    ) -> None:
        super().__init__(goal.field.clones, [goal.field.counts(winner)], slack)
        self._goal, self._root, self._winner, self._budget = goal, root, winner, budget

    def kinds(self, expected: int) -> Iterator[Counts]:
        after, size = None, expected
        while True:
            size = min(size, _LARGEST_PAGE, _PAGE_BATCHES * rows_within_limit(len(self._winner)))
            page = _Page(self._goal, self._root, size, after, self._budget).filled(self._winner)
            yield from map(self._goal.field.counts, page)
            if len(page) < size:
                return
            after, size = page[-1], size * _PAGE_GROWTH

    def steady(self) -> set[int]:
        kinds = self.kinds(_FEW_KINDS + 1)
        self.listed = [counts for _, counts in zip(range(_FEW_KINDS + 1), kinds, strict=False)]
        return super().steady() if len(self.listed) <= _FEW_KINDS else self.steady_by_moves()

    def move(self, counts: Counts, group: int, lower: Counts, upper: Counts) -> Counts | None:
        field, root = self._goal.field, self._root
        must, may = root.lower | field.flags(lower), root.upper & field.flags(upper)
        start = field.flags(counts)[None].astype(np.float32)
        tree = AnyCommittee(
            self._goal,
            Nodes.cold(must, may)._replace(shares=start).where((must <= may).all(axis=1)),
            self._budget,
        )
        while not tree.is_done:
            tree.step()
        return None if tree.found is None else field.counts(tree.found)


class _Page(Tree):
    def __init__(
        self, goal: Goal, root: Nodes, size: int, after: Array | None, budget: Budget
    ) -> None:
        super().__init__(goal, root.part(slice(0)), budget)
        self._root, self._size, self._after = root, size, after
        self._start = b"" if after is None else _keys(after[None])[0]
        self._found: dict[bytes, Array] = {}
        self._last: Array | None = None

    def filled(self, winner: Array) -> list[Array]:
        if self._after is None:
            self._split_around(self._root, winner)
        else:
            self.pending.push(self._root.around(self._after)[0])
            self._offer_neighbours(self._after, self.goal.exchanges(self._after))
        while self.pending:
            self.step()
        return list(self._found.values())

    def offer(self, committees: Array) -> Array:
        # A goal made of tiers holds for the winners alone only within the root.
        is_inside = ((self._root.lower <= committees) & (committees <= self._root.upper)).all(
            axis=1
        )
        are_met: Array = self.goal.are_met(committees) & is_inside
        if are_met.any():
            winners = self.field.first_of_kind(committees[are_met])
            new = {
                key: winner
                for key, winner in zip(_keys(winners), winners, strict=True)
                if key > self._start and key not in self._found
            }
            if new:
                self._found.update(new)
                self._found = {key: self._found[key] for key in sorted(self._found)[: self._size]}
                if len(self._found) == self._size:
                    self._last = next(reversed(self._found.values()))
                else:
                    self.budget.renew()
        return are_met

    def useful(self, nodes: Nodes) -> Nodes:
        nodes = super().useful(nodes)
        if self._last is None or not nodes.size:
            return nodes
        is_open = nodes.open
        earliest = nodes.lower | is_open & (
            is_open.cumsum(axis=1) <= self.field.seats_left(nodes)[:, None]
        )
        differs = (earliest != self._last).argmax(axis=1)
        return nodes.where(earliest[np.arange(nodes.size), differs] > self._last[differs])

    def split(self, nodes: Nodes, shares: Array, rounded: Array, are_met: Array) -> None:
        if not are_met.any():
            return super().split(nodes, shares, rounded, are_met)
        place = nodes.size - 1 - int(are_met[::-1].argmax())
        halves = nodes.halves(self.goal.appeal(nodes, shares))
        self.pending.push(halves.part(slice(2 * place)))
        self._split_around(nodes.part(slice(place, place + 1)), rounded[place])
        self.pending.push(halves.part(slice(2 * place + 2, None)))

    def _split_around(self, node: Nodes, winner: Array) -> None:
        is_open, places = node.open[0], np.arange(len(winner))
        while True:
            self.budget.spend()
            members, exchanges = winner.nonzero()[0], self.goal.exchanges(winner)
            forward = exchanges & is_open & is_open[members, None] & (places < members[:, None])
            if not forward.any():
                break
            added = forward.any(axis=0).argmax()
            earlier = winner.copy()
            earlier[added], earlier[members[forward[:, added]][-1]] = True, False
            if not self.goal.are_met(earlier[None])[0]:
                break
            winner = earlier
        self._offer_neighbours(winner, exchanges)
        for parts in node._replace(shares=winner[None].astype(np.float32)).around(winner):
            self.pending.push(parts)

    def _offer_neighbours(self, winner: Array, exchanges: Array) -> None:
        """Offers the winner, and the first of those that one exchange makes of it."""
        most = min(2 * self._size, rows_within_limit(max(len(winner), self.field.columns.width)))
        dropped, added = np.divmod(np.flatnonzero(exchanges[::-1])[:most], len(winner))
        committees, each = np.tile(winner, (len(added) + 1, 1)), np.arange(len(added))
        committees[each, winner.nonzero()[0][::-1][dropped]], committees[each, added] = False, True
        self.offer(committees)


def _keys(committees: Array) -> list[bytes]:
    """Values that sort as the committees do."""
    return row_bytes(np.packbits(~committees, axis=1))
