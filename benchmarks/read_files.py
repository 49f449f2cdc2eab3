"""Reading files: Pabulib against abcvoting's reader, and a million voters in each format."""

import random
import tempfile
from functools import partial
from itertools import cycle, islice
from pathlib import Path

import openpyxl
from abcvoting import fileio
from measuring import duration, factor, real_elections, side_by_side, table
from python_calamine import CalamineWorkbook

import abcstruct
from abcstruct._files import limits
from abcstruct._files.options import Options
from abcstruct._files.reading import load

VOTERS, CANDIDATES, BALLOTS_DRAWN = 1_000_000, 20, 100_000
SHEET_ROWS = 40_000


def _named_ballots(profile):
    return [{profile.cand_names[c] for c in voter.approved} for voter in profile]


def measure(docs):
    record = max(real_elections(), key=lambda record: record["path"].stat().st_size)
    path = str(record["path"])
    jobs = [lambda: abcstruct.read(path), lambda: fileio.read_pabulib_file(path)[0]]
    if _named_ballots(jobs[0]()) != _named_ballots(jobs[1]()):
        raise AssertionError(f"The two readers disagree on {path}.")
    ours, theirs = side_by_side(jobs, 3)
    row = record["name"], duration(ours), duration(theirs), factor(theirs / ours)
    return table(["Election", "`abcstruct.read`", "abcvoting", "Times faster"], [row])


def _joined(ballot):
    return ",".join(map(str, ballot))


def _marks(ballot):
    return ",".join("01"[candidate in ballot] for candidate in range(CANDIDATES))


_EVERYONE = _joined(range(CANDIDATES))
_PROJECTS = "".join(f"{candidate};1\n" for candidate in range(CANDIDATES))
# The name of the file, its head, a voter's line, and how a ballot is written in that.
_FORMATS = {
    "Pabulib": (
        "a.pb",
        f"PROJECTS\nproject_id;cost\n{_PROJECTS}VOTES\nvoter_id;vote\n",
        "{0};{1}\n",
        _joined,
    ),
    "CSV, marks": ("marks.csv", f"voter,{_EVERYONE}\n", "{0},{1}\n", _marks),
    "CSV, lists": ("lists.csv", "voter,choices\n", '{0},"{1}"\n', _joined),
    "YAML": ("a.abc.yaml", f"num_cand: {CANDIDATES}\nprofile:\n", "- [{1}]\n", _joined),
}


def _write(folder, kind, ballots, voters):
    name, head, line, spell = _FORMATS[kind]
    path = Path(folder, f"{voters}-{name}")
    with path.open("w", encoding="utf-8") as file:
        file.write(head)
        file.writelines(map(line.format, range(voters), cycle(list(map(spell, ballots)))))
    return str(path)


def _survey(folder, questions):
    rng, path = random.Random(0), Path(folder, f"{questions}.csv")
    header = [f"Question {q}? [Option {o}]" for q in range(questions) for o in range(4)]
    rows = [header, *(rng.choices(["Yes", "No"], k=len(header)) for _ in range(100))]
    path.write_text("".join(f"{','.join(row)}\n" for row in rows), encoding="utf-8")
    return partial(load, str(path), Options(column=("Question 7?",)))


def tables(docs):
    """How the time grows with the columns, and a workbook against its library alone."""
    book = openpyxl.Workbook(write_only=True)
    sheet, rng = book.create_sheet(), random.Random(0)
    sheet.append([f"Candidate {candidate}" for candidate in range(50)])
    for _ in range(SHEET_ROWS):
        sheet.append(rng.choices((0, 1), k=50))
    with tempfile.TemporaryDirectory() as folder:
        book.save(path := str(Path(folder, "a.xlsx")))
        jobs = [
            _survey(folder, 5000),
            _survey(folder, 500),
            partial(load, path, Options()),
            lambda: CalamineWorkbook.from_path(path).get_sheet_by_index(0).to_python(),
        ]
        wide, narrow, ours, theirs = side_by_side(jobs, 3)
    rows = [
        ("100 rows, 20,000 columns", duration(wide), "2,000 columns", factor(wide / narrow)),
        (f"Workbook, {SHEET_ROWS:,} by 50", duration(ours), "calamine", factor(ours / theirs)),
    ]
    return table(["Table", "Reading", "Against", "Times as long"], rows)


def _refuse(path):
    try:
        load(path, Options())
    except limits.FileRefused as error:
        if "too many ballots" in str(error):
            return
        raise
    raise AssertionError(f"{path} was not refused.")


def formats(docs):
    """The time to read a million voters as the command line does, and to refuse one too many."""
    rng = random.Random(0)
    ballots = [
        tuple(sorted(rng.sample(range(CANDIDATES), rng.randint(1, 6))))
        for _ in range(BALLOTS_DRAWN)
    ]
    with tempfile.TemporaryDirectory() as folder:
        paths = [_write(folder, kind, ballots, VOTERS) for kind in _FORMATS]
        for path in paths:
            if load(path, Options()).ballots != list(islice(cycle(ballots), VOTERS)):
                raise AssertionError(f"{path} was misread.")
        reads = side_by_side([partial(load, path, Options()) for path in paths], 3)
        paths = [_write(folder, kind, ballots, limits.MAX_VOTERS + 1) for kind in _FORMATS]
        refusals = side_by_side([partial(_refuse, path) for path in paths], 3)
    rows = [
        (kind, duration(read), factor(read / reads[0]), duration(refusal))
        for kind, read, refusal in zip(_FORMATS, reads, refusals, strict=True)
    ]
    refusing = f"Refusing {limits.MAX_VOTERS + 1:,}"
    return table(["Format", f"Reading {VOTERS:,} voters", "Relative to Pabulib", refusing], rows)
