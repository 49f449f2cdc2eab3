"""How time and memory grow with each size, and on awkward shapes."""

import random
from functools import partial

from elections import DOMAINS, as_profile, ballots, election, relabelled
from measuring import (
    RULES,
    duration,
    factor,
    one_pass,
    peak_bytes,
    side_by_side,
    table,
    timed,
    with_plugin,
)

import abcstruct

BASE = (10_000, 200, 15)
TENFOLD = {
    "voters": (100_000, 200, 15),
    "candidates": (10_000, 2_000, 15),
    "k": (10_000, 200, 150),
}


def tenfold(docs):
    def costs(domain, num_voters, num_cand, size):
        profile = election(domain, num_voters, num_cand)
        jobs = [partial(with_plugin, rule, profile, size) for rule in RULES]
        return list(zip(side_by_side(jobs, 3), map(peak_bytes, jobs), strict=True))

    def rows():
        for domain in DOMAINS:
            measured = [costs(domain, *sizes) for sizes in (BASE, *TENFOLD.values())]
            for name, (base, *larger) in zip(
                RULES.values(), zip(*measured, strict=True), strict=True
            ):
                grown = (f"{s / base[0]:.1f} / {b / base[1]:.1f}" for s, b in larger)
                yield domain, name, f"{duration(base[0])} / {base[1] / 1e6:.1f} MB", *grown

    return table(["Domain", "Rule", "Base", *(f"10 times {name}" for name in TENFOLD)], rows())


def _chain():
    return as_profile(10_000, relabelled(10_000, (range(a, a + 3) for a in range(9_998))))


def _nested_with_singles():
    spans = [range(a, 4_000 - a) for a in range(2_000)] + [[a] for a in range(0, 4_000, 2)]
    return as_profile(4_000, relabelled(4_000, spans))


def _all_distinct():
    spans = (range(a, b) for a in range(700) for b in range(a + 1, min(a + 160, 700) + 1))
    return as_profile(700, relabelled(700, spans))


def _float_weights():
    rng = random.Random(0)
    return as_profile(200, ballots("CI", 100_000, 200), (rng.random() for _ in range(100_000)))


def _shuffled_sets():
    rng = random.Random(0)
    return as_profile(200, (rng.sample(b, len(b)) for b in ballots("CI", 100_000, 200)))


def _nearly_ci():
    profile = election("CI", 100_000, 200)
    axis = abcstruct.detect(profile)["CI"].candidate_order
    profile.add_voter([axis[0], axis[100]])
    return profile


AWKWARD = [
    ("10,000 candidates in a chain of ballots of 3", _chain, [20, 500], RULES),
    ("2,000 nested and 2,000 single ballots, 4,000 candidates", _nested_with_singles, [20], RULES),
    ("99,280 ballots, all distinct, 700 candidates", _all_distinct, [20], RULES),
    ("CI, 100,000 different float weights", _float_weights, [20], RULES),
    ("CI, equal sets filled in different orders", _shuffled_sets, [20], RULES),
    ("CI, 1,000 candidates", partial(election, "CI", 100_000, 1_000), [500], RULES),
    ("VI, 1,000 candidates", partial(election, "VI", 100_000, 1_000), [500], RULES),
    ("CI", partial(election, "CI", 100_000, 200), [50], ["lexcc"]),
    ("VI", partial(election, "VI", 100_000, 200), [50], ["lexcc"]),
    ("CI but for the last ballot", _nearly_ci, [20], RULES),
]


def awkward(docs):
    def rows():
        for name, build, sizes, rules in AWKWARD:
            profile = build()
            [reading] = side_by_side([partial(one_pass, profile)], 3)
            for size, rule in ((size, rule) for size in sizes for rule in rules):
                job = partial(with_plugin, rule, profile, size)
                seconds = min(timed(job)[0] for _ in range(2))
                cells = (
                    duration(seconds),
                    factor(seconds / reading),
                    f"{peak_bytes(job) / 1e6:.0f} MB",
                )
                backend = abcstruct.solve(profile, size, rule).backend
                yield name, size, RULES.get(rule, rule), f"`{backend}`", *cells
            del profile, job

    return table(["Shape", "k", "Rule", "Backend", "Time", "Passes", "Peak memory"], rows())
