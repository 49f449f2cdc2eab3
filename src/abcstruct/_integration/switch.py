"""Switching the plugin on and off."""

import threading
from collections.abc import Iterator
from contextlib import contextmanager

_lock = threading.Lock()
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
    """Whether abcvoting's calls reach abcstruct now.

    Examples
    --------
    >>> abcstruct.is_installed()
    False
    """
    return _on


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

    before = _on
    install()
    try:
        yield
    finally:
        _switch(before)


def _switch(on: bool) -> None:
    global _on
    # With `abcstruct enable`, this import itself switches the plugin on.
    from abcvoting import abcrules

    from abcstruct._integration import wrappers

    with _lock:
        if on != _on:
            (wrappers.wrap_all if on else wrappers.unwrap_all)(abcrules)
            _on = on
