"""`Contest`: the committees that are paid as much as a given one, under several sets of prices."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from abcstruct._backends.search.field import Field
from abcstruct._base.arrays import Array

# With more open candidates, or more ways to go on at one of them, a solve is quicker.
_MOST_OPEN, MOST_WAYS = 62, 2_000


class Contest(NamedTuple):
    """They have all of `fixed`, and `open` candidates whose `paid[i]` add up to `needed[i]`.

    Under one set of prices, none is paid more than `gap` above the given committee.
    """

    fixed: Array
    open: Array
    paid: Array
    needed: Array
    gap: int

    @classmethod
    def of(cls, committee: Array, decided: int, paid: Array, error: int) -> Contest:
        """Among those that agree with the committee on `decided`. Sums may be `error` too low."""
        is_free = np.arange(len(committee)) != decided
        seats, falling = int((committee & is_free).sum()), -np.sort(-paid[:, is_free], axis=1)
        if seats in (0, falling.shape[1]):
            return cls(committee, np.zeros_like(committee), paid, paid[:, 0], 0)
        needed = paid[:, committee & is_free].sum(axis=1) - error
        gaps = falling[:, :seats].sum(axis=1) - needed
        is_in = (paid > (falling[:, seats] + gaps)[:, None]).any(axis=0) & is_free
        is_out = (paid < (falling[:, seats - 1] - gaps)[:, None]).any(axis=0)
        is_open = is_free & ~is_in & ~is_out
        needed -= paid[:, is_in].sum(axis=1)
        return cls(committee & ~is_open, is_open, paid, needed, int(gaps.min()))

    def committees(self, field: Field) -> Array | None:
        """All of them as rows of flags, or None if they are too many."""
        places = self.open.nonzero()[0]
        if len(places) > _MOST_OPEN:
            return None
        places = places[(-self.paid[:, places].sum(axis=0)).argsort(kind="stable")]
        paid, seats = self.paid[:, places].T, field.seats - int(self.fixed.sum())
        # The most that s candidates from the i-th on are paid. Row -1 is for overfull committees.
        most = np.full((len(places) + 1, seats + 2, len(self.needed)), -np.inf)
        most[:, 0] = 0
        for i in reversed(range(len(places))):
            np.maximum(most[i + 1, 1:-1], most[i + 1, :-2] + paid[i], out=most[i, 1:-1])
        lacking, left, chosen = self.needed[None], np.array([seats]), np.zeros(1, np.int64)
        for i in range(len(places)):
            lacking = np.concatenate([lacking - paid[i], lacking])
            left = np.concatenate([left - 1, left])
            alive = (most[i + 1, left] >= lacking).all(axis=1).nonzero()[0]
            if len(alive) > MOST_WAYS:
                return None
            chosen = np.concatenate([chosen | 1 << i, chosen])[alive]
            lacking, left = lacking[alive], left[alive]
        committees = np.tile(self.fixed, (len(chosen), 1))
        committees[:, places] = chosen[:, None] >> np.arange(len(places)) & 1
        return committees
