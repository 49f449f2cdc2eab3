import logging

import pytest

import abcstruct
from abcstruct._backends.search import covering, greedy_prices, shrinking, thiele
from abcstruct._plugins import registry as plugins
from abcstruct._task import all_committees


@pytest.fixture
def no_table(monkeypatch):
    """Makes tiny elections take the same paths as large ones."""
    monkeypatch.setattr(all_committees, "MAX_CELLS", 0)
    monkeypatch.setattr(shrinking, "_SMALL", 0)


@pytest.fixture
def masks_alone(monkeypatch):
    """Leaves every question about needs to the search on masks."""
    monkeypatch.setattr(covering, "_SHORT", 10**9)
    monkeypatch.setattr(covering, "_MASKS_ON_SHORT_BALLOTS", (10**9, 0, 0))
    monkeypatch.setattr(covering, "walk", lambda *_: None)


@pytest.fixture
def search_only(monkeypatch, no_table):
    """Leaves to the search what the first prices or a structured remainder would settle."""
    monkeypatch.setattr(greedy_prices, "_ROUNDS", 0)
    monkeypatch.setattr(thiele, "_structured", lambda task: None)


@pytest.fixture
def plugin_on():
    with abcstruct.installed():
        yield


@pytest.fixture
def no_gurobi(monkeypatch):
    """Gurobi cannot start, so whatever is answered is answered without it."""

    def refuse(*_, **__):
        raise RuntimeError("Gurobi has no licence")

    monkeypatch.setattr("gurobipy.Env", refuse)
    monkeypatch.setattr("gurobipy.Model", refuse)


@pytest.fixture
def fresh_registry(monkeypatch):
    registry = plugins.Registry()
    monkeypatch.setattr(plugins, "_registry", registry)
    return registry


@pytest.fixture
def log(caplog):
    """The package's log; `log.messages` tells which path ran."""
    caplog.set_level(logging.INFO, logger="abcstruct")
    return caplog
