import csv
import io
import logging

import pytest
from abcvoting import fileio

import abcstruct

from election_files import BALLOTS, PABULIB, assert_refused, ballots_of, write
from shared_data import data_path


def by_name(profile):
    return [{profile.cand_names[c] for c in voter.approved} for voter in profile]


def test_agrees_with_abcvoting_on_real_elections():
    paths = [path for path in data_path("pabulib").glob("*.pb") if path.stat().st_size < 30_000]
    assert len(paths) > 30
    for path in paths:
        ours, (theirs, _) = abcstruct.read(path), fileio.read_pabulib_file(str(path))
        assert sorted(ours.cand_names) == sorted(theirs.cand_names)
        assert by_name(ours) == by_name(theirs)


def test_projects_are_numbered_in_file_order(read, caplog):
    caplog.set_level(logging.INFO, "abcstruct")
    profile = read("a.pb", PABULIB.replace("1;100;Café\n2;200;Park", "2;200;Park\n1;100;Café"))
    assert profile.cand_names == ["2", "1", "3"]
    assert "costs and budgets are ignored" in caplog.text


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("30;1,2", "30;1, 2"),
        ("30;1,2", '30;"1,2,"'),
        ("30;1,2", "30;1,2,1"),
        ("META", "Results of 2024\nmeta"),
        ("voter_id;age;vote", "Voter ID ; Age ; Vote"),
        ("Park", '"Park; with\ntwo lines"'),
        ("Park", '"Green" park; north'),
        ("Park", "Park\u2028\x0cnorth"),
        ("approval", "choose-1"),
        ("vote_type;approval\n", ""),
    ],
)
def test_ordinary_spellings(read, old, new):
    assert ballots_of(read("a.pb", PABULIB.replace(old, new))) == BALLOTS


@pytest.mark.parametrize("quoting", [csv.QUOTE_MINIMAL, csv.QUOTE_ALL])
@pytest.mark.parametrize("delimiter", ",;\t")
def test_saved_again_by_a_spreadsheet(read, delimiter, quoting):
    rows = [[*line.split(";"), "", "", ""][:4] for line in PABULIB.splitlines()]
    text = io.StringIO()
    csv.writer(text, delimiter=delimiter, quoting=quoting).writerows([*rows, [""] * 4])
    assert ballots_of(read("a.pb", text.getvalue())) == BALLOTS


def test_an_empty_vote_is_a_ballot(read):
    assert ballots_of(read("a.pb", PABULIB.replace("44;3", "44;")))[2] == set()


def test_a_file_that_was_cut_short_gets_a_warning(read):
    with pytest.warns(UserWarning, match="num_votes is 3, but the file lists 2"):
        read("a.pb", PABULIB.removesuffix("3;44;3\n"))


def test_ordinal_votes_take_a_cut_off(read):
    text = PABULIB.replace("approval", "ordinal").replace("30;1,2", "30;3,1,2")
    assert ballots_of(read("a.pb", text, top_ranks=2)) == [{2, 0}, {0, 1}, {2}]


@pytest.mark.parametrize(
    ("old", "new", "line", "cause"),
    [
        ("44;3", "44;9", 17, "'9', which is not among the PROJECTS"),
        ("3;44;3", "3;44", 17, "3 columns, but this row 2"),
        ("30;1,2", "30;1;2", 15, "3 columns, but this row 4"),
        ("1;30;1,2", '1;"30;1,2', 15, "quotation mark"),
        ("2;200", "1;200", 11, "also on line 10"),
        ("2;200", ";200", 11, "no id"),
        ("age;vote", "age;choice", 14, "no column 'vote'"),
        ("approval", "cumulative", 7, "vote_type"),
        ("approval", "ordinal", None, "--top-ranks"),
        ("VOTES", "", None, "no VOTES section"),
        ("PROJECTS", "", 13, "no PROJECTS section"),
    ],
)
def test_malformed(tmp_path, old, new, line, cause):
    assert_refused(write(tmp_path, "a.pb", PABULIB.replace(old, new)), line, cause)


@pytest.mark.parametrize("again", ["1", "01", " 1 "])
def test_a_voter_who_is_listed_twice(read, again):
    text = PABULIB.replace("num_votes;3", "num_votes;4") + f"{again};30;3\n"
    with pytest.warns(UserWarning, match="'1' is on lines 15 and 18.*--repeats first"):
        assert ballots_of(read("a.pb", text)) == [*BALLOTS, {2}]
    assert ballots_of(read("a.pb", text, repeats="all")) == [*BALLOTS, {2}]
    assert ballots_of(read("a.pb", text, repeats="first")) == BALLOTS
    assert ballots_of(read("a.pb", text, repeats="last")) == [*BALLOTS[1:], {2}]


def test_blank_ids_are_no_repeats(read):
    assert ballots_of(read("a.pb", PABULIB.replace("1;30", ";30").replace("2;;", ";;"))) == BALLOTS
