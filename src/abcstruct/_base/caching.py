"""`cached_property` as it is from Python 3.12 on.

Before that, all instances share one lock, which costs time and makes threads that solve different
elections wait for each other.
"""

import sys
from functools import cached_property

__all__ = ["cached_property"]

if sys.version_info < (3, 12):
    from typing import TYPE_CHECKING, Any

    class _Unlocked(cached_property[Any]):
        def __get__(self, instance: Any, owner: Any = None) -> Any:
            if instance is None:
                return self
            value = instance.__dict__[self.attrname] = self.func(instance)
            return value

    if not TYPE_CHECKING:
        cached_property = _Unlocked
