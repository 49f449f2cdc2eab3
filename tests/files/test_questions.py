"""Tables with several questions, the menu, and the options that overrule each step."""

import shlex

import pytest

import exports
from election_files import (
    FORMS,
    assert_refused,
    ballots_of,
    contents,
    keywords,
    read_and_listen,
    write,
)
from exports import (
    ASK,
    NAMED,
    NAMES,
    PEOPLE,
    YES_NO,
    as_text,
    choices,
    column,
    grid,
    lists,
    long_rows,
    named_ballots,
    people,
    rows,
    serial,
    times,
)

SORTED = sorted(map(sorted, NAMED))
AGE = ("18-29", "30-49", "50+")
DAYS = column("Which days?", "Mon;Tue", "Tue", "Mon;Wed", "Wed")
HEARD = [*column("Radio", "Radio", ""), *column("Poster", "", "Poster", "Poster")]

SILENT = {
    "options and one more column": rows(
        serial(""), grid("{name}", ""), column("", *AGE), above=[["Nr", ASK, "", "", "", "Age"]]
    ),
    "options after names": rows(
        people(""), grid("x", ""), column("", *AGE), above=[["Name", ASK, "", "", "", "Age"]]
    ),
    "options and a voter's own words": rows(
        serial(""),
        column("Response", *AGE),
        grid("{name}", ""),
        column("Other (please specify)", "", "", "A zoo", ""),
        column("Open-Ended Response", "", "Thanks", ""),
        above=[["Respondent ID", "Age", ASK, "", "", "", "", "Anything else?"]],
    ),
    "a header that pandas wrote": rows(
        serial("0"),
        grid("{name}", ""),
        column("Response", *YES_NO),
        above=[["", ASK, "Unnamed: 2", "Unnamed: 3", "Unnamed: 4", "Are you a member?"]],
    ),
    "a list beside yes or no": rows(
        times(), column("May we call?", *YES_NO), lists(ASK, ";"), column("Local?", "No", "Yes")
    ),
    "a list beside phrases and prices": rows(
        lists(ASK),
        column("Do you cycle?", "Yes, often", "Yes, at times", "Never"),
        column("Income", "$10,000 - $24,999", "$25,000 - $49,999", "Rather not say"),
    ),
    "a list beside a scale": rows(
        lists(ASK), column("Rate [Bus]", "good", "poor"), column("Rate [Taxi]", "poor", "fair")
    ),
    "own names under a code": rows(
        serial(), grid("{name}", "", "Q5_{name}"), column("Q6", "No", "Yes")
    ),
    "an instruction after the question": rows(
        serial(), grid("{name}", "", f"{ASK} Select all that apply. - {{name}}")
    ),
    "NA for each blank": rows(
        grid("{name}", "NA", "Q1_{number}"), column("Q1_5_TEXT", "NA", "NA", "NA", "A zoo {}")
    ),
    "a mark in the row of options": rows(
        serial(""),
        grid("{name}", ""),
        column("ok", "ok"),
        above=[["Nr", ASK, "", "", "", "Notes"]],
    ),
    "overvotes": rows(serial(), grid(), column("overvotes", 0), column("undervotes", 1, 2, 0)),
    "choices around another column": rows(
        serial(),
        choices("Seat 1", "Seat 2", "Seat 3")[:2],
        column("Age", *AGE),
        choices(1, 2, "Seat 3")[2:],
    ),
    "a corner without a heading": [["Budget"], *rows(serial(""), lists("Fund"))],
}
# Each with the words of its menu that lead right.
MENUS = {
    "two lists": (rows(times(), DAYS, lists(ASK, ";")), ["--column", ASK]),
    "two lists and yes or no": (
        rows(column("Socio", *YES_NO), column("Local", "No", "Yes"), DAYS, lists(ASK)),
        ["--column", ASK],
    ),
    "two rows of options": (
        rows(serial(""), HEARD, grid("{name}", ""), above=[["Nr", "Heard?", "", ASK, "", "", ""]]),
        ["--column", ASK],
    ),
    "two codes": (
        rows(serial(), grid(heading="Q1_{name}"), column("Q2_1", 1, 0), column("Q2_2", 0, 1, 1)),
        ["--column", "Q1_*"],
    ),
    "two prefixes": (
        rows(grid(heading="fund.{name}"), column("heard.Radio", 1, 0), column("heard.TV", 0, 1)),
        ["--column", "fund.*"],
    ),
    "one heading twice": (
        rows(times(), column("Pick", "Mon;Tue", "Tue", "Mon;Wed"), lists("Pick", ";")),
        ["--column", "column 3"],
    ),
    "maybe beside a list": (
        rows(DAYS, grid("Yes", "Maybe", exports.BRACKETS), column(f"{ASK} [Other]", "", "A zoo")),
        ["--column", f"{ASK} [*", "--approve", "Yes"],
    ),
    "pairs by candidate": (
        [["To", "From"], *sorted(long_rows([], ["{name}", "{person}"])[1:])],
        ["--column", "To", "--voter", "From"],
    ),
    "no header above times": (
        rows(times(), DAYS, lists("", ";"))[1:],
        ["--column", "column 3"],
    ),
}


