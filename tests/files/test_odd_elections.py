"""Usual layouts with unusual elections: odd names, lopsided support, and very few voters."""

import re
import shlex

import pytest

import abcstruct

from election_files import ballots_of, contents, keywords, read_and_listen, write
from exports import (
    ASK,
    BRACKETS,
    CHOICES,
    NAMES,
    PEOPLE,
    as_text,
    column,
    grid,
    lists,
    long_rows,
    people,
    rows,
    serial,
    times,
    transposed,
)

BALLOTS = list(map(set, CHOICES))
SLOTS = ["Mon 9:00", "Mon 14:00", "Tue 9:00", "Wed 14:00"]
AGE = column("How old are you?", "18-29", "30-49", "50+")
HEADINGS = ["{name}", BRACKETS, "Q4_{name}", "Fund - {name}"]


def renamed(table, names):
    text = as_text(table)
    for old, new in zip(NAMES, names, strict=True):
        text = text.replace(old, new)
    return text


@pytest.mark.parametrize("heading", HEADINGS)
@pytest.mark.parametrize("no", ["", "0", "Not selected"])
@pytest.mark.parametrize("name", ["None", "F", "Pass", "No change", "Other"])
def test_a_name_that_sounds_like_a_no_marks_its_own_column(read, name, no, heading):
    text = renamed(rows(serial(), grid("{name}", no, heading)), [*NAMES[:3], name])
    assert ballots_of(read("a.csv", text)) == BALLOTS


@pytest.mark.parametrize("heading", [*HEADINGS, "Q4_{number}"])
@pytest.mark.parametrize("no", ["", "0", "NA", "Not selected", "Nicht gewählt"])
@pytest.mark.parametrize("yes", ["{name}", "Gewählt"])
@pytest.mark.parametrize("supporters", [0, 1])
def test_a_candidate_with_hardly_a_vote(read, supporters, yes, no, heading):
    cells = [yes.format(name="Zoo")] * supporters + [no] * (10 - supporters)
    last = column(heading.format(name="Zoo", number=5), *cells)
    profile = read("a.csv", as_text(rows(serial(), grid(yes, no, heading), last)))
    assert profile.num_cand == 5
    assert ballots_of(profile) == [BALLOTS[0] | ({4} if supporters else set()), *BALLOTS[1:]]


@pytest.mark.parametrize("name", ["Tram", "Other"])
@pytest.mark.parametrize("no", ["", "0"])
def test_own_numbers_beside_a_candidate_without_votes(read, name, no):
    table = rows(serial(), grid("{number}", no, BRACKETS), column(f"{ASK} [Zoo]", no))
    profile = read("a.csv", renamed(table, [*NAMES[:3], name]))
    assert (profile.num_cand, ballots_of(profile)) == (5, BALLOTS)


@pytest.mark.parametrize("heading", ["Q1_5_TEXT", "Q1_Other (please specify)"])
@pytest.mark.parametrize("blank", ["", "NA"])
def test_an_unused_place_for_own_words_is_no_candidate(read, blank, heading):
    table = rows(serial(), grid("{name}", blank, "Q1_{number}"), column(heading, blank))
    assert read("a.csv", as_text(table)).num_cand == 4


SLOT_TABLES = {
    "own names alone": rows(grid("{name}", "")),
    "own names under a code": rows(serial(), grid("{name}", "", "Q1_{name}"), AGE),
    "own names after a dash": rows(serial(), grid("{name}", "NA", "Fund - {name}")),
    "ticks beside yes or no": rows(column("Member?", "Yes", "No"), grid("✓", "", BRACKETS)),
    "a row of options": rows(people(""), grid("{name}", ""), above=[["Name", ASK, "", "", ""]]),
    "choices": [
        ["Seat 1", "Seat 2", "Seat 3", AGE[0][0]],
        *(
            [*[*(NAMES[c] for c in ballot), "", ""][:3], age]
            for ballot, age in zip(CHOICES, AGE[0][1:], strict=True)
        ),
    ],
    "pairs": [
        ["voter", "choice"],
        *([p, NAMES[c]] for p, ballot in zip(PEOPLE, CHOICES, strict=True) for c in ballot),
    ],
}


@pytest.mark.parametrize("layout", SLOT_TABLES)
def test_times_as_candidates(read, layout):
    profile = read("a.csv", renamed(SLOT_TABLES[layout], SLOTS))
    slots = [next(p for p, s in enumerate(SLOTS) if s in name) for name in profile.cand_names]
    assert [{slots[c] for c in voter.approved} for voter in profile] == BALLOTS


