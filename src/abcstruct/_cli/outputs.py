"""Checks for a command that writes a file, made before any work is spent on it."""

import errno
import os
from argparse import Namespace

from abcstruct._cli.arguments import WrongCall
from abcstruct._files import polis
from abcstruct._files.batch import list_files


def only_election(path: str) -> str:
    """The file itself, or the one election in a folder, such as a Polis export."""
    first, *others = list_files([path])
    if first.error is not None:
        raise first.error
    if others:
        raise WrongCall(f"the folder has {len(others) + 1:,} elections; name one: {first.path}")
    return first.path


def check_output(output: str, options: Namespace) -> None:
    """Refuses an output that is one of the inputs, by any path, or that has no folder."""
    if not os.path.isdir(os.path.dirname(os.path.realpath(output))):
        raise FileNotFoundError(errno.ENOENT, os.strerror(errno.ENOENT), output)
    if not os.path.exists(output):
        return
    if not os.path.isfile(output):
        raise WrongCall(f"{output} is not an ordinary file, and is not written over")
    given = options.files if "files" in options else [options.file]
    elections = [file.path for file in list_files(given)]
    for path in (*elections, options.voter_weights, *_exported_with(elections)):
        if path and os.path.exists(path) and os.path.samefile(path, output):
            raise WrongCall("the output is the input file, which is never written over")


def _exported_with(elections: list[str]) -> list[str]:
    """The other files of Polis exports, one of which holds the titles."""
    folders = filter(os.path.isdir, {os.path.dirname(path) or os.curdir for path in elections})
    return [
        os.path.join(folder, name)
        for folder in folders
        for name in polis.companions(folder, os.listdir(folder))
    ]
