"""Seeded random tables: damaged ones, and the quick ways against the csv module."""

import random

import pytest

from abcstruct._files import limits
from abcstruct._files.decoding import check_rows, is_blank, split_rows
from abcstruct._files.table.cells import scanning
from abcstruct._files.table.cells.columns import collect

from clean_exports import CLEAN
from doubtful_exports import DOUBTFUL
from election_files import read_and_listen, write
from exports import as_text


def damaged(rng, table):
    table = [list(cells) for cells in table]
    junk = [
        "",
        "1",
        "0",
        "-",
        "x",
        "7",
        "Total",
        "voter",
        "weight",
        "Tram",
        "a, b",
        "²",
        "[]",
        "\x1b",
    ]
    for _ in range(rng.randint(1, 5)):
        cells, place = rng.choice(table), rng.randrange(8)
        match rng.randrange(6):
            case 0:
                table.insert(rng.randrange(len(table)), list(cells))
            case 1:
                table = table[rng.randrange(len(table)) :][: rng.randint(1, 12)]
            case 2:
                table = [row[:place] + row[place + 1 :] for row in table]
            case 3:
                del cells[place:]
            case _:
                cells[place % (len(cells) + 1) : place + rng.randrange(2)] = [rng.choice(junk)]
    return table


def test_a_damaged_table_is_read_or_refused_clearly(tmp_path):
    rng = random.Random(1)
    tables = [*CLEAN.values(), *(table for table, _ in DOUBTFUL.values())]
    options = [
        *[{}] * 6,
        {"transpose": True},
        {"repeats": "last"},
        {"approve": ["1", "Yes"]},
        {"column": "*a*"},
        {"ignore": "Tram"},
        {"voter": "column 1"},
        *({"header_rows": number} for number in range(3)),
    ]
    refusals = 0
    for _ in range(1000):
        text = as_text(damaged(rng, rng.choice(tables)), rng.choice(",;"))
        profile, said = read_and_listen(write(tmp_path, "a.csv", text), **rng.choice(options))
        assert said.isprintable(), text
        if profile is None:
            refusals += 1
        else:
            assert len(set(profile.cand_names)) == profile.num_cand, text
    assert 100 < refusals < 900


def random_text(rng):
    width = rng.randint(1, 5)
    stocks = [
        ["1", "0", ""],
        ["Yes", "No", " No", "é"],
        ['say "hi"', '"', "a,b", "two\nlines", ""],
        [f"name {number}" * rng.randint(1, 2) for number in range(400)],
        list("abcdefghijklmnopqrstuvwxyz"),
    ]
    columns = rng.choices(stocks, k=width)
    table = [
        [
            rng.choice(stock)
            for stock in columns[: rng.choice([width] * 9 + [rng.randint(0, width)])]
        ]
        for _ in range(rng.choice([1, 5, 400]))
    ]
    return as_text(table, quoting=rng.randrange(2))


def test_the_scanner_agrees_with_the_csv_module(monkeypatch):
    monkeypatch.setattr(scanning, "_BLOCK", 700)
    monkeypatch.setattr(scanning, "_BYTES_FOR_A_COLUMN", 1)
    rng = random.Random(2)
    for _ in range(120):
        text = random_text(rng)
        ours, theirs = scanning.scan(text, 1, ",", 1), collect(split_rows(text, ","), 1)
        assert ours.lines.tolist() == theirs.lines.tolist()
        assert ours.lengths.tolist() == theirs.lengths.clip(1).tolist()
        for left, right in zip(ours.columns, theirs.columns, strict=True):
            assert (left.texts, left.codes.tolist()) == (right.texts, right.codes.tolist())


@pytest.mark.parametrize("odd_cell", ['5" nail', ' "a, b"', '"a"b'])
def test_unusual_quotes_in_a_long_table(read, odd_cell):
    text = "A,B,notes\n" + "1,0,\n0,1,fine\n" * 2000 + f"1,1,{odd_cell}\n"
    assert [voter.approved for voter in read("a.csv", text)] == [{0}, {1}] * 2000 + [{0, 1}]


def test_rows_are_counted_as_they_are_parsed(monkeypatch):
    monkeypatch.setattr("abcstruct._files.decoding._BLOCK", 50)
    rng = random.Random(3)
    for _ in range(60):
        text = "header\n" + random_text(rng).replace('""', "q")
        filled = sum(not is_blank(cells) for _, cells in split_rows(text, ",")) - 1
        monkeypatch.setattr(limits, "MAX_VOTERS", filled)
        check_rows(text, 2)
        monkeypatch.setattr(limits, "MAX_VOTERS", filled - 1)
        with pytest.raises(ValueError, match=f"too many ballots: {filled:,},"):
            check_rows(text, 2)


def test_a_heading_of_two_lines_above_a_long_table(read):
    profile = read("a.csv", '"A\n",B,notes\n' + '1,0,""\n0,1,","\n' * 2000)
    assert [voter.approved for voter in profile] == [{0}, {1}] * 2000
