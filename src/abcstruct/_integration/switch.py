"""Switching the plugin on and off."""

import importlib
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from types import ModuleType
from typing import Any

from abcstruct._base.locks import fork_safe_lock
from abcstruct._integration.targets import TARGETS, Target
from abcstruct._integration.wrappers import state, wrapped

_MODULES = list(dict.fromkeys(target.module for target in TARGETS))
_lock = fork_safe_lock()
_wrappers: dict[str, Any] = {}


def install(replace_solvers: bool = False) -> None:
    """Lets abcstruct answer abcvoting's calls for the rules and properties that it knows.

    `compute`, `compute_pav`, `compute_slav`, `compute_cc`, `check` and `full_analysis` are covered
    however they were imported. Other names that were imported before this call, and `Rule` objects
    for other rules that were built before it, keep running abcvoting's code.

    Parameters
    ----------
    replace_solvers
        Whether to answer also the calls that name an integer-program solver, such as
        `algorithm="gurobi"`. Brute force and branch-and-bound always stay abcvoting's.

    Examples
    --------
    >>> from abcvoting import abcrules, preferences
    >>> profile = preferences.Profile(3)
    >>> profile.add_voters([{0, 1}] * 3000 + [{0}] * 1000 + [{2}] * 2000)
    >>> abcstruct.install()
    >>> abcrules.compute("pav", profile, 2)
    [CandidateSet({0, 2})]
    >>> abcstruct.uninstall()
    """
    _switch(True, replace_solvers)


def uninstall() -> None:
    """Gives abcvoting its own functions back.

    Examples
    --------
    >>> abcstruct.install()
    >>> abcstruct.uninstall()
    >>> abcstruct.is_installed()
    False
    """
    _switch(False, False)


def is_installed() -> bool:
    """Whether abcvoting's calls reach abcstruct now. Reloading its modules ends that.

    Examples
    --------
    >>> abcstruct.is_installed()
    False
    """
    return state.is_on and not any(
        _is_plain(sys.modules[target.module], target.name)
        for target in TARGETS
        if target.module in sys.modules
    )


@contextmanager
def installed(replace_solvers: bool = False) -> Iterator[None]:
    """The plugin is on within the block, as by `install`, and afterwards as it was before.

    Examples
    --------
    >>> with abcstruct.installed():
    ...     abcstruct.is_installed()
    True
    """
    _loaded_targets()
    before = is_installed(), state.replaces_solvers
    install(replace_solvers)
    try:
        yield
    finally:
        _switch(*before)


def _loaded_targets() -> list[tuple[ModuleType, Target]]:
    """Imports abcvoting's modules. With `abcstruct enable`, that itself switches the plugin on."""
    modules = {name: importlib.import_module(name) for name in _MODULES}
    return [
        (modules[each.module], each)
        for each in TARGETS
        if hasattr(modules[each.module], each.name)
    ]


def _switch(on: bool, replace_solvers: bool) -> None:
    targets = _loaded_targets()
    with _lock:
        for module, (_, name, stand_in, has_solver) in targets:
            current = getattr(module, name)
            if on and (_is_plain(module, name) or not state.is_on):
                # Building all wrappers anew would take longer than a small election.
                if getattr(_wrappers.get(name), "__wrapped__", None) is not current:
                    _wrappers[name] = wrapped(current, stand_in, has_solver)
                setattr(module, name, _wrappers[name])
            # Someone else's later patch stays; our wrapper beneath it passes calls through.
            elif not on and current is _wrappers.get(name):
                setattr(module, name, _wrappers[name].__wrapped__)
        state.has_advised &= state.is_on
        state.is_on, state.replaces_solvers = on, replace_solvers or _is_replacing_throughout()


def _is_replacing_throughout() -> bool:
    """Whether `run` or `enable` had --replace-solvers, which a script's own `install` keeps."""
    return any(getattr(finder, "replaces_solvers", False) is True for finder in sys.meta_path)


def _is_plain(module: ModuleType, name: str) -> bool:
    """Whether abcvoting's own function is in place, as it is again after a reload."""
    return getattr(getattr(module, name, None), "__globals__", None) is vars(module)
