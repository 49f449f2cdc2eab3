"""All margins of an election, against one solve and against a solve for each candidate."""

import argparse
import statistics
from functools import partial

from elections import DOMAINS, election
from measuring import duration, factor, real_elections, side_by_side, table, warm_up, within

import abcstruct
from abcstruct import BallotMatrix

HEADER = ["One solve", "All margins", "In solves", "A solve for each candidate, times as long"]


def _times(profile, size, rule, repeats):
    """The seconds of one solve, of all margins after it, and of a solve for each candidate."""
    matrix, everyone, found = BallotMatrix.from_profile(profile), range(profile.num_cand), {}

    def solve():
        found["outcome"] = outcome = abcstruct.solve(profile, size, rule)
        found["winner"] = outcome.committee

    def margins():
        found["margins"] = list(map(found["outcome"].margin, everyone))

    def one_by_one():
        for candidate in everyone:
            other_way = {"exclude" if candidate in found["winner"] else "include": [candidate]}
            rival = abcstruct.solve(matrix, size, rule, **other_way)
            if abs(rival.score - found["outcome"].score) != found["margins"][candidate]:
                raise AssertionError(f"{rule}: the margin of {candidate} is wrong")

    return side_by_side([solve, margins, one_by_one], repeats)


def _cells(solve, margins, one_by_one):
    return (
        duration(solve),
        duration(margins),
        factor(margins / solve),
        factor(one_by_one / margins),
    )


def real(docs=None, rules=("pav",), every=1, repeats=1, cap=60):
    """Sums over the elections, and the ratios of single ones. A solve includes reading voters."""

    def row(rule):
        records = real_elections()[::every]
        jobs = (partial(_times, abcstruct.read(r["path"]), r["k"], rule, repeats) for r in records)
        times = [ended[1] for job in jobs if (ended := within(cap, job))]
        ratios = sorted(margins / solve for solve, margins, _ in times)
        spread = statistics.median(ratios), ratios[len(ratios) * 9 // 10], ratios[-1]
        sums = _cells(*map(sum, zip(*times, strict=True)))
        return rule, f"{len(times)} of {len(records)}", *sums, " / ".join(map(factor, spread))

    header = ["Rule", "Elections", *HEADER, "In solves: median / 90% / most"]
    return table(header, map(row, rules))


def structured(docs=None, voters=20_000, candidates=200, size=20, repeats=1):
    rows = (
        (domain, *_cells(*_times(election(domain, voters, candidates), size, "pav", repeats)))
        for domain in DOMAINS
    )
    return table(["Domain", *HEADER], rows)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--rule", action="append", help="for the real elections; pav by default")
    parser.add_argument("--every", type=int, default=1, help="take every N-th real election")
    parser.add_argument("--repeats", type=int, default=1)
    options = parser.parse_args()
    warm_up()
    print(real(None, options.rule or ["pav"], options.every, options.repeats), end="\n\n")
    print(structured(repeats=options.repeats))
