import csv
import io
import random
import warnings
from fractions import Fraction

import pytest

from election_files import BALLOTS, TABLE, assert_refused, ballots_of, contents, write

NAMES = ["Café", "Park", "Pool"]
MARKS = [("1", "0"), ("x", ""), ("Yes", "No"), ("TRUE", "FALSE"), ("1.0", "0.0"), ("1", "")]
NAME_SETS = [
    ["Café", "Park, north", "Bike; lane", 'The "Pool"', "Two\nlines", "A|B"],
    list("ABCDEG"),
    list("123456"),
    list("012345"),
    list("XYZNTF"),
]


def random_table(rng):
    """The text of a table in a random style, and what it holds."""
    names = rng.choice(NAME_SETS)[: rng.randint(3, 6)]
    yes, no = rng.choice(MARKS)
    ballots = [
        set(rng.sample(range(len(names)), rng.randint(1, len(names))))
        for _ in range(rng.choice([1, 2, 3, 8, 220]))
    ]
    rows = [
        names,
        *([yes if c in ballot else no for c in range(len(names))] for ballot in ballots),
    ]
    weights = [1] * len(ballots)
    if rng.random() < 0.4:
        weights = [rng.randint(1, 4) for _ in ballots]
        place = rng.choice([0, len(names)])
        cells = zip(rows, ["Weight", *weights], strict=True)
        rows = [[*row[:place], cell, *row[place:]] for row, cell in cells]
    if rng.random() < 0.6:
        style, first = rng.choice(["{}", "v{}"]), rng.randrange(2)
        ids = [
            rng.choice(["id", "Voter"]),
            *(style.format(first + n) for n in range(len(ballots))),
        ]
        rows = [[cell, *row] for cell, row in zip(ids, rows, strict=True)]
    titles = rng.choice([[], [], [["Town vote"]], [["Vote, 2024"], []], [["Year", "2024"]]])
    rows = [*titles, *rows]
    if rng.random() < 0.5:
        width = len(rows[-1]) + rng.randrange(2)
        rows = [[*row, *[""] * (width - len(row))] for row in rows]
    text = io.StringIO()
    quoting = rng.choice([csv.QUOTE_MINIMAL, csv.QUOTE_ALL])
    csv.writer(text, delimiter=rng.choice(",;\t|"), quoting=quoting).writerows(rows)
    return text.getvalue(), ([name.replace("\n", " ") for name in names], ballots, weights)


def test_random_styles(read):
    rng = random.Random(0)
    warnings.filterwarnings("ignore", ".*taken as a title")
    for _ in range(1500):
        text, expected = random_table(rng)
        assert contents(read("a.csv", text)) == expected, text


@pytest.mark.parametrize(
    "text",
    [
        "sep=;\n" + TABLE.replace(",", ";"),
        "# exported today\n" + TABLE,
        TABLE.replace("voter", ""),
        TABLE.replace("voter", "Wähler"),
        TABLE.replace("\nv2", "\n,,,\nv2") + ",,,\n",
        TABLE.replace("v3", "voter,Café,Park,Pool\nv3"),
        "".join(f",{line}\n" for line in TABLE.splitlines()),
        "Café,Park,Pool\nx,X\n X , x ,\n,,x",
        "Café,Park,Pool\n✓,✔\ufe0f,-\n✓,✓,-\n-,-,✓",
        "Timestamp;Café;Park;Pool;Remarks\n9:00;WAHR;ja;nein;late, sorry\n9:01;1;1,0;0\n9:02;;;y;",
    ],
)
def test_layouts(read, text):
    assert contents(read("a.csv", text)) == (NAMES, BALLOTS, [1, 1, 1])


@pytest.mark.parametrize(
    ("text", "names", "ballots"),
    [
        ("Vote\n\nPark,Pool\n1,0\n", ["Park", "Pool"], [{0}]),
        ("ID,Greens\n1,0\n1,1\n0,1", ["ID", "Greens"], [{0}, {0, 1}, {1}]),
        (",1,2\nAda,,x\nBen,x,\nCy,x,\nDev,,x", ["1", "2"], [{1}, {0}, {0}, {1}]),
        ("#,A,B,Notes\n0,y,n,late\n1,n,y,\n2,y,n,late", ["A", "B"], [{0}, {1}, {0}]),
        ("Yes,No\nx,\n,x", ["Yes", "No"], [{0}, {1}]),
        ("X,Y\nx,\n,x", ["X", "Y"], [{0}, {1}]),
        ("voter,0,1\n0,1,0\n1,0,0", ["0", "1"], [{0}, set()]),
        ("A,B\nx,-\n-,-", ["A", "B"], [{0}, set()]),
        ("id,A,B\nv1,-,-\nv2,1,0", ["A", "B"], [set(), {0}]),
        ("id,Park,Pool\n1,,\n2,x,", ["Park", "Pool"], [set(), {0}]),
    ],
)
def test_small_tables(read, text, names, ballots):
    assert contents(read("a.csv", text))[:2] == (names, ballots)


