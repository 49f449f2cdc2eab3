"""Showing by samples that very many committees win, where to list them would take hours.

Committees are drawn with known chances. A winner counts as 1 over its chance, and a loser as 0,
so the mean is the number of winners. A gambler bets on this mean being above a limit. If it is
not, then by Ville's inequality the stake ever grows by a factor F with a chance below 1 / F.
"""

from math import log

import numpy as np

from abcstruct._backends.search.tree import Goal
from abcstruct._base.arrays import Array, steers_in_floats

_FACTOR = 2**64
_ROUNDS, _DRAWS = 25, 200
# A round keeps this share of the last one's chances, and no candidate is ever out of reach.
_KEPT, _SPREAD = 0.6, 0.04


@steers_in_floats
def exceeds(goal: Goal, winners: Array, limit: int) -> bool:
    """Whether more than `limit` committees all but surely meet the goal, as `winners` do."""
    rng, seats = np.random.default_rng(0), goal.field.seats
    shares, stake, hit_rate = winners.mean(axis=0), 0.0, 0.0
    for _ in range(_ROUNDS):
        chances = (1 - _SPREAD) * shares + _SPREAD * seats / len(shares)
        committees, rarity = _drawn(rng, np.log(chances / (1 - chances)), seats)
        wins = goal.are_met(committees)
        if bet := hit_rate / 2:
            paid = np.where(wins, log(bet) + rarity - log(limit), -np.inf)
            stake += float(np.logaddexp(log(1 - bet), paid).sum())
        if stake > log(_FACTOR):
            return True
        # Bets begin once the winners drawn look many enough to pay.
        looks_many = np.logaddexp.reduce(rarity[wins], initial=-np.inf) > log(limit * _DRAWS)
        hit_rate = wins.mean() * looks_many
        if wins.any():
            # Rare winners show where more are to be found.
            weights = np.exp((rarity[wins] - rarity[wins].max()) / 2)
            shares = _KEPT * shares + (1 - _KEPT) * np.average(committees[wins], 0, weights)
    return False


def _drawn(rng: np.random.Generator, odds: Array, seats: int) -> tuple[Array, Array]:
    """Committees by the products of their members' odds, and 1 over each chance; in logarithms."""
    # The total of the products for s seats from candidate i on. Column -1 is for too many.
    totals = np.full((len(odds) + 1, seats + 2), -np.inf)
    totals[:, 0] = 0
    for i in reversed(range(len(odds))):
        totals[i, 1:-1] = np.logaddexp(totals[i + 1, 1:-1], totals[i + 1, :-2] + odds[i])
    committees, left = np.zeros((_DRAWS, len(odds)), bool), np.full(_DRAWS, seats)
    for i in range(len(odds)):
        chance = np.exp(totals[i + 1, left - 1] + odds[i] - totals[i, left])
        committees[:, i] = rng.random(_DRAWS) < chance
        left -= committees[:, i]
    return committees, totals[0, seats] - (committees * odds).sum(axis=1)
