"""Calls `abcstruct.install()` as soon as abcvoting's rules or properties have been imported.

This file is never imported. Its text runs while Python starts, from a .pth file that outlives
the package. So it imports nothing but `sys`, and of abcstruct it knows only `install`. Whoever
runs it sets `REPLACES_SOLVERS`.
"""

import sys

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    REPLACES_SOLVERS = False

WATCHED = ("abcvoting.abcrules", "abcvoting.properties")


class Finder:
    is_abcstruct_hook = True
    searching = False

    def __init__(self, replaces_solvers: bool) -> None:
        self.replaces_solvers = replaces_solvers

    def find_spec(self, name: str, path: "Any" = None, target: "Any" = None) -> "Any":
        if name not in WATCHED or self.searching:
            return None
        # Imports ask one finder at a time, under a lock, so a plain flag is enough.
        self.searching = True
        try:
            # Unlike `importlib.util.find_spec`, this also serves a reload.
            finders = (each for each in sys.meta_path if hasattr(each, "find_spec"))
            spec = next(
                filter(None, (each.find_spec(name, path, target) for each in finders)), None
            )
        finally:
            self.searching = False
        if spec is not None and spec.loader is not None:
            spec.loader = Loader(spec.loader)  # type: ignore[assignment]
        return spec


class Loader:
    def __init__(self, original: "Any") -> None:
        self.original = original

    def __getattr__(self, name: str) -> "Any":
        return getattr(self.original, name)

    def exec_module(self, module: "Any") -> None:
        module.__loader__ = module.__spec__.loader = self.original
        self.original.exec_module(module)
        # The import system does this only after we return, and `install` may look there.
        setattr(sys.modules["abcvoting"], module.__name__.rpartition(".")[2], module)
        switch_on()


def switch_on() -> None:
    try:
        import abcstruct

        # A folder named abcstruct imports as an empty package where ours is uninstalled.
        if getattr(abcstruct, "__file__", None):
            abcstruct.install()
    except Exception as error:
        if not (isinstance(error, ModuleNotFoundError) and error.name == "abcstruct"):
            import warnings

            warnings.warn(f"abcstruct could not be switched on ({error!r}).", stacklevel=2)


# A virtual environment reads its .pth files twice, and `run` may come on top of `enable`, whose
# file may be from an older release.
earlier = [finder for finder in sys.meta_path if hasattr(finder, "is_abcstruct_hook")]
sys.meta_path[:] = [
    Finder(REPLACES_SOLVERS or any(getattr(each, "replaces_solvers", 0) for each in earlier)),
    *(finder for finder in sys.meta_path if finder not in earlier),
]
