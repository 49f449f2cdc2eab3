import re
import sys
from itertools import count

import pytest

import abcstruct
from abcstruct._axes.budget import Budget
from abcstruct._cli import live

from election_files import EXAMPLE, PABULIB, as_table, write
from shared_data import records

CYCLE = "A,B,C\n1,1,0\n1,1,0\n0,1,1\n0,1,1\n1,0,1\n"


def test_text_and_json(call, tmp_path):
    write(tmp_path, "a.csv", CYCLE)
    assert call("axis", "a.csv").out.splitlines() == [
        "a.csv: 5 voters, 3 candidates",
        "Axis:      A, B, C",
        "Cost:      1 (forbidden-triples); 1.67 on a random order",
        "Optimal:   yes",
        "Intervals: 80.0% of the voters; 66.7% on a random order",
    ]
    assert call("axis", "a.csv", "--json", "--cost", "Minimum-Flips").records == [
        {
            "file": "a.csv",
            "cost_name": "minimum-flips",
            "candidate_order": ["A", "B", "C"],
            "cost": "1",
            "bound": "1",
            "is_optimal": True,
            "random_cost": "5/3",
            "interval_share": 0.8,
            "random_interval_share": 2 / 3,
        }
    ]


def test_a_folder_in_two_processes(call, tmp_path):
    cases = records("axes.jsonl")[:3]
    for number, case in enumerate(cases):
        counted = zip(case["ballots"], case["weights"], strict=True)
        ballots = [ballot for ballot, count in counted for _ in range(count)]
        write(tmp_path / "all", f"{number}.csv", as_table(case["m"], ballots))
    found = call("axis", "all", "--cost", "voter-deletion", "--json", "--jobs", 2).records
    assert [int(one["cost"]) for one in found] == [c["costs"]["voter-deletion"] for c in cases]


def test_the_budget(call):
    call("sample", "CI", "-n", 200, "-m", 12, "--seed", 1, "--noise", 0.2, "-o", "a.csv")
    assert "not proved; no order costs less than" in call("axis", "a.csv", "--budget", 0).out
    (found,) = call("axis", "a.csv", "--budget", "none", "--json").records
    assert found["is_optimal"]
    assert found["cost"] == str(abcstruct.closest_axis(abcstruct.read("a.csv")).cost)


def test_projects_are_listed_with_their_titles(call, tmp_path):
    write(tmp_path, "a.pb", PABULIB)
    (found,) = call("axis", "a.pb", "--json").records
    listed = [line.split() for line in call("axis", "a.pb").out.split("\n\n")[1].splitlines()]
    assert [words[0] for words in listed] == found["candidate_order"]
    assert all(len(words) > 1 for words in listed)


def test_detect_points_here_only_where_nothing_fits(call, tmp_path):
    write(tmp_path, "a.csv", CYCLE)
    assert "'abcstruct axis'" in call("detect", "a.csv").out.splitlines()[-1]
    assert "abcstruct axis" not in call("detect", EXAMPLE).out
    assert list(call("detect", "a.csv", "--json").records[0]) == [
        "file",
        "domains",
        "witnesses",
        "reasons",
    ]


@pytest.mark.parametrize(
    ("line", "status", "cause"),
    [
        ("axis a.csv --cost holes", 2, "The choices are"),
        ("axis a.csv --budget lots", 2, "whole number"),
        ("axis b.csv", 1, "b.csv: No such file"),
        ("plot a.csv -o a.png --cost holes", 2, "The choices are"),
        ("plot a.csv -o a.png --obstruction --axis-budget 5", 2, "draws no axis"),
        ("sample CI -n 5 -m 5 -o b.csv --noise 2", 2, "between 0 and 1"),
        ("sample CI -n 5 -m 5 -o b.csv --noise nan", 2, "between 0 and 1"),
    ],
)
def test_mistakes(call, tmp_path, line, status, cause):
    write(tmp_path, "a.csv", CYCLE)
    result = call(*line.split())
    assert result[:2] == (status, "")
    assert cause in result.err


@pytest.fixture
def noisy(call):
    call("sample", "CI", "-n", 200, "-m", 40, "--seed", 1, "--noise", 0.2, "-o", "a.csv")
    return abcstruct.read("a.csv")


@pytest.mark.parametrize("line", ["axis a.csv --budget", "plot a.csv -o a.svg --axis-budget"])
def test_a_terminal_gets_a_live_line_that_is_cleared(call, noisy, monkeypatch, line):
    monkeypatch.setattr(live, "QUIET_SECONDS", 0)
    assert call(*line.split(), 2000).err == ""
    monkeypatch.setattr(sys.stderr, "isatty", lambda: True)
    err = call(*line.split(), 2000).err
    assert re.fullmatch(r"(\r\d+ s: the best axis so far costs [\d,]+ *)+\r +\r", err)


def test_ctrl_c_prints_the_best_order_so_far(call, noisy, monkeypatch):
    grants, calls = Budget.grants, count(1)

    def interrupt(budget, work):
        if next(calls) % 50 == 0:
            raise KeyboardInterrupt
        return grants(budget, work)

    monkeypatch.setattr(Budget, "grants", interrupt)
    result = call("axis", "a.csv", "--budget", "none", "--json")
    (found,) = result.records
    order = list(map(noisy.cand_names.index, found["candidate_order"]))
    assert (result.status, result.err) == (130, "abcstruct: interrupted\n")
    assert not found["is_optimal"]
    assert int(found["cost"]) == abcstruct.axis_cost(noisy, order)
    assert int(found["cost"]) < abcstruct.axis_cost(noisy, range(40))
    text = call("axis", "a.csv", "--budget", "none").out
    assert f"Axis:      {', '.join(found['candidate_order'])}\n" in text
