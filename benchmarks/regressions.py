"""A developer's check for slowdowns: the work of the tables, against the last release.

`python benchmarks/regressions.py [WORD ...]` runs the rows whose names hold one of the words.
"""

import statistics
import sys
from functools import partial

import cultures
import growth
from abcvoting import abcrules
from elections import DOMAINS, as_profile, election
from measuring import RULES, factor, real_elections, records, table, with_plugin
from prefsampling.approval import impartial
from release import both_versions

import abcstruct

ROUNDS = 3


def structured(domain, rule, num_voters, num_cand, size):
    return partial(with_plugin, rule, election(domain, num_voters, num_cand), size)


def _on_all(rule, profiles, size, **options):
    def job():
        with abcstruct.installed():
            return [abcrules.compute(rule, each, size(each), **options) for each in profiles]

    return job


def simulation(domain, rule):
    drawn = (
        election(domain, 20, 8, seed) if domain else as_profile(8, impartial(20, 8, 0.4, seed))
        for seed in range(300)
    )
    return _on_all(rule, list(drawn), lambda profile: 3)


def dense(rule, share):
    profiles = [as_profile(50, impartial(100, 50, share, seed=seed)) for seed in range(3)]
    return _on_all(rule, profiles, lambda profile: 15, resolute=True)


def pabulib(rule, first, last):
    profiles = [abcstruct.read(record["path"]) for record in real_elections()[first:last]]
    options = {"resolute": True, "algorithm": "abcstruct"}
    return _on_all(rule, profiles, lambda profile: min(10, profile.num_cand // 2), **options)


def gurobi(rule):
    instances = records("abcvoting-benchmark.jsonl")[::2]
    profiles = [as_profile(each["m"], each["ballots"]) for each in instances]
    sizes = {id(profile): each["k"] for profile, each in zip(profiles, instances, strict=True)}
    return _on_all(rule, profiles, lambda profile: sizes[id(profile)], resolute=True)


def culture(name, rule, size):
    return partial(with_plugin, rule, cultures.profiles()[name], size)


def awkward(place, rule):
    _, build, sizes, _ = growth.AWKWARD[place]
    return partial(with_plugin, rule, build(), sizes[0])


def ties(domain):
    return lambda: abcstruct.solve(election(domain, 200, 60), 20, "cc").list_committees(1000)


def detect(place):
    profile = abcstruct.read(real_elections()[place]["path"])
    return lambda: list(abcstruct.detect(profile))


def read():
    return lambda: len(abcstruct.read(real_elections()[-1]["path"]))


def _pairs(*sizes):
    return [(structured, domain, rule, *sizes) for domain in DOMAINS for rule in RULES]


WORK = {
    "`passes`, 100,000 voters and 200 candidates": _pairs(100_000, 200, 20),
    "`pulp`, 2,000 voters": _pairs(2_000, 100, 20),
    "`growth`, base": _pairs(*growth.BASE),
    "`simulation`, 300 profiles": [(simulation, d, r) for d in [*DOMAINS, None] for r in RULES],
    "`dense`": [(dense, r, p) for r in ("pav", "cc", "minimaxav") for p in (0.1, 0.3, 0.5)],
    "`pabulib`, the 100 smallest": [
        (pabulib, r, 0, 100) for r in ("pav", "slav", "cc", "minimaxav")
    ],
    "`gurobi`, every other instance": [(gurobi, r) for r in ("pav", "cc", "lexcc")],
    "`cultures`, five quick ones": [
        (culture, name, *case)
        for name in ("resampling 0.75, 0.3", "urn 0.15, 0.1", "cube 0.4", "circle", "normal 0.8")
        for case in cultures.CASES
    ],
    "`av`": [(pabulib, "pav", 138, 150)],
    "`awkward`, but for 1,000 candidates": [
        (awkward, n, next(iter(growth.AWKWARD[n][3]))) for n in (0, 1, 2, 3, 4, 7, 8, 9)
    ],
    "`ties`": [(ties, domain) for domain in ("CI", "VI")],
    "`detect`": [(detect, place) for place in (-4, -3, -1)],
    "`read`": [(read,)],
}


def measure(words):
    def ratio(job):
        rounds = [[run(*job)[0] for run in versions] for _ in range(ROUNDS)]
        now, before = map(min, zip(*rounds, strict=True))
        print(job[0].__name__, *job[1:], now, before, file=sys.stderr)
        return now / before

    def row(name, jobs):
        ratios = list(map(ratio, jobs))
        return name, len(jobs), *map(factor, (statistics.geometric_mean(ratios), max(ratios)))

    chosen = [pair for pair in WORK.items() if any(word in pair[0] for word in words or [""])]
    with both_versions() as versions:
        header = ["Work", "Jobs", "Time against the release, geometric mean", "Worst job"]
        return table(header, (row(*pair) for pair in chosen))


if __name__ == "__main__":
    # Jobs are named by their module, and the workers know no `__main__`.
    import regressions

    print(regressions.measure(sys.argv[1:]))
