"""Helpers for tests that write election files and read them back."""

import codecs
import re
import unicodedata
import warnings
from pathlib import Path

import pytest

import abcstruct
from abcstruct._files.limits import FileRefused

EXAMPLE = Path(__file__).parents[1] / "examples" / "riverside.csv"

PABULIB = """META
key;value
description;Café town
num_projects;3
num_votes;3
budget;1000
vote_type;approval
PROJECTS
project_id;cost;name
1;100;Café
2;200;Park
3;300;Pool
VOTES
voter_id;age;vote
1;30;1,2
2;;1,2
3;44;3
"""
PREFLIB = """# DATA TYPE: cat
# NUMBER ALTERNATIVES: 3
# ALTERNATIVE NAME 1: Café
# ALTERNATIVE NAME 2: Park
# ALTERNATIVE NAME 3: Pool
2: {1,2},3
1: 3,{1,2}
"""
YAML = "description: Café town\nnum_cand: 3\nprofile:\n- [0, 1]\n- [0, 1]\n- [2]\n"
TABLE = "voter,Café,Park,Pool\nv1,1,1,0\nv2,1,1,0\nv3,0,0,1\n"

# One election in each format.
SAMPLES = {"a.pb": PABULIB, "a.cat": PREFLIB, "a.abc.yaml": YAML, "a.csv": TABLE}
BALLOTS = [{0, 1}, {0, 1}, {2}]

# The ways in which people and programs save a text.
FORMS = {
    "bom": lambda text: text.encode("utf-8-sig"),
    "two boms": lambda text: "\ufeff\ufeff" + text,
    "utf-16": lambda text: text.replace("\n", "\r\n").encode("utf-16"),
    "utf-16 big-endian": lambda text: codecs.BOM_UTF16_BE + text.encode("utf-16-be"),
    "utf-16-le, no bom": lambda text: text.encode("utf-16-le"),
    "utf-16-be, no bom": lambda text: text.encode("utf-16-be"),
    "utf-32": lambda text: text.encode("utf-32"),
    "crlf": lambda text: text.replace("\n", "\r\n"),
    "cr": lambda text: text.replace("\n", "\r"),
    "crcrlf": lambda text: text.replace("\n", "\r\r\n"),
    "blank lines": lambda text: "\n" + text.replace("\n", "\n \n") + "\n\n",
    "trailing spaces": lambda text: text.replace("\n", "  \n"),
    "spaces after commas": lambda text: text.replace(",", ", "),
    "no last newline": str.rstrip,
    "code fence": "```text\n{}```\n".format,
    "ctrl-z": lambda text: text + "\x1a",
    "decomposed accents": lambda text: unicodedata.normalize("NFD", text),
}


def write(folder, name, content):
    path = folder / name
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(content.encode() if isinstance(content, str) else content)
    return path


def ballots_of(profile):
    return [set(voter.approved) for voter in profile]


def contents(profile):
    return profile.cand_names, ballots_of(profile), [voter.weight for voter in profile]


def assert_refused(path, line, cause, **options):
    """The message must have the file's name, the line and the cause."""
    place = f"{path}, line {line}: " if line else f"{path}: "
    with pytest.raises(ValueError, match=f"^{re.escape(place)}.*{re.escape(cause)}"):
        abcstruct.read(path, **options)


def as_table(num_cand, ballots):
    rows = [["id", *(f"c{candidate}" for candidate in range(num_cand))]]
    for voter, ballot in enumerate(ballots):
        rows.append([f"v{voter}", *("01"[candidate in ballot] for candidate in range(num_cand))])
    return "\n".join(map(",".join, rows))


def pav_score(path):
    """A task for workers, which must be able to import it."""
    return abcstruct.solve(abcstruct.read(path), 2).score


def keywords(arguments):
    """The keywords of `read` that stand for options of the command line."""
    options, rest = {}, iter(arguments)
    for argument in rest:
        name = argument.removeprefix("--").replace("-", "_")
        if name in ("column", "ignore", "approve"):
            options.setdefault(name, []).append(next(rest))
        elif name == "header_rows":
            options[name] = int(next(rest))
        else:
            options[name] = name == "transpose" or next(rest)
    return options


def read_and_listen(source, **options):
    """The profile, or None if the file is refused, and all that is said, without its name."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", UserWarning)
        try:
            profile, said = abcstruct.read(source, **options), [w.message for w in caught]
        except FileRefused as error:
            profile, said = None, [error]
    return profile, " ".join(str(message).removeprefix(str(source)) for message in said)
