import threading

import pytest

from abcstruct._cli import reading
from abcstruct._cli.live import LiveLine

from election_files import PABULIB, PREFLIB, SAMPLES, write

VOTES = """Sent,voter,"Park, north",Pool,weight,Notes
9:00,a,1,0,1.5,
9:01,b,1,1,2,hello
9:02,c,0,1,10,
,Total,2,2,,
"""


def test_text(call, tmp_path):
    write(tmp_path, "a.csv", VOTES)
    assert call("show", "a.csv") == (
        0,
        "a.csv: 3 voters, 2 candidates\n"
        "Layout: a row for each voter and a column for each candidate, where '1' approves, "
        "and weights in 'weight'\n"
        "Approvals  Weight  Candidate\n"
        "        2     7/2  Park, north\n"
        "        2      12  Pool\n"
        "Left out:\n"
        "  Sent (times)\n"
        "  voter (ids)\n"
        "  Notes (text)\n"
        "  line 5 (totals)\n",
        "",
    )


def test_json_has_titles_and_what_was_ignored(call, tmp_path):
    write(tmp_path, "a.pb", PABULIB)
    assert call("show", "a.pb", "--json", "--ignore", "Park").records == [
        {
            "file": "a.pb",
            "layout": "Pabulib, with approval votes",
            "voters": 3,
            "candidates": [
                {"name": "1", "approvals": 2, "title": "Café"},
                {"name": "3", "approvals": 1, "title": "Pool"},
            ],
            "left_out": [{"name": "2", "reason": "named by --ignore"}],
            "warnings": [],
            "questions": [],
        }
    ]


def test_a_folder_with_workers(call, tmp_path):
    for name, text in {**SAMPLES, "bad.csv": "A,B\n1,maybe"}.items():
        write(tmp_path / "all", name, text)
    result = call("show", "all", "--json", "--jobs", 2)
    approvals = [[c["approvals"] for c in record["candidates"]] for record in result.records]
    assert (result.status, approvals) == (1, [[2, 2, 1]] * len(SAMPLES))
    assert "bad.csv, line 2" in result.err


def test_a_doubt_goes_to_standard_error_and_into_the_record(call, tmp_path):
    write(tmp_path, "a.cat", "# NUMBER VOTERS: 4\n" + PREFLIB)
    result = call("show", "a.cat", "--json")
    [doubt] = result.records[0]["warnings"]
    assert result.err == f"abcstruct: warning: a.cat: {doubt}.\n"


def test_no_control_code_reaches_the_terminal(call, tmp_path):
    write(tmp_path, "a.csv", "\x1b[1mid,\x1b[2JA,B\nv1,1,0\nv2,0,1")
    _, out, err = call("show", "a.csv")
    assert "\\x1b[2JA" in out
    assert (out + err).replace("\n", "").isprintable()


TWO_LISTS = "id,Fund,Days\n1,Spa;Zoo,Mon\n2,Zoo,Mon;Tue\n3,Spa,Tue\n"


def test_a_menu_has_a_line_for_each_question(call, tmp_path):
    write(tmp_path, "a.csv", TWO_LISTS)
    assert call("solve", "a.csv", "-k", 1).err.splitlines()[1:] == [
        "  --column Fund  for 'Fund' (a list): 'Spa', 'Zoo'",
        "  --column Days  for 'Days' (a list): 'Mon', 'Tue'.",
    ]


@pytest.mark.parametrize("jobs", [1, 2])
def test_json_has_the_questions_of_a_file_that_needs_a_choice(call, tmp_path, jobs):
    write(tmp_path, "a.csv", TWO_LISTS)
    result = call("show", "a.csv", "a.csv", "--json", "--jobs", jobs)
    assert (result.status, result.records[0]["questions"]) == (
        1,
        [{"name": name, "options": ["--column", name]} for name in ("Fund", "Days")],
    )
    chosen = call(
        "show", "a.csv", "--json", "--header-rows", 1, "--voter", "id", "--column", "Days"
    )
    assert ([c["name"] for c in chosen.records[0]["candidates"]], chosen.err) == (
        ["Mon", "Tue"],
        "",
    )


def test_a_slow_file_gets_a_live_line(call, tmp_path, monkeypatch):
    shown, load = threading.Event(), reading.load
    monkeypatch.setattr(
        LiveLine, "update", lambda _, text: text() == "reading a.csv" and shown.set()
    )
    monkeypatch.setattr(reading, "load", lambda *arguments: shown.wait(60) and load(*arguments))
    write(tmp_path, "a.csv", VOTES)
    assert call("show", "a.csv").status == 0
