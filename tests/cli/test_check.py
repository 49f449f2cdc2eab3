import random
import re
import sys

import pytest

from abcstruct._cli import live
from abcstruct._task.budget import Budget

from election_files import write

PARTIES = "Ann,Bob,Cy,Di\n" + "1,1,0,0\n" * 3 + "0,0,1,1\n" * 2 + "0,0,1,0\n"
NAMES = [
    "pareto",
    "jr",
    "pjr",
    "ejr",
    "ejr+",
    "fjr",
    "priceability",
    "stable-priceability",
    "core",
]


@pytest.fixture(autouse=True)
def _elections(tmp_path):
    write(tmp_path, "a.csv", PARTIES)
    rng = random.Random(3)
    rows = [",".join(rng.choices("01", [6, 4], k=30)) for _ in range(60)]
    write(tmp_path, "hard.csv", "\n".join([",".join(f"c{c}" for c in range(30)), *rows]))


HARD = ["hard.csv", *(f"--member=c{c}" for c in range(10))]


def states(out):
    return dict(re.findall(r"^(\S+) +(holds|fails|unknown) ", out, re.MULTILINE))


def test_a_rules_winner(call):
    status, out, _ = call("check", "a.csv", "-k", 2)
    assert (status, states(out)) == (0, dict.fromkeys(NAMES, "holds"))
    assert "Members:   Ann, Cy\nTies:      yes" in out


def test_named_members_and_who_objects(call):
    status, out, _ = call("check", "a.csv", "--member", "ann", "--member", "Bob")
    assert (status, states(out)) == (0, dict.fromkeys(NAMES, "fails") | {"pareto": "holds"})
    assert "50.0% of the voters, enough for a seat, have no member, yet all approve Cy." in out


def test_json(call):
    asked = ["--property", "core", "--property", "Priceability"]
    [record] = call(
        "check", "a.csv", "--member", "Ann", "--member", "Bob", *asked, "--json"
    ).records
    assert (record["committee"], record["rule"]) == (["Ann", "Bob"], None)
    assert record["properties"] == {
        "priceability": {"holds": False},
        "core": {"holds": False, "quota": "3", "share": "1/2", "seats": 1, "candidates": ["Cy"]},
    }


@pytest.mark.parametrize(
    ("arguments", "status", "cause"),
    [
        ([], 2, "-k, or the committee with --member"),
        (["-k", 2, "--member", "Ann"], 2, "no use"),
        (["--rule", "av", "--member", "Ann"], 2, "no use"),
        (["-k", 2, "--property", "fairness"], 2, "fairness.*stable-priceability"),
        (["--member", "Anne"], 1, "No candidate is called 'Anne'. The closest: Ann"),
        (["--member", "Ann", "--member", "ANN"], 1, "Ann twice"),
        (["-k", 9], 1, "9 seats"),
        (["-k", 1, "--rule", "equal-shares-without-completion"], 1, "elects nobody"),
    ],
)
def test_a_bad_call(call, arguments, status, cause):
    result = call("check", "a.csv", *arguments)
    assert (result.status, result.out) == (status, "")
    assert re.search(cause, result.err)


def test_a_check_at_its_limit_does_not_hold_up_the_others(call):
    status, out, _ = call("check", *HARD, "--budget", 0)
    limited, full = states(out), states(call("check", *HARD).out)
    assert (status, limited["core"], limited["jr"]) == (0, "unknown", "holds")
    assert all(limited[name] in ("unknown", full[name]) for name in NAMES)
    [record] = call("check", *HARD, "--budget", 0, "--json").records
    assert record["properties"]["core"] == {"holds": None}


def test_ctrl_c_shows_the_verdicts_so_far(call, monkeypatch):
    def interrupt(budget, steps=1):
        if "core" in budget.progress():
            raise KeyboardInterrupt

    monkeypatch.setattr(Budget, "spend", interrupt)
    status, out, err = call("check", *HARD)
    assert (status, out) == (130, "")
    assert re.search(r"ejr\+ +holds", err)


def test_a_terminal_gets_a_live_line_that_is_cleared(call, monkeypatch):
    monkeypatch.setattr(live, "QUIET_SECONDS", 0)
    monkeypatch.setattr(sys.stderr, "isatty", lambda: True)
    err = call("check", *HARD, "--property", "core").err
    assert re.fullmatch(r"(\r\d+ s: core is not settled *)+\r +\r", err)
