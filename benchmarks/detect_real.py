"""All thirteen answers of `detect` on the largest real elections, against one pass.

Run `python benchmarks/detect_real.py`. ABCSTRUCT_DATA names the folder of the reference data.
"""

import json
import os
import timeit
from itertools import cycle, islice
from pathlib import Path

from abcvoting.fileio import read_pabulib_file
from abcvoting.preferences import Profile

import abcstruct

DATA = Path(os.environ.get("ABCSTRUCT_DATA", Path(__file__).parents[2] / "shared" / "data"))
FULL_SIZE = 100_000


def largest_elections(count):
    """The file names of the largest single-choice elections, and of the largest others."""
    lines = (DATA / "pabulib-expected.jsonl").read_text(encoding="utf-8").splitlines()
    records = sorted(map(json.loads, lines), key=lambda record: -record["voters"])
    for single_choice in (True, False):
        yield from [one["file"] for one in records if one["single_choice"] == single_choice][
            :count
        ]


def filled_up(profile):
    """The profile with its voters repeated, in their order, up to the full size."""
    larger = Profile(profile.num_cand, profile.cand_names)
    larger.add_voters(islice(cycle(profile), FULL_SIZE))
    return larger


def compare(name, profile, repeats):
    jobs = {
        "pass_seconds": lambda: sum(sum(voter.approved) for voter in profile),
        "detect_seconds": lambda: list(abcstruct.detect(profile)),
    }
    # The two take turns, so that a busy moment of the machine slows both.
    rounds = [
        {key: timeit.timeit(job, "gc.enable()", number=1) for key, job in jobs.items()}
        for _ in range(repeats)
    ]
    best = {key: min(times[key] for times in rounds) for key in jobs}
    return {
        "election": name,
        "voters": len(profile),
        "candidates": profile.num_cand,
        "domains": list(abcstruct.detect(profile)),
        **best,
        "passes": best["detect_seconds"] / best["pass_seconds"],
    }


def measure(count=2, repeats=5):
    """A row for each election as it is, and one for it with 100,000 voters. Best of `repeats`."""
    rows = []
    for name in largest_elections(count):
        profile = read_pabulib_file(str(DATA / "pabulib" / name))[0]
        rows += [compare(name, one, repeats) for one in (profile, filled_up(profile))]
    return rows


if __name__ == "__main__":
    print("| Election | Voters | Candidates | Domains | One pass | All answers | Passes |")
    print("|---|---|---|---|---|---|---|")
    for row in measure():
        print(
            f"| {row['election']} | {row['voters']:,} | {row['candidates']} "
            f"| {len(row['domains'])} | {1000 * row['pass_seconds']:.1f} ms "
            f"| {1000 * row['detect_seconds']:.1f} ms | {row['passes']:.1f} |"
        )
