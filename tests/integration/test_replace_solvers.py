"""Calls that name an algorithm."""

import logging

import pytest
from abcvoting import abcrules, properties

import abcstruct
from abcstruct._integration import wrappers

from profiles import make_profile

PROFILE = make_profile(3, [{0, 1}, {0}, {2}, {2}])
CALLS = {
    "pav": (lambda name: abcrules.compute("pav", PROFILE, 2, algorithm=name), [{0, 2}]),
    "lexcc": (lambda name: abcrules.compute_lexcc(PROFILE, 2, name), [{0, 2}]),
    "core": (lambda name: properties.check("core", PROFILE, {0, 1}, algorithm=name), False),
    "stable": (lambda name: properties.check_stable_priceability(PROFILE, {0, 2}, name), True),
}
each_call = pytest.mark.parametrize(("call", "answer"), CALLS.values(), ids=CALLS)


def notices(caplog):
    return [record.message for record in caplog.records if record.levelno >= logging.WARNING]


@each_call
@pytest.mark.usefixtures("no_gurobi")
def test_gurobi_is_replaced_only_on_request(call, answer, caplog):
    with abcstruct.installed(replace_solvers=True):
        assert call("gurobi") == answer
        assert not notices(caplog)
        with abcstruct.installed(), pytest.raises(RuntimeError, match="licence"):
            call("gurobi")
        assert call("gurobi") == answer


@pytest.mark.parametrize(
    "solver", ["pulp-highs", "pulp-cbc", "mip-cbc", "mip-gurobi", "ortools-cp"]
)
def test_other_solvers_are_replaced(solver, log):
    with abcstruct.installed(replace_solvers=True):
        assert abcrules.compute_minimaxav(PROFILE, 2, algorithm=solver) == [{0, 2}]
    assert any("solved by" in message for message in log.messages)


@pytest.mark.parametrize("algorithm", ["brute-force", "branch-and-bound"])
def test_second_opinions_stay_abcvotings(algorithm, log, monkeypatch):
    monkeypatch.setattr("abcstruct._integration.properties.Audit", None)
    with abcstruct.installed(replace_solvers=True):
        assert abcrules.compute("pav", PROFILE, 2, algorithm=algorithm) == [{0, 2}]
        assert not properties.check_EJR(PROFILE, {0, 1}, algorithm="brute-force")
    assert not log.messages


@each_call
@pytest.mark.usefixtures("no_gurobi", "plugin_on")
def test_one_notice_when_a_named_solver_fails(call, answer, caplog):
    for _ in range(2):
        with pytest.raises(RuntimeError, match="licence"):
            call("gurobi")
    [notice] = notices(caplog)
    assert "failed" in notice
    assert "replace_solvers=True" in notice


@each_call
@pytest.mark.usefixtures("plugin_on")
def test_one_notice_when_a_named_solver_is_slow(call, answer, caplog, monkeypatch):
    monkeypatch.setattr(wrappers, "SLOW_SECONDS", 1000)
    assert (call("gurobi"), notices(caplog)) == (answer, [])
    monkeypatch.setattr(wrappers, "SLOW_SECONDS", -1)
    assert call("gurobi") == call("gurobi") == answer
    [notice] = notices(caplog)
    assert "took" in notice


@pytest.mark.usefixtures("plugin_on")
def test_no_notice_for_a_call_that_we_would_refuse_too(caplog):
    with pytest.raises(ValueError, match="committeesize"):
        abcrules.compute("pav", PROFILE, 9, algorithm="gurobi")
    assert not notices(caplog)
