"""A limit on the search, counted in steps so that it ends at the same point on every machine."""

from __future__ import annotations

from collections.abc import Callable

from abcstruct._base.arrays import Array

DEFAULT_BUDGET = 1_000_000

# Work is estimated in operations on one number of an array. A call of numpy costs about this many.
CALL = 1_000
# So many multiplications within a matrix product count as one operation.
PRODUCT_SPEED = 32
WORK_PER_STEP = 6_000


class Budget:
    """So much work, or no limit. What a share spends is spent of the whole too.

    `watch` is called whenever work is asked for, and `keep` with each better order of a part.
    """

    def __init__(
        self,
        work: int | None,
        watch: Callable[[], None] = lambda: None,
        keep: Callable[[Array], None] = lambda order: None,
        whole: Budget | None = None,
    ) -> None:
        self._left, self.watch, self.keep, self._whole = work, watch, keep, whole

    def share(self, percent: int) -> Budget:
        """A budget of so much of what is left."""
        work = None if self._left is None else self._left * percent // 100
        return Budget(work, self.watch, self.keep, self)

    def grants(self, work: int) -> bool:
        """Whether so much work is left, in which case it is spent."""
        self.watch()
        if self._left is None:
            return True
        if work > self._left or (self._whole is not None and not self._whole.grants(work)):
            return False
        self._left -= work
        return True
