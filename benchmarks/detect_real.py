"""All thirteen answers of `detect` on the largest real elections, against one pass."""

from functools import partial
from itertools import cycle, islice

from elections import as_profile
from measuring import duration, factor, one_pass, real_elections, side_by_side, table

import abcstruct

FULL_SIZE = 100_000


def _row(record):
    real = abcstruct.read(record["path"])
    profile = as_profile(
        real.num_cand, (voter.approved for voter in islice(cycle(real), FULL_SIZE))
    )
    jobs = [partial(one_pass, profile), lambda: list(abcstruct.detect(profile))]
    reading, ours = side_by_side(jobs, 7)
    domains = len(abcstruct.detect(profile))
    return record["name"], domains, duration(reading), duration(ours), factor(ours / reading)


def measure(docs):
    header = ["Election", "Domains it is in", "One pass", "All answers", "Passes"]
    return table(header, map(_row, real_elections()[-4:]))
