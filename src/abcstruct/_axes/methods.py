"""The name of each cost, and the algorithms that serve it."""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

import numpy as np

from abcstruct._axes import costs
from abcstruct._axes.bounds import by_gaps, by_sizes, by_triples
from abcstruct._axes.budget import Budget
from abcstruct._axes.exact import cuts
from abcstruct._axes.exact.halves import by_halves
from abcstruct._axes.exact.subsets import by_subsets
from abcstruct._axes.local import descents
from abcstruct._axes.parts import Found, Part
from abcstruct._base.arrays import Array
from abcstruct._base.errors import unknown

DEFAULT_COST = "forbidden-triples"


class Method(NamedTuple):
    cost: costs.Cost
    exact: Callable[[Part, Budget], Found]
    descent: Callable[[descents.Guide], descents.Descent]
    # Each takes a part and a good order of it.
    bounds: list[Callable[[Part, Array], int]]


_GAPS = partial(by_gaps, np.ones_like)

METHODS = {
    "voter-deletion": Method(
        costs.VOTER_DELETION,
        partial(by_halves, costs.VOTER_DELETION),
        descents.for_deletion,
        [by_sizes, partial(by_gaps, lambda sizes: sizes - 1)],
    ),
    "minimum-flips": Method(
        costs.MINIMUM_FLIPS,
        partial(by_halves, costs.MINIMUM_FLIPS),
        descents.for_flips,
        [_GAPS],
    ),
    "ballot-completion": Method(
        costs.BALLOT_COMPLETION,
        partial(by_subsets, cuts.CompletionCuts),
        descents.for_completion,
        [_GAPS, partial(by_triples, lambda sizes: sizes**2 // 4)],
    ),
    "minimum-switches": Method(
        costs.MINIMUM_SWITCHES,
        partial(by_subsets, cuts.SwitchCuts),
        descents.for_switches,
        [_GAPS, partial(by_triples, lambda sizes: sizes - 1)],
    ),
    "forbidden-triples": Method(
        costs.FORBIDDEN_TRIPLES,
        partial(by_subsets, cuts.TripleCuts),
        descents.for_triples,
        [partial(by_triples, np.ones_like)],
    ),
}


def method_for(cost: object) -> Method:
    if not isinstance(cost, str) or cost not in METHODS:
        raise unknown("cost", cost, METHODS)
    return METHODS[cost]
