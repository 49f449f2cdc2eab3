"""From the options for reading to what a file holds."""

import os
import threading
from argparse import Namespace

from abcstruct._base.text import printable
from abcstruct._cli.inputs import blaming_the_call
from abcstruct._cli.live import LiveLine
from abcstruct._files.contents import COSTS_IGNORED, Contents
from abcstruct._files.messages import with_full_stop
from abcstruct._files.options import Options
from abcstruct._files.reading import load


def check_reading(options: Namespace) -> None:
    with blaming_the_call():
        Options.among(vars(options))


def read_election(path: str, options: Namespace) -> Contents:
    """Reads a file. A thread keeps the live line going, since a workbook is read in one call."""
    # Several files have a progress bar.
    live, is_done = LiveLine(getattr(options, "files", [path]) == [path]), threading.Event()

    def show_life() -> None:
        with live:
            while not is_done.wait(0.1):
                live.update(lambda: f"reading {printable(os.path.basename(path))}")

    thread = threading.Thread(target=show_life, daemon=True)
    thread.start()
    try:
        return load(path, Options.among(vars(options)))
    finally:
        is_done.set()
        thread.join()


def words_for_reading(options: Namespace) -> list[str]:
    """The options for reading that were given, as words of a command."""
    return Options.among(vars(options)).words()


def notes_on(path: str, election: Contents, solving: bool) -> list[str]:
    notes = [with_full_stop(f"warning: {path}: {doubt}") for doubt in election.doubts]
    return [*notes, f"note: {COSTS_IGNORED}"] if solving and election.has_costs else notes
