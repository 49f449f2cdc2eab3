"""Caches that cost little, as a small election sets up many and uses few."""

import sys
from collections.abc import Callable
from functools import cached_property
from typing import TYPE_CHECKING, Any, TypeVar

__all__ = ["cached_property", "once"]

Result = TypeVar("Result")


def once(compute: Callable[[], Result]) -> Callable[[], Result]:
    """Like `functools.cache`, which takes far longer to set up."""
    results: list[Result] = []

    def cached() -> Result:
        if not results:
            results.append(compute())
        return results[0]

    return cached


# Before Python 3.12 all instances share one lock, which costs time and makes threads that solve
# different elections wait for each other.
if sys.version_info < (3, 12):

    class _Unlocked(cached_property[Any]):
        def __get__(self, instance: Any, owner: Any = None) -> Any:
            if instance is None:
                return self
            value = instance.__dict__[self.attrname] = self.func(instance)
            return value

    if not TYPE_CHECKING:
        cached_property = _Unlocked
