"""Timing side by side, time limits, memory, and the reference data."""

import gc
import json
import multiprocessing
import os
import signal
import statistics
import sys
import time
import tracemalloc
from pathlib import Path

from abcvoting import abcrules, scores
from elections import election

import abcstruct

DATA = Path(os.environ.get("ABCSTRUCT_DATA", Path(__file__).parents[2] / "shared" / "data"))
RULES = {"pav": "PAV", "minimaxav": "MAV"}


def records(name):
    return list(map(json.loads, (DATA / name).read_text(encoding="utf-8").splitlines()))


def real_elections():
    """The record, path and name of each Pabulib election, from the fewest voters up."""
    found = sorted(records("pabulib-expected.jsonl"), key=lambda record: record["voters"])
    for record in found:
        record["path"] = DATA / "pabulib" / record["file"]
        record["name"] = record["path"].stem.removeprefix("poland_").strip("_")
    return found


def warm_up():
    """Imports are paid once in a process, so they are left out of every figure."""
    with_plugin("pav", election("CI", 2_000, 100), 20)


def one_pass(profile):
    return sum(sum(v.approved) for v in profile)


def with_plugin(rule, profile, size, resolute=True):
    with abcstruct.installed():
        return abcrules.compute(rule, profile, size, resolute=resolute)


def timed(job):
    start = time.perf_counter()
    result = job()
    return time.perf_counter() - start, result


def side_by_side(jobs, repeats):
    """The median seconds of each job. They take turns, so a busy moment slows all of them."""
    gc.collect()
    rounds = [[timed(job)[0] for job in jobs] for _ in range(repeats)]
    return [statistics.median(times) for times in zip(*rounds, strict=True)]


def peak_bytes(job):
    """The most memory that the job allocates at one time, in Python and numpy."""
    tracemalloc.start()
    try:
        job()
        return tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()


def profile_bytes(profile):
    """A low estimate: the voters and their sets, without attributes and numbers."""
    return sum(sys.getsizeof(voter) + sys.getsizeof(voter.approved) for voter in profile)


class _TimeIsUp(BaseException):
    pass


def within(seconds, job):
    """Like `timed`, or None after `seconds`. For jobs that let signals through."""

    def stop(*_):
        raise _TimeIsUp

    signal.signal(signal.SIGALRM, stop)
    signal.alarm(seconds)
    try:
        return timed(job)
    except _TimeIsUp:
        return None
    finally:
        signal.alarm(0)


def pulp_highs(rule, profile, size, seconds):
    """The time and winner of abcvoting's `pulp-highs`, or None after `seconds`."""

    def job():
        [winner] = abcrules.compute(rule, profile, size, algorithm="pulp-highs", resolute=True)
        return frozenset(winner)

    return in_child(seconds, job)


def in_child(seconds, job):
    """Like `timed`, in a process that is ended after `seconds`, which gives None."""
    context = multiprocessing.get_context("fork")
    ours, theirs = context.Pipe()
    # Otherwise the child's garbage collector would pay for copying the parent's memory.
    gc.freeze()
    child = context.Process(target=lambda: theirs.send(timed(job)))
    child.start()
    gc.unfreeze()
    theirs.close()
    try:
        return ours.recv() if ours.poll(seconds) else None
    finally:
        child.kill()
        child.join()


def is_as_good(rule, profile, ours, theirs):
    """Whether the peer's committee ties with ours, by abcvoting's scores. It may not beat it."""

    def score(committee):
        if rule == "minimaxav":
            return -scores.minimaxav_score(profile, committee)
        return scores.thiele_score(rule, profile, committee)

    lead = 0 if ours == theirs else score(ours) - score(theirs)
    if lead < 0:
        raise AssertionError(f"{rule}: {theirs} beats our {ours}")
    return lead == 0


def duration(seconds):
    if seconds >= 1:
        return f"{seconds:.3g} s"
    return f"{1000 * seconds:.3g} ms" if seconds < 0.9995 else "1 s"


def factor(ratio):
    return f"{ratio:,.0f}" if ratio >= 100 else f"{ratio:.1f}" if ratio >= 10 else f"{ratio:.2f}"


def table(header, rows):
    """A Markdown table. Rows are shown as they come, since a section can take many minutes."""
    lines = ["| " + " | ".join(header) + " |", "|" + "---|" * len(header)]
    for row in rows:
        lines.append("| " + " | ".join(map(str, row)) + " |")
        print(lines[-1], file=sys.stderr, flush=True)
    return "\n".join(lines)
