"""What a reader of a report needs to get the same result: the inputs' checksums, and commands."""

import hashlib
import os
import shlex
from argparse import Namespace
from importlib.metadata import version

from abcstruct._cli import reading, winners
from abcstruct._files.messages import words
from abcstruct._report.findings import Source

_CHUNK = 1 << 20


def source_of(options: Namespace) -> Source:
    paths = filter(None, (options.file, options.voter_weights))
    # A pipe cannot be read a second time.
    digests = [(os.path.basename(path), _digest(path)) for path in paths if os.path.isfile(path)]
    name = os.path.basename(options.file)
    return Source(options.title, name, digests, version("abcstruct"), _commands(options))


def _digest(path: str) -> str:
    digest = hashlib.sha256()
    with open(path, "rb") as file:
        while chunk := file.read(_CHUNK):
            digest.update(chunk)
    return digest.hexdigest()


def _commands(options: Namespace) -> dict[str, str]:
    """For a reader who has the inputs in the current folder."""
    weights = options.voter_weights and _local(options.voter_weights)
    reading_words = reading.words_for_reading(
        Namespace(**vars(options) | {"voter_weights": weights})
    )
    file = _local(options.file)
    rule = _words(options, "weights") or ["--rule", winners.rule_name(options)]
    election = ["-k", str(options.committeesize), *rule, *reading_words]
    search = [file, *election, *_words(options, "backend", "budget", "time_limit")]
    page = [*_words(options, "cost", "axis_budget", "title"), "-o", "report.html"]
    commands = {
        "solve": ["solve", *search, "--explain"],
        "check": ["check", *search],
        "prove": ["solve", *search, "--proof", "proof.json"],
        "verify": ["verify", file, "proof.json", *election],
        "report": ["report", *search, *page],
    }
    return {purpose: shlex.join(["abcstruct", *line]) for purpose, line in commands.items()}


def _local(path: str) -> str:
    name = os.path.basename(path)
    return f"./{name}" if name.startswith("-") else name


def _words(options: Namespace, *names: str) -> list[str]:
    """Those of these options that were given. For a budget, None is a value: no limit."""
    given = {name: getattr(options, name) for name in names if name in options}
    return [
        word
        for name, value in given.items()
        if value is not None or name.endswith("budget")
        for word in words(name, "none" if value is None else str(value))
    ]
