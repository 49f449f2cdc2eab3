"""The modules that the pickles of release 0.1 name, and where their classes are now."""

import importlib
import sys
from types import ModuleType

_NOW_AT = {
    "_batch": "_files.batch",
    "_bits": "_base.bits",
    "_detection": "_domains.detection",
    "_errors": "_base.errors",
    "_hookspecs": "_plugins.hooks",
    "_matrix": "_election.matrix",
    "_proof": "_solving.proof",
    "_reasons": "_domains.reasons",
    "_rules": "_election.rules",
}


class _Moved(ModuleType):
    """Imports the new module only when a class is looked up."""

    def __getattr__(self, name: str) -> object:
        if not name[:1].isupper():
            raise AttributeError(name)
        now_at = _NOW_AT[self.__name__.removeprefix("abcstruct.")]
        return getattr(importlib.import_module(f"abcstruct.{now_at}"), name)


def register() -> None:
    sys.modules.update({f"abcstruct.{old}": _Moved(f"abcstruct.{old}") for old in _NOW_AT})
