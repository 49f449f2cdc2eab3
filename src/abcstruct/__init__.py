"""Exact, fast rules and proportionality checks for abcvoting, without a solver's licence."""

import importlib as _importlib
import typing as _typing

from abcstruct import _moved

_moved.register()

# The names are in _public.py. They load on first use, so that `--help` need not wait for numpy.
if _typing.TYPE_CHECKING:
    from abcstruct._public import *  # noqa: F403
else:

    def __getattr__(name):
        if name == "sampling":
            return _importlib.import_module("abcstruct.sampling")
        if name == "__all__" or not name.startswith("_"):
            public = _importlib.import_module("abcstruct._public")
            if name == "__all__" or name in public.__all__:
                globals()[name] = getattr(public, name)
                return globals()[name]
        raise AttributeError(f"module 'abcstruct' has no attribute {name!r}")

    def __dir__():
        return sorted({*globals(), *__getattr__("__all__")})
