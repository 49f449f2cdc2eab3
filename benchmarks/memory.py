"""The peak memory of searches on wide and on tall elections, each in a process of its own."""

import multiprocessing
import random
import resource
import sys
from concurrent.futures import ProcessPoolExecutor
from contextlib import suppress

import abcstruct

SECONDS = 5
# Voters, candidates, the length of a ballot, and seats.
SHAPES = [
    (200, 4_500, 675, 5),
    (200, 20_000, 3_000, 5),
    (10_000, 10_000, 10, 100),
    (300_000, 100, 10, 10),
]
RULES = ["pav", "cc", "minimaxav", "monroe"]


def _ballots(num_voters, num_cand, length):
    """In a wide election each candidate draws its supporters, and in another each voter draws."""
    rng = random.Random(1)
    if num_cand <= num_voters:
        return [rng.sample(range(num_cand), length) for _ in range(num_voters)]
    ballots = [[] for _ in range(num_voters)]
    for candidate in range(num_cand):
        for voter in rng.sample(range(num_voters), length * num_voters // num_cand):
            ballots[voter].append(candidate)
    return ballots


def _peaks(shape, rule, seconds):
    """The most megabytes that the process has held, before the search and after it."""

    def peak():
        return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * 1024 / 1e6

    matrix = abcstruct.BallotMatrix.from_ballots(shape[1], _ballots(*shape[:3]))
    before = peak()
    with suppress(abcstruct.BudgetExceededError):
        _ = abcstruct.solve(matrix, shape[3], rule, time_limit=seconds).committee
    return before, peak()


def measure(docs, seconds=SECONDS):
    # Here, so that the measured processes do not load abcvoting.
    from measuring import table

    def peaks(shape, rule):
        # A forked process would start with this one's peak, which the server does not have.
        with ProcessPoolExecutor(1, multiprocessing.get_context("forkserver")) as process:
            return process.submit(_peaks, shape, rule, seconds).result()

    def row(shape):
        before, after = zip(*(peaks(shape, rule) for rule in RULES), strict=True)
        return *(f"{n:,}" for n in shape), *(f"{mb:,.0f} MB" for mb in (max(before), *after))

    header = ["Voters", "Candidates", "Ballot length", "k", "Before the search", *RULES]
    return table(header, map(row, SHAPES))


if __name__ == "__main__":
    print(measure(None, float(sys.argv[1]) if sys.argv[1:] else SECONDS))
