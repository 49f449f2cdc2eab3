import random
from collections import Counter

import pytest
from abcvoting import fileio

import abcstruct

from election_files import BALLOTS, PREFLIB, assert_refused, ballots_of, contents, write
from profiles import make_profile, random_ballots


def random_file(rng, kind):
    orders = set()
    for _ in range(12):
        left = rng.sample(range(1, 7), 6 if kind.endswith("c") else rng.randint(1, 6))
        ranks = []
        while left:
            size = 1 if kind.startswith("s") else rng.randint(kind != "cat", 3)
            rank, left = sorted(left[:size]), left[size:]
            ranks.append(str(rank[0]) if len(rank) == 1 else f"{{{','.join(map(str, rank))}}}")
        orders.add(",".join(ranks))
    names = [f"# ALTERNATIVE NAME {number}: c{number}" for number in rng.sample(range(1, 7), 6)]
    ballots = [f"{rng.randint(1, 3)}: {order}" for order in sorted(orders)]
    return "\n".join([f"# DATA TYPE: {kind}", "# NUMBER ALTERNATIVES: 6", *names, ""]), ballots


@pytest.mark.parametrize("kind", ["cat", "soc", "soi", "toc", "toi"])
@pytest.mark.parametrize("cut_off", ["top_ranks", "setsize"])
def test_cut_offs_mean_what_they_mean_in_abcvoting(tmp_path, kind, cut_off):
    rng = random.Random(kind)
    for depth in range(1, 8):
        header, lines = random_file(rng, kind)
        path = write(tmp_path, f"a.{kind}", header + "\n".join(lines))
        ours = abcstruct.read(path, **{cut_off: depth})
        expected = []
        # One line at a time: abcvoting loses voters when the cut-off makes two rankings equal.
        for line in lines:
            write(tmp_path, path.name, header + line)
            theirs = fileio.read_preflib_file(str(path), **{cut_off: depth})
            expected += ballots_of(theirs)
        assert (ours.cand_names, ballots_of(ours)) == (theirs.cand_names, expected)


def test_reads_what_abcvoting_writes(tmp_path):
    ballots = [*random_ballots(random.Random(0), None, 60, 5), set(), set(range(5))]
    fileio.write_profile_to_preflib_cat_file(str(tmp_path / "a.cat"), make_profile(5, ballots))
    found = ballots_of(abcstruct.read(tmp_path / "a.cat"))
    assert Counter(map(frozenset, found)) == Counter(map(frozenset, ballots))


def test_a_ballot_on_two_lines_keeps_both_counts(read):
    text = "2: {1,2},3\n4: {1,2},3\n0: 3,{1,2}\n"
    assert ballots_of(read("a.cat", text)) == [{0, 1}] * 6
    assert contents(read("a.cat", text, use_weights=True))[2] == [2, 4]


@pytest.mark.parametrize(
    ("old", "new", "names"),
    [
        (": Park", ":", ["Café", "2", "Pool"]),
        ("# ALTERNATIVE NAME 2: Park\n", "", ["Café", "2", "Pool"]),
        (PREFLIB[: PREFLIB.index("2: {")], "", ["1", "2", "3"]),
        ("Park", "Pool", ["Café", "Pool (2)", "Pool (3)"]),
        ("Park", "Park: north", ["Café", "Park: north", "Pool"]),
        ("# ALTERNATIVE NAME", "#alternative name", ["Café", "Park", "Pool"]),
        ("# DATA", "Vote of the town\n# DATA", ["Café", "Park", "Pool"]),
        ("# DATA", "2024 results\n# DATA", ["Café", "Park", "Pool"]),
    ],
)
def test_headers(read, old, new, names):
    assert contents(read("a.cat", PREFLIB.replace(old, new)))[:2] == (names, BALLOTS)


def test_a_wrong_number_of_voters_gets_a_warning(read):
    with pytest.warns(UserWarning, match="NUMBER VOTERS is 9, but the file lists 3"):
        read("a.cat", "# NUMBER VOTERS: 9\n" + PREFLIB)


@pytest.mark.parametrize(
    ("old", "new", "line", "cause"),
    [
        ("1: 3,", "1: 4,", 7, "no alternative '4'"),
        ("1: 3,", "1: 2,", 7, "alternative 2 is listed twice"),
        ("1: 3,", "-1: 3,", 7, "the count must be a whole number"),
        ("1: 3,", "1.000: 3,", 7, "the count must be a whole number"),
        ("1: 3,", "1,3,", 7, "expected a ballot"),
        ("2: {1,2},3", "2: {1,2,3", 6, "expected a number or a set"),
        ("2: {1,2},3", "2: {1 2},3", 6, "no alternative '1 2'"),
        ("ALTERNATIVES: 3", "ALTERNATIVES: 2", 2, "but 3 are named"),
        ("NAME 3", "NAME 2", 5, "named twice"),
        ("TYPE: cat", "TYPE: toc", None, "--top-ranks"),
        (PREFLIB[PREFLIB.index("2: {") :], "", None, "no ballots"),
    ],
)
def test_malformed(tmp_path, old, new, line, cause):
    assert_refused(write(tmp_path, "a.cat", PREFLIB.replace(old, new)), line, cause)
