"""Tables that are read right without options and without a warning."""

from exports import (
    AGES,
    ASK,
    BRACKETS,
    CHOICES,
    NAMES,
    PEOPLE,
    STAKES,
    SUMS,
    YES_NO,
    choices,
    column,
    emails,
    grid,
    lists,
    long_rows,
    people,
    remarks,
    rows,
    serial,
    times,
    totals,
)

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
        times(),
        emails(),
        column("Do you live here?", *YES_NO),
        column("Your age", *AGES),
        grid("Yes", "No", BRACKETS),
        column("Newsletter", *YES_NO),
        remarks("Anything else?"),
    ),
    "a question without its mark": rows(
        times("Marca temporal"), column("Acepto", "Sí"), grid("Sí", "No", "Elige [{name}]")
    ),
    "an option for other answers": rows(
        serial("id"),
        column("lastpage", 1),
        column("seed", *STAKES),
        grid("Y", "", "G1Q1[{name}]"),
        column("G1Q1[other]", "", "", "", "A skating rink"),
    ),
    "choices in parentheses": rows(
        serial("Record ID"),
        grid("Checked", "Unchecked", "Projects (choice={name})"),
        column("Complete?", "Complete", "Incomplete", "Complete"),
    ),
    "three underscores": rows(
        serial("record_id"), grid(heading="fund___{name}"), column("ballot_complete", 2, 2, 0)
    ),
    "a list and its marks": rows(
        times("start"),
        lists(ASK, " "),
        grid(heading=ASK + "/{name}"),
        column("_id", *range(88100, 88110)),
        column("_status", "web"),
        serial("_index"),
    ),
    "a path before each name": rows(
        times("start"), lists("fund", " "), grid(heading="fund/{name}"), serial("_index")
    ),
    "codes above labels": rows(
        times("Start Date"),
        column("Finished", "True"),
        column("Duration (in seconds)", *STAKES),
        grid("{name}", "", ASK + " - Selected Choice - {name}"),
        above=[["StartDate", "Finished", "Duration (in seconds)", "Q1_1", "Q1_2", "Q1_3", "Q1_4"]],
        between=[['{"ImportId":"x"}'] * 7],
    ),
    "a question above its options": rows(
        column("", *range(55001, 55011)),
        times(""),
        column("Response", *YES_NO),
        grid("{name}", ""),
        column("Other (please specify)", "", "", "A zoo", "", ""),
        above=[["Respondent ID", "Start Date", "Member?", ASK, "", "", "", ""]],
    ),
    "a question above numbers": rows(
        column("", *range(55001, 55011)),
        grid("{number}", ""),
        above=[["Respondent ID", ASK, "", "", ""]],
    ),
    "a label above the candidates": rows(people(), grid("x", ""), above=[["", "Projects"]]),
    "a cast vote record": rows(
        serial("CvrNumber"),
        column("TabulatorNum", 1, 1, 2),
        column("BatchId", 1),
        column("PrecinctPortion", "P-1", "P-2"),
        column("BallotType", 1, 2),
        grid(heading=""),
        above=[
            ["Town election", "5.2"],
            [*[""] * 5, *["Council (Vote For=3)"] * 4],
            [*[""] * 5, *NAMES],
        ],
    ),
    "precincts and styles": rows(
        serial("Ballot"), column("Precinct", 1, 2, 3), column("Ballot Style", 1, 2), grid()
    ),
    "statistics before the marks": rows(
        serial("Nr"), column("Alter", "18-29", "30-49"), column("Sprache", "de"), grid()
    ),
    "totals on both sides": rows(
        people(), grid(), totals("Total"), below=[["Total", *SUMS, "17"]]
    ),
    "totals in another language": rows(
        people("Jméno"), grid("x", ""), totals("Celkem"), below=[[], ["Celkem", *SUMS, "17"]]
    ),
    "totals without a label": rows(grid(), below=[SUMS]),
    "totals first": rows(people(), totals("Stimmen"), grid(), between=[["Summe", "17", *SUMS]]),
    "shares below the totals": rows(
        people(),
        grid("X", ""),
        below=[["Sum", *SUMS], ["Share", *(f"{n}0%" for n in SUMS)], ["Counted by the clerk"]],
    ),
    "a poll with titles": rows(
        people(""),
        grid("OK", ""),
        above=[['Poll "Budget"'], ["https://example.org/p"], []],
        below=[["Count", *(f"{n}:0:{10 - int(n)}" for n in SUMS)]],
    ),
    "names and addresses": rows(people(), emails(), grid("Yes", "No")),
    "voters with commas": rows(column("Name", *(f"{p}, Kim" for p in PEOPLE)), grid("x", "")),
    "a list": rows(times("Zeitstempel", "06.05.2031 09:1{}"), lists("Welche Projekte?")),
    "a list with semicolons": rows(
        serial("Id"),
        times("Heure de début"),
        column("Adresse de messagerie", "anonymous"),
        column("Nom", ""),
        lists("Vos projets", ";", "{};"),
        remarks("Autre chose"),
    ),
    "a list on several lines": rows(
        times("Submission Date", "May 1{}, 2031"), lists("Fund", "\n")
    ),
    "a list with bars": rows(serial(), lists("fund", "|")),
    "a list in JSON": rows(serial(), lists("answers", '", "', '["{}"]')),
    "a list from Python": rows(serial(""), lists("approved", "', '", "['{}']")),
    "a list among questions": rows(
        times(),
        column("Are you a member?", *YES_NO),
        column("I agree to the terms", "Yes"),
        column("Your district", "North", "South"),
        lists(ASK),
        column("May we call?", "No", "Yes"),
        column("How did you hear of us?", "Radio", "Friend", "Poster"),
        remarks("Why?"),
    ),
    "a list alone": rows(lists("Projects")),
    "a list that spills over": [
        ["voter", "approved"],
        *([p, *(NAMES[c] for c in b)] for p, b in zip(PEOPLE, CHOICES, strict=True)),
    ],
    "a list on each line": [[NAMES[c] for c in ballot] for ballot in CHOICES],
    "a list after each name": [
        [p, *(NAMES[c] for c in b)] for p, b in zip(PEOPLE, CHOICES, strict=True)
    ],
    "a list under a title": rows(people(), lists("Picks"), above=[["Budget 2031"], []]),
    "columns of choices": rows(people(), choices("1. Wahl", "2. Wahl", "3. Wahl")),
    "choices in words": rows(times(), choices("Favourite", "Also good", "One more")),
    "choices under one heading": rows(
        serial("Cast Vote Record"),
        column("Precinct", "North", "South"),
        choices("Council", "", "", blank="undervote"),
    ),
    "choices alone": rows(choices("Seat 1", "Seat 2", "Seat 3")),
    "long": long_rows(["voter_id", "option"], ["{v}", "{name}"]),
    "long, the other way round": long_rows(["Hanke", "Äänestäjä"], ["{name}", "{person}"]),
    "long with marks": long_rows(
        ["Name", "Project", "Vote"], ["{person}", "{name}", "{mark}"], "yes", "no"
    ),
    "long with responses": long_rows(
        ["Name", "Option", "Response"], ["{person}", "{name}", "{mark}"], "yes", "no"
    ),
    "long with a status": long_rows(
        ["member", "project", "status"], ["m{v}", "{name}", "{mark}"], "approved", "rejected"
    ),
    "long in Polish": long_rows(
        ["Osoba", "Zadanie", "Głos"], ["{person}", "{name}", "{mark}"], "1", "0"
    ),
    "long with details": long_rows(
        ["poll_id", "user_id", "user_name", "created_at", "poll_option"],
        ["7", "10{v}", "{person}", "2031-05-06T09:1{v}:00Z", "{name}"],
    ),
    "settings above the header": rows(
        people(), grid(), above=[["Seats", "1"], ["Secret", "No"], ["Closed", "2031-05-07"], []]
    ),
    "ids without a heading at the end": rows(grid("OK", ""), people("")),
    "lists under the heading Ballot": rows(people("Voter"), lists("Ballot")),
    "a list beside a second, single choice": rows(
        serial(),
        choices("Council", "Council", "Council", blank="undervote"),
        column("Mayor", "Kim", "undervote"),
    ),
}
