from itertools import combinations
from xml.etree import ElementTree

import pytest

from election_files import EXAMPLE, PABULIB, as_table, write


@pytest.mark.parametrize(
    ("name", "start"), [("a.png", b"\x89PNG"), ("a.SVG", b"<?xml"), ("a.pdf", b"%PDF")]
)
def test_each_format_is_the_same_every_time(call, tmp_path, name, start):
    pictures = []
    for _ in range(2):
        assert call("plot", EXAMPLE, "-k", 3, "-o", name) == (0, "", "")
        pictures.append((tmp_path / name).read_bytes())
    assert pictures[0].startswith(start)
    assert pictures[0] == pictures[1]


def test_names_stay_text(call, tmp_path):
    write(tmp_path, "a.csv", "$\\nocommand$,--><script>,\x1b[2J,公园\n1,1,0,1\n")
    status, _, err = call("plot", "a.csv", "-o", "a.svg")
    assert (status, err.count("\n")) == (0, 1)
    assert "font lacks letters" in err
    assert [n for n in ElementTree.parse("a.svg").iter() if n.tag.endswith("script")] == []


def test_the_input_is_never_written_over(call, tmp_path):
    path = write(tmp_path, "a.csv", "A,B\n1,0\n")
    (tmp_path / "a.png").symlink_to(path)
    status, _, err = call("plot", "a.csv", "-o", "a.png")
    assert (status, path.read_text()) == (2, "A,B\n1,0\n")
    assert "never written over" in err


@pytest.mark.parametrize(
    ("options", "title"),
    [
        ([], "forbidden-triples: 4 "),
        (["--cost", "minimum-flips", "--axis-budget", "none"], "minimum-flips: 3 "),
        (["--obstruction"], "Not CI"),
    ],
)
def test_an_election_without_structure(call, tmp_path, options, title):
    write(tmp_path, "a.csv", as_table(4, list(combinations(range(4), 2))))
    assert call("plot", "a.csv", "-o", "a.svg", *options) == (0, "", "")
    assert title in (tmp_path / "a.svg").read_text(encoding="utf-8")


def test_projects_are_labelled_by_title(call, tmp_path):
    write(tmp_path, "a.pb", PABULIB)
    call("plot", "a.pb", "-o", "a.svg")
    picture = (tmp_path / "a.svg").read_text(encoding="utf-8")
    for line in call("axis", "a.pb").out.split("\n\n")[1].splitlines():
        assert " ".join(line.split())[:20] in picture


def test_the_picture_names_the_file_the_question_and_the_rule(call, tmp_path):
    write(tmp_path, "$a$.csv", "Which? [Park],Which? [Pool]\n1,0\n1,1\n0,1\n")
    call("plot", "$a$.csv", "-k", 1, "--rule", "cc", "-o", "a.svg")
    picture = (tmp_path / "a.svg").read_text(encoding="utf-8")
    for text in ("$a$.csv: 3 voters, 2 candidates", "Which?", "Winners under cc, 1 seat", "Park"):
        assert f"<!-- {text} -->" in picture


def test_a_selection_of_many_projects_has_titles_too(call, tmp_path):
    projects = "".join(f"{number};1;Bench {number}\n" for number in range(50))
    head = "META\nkey;value\nPROJECTS\nproject_id;cost;name\n"
    write(tmp_path, "a.pb", f"{head}{projects}VOTES\nvoter_id;vote\n1;0,1\n")
    assert call("plot", "a.pb", "-o", "a.svg").status == 0
    assert "<!-- 0 Bench 0 -->" in (tmp_path / "a.svg").read_text(encoding="utf-8")


def test_a_folder_stands_for_its_only_election(call, tmp_path):
    write(tmp_path / "all", "a.pb", PABULIB)
    assert call("plot", "all", "-o", "a.svg").status == 0
    assert "a.pb: 3 voters" in (tmp_path / "a.svg").read_text(encoding="utf-8")
    write(tmp_path / "all", "b.pb", PABULIB)
    status, _, err = call("plot", "all", "-o", "b.svg")
    assert (status, "has 2 elections" in err) == (2, True)
