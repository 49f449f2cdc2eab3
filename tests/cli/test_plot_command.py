from xml.etree import ElementTree

import pytest

from election_files import EXAMPLE, write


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
