from itertools import combinations

import pytest

from election_files import EXAMPLE, write


@pytest.fixture
def proof(call, tmp_path):
    assert "Proof:     p.json" in call("solve", EXAMPLE, "-k", 3, "--proof", "p.json").out
    return tmp_path / "p.json"


def test_verify_states_what_is_proved(call, proof):
    status, out, err = call("verify", EXAMPLE, proof, "--rule", "pav", "-k", 3)
    assert (status, err) == (0, "")
    assert "Rule:      pav, 3 seats\nWinners:   Ferry pier, Library, Sports field\n" in out
    call("solve", EXAMPLE, "-k", 2, "--weights", "3,1", "--proof", proof)
    assert "Thiele(3,1), 2 seats" in call("verify", EXAMPLE, proof).out


def test_columns_may_come_in_another_order(call, tmp_path):
    write(tmp_path, "a.csv", "a,b,c\n1,1,0\n1,0,0\n0,0,1\n")
    write(tmp_path, "b.csv", "c,b,a\n0,1,1\n0,0,1\n1,0,0\n")
    write(tmp_path, "c.csv", "c,b,a\n1,1,0\n1,0,0\n0,0,1\n")
    call("solve", "a.csv", "-k", 1, "--proof", "p.json")
    assert "Winners:   a\n" in call("verify", "b.csv", "p.json").out
    assert "other ballots" in call("verify", "c.csv", "p.json").err


@pytest.mark.parametrize(
    ("old", "new", "options", "cause"),
    [
        ("", "", ["--rule", "av"], "about pav, not the rule asked for"),
        ("", "", ["-k", 4], "about 3 seats"),
        ('"pav"', '"slav"', [], "not those of slav"),
        ("Library", "Casino", [], "other candidates"),
        ('"committee": [1,', '"committee": [0,', [], "is no proof for"),
        ('"weight": "1"', '"weight": "2"', [], "other ballots"),
        ("]\n}", "", [], "cut off"),
    ],
)
def test_verify_says_why_not(call, proof, old, new, options, cause):
    proof.write_text(proof.read_text().replace(old, new))
    status, out, err = call("verify", EXAMPLE, proof, *options)
    assert (status, out) == (1, "")
    assert cause in err


@pytest.mark.parametrize(("rule", "cause"), [("cc", "no prices"), ("minimaxav", "Minimax rules")])
def test_without_a_proof_the_winners_are_shown_and_nothing_is_written(call, tmp_path, rule, cause):
    write(tmp_path, "a.abc.yaml", f"profile: {list(map(list, combinations(range(4), 2)))}")
    status, out, err = call("solve", "a.abc.yaml", "-k", 2, "--rule", rule, "--proof", "p.json")
    assert (status, "Winners:   0, 1" in out, cause in err) == (0, True, True)
    assert not (tmp_path / "p.json").exists()


def test_winners_are_not_lost_if_the_proof_cannot_be_written(call):
    status, out, err = call("solve", EXAMPLE, "-k", 3, "--proof", "missing/p.json")
    assert (status, "Ferry pier" in out, "missing/p.json" in err) == (1, True, True)


def test_wrong_calls(call, tmp_path):
    assert "one election" in call("solve", EXAMPLE, EXAMPLE, "-k", 3, "--proof", "p.json").err
    write(tmp_path, "a.csv", "a,b\n1,0\n")
    assert "never written over" in call("solve", "a.csv", "-k", 1, "--proof", "a.csv").err
    assert call("verify", EXAMPLE, "absent.json").status == 1


def test_json(call, proof):
    assert call("verify", EXAMPLE, "p.json", "--json").records == [
        {
            "file": str(EXAMPLE),
            "proof": "p.json",
            "status": "proved",
            "rule": "pav",
            "committeesize": 3,
            "committee": ["Ferry pier", "Library", "Sports field"],
        }
    ]
    for words, status, cause in (
        ([EXAMPLE, proof, "-k2"], "refused", "about 3 seats"),
        ([EXAMPLE, EXAMPLE], "refused", "not valid JSON"),
        ([EXAMPLE, "absent.json"], "failed", "absent.json"),
        (["absent.csv", proof], "failed", "absent.csv"),
    ):
        result = call("verify", *words, "--json")
        assert (result.status, result.records[0]["status"]) == (1, status)
        assert cause in result.records[0]["error"]
