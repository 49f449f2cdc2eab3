"""Tables that get a warning or a refusal, each with the advice that then leads right."""

from exports import (
    ASK,
    BITS,
    BRACKETS,
    STAKES,
    SUMS,
    YES_NO,
    column,
    emails,
    grid,
    lists,
    long_rows,
    people,
    rows,
    serial,
    times,
    transposed,
)

DOUBTFUL = {
    "a column that everyone ticks": (
        rows(people(), grid(), column("Gültig", 1)),
        "--ignore 'Gültig'",
    ),
    "other marks": (rows(people(), column("Anwesend", "ja", "nein"), grid()), "--ignore Anwesend"),
    "a status": (rows(people(), grid(), column("Verified", *BITS)), "--ignore Verified"),
    "a question beside names": (
        rows(times(), column("Are you a member?", *YES_NO), grid("Yes", "No")),
        "--ignore 'Are you a member?'",
    ),
    "as many questions as names": (
        rows(serial(), *(column(f"Member {n}?", *YES_NO) for n in "ABCD"), grid("x", "")),
        " ".join(f"--ignore 'Member {n}?'" for n in "ABCD"),
    ),
    "a column apart": (
        rows(column("Socio", *BITS), column("Barrio", "Norte", "Sur"), grid()),
        "--ignore Socio",
    ),
    "a column outside a group": (
        rows(serial(), grid(heading="Fund [{name}]"), column("Resident", *BITS)),
        "--ignore Resident",
    ),
    "a column outside a series": (
        rows(serial(), column("resident", *BITS), grid(heading="vote_{name}")),
        "--ignore resident",
    ),
    "small numbers": (rows(people(), column("Urne", 1, 2, 3), grid()), "--ignore Urne"),
    "numbers that may be weights": (
        rows(people(), grid(), column("Ääniä", *STAKES)),
        "--ignore 'Ääniä'",
    ),
    "two questions": (
        rows(
            times(),
            grid("Yes", "", BRACKETS),
            column("Chair? [Kim]", "Yes", ""),
            column("Chair? [Lee]", "", "Yes"),
        ),
        f"--column '{ASK} [*'",
    ),
    "two races with prefixes": (
        rows(
            serial(),
            grid(heading="Fund: {name}"),
            column("Chair: Kim", 1, 0),
            column("Chair: Lee", 0, 1),
        ),
        "--column 'Fund: *'",
    ),
    "two races under labels": (
        rows(
            serial(),
            grid(),
            column("Kim", 1, 0),
            column("Lee", 0, 1),
            above=[["", "Fund", "", "", "", "Chair", ""]],
        ),
        "--column Fund",
    ),
    "two lists": (
        rows(times(), lists("Fund"), column("Days", "Mon, Tue", "Tue", "Mon, Wed")),
        "--column Fund",
    ),
    "a list beside marks": (
        rows(times(), column("Kim", 1, 0), column("Lee", 0, 1), lists("Fund")),
        "--column Fund",
    ),
    "maybe": (rows(people(), grid("Yes", "If need be")), "--approve Yes"),
    "yes in parentheses": (rows(people(""), grid("OK", "(OK)")), "--approve OK"),
    "a tick and an x": (rows(people(), grid("✓", "x")), "--approve '✓'"),
    "crosses alone": (rows(people(), grid("❌", "")), "--approve '❌'"),
    "candidates in rows": (transposed(rows(people("Projekt"), grid("x", ""))), "--transpose"),
    "people in columns": (transposed(rows(people(""), grid())), "--transpose"),
    "numbered ballots in columns": (
        [
            ["Count of 6 May"],
            *transposed(rows(column("Name", "Ballot {}"), grid(), below=[["Total", *SUMS]])),
        ],
        "--transpose",
    ),
    "a second vote": (
        rows(serial(), emails(), grid(), between=[["0", "P3@example.org", "0", "0", "1", "1"]]),
        "--repeats last",
    ),
    "a second list": (
        rows(people("Jäsen"), lists(ASK), below=[["Ben", "Tram"]]),
        "--repeats first",
    ),
    "grades in the long form": (
        long_rows(["user", "item", "status"], ["u{v}", "{name}", "{mark}"], "Yes", "Later"),
        "--approve Yes",
    ),
    "a changed vote in the long form": (
        [
            *long_rows(["voter", "item", "vote"], ["{v}", "{name}", "{mark}"], "1", "-1"),
            ["0", "Tram", "1"],
        ],
        "--repeats first",
    ),
    "a candidate's column without a name": (
        rows(people(), grid(), column("", 0, 1)),
        "--ignore 'column 6'",
    ),
    "two races in parentheses": (
        rows(
            serial(),
            grid(heading="{name} (Fund)"),
            column("Kim (Chair)", 1, 0),
            column("Lee (Chair)", 0, 1),
        ),
        "--column '*(Fund)'",
    ),
}
