"""Runs a command on many files: worker processes, the progress bar, and each file's output."""

import json
import multiprocessing
import signal
import sys
import warnings
from argparse import Namespace
from collections.abc import Callable, Iterator
from concurrent.futures import Executor, ProcessPoolExecutor
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import partial
from typing import Any

from tqdm import tqdm

from abcstruct._base.text import counted, printable
from abcstruct._cli.messages import describe, say
from abcstruct._files.batch import list_files, map_files
from abcstruct._files.contents import Contents


@dataclass
class Report:
    """A file's result as a JSON object and as lines of text, and the notes for standard error."""

    record: dict[str, Any]
    lines: list[str]
    notes: list[str]
    # Whether a part of the work failed, although there is something to show.
    failed: bool = False
    # Its part of a table about all files.
    rows: list[dict[str, Any]] = field(default_factory=list)


Command = Callable[[str, Namespace], Report]


def heading(path: str, election: Contents) -> str:
    voters = counted(election.num_voters, "voter")
    return f"{path}: {voters}, {counted(len(election.names), 'candidate')}"


def labelled(rows: list[tuple[str, str]]) -> list[str]:
    return [f"{label + ':' if label else '':<11}{text}" for label, text in rows]


def report_on_files(
    command: Command,
    options: Namespace,
    collect: Callable[[str, list[dict[str, Any]]], None] = lambda path, rows: None,
) -> int:
    """Prints the report of each file as it comes, and returns the exit status.

    `collect` gets each path with its report's `rows`, which a file that fails has none of.
    """
    total = len(list_files(options.files))
    failures = printed = 0
    said: set[str] = set()
    with (
        _workers(min(options.jobs, total)) as executor,
        tqdm(total=total, unit="file", leave=False, disable=True if total < 2 else None) as bar,
    ):
        task = partial(_output, command, options)
        for result in map_files(task, options.files, executor=executor):
            with bar.external_write_mode():
                if result.error is not None:
                    failures += 1
                    say(f"error: {describe(result.error, result.path)}")
                    if options.json:
                        # Programs may count on a result in every line of plain --json.
                        stream = sys.stdout if getattr(options, "status", False) else sys.stderr
                        line = json.dumps(_failure(result.path, result.error))
                        print(line, file=stream, flush=True)
                    collect(result.path, [])
                else:
                    text, report = result.value
                    failures += report.failed
                    collect(result.path, report.rows)
                    for note in report.notes:
                        if note not in said:
                            said.add(note)
                            say(note)
                    print(f"\n{text}" if printed and not options.json else text, flush=True)
                    printed += 1
            bar.update()
    if failures and total > 1:
        say(f"{failures:,} of {total:,} files failed")
    return 1 if failures else 0


def _failure(path: str, error: Exception) -> dict[str, Any]:
    """An error may bring a `record` of what is known."""
    record = {"file": path, "status": "failed", "error": describe(error, None)}
    return record | getattr(error, "record", {})


def _output(command: Command, options: Namespace, path: str) -> tuple[str, Report]:
    """Runs in a worker, which prints nothing itself, so that the order is always the same."""
    with warnings.catch_warnings(record=True) as caught:
        report = command(path, options)
    report.notes += [f"warning: {warning.message}" for warning in caught]
    if options.json:
        return json.dumps({"file": path, **report.record}), report
    return "\n".join(map(printable, report.lines)), report


@contextmanager
def _workers(count: int) -> Iterator[Executor | None]:
    if count < 2:
        yield None
        return
    others = set(multiprocessing.active_children())
    # Forking is unsafe beside threads. Ctrl-C is left to this process, which ends the workers.
    pool = ProcessPoolExecutor(
        count, multiprocessing.get_context("spawn"), signal.signal, (signal.SIGINT, signal.SIG_IGN)
    )
    try:
        yield pool
    except BaseException:
        for worker in set(multiprocessing.active_children()) - others:
            worker.terminate()
        raise
    finally:
        pool.shutdown(cancel_futures=True)
