"""Looking for a committee that meets all needs, by tabu search. Nothing here proves anything.

Each step takes the best of all exchanges of one member, which one product over the ballots without
slack prices. A ballot gets heavier while no exchange helps it, which leads out of dead ends.
"""

from random import Random

import numpy as np

from abcstruct._backends.search.nodes import rows_within_limit
from abcstruct._backends.search.turns import Method
from abcstruct._base.arrays import Array, product
from abcstruct._base.bits import BitGrid
from abcstruct._task.budget import Budget

# A candidate that has just been moved stays where it is for up to this many swaps.
_REST = 3
# Weights are halved at this total, so that float32 adds them exactly.
_HEAVIEST = 1 << 22


def walk(ballots: BitGrid, needs: Array, start: Array, budget: Budget) -> Method[Array]:
    """Walks until a committee meets the needs."""
    columns, committee = ballots.transposed, start.copy()
    draw, most_rows = Random(0).random, rows_within_limit(ballots.width)
    members = committee.nonzero()[0]
    # A ballot without needs is never at its limit.
    surplus = ballots.count_in_rows(members) - np.where(needs > 0, needs, -1)
    weights = np.ones(len(needs), np.float32)
    rests_until, swaps = np.zeros(len(committee)), 0
    while True:
        tight = (surplus <= 0).nonzero()[0]
        if len(tight) > most_rows:
            tight = tight[surplus[tight].argsort(kind="stable")[:most_rows]]
        is_failed = surplus[tight] < 0
        if not is_failed.any():
            return committee
        swaps += 1
        if len(members) > most_rows:
            members = np.roll(members, most_rows)
        movable, own = members[:most_rows], weights[tight]
        cells = ballots.row_cells(tight).astype(np.float32)
        budget.work(len(movable) + 30, cells.size, 0, calls=0)
        held, failed = cells.take(movable, axis=1).T, own * is_failed
        barred = (rests_until > swaps) * np.float32(2 * _HEAVIEST)
        added_gains = product(failed, cells) - barred
        added_gains[members] = -np.inf
        # A ballot with just enough members loses nothing if it approves the new one too.
        gains = product(held * (own - failed), cells)
        gains += added_gains
        gains -= (product(held, own) + barred[movable])[:, None]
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
