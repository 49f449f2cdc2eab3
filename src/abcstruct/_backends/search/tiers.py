"""Splits a table of worths into tiers, each of which outweighs all later ones together.

Lexicographic rules are Thiele rules with such tiers, and so is any rule that is steep enough.
Floats see only the first tier, and a bound on the whole cannot use that each tier is a small
whole number. So the search takes them one by one.
"""

from __future__ import annotations

import numpy as np

from abcstruct._backends.search.worths import compact
from abcstruct._base.arrays import Array


def tiers_of(table: Array) -> list[Array]:
    """Tables whose values, compared in turn, order committees as the value of `table` does."""
    entries, tiers = table[table > 0], list[Array]()
    while len(entries):
        top = entries.max()
        least, unit = _first_tier(entries)
        entries = entries[entries < least]
        if not (tiers or len(entries)):
            break
        tiers.append(compact(np.where((least <= table) & (table <= top), table // unit, 0)))
    return tiers or [table]


def _first_tier(entries: Array) -> tuple[int, int]:
    """The least entry and the divisor of the fewest large entries that outweigh all others."""
    least = unit = int(entries.max())
    while True:
        # An entry that is not below the divisor cannot be among the rest.
        is_in = entries >= min(least, unit)
        rest, tier = entries[~is_in], entries[is_in]
        least, before, unit = int(tier.min()), unit, int(np.gcd.reduce(tier))
        if unit > rest.sum():
            return least, unit
        if unit == before:
            least = int(rest.max())


def least_factor(upper: Array, tier: Array) -> int:
    """The least factor on `upper` with which adding the tier leaves each row's worths falling."""
    last = np.where(upper > 0, upper, upper.max()).min(axis=1)
    return max(1, int((-(-tier.max(axis=1) // last) * upper.any(axis=1)).max()))


def stacked(upper: Array, factor: int, tier: Array) -> Array:
    """`factor * upper + tier`, for tables that may differ in width."""
    table = np.zeros((len(tier), max(upper.shape[1], tier.shape[1])), object)
    table[:, : upper.shape[1]] = upper.astype(object) * factor
    table[:, : tier.shape[1]] += tier
    return compact(table)
