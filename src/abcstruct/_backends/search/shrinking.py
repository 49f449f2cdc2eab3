"""Before any split: prices fix candidates, and the election shrinks to the others, in turn."""

from __future__ import annotations

import operator
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from abcstruct._backends.search import greedy_prices, tables
from abcstruct._backends.search.bounds.prices import Pricing
from abcstruct._backends.search.field import Field
from abcstruct._backends.search.greedy_prices import Settled
from abcstruct._backends.search.nodes import Nodes
from abcstruct._backends.search.worths import Worths, capped, loss_of, table_of
from abcstruct._base.arrays import Array
from abcstruct._task.budget import Budget
from abcstruct._task.task import ThieleTask

# Shrinking is worth its cost if it leaves less than this share, and is due below the other.
_WORTH_SHRINKING, _ENOUGH_SETTLED = 0.85, 0.6
# From this many cells on, even one settled candidate can leave few ballots, or an axis.
_LARGE = 20_000
# Below this many cells, a batch of nodes is priced nearly as quickly as the root alone.
_SMALL = 12_000


class Remainder(NamedTuple):
    """A winner is `fixed` plus one of `task`. Prices start from `shares`, by candidate."""

    task: ThieleTask
    settled: Settled
    fixed: frozenset[int] = frozenset()
    shares: dict[int, float] | None = None

    @property
    def best(self) -> frozenset[int]:
        return self.fixed | self.task.clones.committee(self.settled.counts)

    def root(self, field: Field) -> tuple[Nodes, Array]:
        """The node that holds all winners, and the best committee so far."""
        best, lower, upper = map(field.flags, self.settled[:3])
        shares = (
            best
            if self.shares is None
            else [self.shares.get(c, 0) for c in field.members.tolist()]
        )
        root = Nodes.cold(lower[None], upper[None])
        return root._replace(shares=np.array([shares], np.float32)), best


def remainders(task: ThieleTask, budget: Budget, wants_ties: bool) -> Iterator[Remainder]:
    """Ever less to decide, for as long as that pays."""
    yield (rest := Remainder(task, greedy_prices.settle(task, wants_ties)))
    while True:
        before = _cells(rest.task)
        if _may_shrink(rest):
            yield (rest := _shrunk(rest))
        is_stalled = rest.shares is not None and _cells(rest.task) > _WORTH_SHRINKING * before
        if is_stalled or task.is_steep or _cells(rest.task) < _SMALL:
            return
        yield (rest := _priced(rest, budget))


def _cells(task: ThieleTask) -> int:
    return task.clones.grid.height * task.clones.grid.width


def _may_shrink(rest: Remainder) -> bool:
    _, lower, upper, _ = rest.settled
    open_share = sum(map(operator.lt, lower, upper)) / len(lower)
    return open_share < (1 if _cells(rest.task) > _LARGE else _WORTH_SHRINKING)


def _shrunk(rest: Remainder) -> Remainder:
    clones = rest.task.clones
    best, fixed, allowed = map(clones.committee, rest.settled[:3])
    task = rest.task.restricted(fixed, clones.committee(clones.sizes) - allowed)
    sizes = task.clones.sizes
    settled = Settled(task.clones.counts(best), [0] * len(sizes), sizes, rest.settled.gap)
    return Remainder(task, settled, rest.fixed | fixed, rest.shares)


def _priced(rest: Remainder, budget: Budget) -> Remainder:
    """Prices the root until enough is settled, or until no prices could settle more."""
    field, table = Field(rest.task.clones, rest.task.seats), table_of(rest.task)
    root, best = rest.root(field)
    loss = loss_of(field, table, best)
    least_loss, gaps = max(0, loss - rest.settled.gap), []
    worths = Worths.fitting(field, capped(table, loss), best, is_tied=False)
    # The more candidates, the more a split costs beside a round.
    patience = max(2, field.size // 40)
    pricing = Pricing(worths, root, budget)
    for _ in range(30 * patience):
        pricing.improve()
        shares = pricing.shares().clip(0, 1)
        rounded = field.first_of_kind(field.rounded(root, field.first_of_kind(shares)))
        if (its_loss := int(worths.losses(rounded)[0])) < loss:
            best, loss = rounded[0], its_loss
        wanted = worths.scaled(worths.total - loss)
        priced = pricing.narrowed(wanted)
        root = priced._replace(lower=priced.lower | root.lower, upper=priced.upper & root.upper)
        least_loss = max(least_loss, worths.total - worths.unscaled(priced.bound[0]))
        gaps.append(loss - least_loss)
        if not gaps[-1] or root.open.mean() < _ENOUGH_SETTLED:
            break
        if tables.quickest(rest.task, *field.limits(root)):
            break
        if len(gaps) > patience and 4 * gaps[-1] > 3 * gaps[-1 - patience]:
            # No prices get the bound below the value of a fractional committee.
            out_of_reach = worths.fractional_value(shares[0]) - wanted
            if out_of_reach > 0.3 * (priced.bound[0] - wanted):
                break
    settled = Settled(field.counts(best), *field.limits(root), gaps[-1])
    by_member = dict(zip(field.members.tolist(), root.shares[0].tolist(), strict=True))
    return rest._replace(settled=settled, shares=by_member)
