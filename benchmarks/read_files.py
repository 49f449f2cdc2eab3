"""Reading files: Pabulib against abcvoting's reader, and a million voters in each format."""

import random
import tempfile
from functools import partial
from itertools import cycle, islice
from pathlib import Path

from abcvoting import fileio
from measuring import duration, factor, real_elections, side_by_side, table

import abcstruct
from abcstruct._files import limits
from abcstruct._files.options import Options
from abcstruct._files.reading import load

VOTERS, CANDIDATES, BALLOTS_DRAWN = 1_000_000, 20, 100_000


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
