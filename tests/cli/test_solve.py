import random
from fractions import Fraction

import pytest

import abcstruct
from abcstruct._base.text import number_text

from election_files import EXAMPLE, PABULIB, as_table, write
from oracles import brute_force
from shared_data import data_path, records

TIE = "A,B,C,D\n1,0,0,0\n1,0,0,0\n0,1,0,0\n0,0,1,0\n"


def test_real_elections(call):
    for expected in records("pabulib-expected.jsonl"):
        path = data_path("pabulib") / expected["file"]
        (found,) = call("solve", path, "-k", expected["k"], "--all", "--json").records
        assert (found["file"], found["score"]) == (str(path), expected["pav_score"])
        assert sorted(map(sorted, found["committees"])) == sorted(
            map(sorted, expected["pav_committees"])
        )


@pytest.mark.parametrize(
    ("option", "rule"),
    [
        *((["--rule", rule], rule) for rule in ("pav", "cc", "minimaxav", "lexcc", "adams")),
        (["--rule", "SLAV"], "slav"),
        (["--weights", "1, 1/2,0.25"], [1, "1/2", "1/4"]),
    ],
)
def test_winners_are_those_of_brute_force(call, option, rule):
    profile = abcstruct.read(EXAMPLE)
    winners = sorted(map(sorted, brute_force(rule, profile, 4)[1]))
    named = [[profile.cand_names[c] for c in winner] for winner in winners]
    (first,) = call("solve", EXAMPLE, "-k", 4, "--json", *option).records
    (every,) = call("solve", EXAMPLE, "-k", 4, "--json", "--all", *option).records
    assert every["committees"] == named
    assert first == {**every, "committees": named[:1]}
    assert first["tied"] is (len(named) > 1)
    assert set(first["certain"]) == set.intersection(*map(set, named))
    assert set(first["possible"]) == set.union(*map(set, named))


def test_text_of_a_tie(call, tmp_path):
    write(tmp_path, "tie.csv", TIE)
    assert call("solve", "tie.csv", "-k", 2, "--backend", "vi-flow", "--all") == (
        0,
        "tie.csv: 4 voters, 4 candidates\n"
        "Rule:      pav, 2 seats\n"
        "Winners:   A, B\n"
        "           A, C\n"
        "Score:     3\n"
        "Ties:      2 committees\n"
        "Certain:   A\n"
        "Possible:  A, B, C\n"
        "Solved by: vi-flow (VI)\n",
        "",
    )


def test_astronomically_many_ties(call, tmp_path):
    write(tmp_path, "a.csv", as_table(80, [range(80)]))
    (found,) = call("solve", "a.csv", "-k", 40, "--json").records
    assert (found["tied"], found["certain"], len(found["possible"])) == (True, [], 80)
    status, out, err = call("solve", "a.csv", "-k", 40, "--all")
    assert (status, out) == (1, "")
    assert "Leave out --all" in err


def test_a_huge_count_is_one_ballot(call, tmp_path):
    write(tmp_path, "a.cat", f"{10**9}: 1,2\n{10**9 + 1}: 2,1\n")
    assert call("solve", "a.cat", "-k", 1, "--json").records[0]["score"] == str(10**9 + 1)
    (found,) = call("solve", "a.cat", "-k", 1, "--json", "--rule", "lexminimaxav").records
    assert found["committees"] == [["2"]]
    assert found["score"] == f"((2, {10**9}), (0, {10**9 + 1}))"


def test_a_score_of_any_length_can_be_printed():
    assert number_text(Fraction(10**5000, 3)) == "1" + "0" * 5000 + "/3"


def test_pabulib_has_titles_and_one_note_on_costs(call, tmp_path):
    write(tmp_path, "a.pb", PABULIB)
    status, out, err = call("solve", "a.pb", "-k", 1, "a.pb")
    assert (status, out.count("Winners:   1  Café\n"), err.count("costs")) == (0, 2, 1)


def test_yaml_states_its_own_size(call, tmp_path):
    write(tmp_path, "a.abc.yaml", "profile: [[0, 1, 2]]\ncommitteesize: 2")
    write(tmp_path, "b.abc.yaml", "profile: [[0, 1, 2]]")
    assert call("solve", "a.abc.yaml", "--json").records[0]["score"] == "3/2"
    assert call("solve", "a.abc.yaml", "--json", "-k", 3).records[0]["score"] == "11/6"
    assert "states no committee size" in call("solve", "b.abc.yaml").err


def test_budget(call, tmp_path):
    rng = random.Random(0)
    write(tmp_path, "a.csv", as_table(24, [rng.sample(range(24), 5) for _ in range(60)]))
    status, out, err = call("solve", "a.csv", "-k", 8, "--budget", 0)
    assert (status, out) == (1, "")
    assert "Raise --budget" in err
    (found,) = call("solve", "a.csv", "-k", 8, "--budget", "none", "--json").records
    assert found["backend"] == "prices"


def test_a_proved_winner_is_given_when_its_ties_are_beyond_the_budget(call, monkeypatch):
    def exhausted(outcome):
        raise abcstruct.BudgetExceededError("out of steps", frozenset(), 0, None)

    (whole,) = call("solve", EXAMPLE, "-k", 3, "--json").records
    monkeypatch.setattr(abcstruct.Outcome, "certain", property(exhausted))
    result = call("solve", EXAMPLE, "-k", 3, "--json")
    assert result.records == [{**whole, "tied": None, "certain": None, "possible": None}]
    assert "ties ran out of steps" in result.err


def test_names_with_commas_are_quoted(call, tmp_path):
    write(tmp_path, "a.csv", 'id,"Park, north","""Pool""",Zoo\nv1,1,1,1\nv2,0,0,1\n')
    assert 'Winners:   "Park, north", """Pool""", Zoo\n' in call("solve", "a.csv", "-k", 3).out
    assert 'Possible:  "Park, north", """Pool""", Zoo\n' in call("solve", "a.csv", "-k", 2).out
