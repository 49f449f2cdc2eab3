"""Switching the plugin on and off."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager
from types import ModuleType
from typing import Any

from abcstruct._base.locks import fork_safe_lock

# `compute_pav`, `compute_slav` and `compute_cc` call the first of these, with the rule id.
_RULE_OF_FUNCTION = {
    "compute_thiele_method": None,
    "compute_lexcc": "lexcc",
    "compute_adams": "adams",
    "compute_minimaxav": "minimaxav",
    "compute_lexminimaxav": "lexminimaxav",
}

_lock = fork_safe_lock()
_wrappers: dict[str, Any] = {}
_on = False


def install() -> None:
    """Lets abcstruct answer abcvoting's calls for the rules that it knows.

    `compute`, `compute_pav`, `compute_slav` and `compute_cc` are covered however they were
    imported. Other `compute_*` names that were imported before this call, and `Rule` objects for
    other rules that were built before it, keep running abcvoting's code.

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
    _switch(True)


def uninstall() -> None:
    """Gives abcvoting its own functions back.

    Examples
    --------
    >>> abcstruct.install()
    >>> abcstruct.uninstall()
    >>> abcstruct.is_installed()
    False
    """
    _switch(False)


def is_installed() -> bool:
    """Whether abcvoting's calls reach abcstruct now. Reloading `abcvoting.abcrules` ends that.

    Examples
    --------
    >>> abcstruct.is_installed()
    False
    """
    abcrules = sys.modules.get("abcvoting.abcrules")
    if not _on or abcrules is None:
        return False
    return not any(_is_plain(abcrules, name) for name in _RULE_OF_FUNCTION)


@contextmanager
def installed() -> Iterator[None]:
    """The plugin is on within the block, and afterwards as it was before.

    Examples
    --------
    >>> with abcstruct.installed():
    ...     abcstruct.is_installed()
    True
    """
    import abcvoting.abcrules  # noqa: F401 (with `abcstruct enable`, this switches the plugin on)

    before = is_installed()
    install()
    try:
        yield
    finally:
        _switch(before)


def _switch(on: bool) -> None:
    global _on
    # With `abcstruct enable`, this import itself switches the plugin on.
    from abcvoting import abcrules

    from abcstruct._integration.wrappers import wrapped

    with _lock:
        for name, rule_id in _RULE_OF_FUNCTION.items():
            current = getattr(abcrules, name)
            if on and (_is_plain(abcrules, name) or not _on):
                _wrappers[name] = wrapped(current, rule_id, lambda: _on)
                setattr(abcrules, name, _wrappers[name])
            # Someone else's later patch stays; our wrapper beneath it passes calls through.
            elif not on and current is _wrappers.get(name):
                setattr(abcrules, name, _wrappers[name].__wrapped__)
        _on = on


def _is_plain(abcrules: ModuleType, name: str) -> bool:
    """Whether abcvoting's own function is in place, as it is again after a reload."""
    return getattr(getattr(abcrules, name, None), "__globals__", None) is vars(abcrules)