def in_any_order(profile):
    return sorted(map(sorted, named_ballots(profile)))


def written(table):
    """A table with each separator, and in other encodings."""
    yield from (as_text(table, delimiter) for delimiter in ",;\t|")
    yield from (FORMS[form](as_text(table)) for form in ("utf-16", "bom", "crlf"))


@pytest.mark.parametrize("layout", SILENT)
def test_the_one_question_is_read_silently(read, layout):
    for text in written(SILENT[layout]):
        assert named_ballots(read("a.csv", text)) == NAMED, text


@pytest.mark.parametrize("layout", MENUS)
def test_a_menu_has_the_words_to_paste(read, tmp_path, layout):
    table, words = MENUS[layout]
    for text in written(table):
        assert f"{shlex.join(words)}  for " in read_and_listen(write(tmp_path, "a.csv", text))[1]
        assert in_any_order(read("a.csv", text, **keywords(words))) == SORTED, text


@pytest.mark.parametrize("case", [str.upper, str.lower])
@pytest.mark.parametrize("layout", [*SILENT, *MENUS])
def test_letter_case_is_no_matter(read, layout, case):
    table, words = MENUS.get(layout) or (SILENT[layout], [])
    profile = read("a.csv", case(as_text(table)), **keywords(words))
    profile.cand_names = [name.title() for name in profile.cand_names]
    assert in_any_order(profile) == SORTED


@pytest.mark.parametrize(
    ("text", "number", "names", "ballots"),
    [
        ("Yes,No\nYes,No\nNo,Yes", 1, ["Yes", "No"], [{0}, {1}]),
        ("Vote\nid,A,B\n1,x,\n2,x,x", 1, ["A", "B"], [{0}, {0, 1}]),
        ("Vote\n\nid,Who?,\n,A,B\n1,x,\n2,x,x", 2, ["A", "B"], [{0}, {0, 1}]),
        ("Who?,\nA,B\nx,\nx,x", 2, ["A", "B"], [{0}, {0, 1}]),
        ("id,A,B\nid,x,y\n1,x,\n2,x,x", 2, ["x", "y"], [{0}, {0, 1}]),
        ("Ada,1,0\nBen,1,1", 0, ["0", "1"], [{0}, {0, 1}]),
        ("0,1\n1,1", 0, ["0", "1"], [{1}, {0, 1}]),
        ("Spa\nKim,Lee\nLee\nKim", 0, ["Spa", "Kim", "Lee"], [{0}, {1, 2}, {2}, {1}]),
        ("Spa\nKim;Lee\nLee\nKim", 1, ["Kim", "Lee"], [{0, 1}, {1}, {0}]),
    ],
)
def test_header_rows(read, text, number, names, ballots):
    assert contents(read("a.csv", text, header_rows=number))[:2] == (names, ballots)


def test_voter_names_the_column_in_which_repeats_count(read):
    text = as_text(rows(serial(), grid(), column("Key", *PEOPLE), below=[["11", *"0001", "ben"]]))
    with pytest.warns(UserWarning, match="'Ben' in 'Key' is on lines 3 and 12"):
        read("a.csv", text, voter="key")
    assert named_ballots(read("a.csv", text, voter="Key", repeats="first")) == NAMED


def test_voter_settles_which_way_pairs_go(read):
    text = as_text(long_rows(["Juré", "Film"], ["{name}", "{person}"]))
    profile = read("a.csv", text, voter="Juré")
    assert (sorted(profile.cand_names), len(profile)) == (PEOPLE, len(NAMES))


@pytest.mark.parametrize("spelling", ["m 1", "M  1", "\uff2d 1"])
def test_a_voter_in_two_spellings_is_one(read, spelling):
    text = f"voter,candidate\nM 1,Kim\nM 2,Kim\nM 2,Lee\n{spelling},Lee\nM 3,Lee\nM 3,Kim"
    with pytest.warns(UserWarning, match="taken as one voter.*--voter voter"):
        assert ballots_of(read("a.csv", text)) == [{0, 1}] * 3
    assert len(read("a.csv", text, voter="voter")) == 3


