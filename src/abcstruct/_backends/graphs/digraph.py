"""Reachability in a directed graph that is given as arrays."""

from typing import Any

import numpy as np

from abcstruct._base.arrays import Array
from abcstruct._base.caching import cached_property

# Below this, plain Python beats the cost of setting up SciPy's search.
FEW_ARCS = 500


class Digraph:
    """The arcs must be sorted by tail."""

    def __init__(self, size: int, tails: Array, heads: Array) -> None:
        self._size, self._tails, self._heads = size, tails, heads

    def reached_from(self, origin: int) -> Array:
        """A flag for each node."""
        flags = np.zeros(self._size, bool)
        if len(self._tails) > FEW_ARCS:
            from scipy.sparse.csgraph import breadth_first_order

            flags[breadth_first_order(self._matrix, origin, return_predecessors=False)] = True
            return flags
        leaving: list[list[int]] = [[] for _ in range(self._size)]
        for tail, head in zip(self._tails.tolist(), self._heads.tolist(), strict=True):
            leaving[tail].append(head)
        reached = [origin]
        for node in reached:
            reached += leaving[node]
            leaving[node] = []
        flags[reached] = True
        return flags

    def strong_components(self) -> Array:
        """A label for each node, shared by those that reach each other."""
        from scipy.sparse.csgraph import connected_components

        labels: Array = connected_components(self._matrix, connection="strong")[1]
        return labels

    @cached_property
    def _matrix(self) -> Any:
        from scipy.sparse import csr_array

        starts = self._tails.searchsorted(np.arange(self._size + 1)).astype(np.int32)
        entries = np.ones(len(self._tails)), self._heads.astype(np.int32), starts
        matrix = csr_array(entries, shape=(self._size, self._size))
        # SciPy's graph routines expect each arc once.
        matrix.sum_duplicates()
        return matrix
