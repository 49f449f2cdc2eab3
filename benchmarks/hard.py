"""Hard real elections and a simulated staking election, against release 0.1."""

import statistics
from functools import cache, partial

import elections
from measuring import DATA, duration, factor, is_as_good, records, table, with_plugin
from release import both_versions

import abcstruct

CAP = 20


@cache
def _read(name):
    return abcstruct.read(DATA / "pabulib-hard" / name)


def real_job(name, rule, size):
    return partial(with_plugin, rule, _read(name), size)


def real(docs):
    times = {"cc": [], "minimaxav": []}
    with both_versions() as versions:
        for record in records("pabulib-hard.jsonl"):
            for rule, size in record["cases"]:
                ours, old = (
                    run(real_job, record["file"], rule, size, cap=CAP) for run in versions
                )
                if (
                    ours
                    and old
                    and not is_as_good(rule, _read(record["file"]), ours[1][0], old[1][0])
                ):
                    raise AssertionError(f"Release 0.1 disagrees on {record['file']}.")
                times[rule].append([result[0] if result else CAP for result in (ours, old)])
                print(record["file"], rule, size, times[rule][-1], flush=True)

    def row(name, pairs):
        capped = (sum(seconds >= CAP for seconds in side) for side in zip(*pairs, strict=True))
        ended = [pair for pair in pairs if min(pair) < CAP]
        means = (
            statistics.geometric_mean(old / now for now, old in each) for each in (pairs, ended)
        )
        return name, len(pairs), *capped, *map(factor, means)

    header = ["Rule", "Cases", "Capped now", "Capped in 0.1", "Times faster", "Where either ends"]
    times["both"] = times["cc"] + times["minimaxav"]
    return table(header, (row(*pair) for pair in times.items()))


def staking_job(seed, rule):
    return partial(with_plugin, rule, elections.staking(seed), 300)


def staking(docs):
    def row(rule, seed):
        ours, old = (run(staking_job, seed, rule, cap=CAP) for run in versions)
        if ours and old and not is_as_good(rule, elections.staking(seed), ours[1][0], old[1][0]):
            raise AssertionError(f"Release 0.1 disagrees on seed {seed}.")
        return (
            rule,
            seed,
            *(duration(each[0]) if each else f"over {CAP} s" for each in (ours, old)),
        )

    with both_versions() as versions:
        cases = [(rule, seed) for rule in ("pav", "cc") for seed in (1, 2)]
        return table(["Rule", "Seed", "Now", "Release 0.1"], (row(*case) for case in cases))
