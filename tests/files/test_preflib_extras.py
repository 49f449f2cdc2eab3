"""PrefLib's named categories and files of weights, and the formats that are only recognised."""

import pytest

from election_files import (
    BALLOTS,
    PABULIB,
    PREFLIB,
    SAMPLES,
    assert_refused,
    ballots_of,
    contents,
    write,
)

WEIGHTS = "# DATA TYPE: dat\n3, {1,2}: 7\n{2, 1}, 3: 100000000000000001, 0.5\n"


def with_categories(*names, first=1):
    header = "".join(f"# CATEGORY NAME {n}: {name}\n" for n, name in enumerate(names, first))
    return header + "1: " + ", ".join(map(str, range(1, len(names) + 1)))


@pytest.mark.parametrize("first", [0, 1])
@pytest.mark.parametrize(
    ("names", "approved"),
    [
        (["Yes", "Maybe", "No", "Conflict"], {0}),
        (["Disapproved", "Neutral/Skipped", "Approved"], {2}),
        (["Not approved", "Approved"], {1}),
        (["-1", "0", "1"], {2}),
        (["Nominated"], {0}),
        (["Liked", "Not liked"], {0}),
    ],
)
def test_categories_go_by_their_names(read, names, approved, first):
    assert ballots_of(read("a.cat", with_categories(*names, first=first))) == [approved]


def test_unknown_categories_are_settled_by_approve(read):
    text = with_categories("Great", "Fair", "Poor")
    with pytest.warns(UserWarning, match="only the first category.*--approve Great"):
        assert ballots_of(read("a.cat", text)) == [{0}]
    assert ballots_of(read("a.cat", text, approve=["fair", "Great"])) == [{0, 1}]
    assert ballots_of(read("a.cat", text, top_ranks=2)) == [{0, 1}]
    with pytest.raises(ValueError, match="'Good', which is no category"):
        read("a.cat", text, approve="Good")


def test_a_rejecting_first_category_is_never_approved_silently(read):
    with pytest.raises(ValueError, match=r"no category surely approves.*--approve 2"):
        read("a.cat", with_categories("0", "1", "2"))
    with pytest.warns(UserWarning, match="cut-off approves the first category, which is 'No'"):
        read("a.cat", with_categories("No", "Yes"), top_ranks=1)


def test_weights_beside_a_file(read, tmp_path):
    path = write(tmp_path, "a.dat", WEIGHTS)
    with pytest.warns(UserWarning, match=r"--voter-weights .*a\.dat"):
        assert contents(read("a.cat", PREFLIB))[2] == [1, 1, 1]
    for name in (path, "a.dat"):
        found = contents(read("a.cat", PREFLIB, voter_weights=name))
        assert found[1:] == (BALLOTS, [10**17 + 1, 0.5, 7])


def test_weights_that_the_header_mentions(read):
    with pytest.warns(UserWarning, match=r"stakes\.dat may hold their weights"):
        read("a.cat", "# RELATED FILES: a.toc, stakes.dat\n" + PREFLIB)


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        (", 0.5", "", "no weight for 1 voter"),
        (": 7", ": 7, 8", "line 2: '3, {1,2}' has more weights than its 1 voter"),
        ("3, {1,2}: 7", "1: 7", "more weights than its 0 voters"),
        (": 7", ": -7", "line 2: a weight must be a number above 0"),
        (": 7", " 7", "expected a line such as"),
    ],
)
def test_weights_that_do_not_fit(tmp_path, old, new, cause):
    weights = write(tmp_path, "w.dat", WEIGHTS.replace(old, new))
    assert_refused(write(tmp_path, "a.cat", PREFLIB), None, cause, voter_weights=weights)


@pytest.mark.parametrize(
    ("name", "candidate"), [("a.pb", "1"), ("a.pb", "café"), ("a.cat", "Café"), ("a.abc.yaml", 0)]
)
def test_a_candidate_withdraws(read, name, candidate):
    profile = read(name, SAMPLES[name], ignore=candidate)
    assert contents(profile)[:2] == (read(name, SAMPLES[name]).cand_names[1:], [{0}, {0}, {1}])


def test_the_ranks_close_up_behind_a_candidate_who_withdrew(read):
    assert ballots_of(read("a.soc", "1: 1,3,2\n1: 2,1,3", top_ranks=1, ignore="1")) == [{1}, {0}]
    ranked = PABULIB.replace("approval", "ordinal")
    assert ballots_of(read("a.pb", ranked, top_ranks=1, ignore="1")) == [{0}, {0}, {1}]


def test_an_option_for_another_format_gets_a_warning(read):
    with pytest.warns(UserWarning, match="--voter-weights has no effect"):
        read("a.pb", PABULIB, voter_weights="a.dat")


OLD_PREFLIB = "2\n1,Kim\n2,Lee\n5,5,2\n3,1,2\n2,2\n"
BLT = '2 1\n3 1 2 0\n2 2 0\n0\n"Kim"\n"Lee"\n"Chair"\n'
ABIF = "# Chair\n=K:[Kim]\n=L:[Lee]\n3:K>L\n"


@pytest.mark.parametrize(
    ("name", "content", "cause"),
    [
        ("a.blt", BLT, "BLT format"),
        ("a.txt", BLT, "BLT format"),
        ("a.abif", ABIF, "ABIF format"),
        ("a.txt", "3:Kim>Lee\n2:Lee>Kim", "ABIF format"),
        ("a.soi", OLD_PREFLIB, "PrefLib used until 2022"),
        ("a.xls", b"\xd0\xcf\x11\xe0", "save it as .xlsx or CSV"),
        ("a.xlsx", b"\xd0\xcf\x11\xe0", "save it as plain .xlsx or CSV"),
        ("a.dat", WEIGHTS, "--voter-weights"),
    ],
)
def test_other_formats_are_named(tmp_path, name, content, cause):
    assert_refused(write(tmp_path, name, content), None, cause)


def test_the_advice_on_old_preflib_files_works(read):
    converted = "# ALTERNATIVE NAME 1: Kim\n# ALTERNATIVE NAME 2: Lee\n3: 1,2\n2: 2\n"
    profile = read("a.soi", converted, top_ranks=1)
    assert contents(profile)[:2] == (["Kim", "Lee"], [{0}] * 3 + [{1}] * 2)


@pytest.mark.parametrize("content", ["", "0.1 0.2\n0.3 0.4\n", "Started: 10, May\n", b"\0\1\2"])
@pytest.mark.parametrize("header", ["", "# RELATED FILES: a.dat\n"])
def test_a_dat_file_without_weights_is_no_matter(read, tmp_path, content, header):
    write(tmp_path, "a.dat", content)
    assert len(read("a.cat", header + PREFLIB)) == 3


def test_voters_of_weight_0_are_left_out_in_each_format(read, tmp_path):
    write(tmp_path, "w.dat", "{1,2},3: 0, 5\n3,{1,2}: 0.00")
    for profile in (
        read("a.cat", PREFLIB, voter_weights="w.dat"),
        read("a.abc.yaml", "profile: [[2], [0, 1]]\nvoter_weights: [0, 5]"),
        read("a.csv", "A,B,C,weight\n0,0,1,0\n1,1,0,5"),
        read("a.csv", "A,B,C,count\n0,0,1,0\n1,1,0,5", use_weights=True),
    ):
        assert contents(profile)[1:] == ([{0, 1}], [5])
