"""One election in the layouts of many tools: read right, or doubted with advice that works."""

import csv
import re
import shlex
from fractions import Fraction
from pathlib import Path

import pytest

import exports
from clean_exports import CLEAN
from doubtful_exports import DOUBTFUL
from election_files import FORMS, ballots_of, contents, keywords, read_and_listen, write
from exports import NAMED, as_text, column, grid, lists, named_ballots, rows


@pytest.mark.parametrize("layout", CLEAN)
def test_clean_layouts_with_each_delimiter(read, layout):
    for delimiter in ",;\t|":
        assert named_ballots(read("a.csv", as_text(CLEAN[layout], delimiter))) == NAMED, delimiter
    assert named_ballots(read("a.csv", as_text(CLEAN[layout], quoting=csv.QUOTE_ALL))) == NAMED


@pytest.mark.parametrize("form", FORMS)
def test_clean_layouts_however_they_are_saved(read, form):
    for layout, table in CLEAN.items():
        assert named_ballots(read("a.csv", FORMS[form](as_text(table)))) == NAMED, layout


@pytest.mark.parametrize("layout", DOUBTFUL)
def test_a_doubt_names_the_options_that_settle_it(read, tmp_path, layout):
    table, advice = DOUBTFUL[layout]
    assert advice in read_and_listen(write(tmp_path, "a.csv", as_text(table)))[1]
    assert named_ballots(read("a.csv", as_text(table), **keywords(shlex.split(advice)))) == NAMED


@pytest.mark.parametrize("layout", DOUBTFUL)
def test_a_doubt_does_not_depend_on_the_delimiter(tmp_path, layout):
    table, advice = DOUBTFUL[layout]
    assert advice in read_and_listen(write(tmp_path, "a.csv", as_text(table, ";")))[1]


@pytest.mark.parametrize(
    ("text", "names", "ballots"),
    [
        (",5 May,,6 May\n,9:00,14:00,9:00\nAda,OK,,\nBen,,OK,OK",
         ["5 May 9:00", "5 May 14:00", "6 May 9:00"], [{0}, {1, 2}]),
        (",May 2031,\n,Mon 5,Tue 6\n,9:00,9:00\nAda,OK,\nBen,OK,OK",
         ["May 2031 Mon 5 9:00", "May 2031 Tue 6 9:00"], [{0}, {0, 1}]),
        ("voter,Kim,Lee\n,Green,Blue\na,1,0\nb,1,1", ["Kim Green", "Lee Blue"], [{0}, {0, 1}]),
        ("who,cluster,votes,likes,0,1,2\n7,0,3,2,1,1,-1\n9,1,1,0,,0,\n4,0,2,1,-1,,1",
         ["0", "1", "2"], [{0, 1}, set(), {2}]),
        ("voter,choices\na,10 2\nb,2\nc,7 10", ["2", "7", "10"], [{0, 2}, {0}, {1, 2}]),
        ("3,1\n2\n1,2,3\n3", ["1", "2", "3"], [{0, 2}, {1}, {0, 1, 2}, {2}]),
        ("Ada: Kim, Lee\nBen: Lee\nCy:\nDev: Kim", ["Kim", "Lee"], [{0, 1}, {1}, set(), {0}]),
        ("Projects\nKim, Lee\nWu\nKim, Bo, Wu\nLee, Wu", ["Kim", "Lee", "Wu", "Bo"],
         [{0, 1}, {2}, {0, 2, 3}, {1, 2}]),
        ("id,Who?\n1,Kim\n2,Lee\n3,\n4,Kim", ["Kim", "Lee"], [{0}, {1}, set(), {0}]),
        ('id,Who?\n1,"Hall (old, new), Spa"\n2,Spa\n3,"Hall (old, new)"',
         ["Hall (old, new)", "Spa"], [{0, 1}, {1}, {0}]),
        ('id,Who?\n1,"Hall, east, Spa"\n2,Spa\n3,"Hall, west"',
         ["Hall, east", "Spa", "Hall, west"], [{0, 1}, {1}, {2}]),
        ('id,Who?\n1,"Wu, Bo;Lee, Al;"\n2,"Lee, Al;"', ["Wu, Bo", "Lee, Al"], [{0, 1}, {1}]),
        ("id,A,B\n1,Yes,No\n2,N/A,N/A\n3,No,No", ["A", "B"], [{0}, set()]),
        ("id,A,B\n1,1,NA\n2,NA,NA\n3,NA,1", ["A", "B"], [{0}, set(), {1}]),
        ("id,Kim,Lee,Ward\n1,x,,\n2,,x,\n3,x,x,\n4,x,,", ["Kim", "Lee", "Ward"],
         [{0}, {1}, {0, 1}, {0}]),
        ('voter,A,B,Notes\n"Ada\n(proxy)",1,0,"one\n\n"  \nBen,0,1,', ["A", "B"], [{0}, {1}]),
    ],
)  # fmt: skip
def test_names_and_ballots(read, text, names, ballots):
    assert contents(read("a.csv", text))[:2] == (names, ballots)


