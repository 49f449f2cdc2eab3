"""Reading the largest Pabulib file: `abcstruct.read` against abcvoting's reader."""

from abcvoting import fileio
from measuring import duration, factor, real_elections, side_by_side, table

import abcstruct


def _named_ballots(profile):
    return [{profile.cand_names[c] for c in voter.approved} for voter in profile]


def measure(docs):
    record = max(real_elections(), key=lambda record: record["path"].stat().st_size)
    path = str(record["path"])
    jobs = [lambda: abcstruct.read(path), lambda: fileio.read_pabulib_file(path)[0]]
    if _named_ballots(jobs[0]()) != _named_ballots(jobs[1]()):
        raise AssertionError(f"The two readers disagree on {path}.")
    ours, theirs = side_by_side(jobs, 3)
    row = record["name"], duration(ours), duration(theirs), factor(theirs / ours), 4
    return table(["Election", "`abcstruct.read`", "abcvoting", "Times faster", "Target"], [row])
