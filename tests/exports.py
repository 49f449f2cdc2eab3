"""One election, written in the layouts of voting and survey tools."""

import csv
import io

NAMES = ["Harbour", "Garden", "Museum", "Tram"]
CHOICES = [[0, 1], [2], [0, 1, 3], [0], [2, 3], [1, 2], [3], [0, 1], [0, 2], [1]]
NAMED = [{NAMES[candidate] for candidate in ballot} for ballot in CHOICES]
PEOPLE = ["Ada", "Ben", "Cleo", "Dev", "Eli", "Fay", "Gus", "Hana", "Ivo", "Jun"]
EVERYONE = range(len(CHOICES))


# Each of the following gives one or more columns, as lists of a heading and then the cells.
def column(heading, *cells):
    """A column that cycles through these cells, in which `{}` is the voter's number."""
    return [[heading, *(str(cells[v % len(cells)]).replace("{}", str(v)) for v in EVERYONE)]]


def people(heading="Name"):
    return column(heading, *PEOPLE)


def serial(heading="ID"):
    return column(heading, *range(1, 11))


def times(heading="Timestamp", form="2031-05-06 09:1{}:00"):
    return column(heading, form)


def emails(heading="Email"):
    return column(heading, "p{}@example.org")


def remarks(heading):
    return column(heading, "", "Thanks, all", "", "", "More trees;\nless noise", "", "none", "ok")


def totals(heading):
    return column(heading, *map(len, CHOICES))


def grid(yes="1", no="0", heading="{name}"):
    """A column for each candidate. `{name}` and `{number}` stand for the candidate's."""
    return [
        [
            text.format(name=name, number=candidate + 1)
            for text in (heading, *(yes if candidate in ballot else no for ballot in CHOICES))
        ]
        for candidate, name in enumerate(NAMES)
    ]


def lists(heading, separator=", ", form="{}"):
    return column(heading, *(form.format(separator.join(NAMES[c] for c in b)) for b in CHOICES))


def choices(*headings, blank=""):
    return [
        [heading, *(NAMES[b[place]] if place < len(b) else blank for b in CHOICES)]
        for place, heading in enumerate(headings)
    ]


def rows(*parts, above=(), between=(), below=()):
    """The rows of these columns, with others above the header, under it, and at the end."""
    header, *body = map(list, zip(*(cells for part in parts for cells in part), strict=True))
    return [*above, header, *between, *body, *below]


def long_rows(header, row, yes=None, no=None):
    """A row for each approval, or with marks for each voter and candidate."""
    return [
        header,
        *(
            [
                cell.format(v=v, person=PEOPLE[v], name=name, mark=yes if c in CHOICES[v] else no)
                for cell in row
            ]
            for v in EVERYONE
            for c, name in enumerate(NAMES)
            if c in CHOICES[v] or no is not None
        ),
    ]


def transposed(table):
    return [list(cells) for cells in zip(*table, strict=True)]


def as_text(table, delimiter=",", **style):
    text = io.StringIO()
    csv.writer(text, delimiter=delimiter, lineterminator="\n", **style).writerows(table)
    return text.getvalue()


def named_ballots(profile):
    """The ballots, with each candidate under the one of `NAMES` that its name contains.

    If the candidates are not those, their names, which then show in the failure.
    """
    short = [next((n for n in NAMES if n in name), name) for name in profile.cand_names]
    if sorted(short) != sorted(NAMES):
        return profile.cand_names
    return [{short[candidate] for candidate in voter.approved} for voter in profile]


SUMS = [str(sum(c in ballot for ballot in CHOICES)) for c in range(4)]
ASK = "Which should we fund?"
BRACKETS = ASK + " [{name}]"
YES_NO = ("Yes", "Yes", "No")
BITS = (1, 1, 0)
AGES = (34, 51, 27, 68, 45, 19, 51, 72, 30, 44)
STAKES = (120, 5, 3400, 77, 5, 910, 12, 64, 2, 380)

