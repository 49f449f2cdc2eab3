"""Three properties of the table reader, on seeded mixtures of questions and other columns."""

import random
import re
import shlex

from abcstruct._files.limits import FileRefused
from abcstruct._files.options import Options
from abcstruct._files.reading import load

import exports
from election_files import keywords, write
from exports import ASK, NAMED, NAMES, YES_NO, as_text, choices, column, grid, lists, rows

TICKS = [
    grid(),
    grid("x", ""),
    grid("Ano", "Ne"),
    grid("Ich bin dafür", ""),
    grid("{name}", ""),
    grid("{name}", "Not selected", "Q4_{number}"),
    grid("Yes", "No", exports.BRACKETS),
    grid("1", "", "Fund - {name}"),
]
BALLOTS = [
    *TICKS,
    lists(ASK),
    lists("Hankkeet", ";", "{};"),
    choices("Valinta 1", "Valinta 2", "Valinta 3"),
]
# Columns of other kinds than the ballots.
OTHERS = [
    exports.people("Nimi"),
    exports.serial("Rivi"),
    exports.times("Aika"),
    exports.emails("Osoite"),
    exports.remarks("Terveiset"),
    exports.totals("Yhteensä"),
    column("Ikä", *exports.AGES),
    column("Alue", "Etelä", "Itä", "Länsi"),
    column("Kieli", "fi"),
    column("Sivu", 2),
    column("Valmis", "TRUE"),
    column("Oletko jäsen?", "kyllä", "kyllä", "ei"),
    column("Tunnus", "k{}-x7"),
    column("Income", "$10,000 - $24,999", "$25,000 - $49,999", "Rather not say"),
    column("How happy are you?", 2, 5, 3, 4),
    column("Do you cycle?", "Yes, often", "Yes, sometimes", "Never"),
]
ADVICE = re.compile(r"(?:--(?:ignore|column|voter|approve) (?:'[^']*'|(?!or |if )[^\s,;]+) ?)+")
RIVALS = [
    column("Which days?", "Mon;Tue", "Tue", "Mon;Wed", "Wed"),
    [*column("Chair? [Kim]", "Yes", ""), *column("Chair? [Lee]", "", "Yes", "Yes")],
    [*column("heard.Radio", 1, 0), *column("heard.Poster", 0, 1, 1)],
    [*column("Rate [Bus]", "good", "poor"), *column("Rate [Ferry]", "poor", "fair", "good")],
    [*column("Newsletter", *YES_NO), *column("Volunteer", "No", "Yes")],
]


def outcome(folder, table, delimiter=",", words=()):
    """The named ballots or None, the messages, and the menu."""
    given = {k: tuple(v) if isinstance(v, list) else v for k, v in keywords(words).items()}
    try:
        found = load(str(write(folder, "a.csv", as_text(table, delimiter))), Options(**given))
    except FileRefused as error:
        return None, [error.in_lines], error.questions
    names = [next((n for n in NAMES if n in name), name) for name in found.names]
    ballots = [{names[candidate] for candidate in ballot} for ballot in found.ballots]
    return ballots if set(names) == set(NAMES) else names, found.doubts, found.questions


def mixture(rng, parts):
    parts = [*parts, *rng.sample(OTHERS, rng.randint(0, 4))]
    rng.shuffle(parts)
    return parts


def test_whatever_a_message_advises_works_and_ends_the_doubt(tmp_path):
    rng = random.Random(0)
    menus = advised = 0
    for _ in range(150):
        parts = mixture(rng, [rng.choice(BALLOTS), *rng.sample(RIVALS, rng.randint(0, 2))])
        table, delimiter = rows(*parts), rng.choice(",;\t")
        ballots, said, menu = outcome(tmp_path, table, delimiter)
        assert said or ballots == NAMED, table
        if any("choose one by its words" in message for message in said):
            menus += 1
            assert all(shlex.join(entry.words) in "".join(said) for entry in menu)
            pasted = [outcome(tmp_path, table, delimiter, entry.words) for entry in menu]
            assert [doubts for _, doubts, _ in pasted if doubts] == [], table
            # A yes/no column beside plain candidates is one of them, with a doubt of its own.
            readings = [found for found, _, _ in pasted]
            assert NAMED in readings or any("Newsletter" in found for found in readings), table
        for message in said:
            for words in ADVICE.findall(message.partition("choose one by")[0]):
                advised += 1
                after = outcome(tmp_path, table, delimiter, shlex.split(words))[1]
                assert message not in after, (table, words)
                assert not any("no column matches" in m or "no such" in m for m in after), words
    assert (menus > 40, advised > 20) == (True, True)


def test_a_column_of_another_kind_never_changes_the_ballots_silently(tmp_path):
    rng = random.Random(1)
    silent = 0
    for _ in range(500):
        columns = [cells for part in mixture(rng, [rng.choice(BALLOTS)]) for cells in part]
        [added] = rng.choice([other for other in OTHERS if other[0] not in columns])
        columns.insert(rng.randint(0, len(columns)), added)
        table = rows(columns, above=rng.choice([[], [], [["Budget 2031"]], [["Budget"], []]]))
        ballots, said, _ = outcome(tmp_path, table, rng.choice(",;\t"))
        assert said or ballots == NAMED, table
        silent += not said
    assert silent > 200


def test_one_bad_cell_never_changes_the_role_of_its_column(tmp_path):
    rng = random.Random(2)
    for _ in range(400):
        weights = column(rng.choice(["weight", "Shares", "Voting power"]), *exports.STAKES)
        ticks, line = rng.choice(TICKS), rng.randint(2, 11)
        bad, junk = rng.choice([*ticks, *weights]), rng.choice(["oops", "#REF!", "see note", "?"])
        spoiled = [*bad[: line - 1], junk, *bad[line:]]
        columns = [
            *exports.people(),
            *ticks,
            *weights,
            *rng.choice([[], column("Notes", "", "Thanks, all")]),
        ]
        table = rows([spoiled if cells is bad else cells for cells in columns])
        ballots, said, _ = outcome(tmp_path, table, rng.choice(",;\t"))
        assert ballots is None, table
        assert f"line {line}: " in said[0], table
        assert junk in said[0], table