@pytest.mark.parametrize(
    ("text", "names", "ballots"),
    [
        ("voter,item,vote\n0,Kim,1\n0,Lee,-1\n1,Kim,1\n1,Lee,1", ["Kim", "Lee"], [{0}, {0, 1}]),
        ("Name,Option,Response\nAda,Kim,yes\nAda,Lee,no", ["Kim", "Lee"], [{0}]),
        ("Member?,Fund\nYes,Spa;Zoo\nYes,Gym", ["Spa", "Zoo", "Gym"], [{0, 1}, {2}]),
        ("Kim,Lee\nKim\nKim,Lee", ["Kim", "Lee"], [{0, 1}, {0}, {0, 1}]),
        ("Who?\nKim;Lee\nKim\nKim;Lee\nKim", ["Kim", "Lee"], [{0, 1}, {0}, {0, 1}, {0}]),
        (",Kim,Lee\n0,1,0\n1,0,1\n2,1,1", ["Kim", "Lee"], [{0}, {1}, {0, 1}]),
        ("id,c1,c2\n7,Gut,Nicht gut\n8,Nicht gut,Gut\n9,Gut,", ["c1", "c2"], [{0}, {1}, {0}]),
        ("Vote 1,Vote 2\nSpa,No spend\nNo spend,\nSpa,", ["Spa", "No spend"], [{0, 1}, {1}, {0}]),
        ("Approved\nKim|Lee\nLee\nKim", ["Kim", "Lee"], [{0, 1}, {1}, {0}]),
        ('Our vote\n\nWho?\n"Kim\nLee"\nLee\nKim', ["Kim", "Lee"], [{0, 1}, {1}, {0}]),
        ("9:00,9:30\n9:00\n9:00,8:00\n9:00", ["9:00", "9:30", "8:00"], [{0, 1}, {0}, {0, 2}, {0}]),
    ],
)
def test_small_tables(tmp_path, text, names, ballots):
    profile, _ = read_and_listen(write(tmp_path, "a.csv", text))
    assert contents(profile)[:2] == (names, ballots)


def test_few_lists_are_a_rival_though_no_name_recurs(tmp_path):
    text = "Kim,Lee,Fund\n1,0,Spa;Zoo\n0,1,Gym"
    assert "--column Fund" in read_and_listen(write(tmp_path, "a.csv", text))[1]


def test_a_precinct_that_happens_to_be_a_sum_is_no_total(read):
    text = "id,Precinct,Kim,Lee\n1,1,x,\n2,1,x,x\n3,1,,x\n4,3,x,"
    assert len(read("a.csv", text)) == 4


def test_totals_below_own_names(read):
    sums = [1 + sum(c in ballot for ballot in CHOICES) for c in range(4)]
    table = rows(people(), grid("{name}", ""), below=[["Kai", *NAMES], ["Total", *sums]])
    assert ballots_of(read("a.csv", as_text(table))) == [*BALLOTS, {0, 1, 2, 3}]


def test_numbered_choices_beside_a_blank_corner(read):
    table = [["", 1, 2], *([voter + 1, *"ABC"[voter % 2 :][:2]] for voter in range(12))]
    assert contents(read("a.csv", as_text(table)))[:2] == (list("ABC"), [{0, 1}, {1, 2}] * 6)


@pytest.mark.parametrize("name", ["Zoo\nnorth", "Zoo; north", "Tram, north"])
def test_one_name_with_a_separator_does_not_turn_pairs_into_lists(read, name):
    table = [*long_rows(["voter", "candidate"], ["{person}", "{name}"]), ["Kai", name]]
    profile = read("a.csv", as_text(table))
    assert (len(profile), profile.cand_names[4:]) == (11, [" ".join(name.split())])


def test_two_candidates_in_one_row_of_pairs_are_no_new_name(read):
    table = [*long_rows(["voter", "candidate"], ["{person}", "{name}"]), ["Kai", "Tram;Garden"]]
    with pytest.warns(UserWarning, match="is on lines 2 and 3"):
        assert read("a.csv", as_text(table)).num_cand == 4


@pytest.mark.parametrize("separator", [", ", ";"])
@pytest.mark.parametrize("names", [SLOTS, ["Harbour: east", *NAMES[1:]]])
def test_labelled_lines_whose_names_have_colons(read, names, separator):
    lists = [separator.join(names[c] for c in ballot) for ballot in CHOICES]
    profile = read("a.txt", "".join(map("{}: {}\n".format, PEOPLE, lists)))
    assert (profile.cand_names, ballots_of(profile)) == (names, BALLOTS)


def test_names_that_all_have_a_colon_are_no_labels(read):
    names = [f"{name}: east" for name in NAMES]
    text = renamed([[NAMES[c] for c in ballot] for ballot in ([0, 1], [2, 1], [3], [1])], names)
    assert sorted(read("a.txt", text).cand_names) == sorted(names)


def test_lists_of_times_of_any_length(read):
    names = [f"Wednesday {hour}:00 in the hall" for hour in (9, 11, 14, 16)]
    table = rows(people("Who"), lists("Select all that apply", "; "))
    profile = read("a.csv", renamed([table[0], ["Kai", table[3][1]], *table[1:]], names))
    assert ballots_of(profile) == [{0, 1, 2}, *({[0, 1, 3, 2][c] for c in b} for b in CHOICES)]


@pytest.mark.parametrize("above", [[["Budget vote 2031"]], [["Poll", "Spring"], []]])
@pytest.mark.parametrize("before", [[], times(), column("token", "k{}x")])
@pytest.mark.parametrize("heading", [ASK, "Projects"])
def test_a_title_is_no_header_of_lists(tmp_path, above, before, heading):
    text = as_text(rows(before, lists(heading, "|"), above=above))
    profile, _ = read_and_listen(write(tmp_path, "a.csv", text))
    assert (profile.cand_names, ballots_of(profile)) == (NAMES, BALLOTS)