# These are read without options and without a warning.
CLEAN = {
    "ids in German": rows(people("Wähler"), grid("ja", "nein")),
    "ids in Japanese": rows(times("タイムスタンプ"), people("氏名"), grid("はい", "いいえ")),
    "ids in Finnish": rows(serial("Vastaaja"), grid("Kyllä", "Ei"), remarks("Palaute")),
    "codes for ids": rows(column("Carnet", *range(7013, 7400, 37)), grid()),
    "ids at the end": rows(grid("x", ""), people("Unterschrift"), times("Datum", "0{}.05.2031")),
    "ticks": rows(people(""), grid("✅", "❌")),
    "boxes": rows(people(), grid("☑", "☐")),
    "thumbs": rows(people(), grid("👍", "👎")),
    "plus and minus": rows(people(), grid("+", "-")),
    "agree, disagree": rows(serial(), grid("+1", "-1")),
    "one unknown word": rows(times("Horodateur"), grid("Je soutiens", "")),
    "one unknown symbol": rows(people(), grid("★", "")),
    "a word and its negation": rows(serial(), grid("Gewählt", "Nicht gewählt")),
    "own names": rows(column("#", "a{}f9"), grid("{name}", ""), times("Submit Date (UTC)")),
    "own names alone": rows(grid("{name}", "")),
    "own names and zeros": rows(serial(), grid("{name}", "0", ASK + " - {name}")),
    "own numbers": rows(serial(), grid("{number}", "", ASK + " - {name}")),
    "own names under codes": rows(serial(), grid("{name}", "", "Q4_{number}")),
    "a form with more questions": rows(
        times(), emails(), column("Do you live here?", *YES_NO), column("Your age", *AGES),
        grid("Yes", "No", BRACKETS), column("Newsletter", *YES_NO), remarks("Anything else?"),
    ),
    "a question without its mark": rows(
        times("Marca temporal"), column("Acepto", "Sí"), grid("Sí", "No", "Elige [{name}]"),
    ),
    "an option for other answers": rows(
        serial("id"), column("lastpage", 1), column("seed", *STAKES),
        grid("Y", "", "G1Q1[{name}]"), column("G1Q1[other]", "", "", "", "A skating rink"),
    ),
    "choices in parentheses": rows(
        serial("Record ID"), grid("Checked", "Unchecked", "Projects (choice={name})"),
        column("Complete?", "Complete", "Incomplete", "Complete"),
    ),
    "three underscores": rows(
        serial("record_id"), grid(heading="fund___{name}"), column("ballot_complete", 2, 2, 0),
    ),
    "a list and its marks": rows(
        times("start"), lists(ASK, " "), grid(heading=ASK + "/{name}"),
        column("_id", *range(88100, 88110)), column("_status", "web"), serial("_index"),
    ),
    "a path before each name": rows(
        times("start"), lists("fund", " "), grid(heading="fund/{name}"), serial("_index"),
    ),
    "codes above labels": rows(
        times("Start Date"), column("Finished", "True"), column("Duration (in seconds)", *STAKES),
        grid("{name}", "", ASK + " - Selected Choice - {name}"),
        above=[["StartDate", "Finished", "Duration (in seconds)", "Q1_1", "Q1_2", "Q1_3", "Q1_4"]],
        between=[['{"ImportId":"x"}'] * 7],
    ),
    "a question above its options": rows(
        column("", *range(55001, 55011)), times(""), column("Response", *YES_NO),
        grid("{name}", ""), column("Other (please specify)", "", "", "A zoo", "", ""),
        above=[["Respondent ID", "Start Date", "Member?", ASK, "", "", "", ""]],
    ),
    "a question above numbers": rows(
        column("", *range(55001, 55011)), grid("{number}", ""),
        above=[["Respondent ID", ASK, "", "", ""]],
    ),
    "a label above the candidates": rows(people(), grid("x", ""), above=[["", "Projects"]]),
    "a cast vote record": rows(
        serial("CvrNumber"), column("TabulatorNum", 1, 1, 2), column("BatchId", 1),
        column("PrecinctPortion", "P-1", "P-2"), column("BallotType", 1, 2), grid(heading=""),
        above=[["Town election", "5.2"], [*[""] * 5, *["Council (Vote For=3)"] * 4], [*[""] * 5, *NAMES]],
    ),
    "precincts and styles": rows(
        serial("Ballot"), column("Precinct", 1, 2, 3), column("Ballot Style", 1, 2), grid(),
    ),
    "statistics before the marks": rows(
        serial("Nr"), column("Alter", "18-29", "30-49"), column("Sprache", "de"), grid(),
    ),
    "totals on both sides": rows(
        people(), grid(), totals("Total"), below=[["Total", *SUMS, "17"]],
    ),
    "totals in another language": rows(
        people("Jméno"), grid("x", ""), totals("Celkem"), below=[[], ["Celkem", *SUMS, "17"]],
    ),
    "totals without a label": rows(grid(), below=[SUMS]),
    "totals first": rows(people(), totals("Stimmen"), grid(), between=[["Summe", "17", *SUMS]]),
    "shares below the totals": rows(
        people(), grid("X", ""),
        below=[["Sum", *SUMS], ["Share", *(f"{n}0%" for n in SUMS)], ["Counted by the clerk"]],
    ),
    "a poll with titles": rows(
        people(""), grid("OK", ""), above=[['Poll "Budget"'], ["https://example.org/p"], []],
        below=[["Count", *(f"{n}:0:{10 - int(n)}" for n in SUMS)]],
    ),
    "names and addresses": rows(people(), emails(), grid("Yes", "No")),
    "voters with commas": rows(column("Name", *(f"{p}, Kim" for p in PEOPLE)), grid("x", "")),
    "a list": rows(times("Zeitstempel", "06.05.2031 09:1{}"), lists("Welche Projekte?")),
    "a list with semicolons": rows(
        serial("Id"), times("Heure de début"), column("Adresse de messagerie", "anonymous"),
        column("Nom", ""), lists("Vos projets", ";", "{};"), remarks("Autre chose"),
    ),
    "a list on several lines": rows(times("Submission Date", "May 1{}, 2031"), lists("Fund", "\n")),
    "a list with bars": rows(serial(), lists("fund", "|")),
    "a list in JSON": rows(serial(), lists("answers", '", "', '["{}"]')),
    "a list from Python": rows(serial(""), lists("approved", "', '", "['{}']")),
    "a list among questions": rows(
        times(), column("Are you a member?", *YES_NO), column("I agree to the terms", "Yes"),
        column("Your district", "North", "South"), lists(ASK), column("May we call?", "No", "Yes"),
        column("How did you hear of us?", "Radio", "Friend", "Poster"), remarks("Why?"),
    ),
    "a list alone": rows(lists("Projects")),
    "a list that spills over": [["voter", "approved"], *([p, *(NAMES[c] for c in b)] for p, b in zip(PEOPLE, CHOICES, strict=True))],
    "a list on each line": [[NAMES[c] for c in ballot] for ballot in CHOICES],
    "a list after each name": [[p, *(NAMES[c] for c in b)] for p, b in zip(PEOPLE, CHOICES, strict=True)],
    "a list under a title": rows(people(), lists("Picks"), above=[["Budget 2031"], []]),
    "columns of choices": rows(people(), choices("1. Wahl", "2. Wahl", "3. Wahl")),
    "choices in words": rows(times(), choices("Favourite", "Also good", "One more")),
    "choices under one heading": rows(
        serial("Cast Vote Record"), column("Precinct", "North", "South"),
        choices("Council", "", "", blank="undervote"),
    ),
    "choices alone": rows(choices("Seat 1", "Seat 2", "Seat 3")),
    "long": long_rows(["voter_id", "option"], ["{v}", "{name}"]),
    "long, the other way round": long_rows(["Hanke", "Äänestäjä"], ["{name}", "{person}"]),
    "long with marks": long_rows(["Name", "Project", "Vote"], ["{person}", "{name}", "{mark}"], "yes", "no"),
    "long in Polish": long_rows(["Osoba", "Zadanie", "Głos"], ["{person}", "{name}", "{mark}"], "1", "0"),
    "long with details": long_rows(
        ["poll_id", "user_id", "user_name", "created_at", "poll_option"],
        ["7", "10{v}", "{person}", "2031-05-06T09:1{v}:00Z", "{name}"],
    ),
}  # fmt: skip

