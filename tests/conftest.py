import logging

import pytest

import abcstruct
from abcstruct import _plugins, _table


@pytest.fixture
def no_table(monkeypatch):
    """Makes tiny elections take the same paths as large ones."""
    monkeypatch.setattr(_table, "MAX_CELLS", 0)


@pytest.fixture
def plugin_on():
    with abcstruct.installed():
        yield


@pytest.fixture
def fresh_registry(monkeypatch):
    registry = _plugins.Registry()
    monkeypatch.setattr(_plugins, "_registry", registry)
    return registry


@pytest.fixture
def log(caplog):
    """The package's log; `log.messages` tells which path ran."""
    caplog.set_level(logging.INFO, logger="abcstruct")
    return caplog
