"""Reading the largest Pabulib file: `abcstruct.read` against abcvoting's reader."""

import gc
import os
import time
from pathlib import Path

from abcvoting import fileio

import abcstruct

DATA = Path(os.environ.get("ABCSTRUCT_DATA", Path(__file__).parents[2] / "shared" / "data"))


def _best_of(repeats, read):
    """The least time, and a hash of the ballots as sets of project ids."""
    times = []
    for _ in range(repeats):
        gc.collect()
        start = time.perf_counter()
        profile = read()
        times.append(time.perf_counter() - start)
        names = profile.cand_names
        ballots = hash(tuple(frozenset(names[c] for c in voter.approved) for voter in profile))
        del profile
    return min(times), ballots


def measure(repeats=3):
    """The seconds of `abcstruct.read` and of abcvoting's reader, from the path to a Profile."""
    files = list((DATA / "pabulib").glob("*.pb"))
    if not files:
        raise FileNotFoundError(f"There are no Pabulib files in {DATA}; set ABCSTRUCT_DATA.")
    path = str(max(files, key=os.path.getsize))
    ours, our_ballots = _best_of(repeats, lambda: abcstruct.read(path))
    theirs, their_ballots = _best_of(repeats, lambda: fileio.read_pabulib_file(path)[0])
    if our_ballots != their_ballots:
        raise AssertionError(f"The two readers disagree on {path}.")
    return ours, theirs


if __name__ == "__main__":
    ours, theirs = measure()
    print(
        f"abcstruct.read {ours:.2f} s, abcvoting {theirs:.2f} s: {theirs / ours:.1f} times faster"
    )
