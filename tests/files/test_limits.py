import pytest

from abcstruct._files import limits

from election_files import (
    PABULIB,
    PREFLIB,
    SAMPLES,
    TABLE,
    YAML,
    assert_refused,
    contents,
    read_and_listen,
    write,
)

ALIASES = "description:\n- &a0 [0]\n" + "".join(
    f"- &a{level + 1} [{', '.join([f'*a{level}'] * 10)}]\n" for level in range(15)
)
LONG_DENOMINATORS = "A,weight\n" + "".join(f"1,1/{10**50 + n}\n" for n in range(40))
HOSTILE = [
    ("a.cat", f"# NUMBER ALTERNATIVES: {10**12}\n1: 1", 1, "too many candidates"),
    ("a.cat", f"{10**9}: 1,2", None, "use_weights=True"),
    ("a.cat", "9" * 5000 + ": 1", 1, "too many characters"),
    ("a.abc.yaml", f"num_cand: {10**12}\nprofile: [[0]]", 1, "too many candidates"),
    ("a.abc.yaml", f"profile: [[{10**12}]]", 1, "too many candidates"),
    ("a.abc.yaml", "profile: " + "[" * 100_000, 1, "nesting"),
    ("a.abc.yaml", "profile: " + "[" * 20 + "]" * 20, 1, "too many levels of nesting"),
    ("a.abc.yaml", ALIASES + "profile: *a15", 16, "a single value"),
    ("a.csv", "A,weight\n1,1e999999999", 2, "too many digits"),
    ("a.csv", LONG_DENOMINATORS, None, "common denominator"),
    ("a.csv", "A,B\n1," + "x" * 200_000, 2, "a cell is beyond the limit"),
    ("a.csv", "A," * 300_000 + "\n1", 1, "too many columns"),
    ("a.pb", ";" * 6_000_000, 1, "characters in a line"),
]


@pytest.mark.parametrize(("name", "text", "line", "cause"), HOSTILE, ids=range(len(HOSTILE)))
def test_a_small_file_cannot_claim_much_memory(tmp_path, name, text, line, cause):
    assert_refused(write(tmp_path, name, text), line, cause)


def test_a_huge_count_can_be_a_weight(read):
    assert contents(read("a.cat", f"{10**9}: 1,2", use_weights=True))[1:] == ([{0}], [10**9])


@pytest.mark.parametrize("limit", ["BYTES", "LINES", "VOTERS", "CANDIDATES", "APPROVALS", "CELLS"])
@pytest.mark.parametrize("name", SAMPLES)
def test_each_limit_holds_for_each_format(read, monkeypatch, name, limit):
    monkeypatch.setattr(limits, f"MAX_{limit}", 2)
    with pytest.raises(ValueError, match=r"too many .* the limit is [24]\."):
        read(name, SAMPLES[name])


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("a.csv", TABLE + '"v4\n",maybe,0,0\n'),
        ("a.pb", PABULIB + "4;20;99\n"),
        ("a.cat", PREFLIB + "1: 1\n1: 99\n"),
        ("a.abc.yaml", YAML + "- [99]\n"),
        ("a.abc.yaml", "num_cand: 1\nprofile: [[99], [0], [0], [0]]"),
        ("a.abc.yaml", "num_cand: 1\nprofile:\n- - 99\n  - 0\n- []\n- []\n- - 0"),
    ],
)
def test_too_many_ballots_are_refused_before_they_are_parsed(tmp_path, monkeypatch, name, text):
    path = write(tmp_path, name, text)
    monkeypatch.setattr(limits, "MAX_VOTERS", 4)
    assert "too many" not in read_and_listen(path)[1]
    monkeypatch.setattr(limits, "MAX_VOTERS", 3)
    assert_refused(path, None, "too many ballots: 4,")


def test_one_long_row_cannot_widen_a_long_table(tmp_path):
    text = "A,B\n" + "1,0\n" * 3000 + "," * 150_000 + "1\n"
    assert_refused(write(tmp_path, "a.csv", text), None, "too many cells")