def test_counts_under_a_second_header_row(read):
    text = f"id,{ASK},,count\n,Harbour,Garden,Response\n7,1,0,2\n8,1,1,3\n"
    assert ballots_of(read("a.csv", text)) == [{0}] * 2 + [{0, 1}] * 3


def test_candidates_whom_both_voters_leave_unselected(read):
    text = "A,B,C\nSelected,Selected,Not selected\nSelected,Selected,Not selected\n"
    assert contents(read("a.csv", text))[:2] == (["A", "B", "C"], [{0, 1}] * 2)


@pytest.mark.parametrize(
    ("text", "names"),
    [
        ("A,B,C,Which days?\nJa,Nein,Ja,Sat\nJa,Nein,Ja,Sat;Sun\n", list("ABC")),
        ("id,Finished,Your picks\n1,TRUE,Park\n2,TRUE,Park\n", ["Park"]),
        ("id,Choices,How happy are you?\n1,Park,4\n2,Park,5\n3,Park,5\n", ["Park"]),
        ("A,B,Total\n1,0,1\n0,1,1\n", ["A", "B"]),
        (
            "A,B,C,More?\nYes,No,No,no\nNo,Yes,No,no\nYes,No,Yes,Well done\nNo,No,No,\n",
            list("ABC"),
        ),
    ],
)
def test_few_voters_who_are_much_alike(tmp_path, text, names):
    assert read_and_listen(write(tmp_path, "a.csv", text))[0].cand_names == names


@pytest.mark.parametrize(
    "cells", [("Mon;Tue", "Tue", "Mon;Wed"), ("Yes, most", "Yes, few", "Any")]
)
def test_a_column_called_the_vote_is_a_rival_of_a_list(read, cells):
    table = rows(column("Vote", *NAMES), column("Which days?", *cells))
    with pytest.warns(UserWarning, match="several questions.*--column Vote"):
        read("a.csv", as_text(table))


@pytest.mark.parametrize("circle", "○◯\u3007⭕")
def test_beside_a_circle_no_cross_is_advised_to_approve(read, circle):
    text = as_text(rows(people(), grid(circle, "\u00d7")))
    with pytest.raises(ValueError, match=f"as in --approve '{circle}';"):
        read("a.csv", text)
    assert ballots_of(read("a.csv", text, approve=circle)) == BALLOTS


@pytest.mark.parametrize("slot", ["5/9 {hour}:00", "2031-05-09 {hour}:30:00", "{seconds}"])
def test_rows_for_round_times_may_be_the_candidates(read, slot):
    slots = [slot.format(hour=hour, seconds=1936000800 + 3600 * hour) for hour in range(10, 20)]
    text = as_text(rows(column("Time", *slots), grid()))
    with pytest.warns(UserWarning, match="rows may be candidates.*--transpose"):
        read("a.csv", text)
    assert read("a.csv", text, transpose=True).cand_names == slots
    assert ballots_of(read("a.csv", text, voter="Time")) == BALLOTS


def test_totals_that_are_out_of_date_are_no_ballot(tmp_path):
    table = rows(people(), grid("OK", ""), below=[["Nombre", "7:1:6", "5:1:8", "7:0:7", "4:0:10"]])
    assert ballots_of(read_and_listen(write(tmp_path, "a.csv", as_text(table)))[0]) == BALLOTS


@pytest.mark.parametrize(
    "table",
    [
        transposed(rows(people("Candidate"), grid("Glad", "Sad"))),
        rows(people(), grid("Glad", "Sad"), column(NAMES[0], "Sad", "Glad")),
    ],
)
def test_one_paste_settles_the_columns_and_the_marks(tmp_path, table):
    path = write(tmp_path, "a.csv", as_text(table))
    advice = re.search(r"give (--.*?--approve \w+)", read_and_listen(path)[1])[1]
    options = keywords(shlex.split(advice))
    profile = abcstruct.read(path, **options)
    is_glad = options["approve"] == ["Glad"]
    assert ballots_of(profile) == [b if is_glad else {0, 1, 2, 3} - b for b in BALLOTS]


@pytest.mark.parametrize("heading", ["Response", "Response:", "Response?"])
def test_a_response_holds_the_votes_of_pairs_however_it_is_punctuated(read, heading):
    text = f"voter,candidate,{heading},Paid\na,Park,yes,no\na,Pool,no,yes\n"
    text += "b,Park,no,no\nb,Pool,yes,no\nc,Park,yes,yes\nc,Pool,yes,no\n"
    assert ballots_of(read("a.csv", text)) == [{0}, {1}, {0, 1}]


def test_a_candidate_called_ward_whose_column_holds_only_negations(read):
    table = rows(serial(), grid("Ja", "Nicht gewählt"), column("Ward", "Nicht gewählt"))
    assert contents(read("a.csv", as_text(table)))[:2] == ([*NAMES, "Ward"], BALLOTS)
