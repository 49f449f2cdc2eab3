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
