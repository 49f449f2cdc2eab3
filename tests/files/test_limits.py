import pytest

from abcstruct._files import limits

from election_files import SAMPLES, assert_refused, contents, write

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
