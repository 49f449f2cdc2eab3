"""Looking for a committee that meets all needs, by tabu search. Nothing here proves anything.

Each step takes the best of all exchanges of one member, which one product over the ballots with
little slack prices. A ballot gets heavier while no exchange helps it, to get out of dead ends.
"""

from random import Random

import numpy as np

from abcstruct._backends.search.nodes import rows_within_limit
from abcstruct._backends.search.turns import Method
from abcstruct._base.arrays import Array, product
from abcstruct._base.bits import BitGrid
from abcstruct._task.budget import Budget

# A candidate that has just been moved stays where it is for up to this many swaps.
_REST = 6
# With few ballots, a member that one of them has beyond its need counts for this share.
_RESERVE, _FEW_BALLOTS = 0.25, 500
# Weights are halved at this total, so that float32 adds them exactly.
_HEAVIEST = 1 << 20


def walk(ballots: BitGrid, needs: Array, start: Array, budget: Budget) -> Method[Array]:
    """Walks until a committee meets the needs."""
    columns, committee = ballots.transposed, start.copy()
    draw, most_rows = Random(0).random, rows_within_limit(ballots.width)
    members = committee.nonzero()[0]
    # A ballot without needs is never at its limit.
    surplus = ballots.count_in_rows(members) - np.where(needs > 0, needs, -2)
    # By surplus, from below 0 to 1: the share of its weight that a ballot gains from a member.
    reserve = int(len(needs) <= _FEW_BALLOTS)
    worths = np.array([1, reserve * _RESERVE, 0], np.float32)
    weights = np.ones(len(needs), np.float32)
    rests_until, swaps = np.zeros(len(committee)), 0
    while True:
        tight = (surplus <= reserve).nonzero()[0]
        if len(tight) > most_rows:
            tight = tight[surplus[tight].argsort(kind="stable")[:most_rows]]
        spare = surplus[tight]
        is_failed = spare < 0
        if not is_failed.any():
            return committee
        swaps += 1
        if len(members) > most_rows:
            members = np.roll(members, most_rows)
        movable, own = members[:most_rows], weights[tight]
        cells = ballots.row_cells(tight).astype(np.float32)
        budget.work(len(movable) + 30, cells.size, 0, calls=0)
        held = cells.take(movable, axis=1).T
        won, lost = (
            own * worths.take(spare + 1, mode="clip"),
            own * worths.take(spare, mode="clip"),
        )
        barred = (rests_until > swaps) * np.float32(2 * _HEAVIEST)
        added_gains = product(won, cells) - barred
        added_gains[members] = -np.inf
        # Nothing changes for a ballot that approves both.
        gains = product(held * (lost - won), cells)
        gains += added_gains
        gains -= (product(held, lost) + barred[movable])[:, None]
        place, added = divmod(int(gains.argmax()), len(committee))
        if gains[place, added] <= 0:
            weights[tight] = own + is_failed
            if own.sum() > _HEAVIEST:
                weights = np.ceil(weights / 2)
        dropped, members[place] = members[place], added
        committee[dropped], committee[added] = False, True
        surplus += columns.row_cells(added)
        surplus -= columns.row_cells(dropped)
        rests_until[dropped] = swaps + 2 + int(draw() * _REST)
        rests_until[added] = swaps + 1 + int(draw() * 2)
        yield