@pytest.mark.parametrize(
    ("text", "warning", "ballots"),
    [
        ("1,1,0\n1,1,0\n0,0,1", "no header", BALLOTS),
        ("Park\n1\n0\n", "'Park' was taken as the only candidate", [{0}, set()]),
        ("Paino,A,B\n3,1,0\n5,0,1", "--ignore Paino.*head them 'weight'", [{0}, {1}]),
        (TABLE + "Total,1,1,1", "line 5 was taken as a row of totals", BALLOTS),
        (TABLE.replace("v1", "-,-,-,-\nv1"), "line 2 holds only dashes", BALLOTS),
        (TABLE.replace("v1", ",-,-,-\nv1"), "line 2 holds only dashes", BALLOTS),
        (TABLE.replace("v3", "-----\nv3"), "line 4 holds only dashes", BALLOTS),
        ("A,B\n---,---\n1,0\n0,1", "line 2 holds only dashes", [{0}, {1}]),
        ("A,B\n1,0\n-,-\n0,1", "1 row of dashes counted .* line 3", [{0}, set(), {1}]),
        ("Year,2024\n" + TABLE, "line 1 was taken as a title", BALLOTS),
        ("A,B\nx,\n,\n,x", "1 empty row counted .* line 3", [{0}, set(), {1}]),
        ("A,B\nx,\n,x\n,\n,", "2 empty rows left out .* line 4", [{0}, {1}]),
    ],
)
def test_what_is_assumed_is_said(read, text, warning, ballots):
    with pytest.warns(UserWarning, match=warning):
        assert ballots_of(read("a.csv", text)) == ballots


@pytest.mark.parametrize(
    ("delimiter", "cells", "weights"),
    [
        (",", ["1.250", "1/3", "2e3"], [Fraction(5, 4), Fraction(1, 3), 2000]),
        (";", ["1,5", "1.250", "1,250"], [Fraction(3, 2), 1250, Fraction(5, 4)]),
        (";", ["1.5", "1,250", "1 250"], [Fraction(3, 2), 1250, 1250]),
        (",", ['"1,000,000"', '"1,250"'], [10**6, 1250]),
        (";", ["1.000,25", "0,125"], [Fraction(4001, 4), Fraction(1, 8)]),
    ],
)
def test_weights(read, delimiter, cells, weights):
    text = "\n".join([f"Park{delimiter}weight", *(f"1{delimiter}{cell}" for cell in cells)])
    assert contents(read("a.csv", text, column="Park"))[2] == weights


def test_counts_are_voters(read):
    assert ballots_of(read("a.csv", "A,B,C,count\n1,1,0,2\n0,0,1,1")) == BALLOTS


@pytest.mark.parametrize(
    ("text", "line", "cause"),
    [
        (TABLE + "v4,1,2,0", 5, "column 'Park' holds '2'"),
        ("A,B,C\nyes,maybe,no\nno,no,yes", 2, "column 'B' holds 'maybe'"),
        ("A,B,C\n1,2,3\n3,1,2", 2, "column 'B' holds '2'"),
        ("A,B,C\n3,4,5\n1,0,1", 2, "column 'A' holds '3'"),
        (TABLE + "v4,1,0", 5, "4 columns, but this row 3"),
        (TABLE + "v4,1,0,0,1", 5, "column 5 holds '1', but has no name"),
        ("A,,C\n1,1,0", 2, "column 2 holds '1', but has no name"),
        ("A,B\nv1,1,0\nv2,0,1", 2, "names every column"),
        (TABLE.replace("v2", '"v2'), 3, "quotation mark"),
        (TABLE.replace("Pool", "Park"), 1, "two columns are named 'Park'"),
        ("0,1\n1,0\n1,1", 1, "looks like a ballot"),
        ("v1,1,0\nv2,0,1", 1, "looks like a ballot"),
        ("A,B\n✓,x\nx,✓", 2, "an x could mean yes or no"),
        ("A;weight\n1;1.250", 2, "'1.250' is ambiguous"),
        ('A,weight\n1,"1,250"', 2, "'1,250' is ambiguous"),
        ("A,weight\n1,-2", 2, "above 0"),
        ("A,weight\n1,0", None, "every ballot has the weight 0"),
        ("A,weight\n1,1/0", 2, "above 0"),
        ("A,weight\n1,", 2, "above 0"),
        ("A,count\n1,1.5", 2, "whole number"),
        ("A,count,weight\n1,1,1", 1, "two columns of weights"),
        ("A,B\n", None, "no ballots"),
        ("id,weight\nv1,2", None, "no candidates"),
    ],
)
def test_malformed(tmp_path, text, line, cause):
    assert_refused(write(tmp_path, "a.csv", text), line, cause)
