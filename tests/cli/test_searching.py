"""Limits, the live line and Ctrl-C, on an election that no search ends."""

import random
import re
import sys

import pytest

from abcstruct._cli import live
from abcstruct._task.budget import Budget

from election_files import write

UNPROVED = (
    r"UNPROVED: (c\d+, ){19}c\d+\. It scores [\d.]+, which is [\d.]+ \([\d.]+%\) from the bound"
)


@pytest.fixture(autouse=True)
def hard_election(tmp_path):
    rng = random.Random(0)
    rows = [",".join(rng.choices("01", [7, 3], k=100)) for _ in range(1000)]
    write(tmp_path, "a.csv", "\n".join([",".join(f"c{c}" for c in range(100)), *rows]))


@pytest.mark.parametrize(
    ("limit", "what"), [("--time-limit=0.2", "time"), ("--budget=200", "steps")]
)
@pytest.mark.parametrize("rule", ["pav", "minimaxav"])
def test_a_limit_shows_the_best_committee_as_unproved(call, limit, what, rule):
    status, out, err = call("solve", "a.csv", "-k", 20, "--rule", rule, limit)
    assert (status, out) == (1, "")
    assert re.search(rf"ran out of {what}\. .*{UNPROVED}.*Raise {limit.split('=')[0]}", err)
    assert "\r" not in err


def test_ctrl_c_shows_the_best_committee_as_unproved(call, monkeypatch):
    spend = Budget.spend

    def interrupt(budget, steps=1):
        spend(budget, steps)
        if budget.spent > 200:
            raise KeyboardInterrupt

    monkeypatch.setattr(Budget, "spend", interrupt)
    status, out, err = call("solve", "a.csv", "-k", 20)
    assert (status, out) == (130, "")
    assert re.search(UNPROVED, err)


def test_a_terminal_gets_a_live_line_that_is_cleared(call, monkeypatch):
    monkeypatch.setattr(live, "QUIET_SECONDS", 0)
    monkeypatch.setattr(sys.stderr, "isatty", lambda: True)
    err = call("solve", "a.csv", "-k", 20, "--budget", 200).err
    assert re.search(r"(\r\d+ s: best [\d.]+, bound [\d.]+ *)+\r +\rabcstruct: error", err)


@pytest.mark.parametrize("limit", ["0", "-1", "nan", "soon"])
def test_a_bad_time_limit(call, limit):
    status, _, err = call("solve", "a.csv", "-k", 20, f"--time-limit={limit}")
    assert (status, "number of seconds" in err) == (2, True)
