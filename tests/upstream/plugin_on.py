"""A pytest plugin that runs those of abcvoting's tests that can reach abcstruct, with it on.

Solvers are replaced. The tests of properties run with Gurobi broken, so they pass only if
abcstruct answers. The run fails if one kind of rule never reached it.
"""

import logging
import pickle
import zlib
from collections import Counter
from functools import cache
from pathlib import Path
from unittest import mock

import gurobipy
import pytest
from abcvoting import fileio

import abcstruct

# Reading a stored instance takes longer than its test, so only one in this many is used.
STRIDE = 24
NOT_OURS = ("minimaxphragmen", "leximaxphragmen", "trivial", "rsd")
# These are left out where they name Gurobi.
EXCLUDED = {
    "test_output": "the line that names the algorithm names ours",
}
ANSWERS = Counter()


class Tally(logging.Handler):
    def emit(self, record):
        if record.msg.startswith("solved by"):
            ANSWERS[record.args[0]] += 1


def pytest_configure():
    logging.getLogger("abcstruct").addHandler(Tally())
    logging.getLogger("abcstruct").setLevel(logging.INFO)
    abcstruct.install(replace_solvers=True)
    # The tests of properties read each instance again for each rule.
    read = fileio.read_abcvoting_yaml_file
    stored = cache(lambda path: pickle.dumps(read(path)))
    fileio.read_abcvoting_yaml_file = lambda path: pickle.loads(stored(path))


def is_wanted(item):
    given = item.callspec.params if hasattr(item, "callspec") else {}
    algorithm = given.get("algorithm", "fastest")
    stored = given.get("filename") or given.get("abc_yaml_instance")
    if stored and zlib.crc32(Path(stored).name.encode()) % STRIDE:
        return False
    if item.path.name == "test_properties.py":
        return algorithm != "brute-force"
    if given.get("rule_id") in NOT_OURS:
        return False
    return algorithm == "fastest" or (algorithm == "gurobi" and item.originalname not in EXCLUDED)


def pytest_collection_modifyitems(config, items):
    config.hook.pytest_deselected(items=[item for item in items if not is_wanted(item)])
    items[:] = filter(is_wanted, items)


@pytest.fixture(autouse=True)
def _no_gurobi_for_properties(request, monkeypatch):
    if request.path.name == "test_properties.py":
        monkeypatch.setattr(gurobipy, "Model", mock.Mock(side_effect=AssertionError("Gurobi ran")))


def pytest_sessionfinish(session):
    if not (ANSWERS["rounds"] and ANSWERS["monroe-flow"] and len(ANSWERS) > 2):
        session.exitstatus = pytest.ExitCode.TESTS_FAILED


def pytest_terminal_summary(terminalreporter):
    terminalreporter.write_line(f"abcstruct answered these calls for rules: {dict(ANSWERS)}")