@pytest.mark.parametrize(
    ("text", "doubt"),
    [
        ("id,Hall, east,Spa\n1,x,\n2,,x\n3,x,x", "quotation marks around any name"),
        ("id,A,B,C\n1,x\n2,,x", "--ignore C"),
        ("id,A,B\n1,1,0\nid,B,A\n2,1,0", "second header"),
        ("id,A,B\nv1,Later,Perhaps\nv2,Yes,No\nv3,No,Yes", "'Later'"),
        ('id,Who?\n1,"Wu, Bo, Spa"\n2,Spa\n3,"Wu, Bo"', "--ignore Bo"),
        ('id,Who?\n1,"Spa, Zoo"\n2,spa\n3,Zoo\n4,Spa', "spell them alike"),
        ("id,Rank 1,Rank 2\n1,A,B\n2,B,C\n3,C,", "may be rankings"),
        ("id,Rank [A],Rank [B]\n1,1st,2nd\n2,2nd,1st", "'1st', '2nd'"),
        ("Candidate,Votes\nKim,5\nLee,4\nWu,1", "each row was taken as a voter"),
        ("name,height\nAda,1.71\nBen,1.83", "no column holds marks"),
        ("Budget vote\nKim,Lee\nLee\nKim", "--column 'Budget vote'"),
        ("a,Kim\na,Lee\nb,Kim\nc,Lee", "'voter,candidate'"),
        ("4: Kim, Lee\n2: Lee", "'count,choices'"),
        ("voter,choice\na,Kim\nb,Lee\nc,Kim\nd,Kim\na,Lee", "'a' has several rows"),
        ("voter,race,choice\na,1,Kim\na,2,Spa\nb,1,Lee\nb,2,Spa", "names the races"),
        ("id,A,B,C\n1,x,,Ja!\n2,,x,Ja!\n3,x,,", "--ignore C"),
        ("id,Spa,Zoo,Gym\n1,Spa,,Gym\n2,,Zoo,Gym\n3,Spa,,Gim", "'Gym'"),
        ("voter,candidate\na,Kim\na,Lee\nb,KIM\nb,Lee", "spell them alike"),
        ("id,A,B\n1,No,\n2,,No", "nobody approves anyone"),
        ("id,A,B\n1,1,0\n2,0,1\n3,1,1\n4,1,0\nExported on the 6th of May,,", "footnote"),
        ("id,A,B,Count\n1,1,0,1\n2,0,1,1\n3,1,1,2\n4,1,0,1", "counts each row's approvals"),
        ("voter,time,A,B\na,2031-05-07 10:00,1,0\nb,2031-05-06 11:00,1,0\na,2031-05-06 10:00,0,1",
         "the first has the later time"),
    ],
)  # fmt: skip
def test_nothing_is_guessed_silently(tmp_path, text, doubt):
    assert doubt in read_and_listen(write(tmp_path, "a.csv", text))[1]


