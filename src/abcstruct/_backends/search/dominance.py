"""Where a ballot counts one member only, a search for one best committee can skip candidates.

If every unserved supporter of a candidate also approves a rival, the rival does at least as
well. Ties are lost this way, so a search that keeps them must not use it.
"""

from __future__ import annotations

import numpy as np

from abcstruct._backends.search.nodes import Nodes
from abcstruct._backends.search.worths import Worths

# With many ballots for each candidate hardly anyone has such a rival. The cost is cubic.
_MOST_BALLOTS_EACH, _MOST_CANDIDATES = 3, 1500


def without_outdone(worths: Worths, root: Nodes) -> Nodes:
    """A part of the root that still holds one of its best committees."""
    cells, rivals = worths.cells, root.open[0].nonzero()[0]
    is_worth_it = cells.num_ballots <= _MOST_BALLOTS_EACH * len(rivals)
    if worths.depth > 1 or not is_worth_it or len(rivals) > _MOST_CANDIDATES:
        return root
    supporters = cells.rows(rivals) * (cells.count(root.lower.astype(worths.dtype)) == 0)
    shared = cells.of_candidates(rivals).collect(supporters)
    is_within = shared == shared.diagonal()[:, None]
    # Of equals the first stays, which also keeps clones in their order.
    is_earlier = np.tri(len(rivals), k=-1, dtype=bool)
    outdone = rivals[(is_within & (is_earlier | ~is_within.T)).any(axis=1)]
    fillers = max(0, int(worths.field.seats_left(root)[0]) - len(rivals) + len(outdone))
    upper = root.upper.copy()
    upper[0, outdone[fillers:]] = False
    return root._replace(upper=upper)