# These get a warning or a refusal with this text, and are read right with these options.
DOUBTFUL = {
    "a column that everyone ticks": (rows(people(), grid(), column("Gültig", 1)), "--ignore 'Gültig'"),
    "other marks": (rows(people(), column("Anwesend", "ja", "nein"), grid()), "--ignore Anwesend"),
    "a status": (rows(people(), grid(), column("Verified", *BITS)), "--ignore Verified"),
    "a question beside names": (
        rows(times(), column("Are you a member?", *YES_NO), grid("Yes", "No")),
        "--ignore 'Are you a member?'",
    ),
    "a column apart": (
        rows(column("Socio", *BITS), column("Barrio", "Norte", "Sur"), grid()), "--ignore Socio",
    ),
    "a column outside a group": (
        rows(serial(), grid(heading="Fund [{name}]"), column("Resident", *BITS)), "--ignore Resident",
    ),
    "a column outside a series": (
        rows(serial(), column("resident", *BITS), grid(heading="vote_{name}")), "--ignore resident",
    ),
    "small numbers": (rows(people(), column("Urne", 1, 2, 3), grid()), "--ignore Urne"),
    "numbers that may be weights": (rows(people(), grid(), column("Ääniä", *STAKES)), "--ignore 'Ääniä'"),
    "two questions": (
        rows(times(), grid("Yes", "", BRACKETS), column("Chair? [Kim]", "Yes", ""), column("Chair? [Lee]", "", "Yes")),
        f"--column '{ASK} [*'",
    ),
    "two races with prefixes": (
        rows(serial(), grid(heading="Fund: {name}"), column("Chair: Kim", 1, 0), column("Chair: Lee", 0, 1)),
        "--column 'Fund: *'",
    ),
    "two races under labels": (
        rows(serial(), grid(), column("Kim", 1, 0), column("Lee", 0, 1), above=[["", "Fund", "", "", "", "Chair", ""]]),
        "--column Fund",
    ),
    "two lists": (
        rows(times(), lists("Fund"), column("Days", "Mon, Tue", "Tue", "Mon, Wed")), "--column Fund",
    ),
    "a list beside marks": (
        rows(times(), column("Kim", 1, 0), column("Lee", 0, 1), lists("Fund")), "--column Fund",
    ),
    "maybe": (rows(people(), grid("Yes", "If need be")), "--approve Yes"),
    "yes in parentheses": (rows(people(""), grid("OK", "(OK)")), "--approve OK"),
    "a tick and an x": (rows(people(), grid("✓", "x")), "--approve '✓'"),
    "crosses alone": (rows(people(), grid("❌", "")), "--approve '❌'"),
    "candidates in rows": (transposed(rows(people("Projekt"), grid("x", ""))), "--transpose"),
    "people in columns": (transposed(rows(people(""), grid())), "--transpose"),
    "numbered ballots in columns": (
        [["Count of 6 May"], *transposed(rows(column("Name", "Ballot {}"), grid(), below=[["Total", *SUMS]]))],
        "--transpose",
    ),
    "a second vote": (
        rows(serial(), emails(), grid(), between=[["0", "P3@example.org", "0", "0", "1", "1"]]),
        "--repeats last",
    ),
    "a second list": (rows(people("Jäsen"), lists(ASK), below=[["Ben", "Tram"]]), "--repeats first"),
    "a changed vote in the long form": (
        [*long_rows(["voter", "item", "vote"], ["{v}", "{name}", "{mark}"], "1", "-1"), ["0", "Tram", "1"]],
        "--repeats first",
    ),
    "a candidate's column without a name": (rows(people(), grid(), column("", 0, 1)), "--ignore 'column 6'"),
}  # fmt: skip
