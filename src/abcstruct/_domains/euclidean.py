"""DUE: an axis on which no ballot lies strictly inside another, and positions along it.

The differences of nested ballots must be intervals too, so this is the consecutive-ones problem
again, with O(n^2) more steps for n ballots.
"""

from collections import deque
from collections.abc import Sequence

from abcstruct._base.bits import BitGrid
from abcstruct._domains.consecutive_ones import consecutive_order
from abcstruct._domains.orders import ci_order, vi_order


def spans(grid: BitGrid, axis: Sequence[int]) -> list[tuple[int, int]]:
    """The first and last place of each ballot on a CI axis; (0, -1) for the empty ballot."""
    rows = grid.take_columns(axis).rows
    return [(row.bit_length() - row.bit_count(), row.bit_length() - 1) for row in rows]


def due_axis(grid: BitGrid) -> list[int] | None:
    """A CI axis on which nested ballots share an end, which is what one radius needs.

    A ballot shares an end with a larger one exactly when their difference is an interval too.
    It is enough to ask this for the maximal ballots, of which one can hold it at either end.
    """
    if vi_order(grid) is None or ci_order(grid) is None:
        return None
    maximal: list[int] = []
    differences: list[int] = []
    for ballot in sorted(filter(None, grid.rows), key=int.bit_count, reverse=True):
        around = [larger ^ ballot for larger in maximal if larger & ballot == ballot]
        if len(around) > 2:
            return None
        if not around:
            maximal.append(ballot)
        differences += around
    return consecutive_order(BitGrid.from_rows([*grid.rows, *differences], grid.width))


def uniform_embedding(grid: BitGrid, axis: Sequence[int]) -> tuple[list[int], list[int], int]:
    """Integer positions of the ballots and of the candidates, and the radius, for a DUE axis.

    Each ballot is a window of the same length. Wind the line round a circle of that length, so
    that a window closes where it opened, one lap later. Windows close in the order in which they
    open, so a sweep along the axis can mark each opening and each candidate on the circle just
    where it stands. The marks are spaced evenly at the end.
    """
    opening: list[list[tuple[int, int]]] = [[] for _ in axis]
    for ballot, (first, last) in enumerate(spans(grid, axis)):
        opening[first].append((last, ballot))
    circle = _Circle()
    windows: deque[tuple[int, int]] = deque()
    for place, candidate in enumerate(axis):
        for last, ballot in sorted(opening[place]):
            circle.mark(ballot)
            windows.append((last, ballot))
        # The window of the empty ballot closes before the first candidate.
        if windows and windows[0][0] < place:
            circle.advance_to(windows.popleft()[1])
        circle.mark(grid.height + candidate)
        while windows and windows[0][0] == place:
            circle.advance_to(windows.popleft()[1])
    radius = grid.height + grid.width
    doubled = [2 * position for position in circle.unwound()]
    return [start + radius for start in doubled[: grid.height]], doubled[grid.height :], radius


class _Circle:
    """Marks 0, 1, 2, ... in their order round a circle, and a pen that only moves forward."""

    def __init__(self) -> None:
        self._marks: list[int] = []
        self._lap_of: dict[int, int] = {}
        self._pen = self._lap = 0

    def mark(self, mark: int) -> None:
        self._marks.insert(self._pen, mark)
        self._lap_of[mark] = self._lap
        self._pen += 1

    def advance_to(self, mark: int) -> None:
        self._lap = self._lap_of[mark] + 1
        self._pen = self._marks.index(mark) + 1

    def unwound(self) -> list[int]:
        """The position of each mark on the line."""
        positions = [0] * len(self._marks)
        for offset, mark in enumerate(self._marks):
            positions[mark] = self._lap_of[mark] * len(self._marks) + offset
        return positions