@pytest.mark.parametrize("heading", ["weight", "Voting power", "Stake", "Gewicht"])
@pytest.mark.parametrize("ballots", [grid(), lists("choice")], ids=["marks", "lists"])
def test_weights_beside_each_layout(read, heading, ballots):
    profile = read("a.csv", as_text(rows(exports.people(), ballots, column(heading, 2, "0.5"))))
    assert (named_ballots(profile), contents(profile)[2]) == (NAMED, [2, Fraction(1, 2)] * 5)


def test_weights_in_the_long_form(read):
    text = "voter,candidate,weight\na,Kim,2\nb,Kim,3\na,Lee,2\nc,,1"
    assert contents(read("a.csv", text)) == (["Kim", "Lee"], [{0, 1}, {0}, set()], [2, 3, 1])
    with pytest.raises(ValueError, match="line 4: 'weight' differs"):
        read("a.csv", text.replace("Lee,2", "Lee,5"))


@pytest.mark.parametrize(
    ("repeats", "ballots", "weights"),
    [
        ("first", [{0}, {1}], [1, 2]),
        ("last", [{1}, {0, 1}], [2, 3]),
        ("all", [{0}, {1}, {0, 1}], [1, 2, 3]),
    ],
)
def test_repeats(read, repeats, ballots, weights):
    text = "voter,A,B,weight\nAda,1,0,1\nBen,0,1,2\nada,1,1,3"
    assert contents(read("a.csv", text, repeats=repeats))[1:] == (ballots, weights)


def test_the_ballots_below_a_voter_who_is_taken_for_a_total_still_count(read):
    with pytest.warns(UserWarning, match="line 3 was taken as a row of totals"):
        assert ballots_of(read("a.csv", "Name,A,B\nAda,x,\nSum,,x\nBen,,x")) == [{0}, {1}]


def test_a_shared_name_is_no_repeat_beside_distinct_addresses(read):
    text = "Name,Email,A,B\nAda,a@example.org,1,0\nAda,b@example.org,0,1"
    assert ballots_of(read("a.csv", text)) == [{0}, {1}]


def test_column_takes_back_a_candidate_that_was_left_out(read):
    text = as_text(DOUBTFUL["a question beside names"][0])
    assert read("a.csv", text, column="*").cand_names == ["Are you a member?", *exports.NAMES]


def test_a_transposed_table_may_have_a_column_to_ignore(read, tmp_path):
    table = rows(exports.people("Project"), grid(), between=[["Cost", "70", "20", "55", "90"]])
    text = as_text(exports.transposed(table))
    assert "--ignore Cost" in read_and_listen(write(tmp_path, "a.csv", text), transpose=True)[1]
    assert named_ballots(read("a.csv", text, transpose=True, ignore="Cost")) == NAMED


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"column": "Zoo*"}, "no column matches 'Zoo\\*'"),
        ({"ignore": "Trams"}, "no such column or candidate"),
        ({"approve": "yes"}, "the marks are '1', '0'"),
        ({"repeats": "last"}, "needs a column of ids"),
        ({"repeats": "latest"}, "'first', 'last' or 'all'"),
    ],
)
def test_an_option_that_fits_nothing_is_refused(read, options, cause):
    with pytest.raises(ValueError, match=cause):
        read("a.csv", as_text(rows(grid())), **options)


def test_the_tables_and_the_menu_in_the_manual(read, tmp_path):
    page = (Path(__file__).parents[2] / "docs" / "files.md").read_text(encoding="utf-8")
    table, menu = re.findall(r"^```text\n(.*?)^```", page, re.MULTILINE | re.DOTALL)
    assert contents(read("a.csv", table))[:2] == (["Park", "Pool", "Library"], [{0, 2}, {1}])
    form = "".join(re.findall(r"^\.\.\. (.*,.*\n)", page, re.MULTILINE))
    said = read_and_listen(write(tmp_path, "a.csv", form))[1]
    assert said.endswith("; ".join(menu.splitlines()) + ".")