def test_random_codes_differ_in_their_letter_case(read):
    assert len(read("a.csv", "voter,candidate\naB,Kim\naB,Lee\nab,Kim\nab,Lee\ncD,Lee")) == 3


@pytest.mark.parametrize("counts", ["{}: ", "{}, "])
def test_a_count_before_each_list(read, counts):
    lines = zip((3, 25, 2, 25), ("Kim, Lee", "Kim", "Wu", "Lee, Wu"), strict=True)
    text = "\n".join(counts.format(count) + names for count, names in lines)
    with pytest.warns(UserWarning, match="--column choices if it is a number of voters"):
        assert len(read("a.txt", text)) == 55
    assert len(read("a.txt", text, column="choices")) == 55
    assert len(read("a.txt", text, voter="column 1", repeats="all")) == 4


def test_names_that_share_their_end(read):
    cells = ["Trees, Lamps, Spa", "Spa", "Paths, Lamps", "Trees, Lamps", "Paths, Lamps, Spa"]
    text = as_text(rows(serial(), column(ASK, *cells)))
    with pytest.warns(UserWarning, match="'Lamps' only ever follows.*--ignore Lamps$"):
        read("a.csv", text)
    assert read("a.csv", text, ignore="Lamps").cand_names == ["Trees", "Spa", "Paths"]


def test_column_is_final(read):
    others = [DAYS, column("Paino", *exports.STAKES), column("Gültig", 1)]
    text = as_text(rows(grid(heading="Fund: {name}"), *others, above=[["Year", "2031"]]))
    assert named_ballots(read("a.csv", text, column="Fund")) == NAMED


@pytest.mark.parametrize(
    ("text", "said", "options"),
    [
        ("candidate,vote\nKim,yes\nLee,no\nKim,no\nLee,yes", "there is no voter", {}),
        ("id,option,ok\n1,Kim,1\n2,Lee,0\n3,Kim,0\n4,Lee,1", "there is no voter", {}),
        ("id,Kim,Town\n1,x,Ur\n2,,Ai\n3,x,On", "'Kim' was taken as the only candidate", {}),
        ("id,Who?\n1,Kim\n2,Lee\n3,Wu\n4,Bo", "each row was taken as a voter", {}),
        ("id,Q1,Q2\n1,Spa,Mon\n2,Zoo,Tue\n3,Spa,Tue\n4,Gym,", "--column Q1", {}),
        ("A,B\n1,0\n0,1", "no column matches 'C'", {"voter": "C"}),
        ("id,A,B\n1,1,0", "--voter must name just one", {"voter": "*"}),
        ("A,B\n1,0\n0,1", "no ballots", {"header_rows": 7}),
    ],
)
def test_what_is_unlikely_is_said(tmp_path, text, said, options):
    assert said in read_and_listen(write(tmp_path, "a.csv", text), **options)[1]


@pytest.mark.parametrize("number", [-1, 1.5, "2"])
def test_a_wrong_number_of_header_rows(read, number):
    with pytest.raises(ValueError, match="header_rows must be a whole number"):
        read("a.csv", "A,B\n1,0", header_rows=number)


@pytest.mark.parametrize(
    ("text", "line", "cause"),
    [
        ("voter,candidate\na,Park\na,Pool\n,Park\nb,Pool\nb,Zoo\n", 4, "'voter' is blank"),
        ("voter,#REF!,Pool\na,1,0\nb,0,1\n", 1, "#REF! in place of a name"),
        (
            "user,option,weight\na,Park,2\na,Pool,3\nb,Park,1\nb,Zoo,1\n",
            3,
            "differs between the rows of one voter",
        ),
    ],
)
def test_cells_that_leave_a_ballot_open(tmp_path, text, line, cause):
    assert_refused(write(tmp_path, "a.csv", text), line, cause)


@pytest.mark.parametrize(("rule", "choice"), [("first", {0}), ("last", {1}), ("all", {0, 1})])
def test_a_rare_second_row_replaces_the_first_or_adds_to_it(read, rule, choice):
    text = "voter,candidate\na,Park\na,Pool\nb,Park\nc,Pool\nd,Park\ne,Pool\n"
    with pytest.warns(UserWarning, match="'a' has several rows"):
        read("a.csv", text)
    profile = read("a.csv", text, repeats=rule)
    assert (profile.cand_names, ballots_of(profile)[0]) == (["Park", "Pool"], choice)


def test_a_refusal_tells_of_a_guessed_encoding(tmp_path):
    path = write(tmp_path, "a.csv", "id,A,B\n1,1,0\n2,0,1\n3,1,未定\n".encode("cp932"))
    assert_refused(path, 4, "name the code page with --encoding")
    assert "--encoding" not in read_and_listen(path, encoding="cp932")[1]
