"""The checks of properties, by the default call with and without the plugin."""

import statistics
from functools import partial

from abcvoting import abcrules, properties
from elections import as_profile
from gurobipy import GurobiError
from measuring import (
    duration,
    factor,
    peak_bytes,
    real_elections,
    side_by_side,
    table,
    timed,
    within,
)
from prefsampling.approval import impartial, resampling

import abcstruct

EIGHT = [name for name in properties.PROPERTY_NAMES if name != "stable-priceability"]
CAP = 10


def _ours(job):
    def with_plugin():
        with abcstruct.installed():
            return timed(job)

    return with_plugin


def _winners(profile, size):
    with abcstruct.installed():
        return [abcrules.compute(r, profile, size, resolute=True)[0] for r in ("av", "seqpav")]


def _cases(draw, num_voters, num_cand, size, count):
    for seed in range(100, 100 + count):
        ballots = [list(map(int, each)) for each in draw(num_voters, num_cand, seed=seed)]
        profile = as_profile(num_cand, ballots)
        yield from ((profile, winner) for winner in _winners(profile, size))


_RESAMPLING = partial(resampling, phi=0.5, rel_size_central_vote=0.3)


def _analysis_row(name, draw):
    ours = theirs = count = 0
    for case in _cases(draw, 60, 20, 5, 10):
        job = partial(properties.full_analysis, *case)
        try:
            seconds, expected = timed(job)
        except GurobiError:
            continue
        our_seconds, found = _ours(job)()
        if found != expected:
            raise AssertionError(f"{found} against Gurobi's {expected}")
        ours, theirs, count = ours + our_seconds, theirs + seconds, count + 1
    label = f"`full_analysis`, 60 x 20, {name} (Gurobi takes {count} of 20)"
    return label, duration(theirs / count), duration(ours / count), factor(theirs / ours)


def _tiny_row(name, num_voters, num_cand, size):
    cases = list(_cases(_RESAMPLING, num_voters, num_cand, size, 100))

    def job():
        return [properties.check(name, *case) for case in cases]

    turns = [(timed(job)[0], _ours(job)()[0]) for _ in range(9)]
    theirs, ours = (statistics.median(each) / len(cases) for each in zip(*turns, strict=True))
    label = f"`{name}`, {num_voters} x {num_cand}"
    return label, duration(theirs), duration(ours), factor(theirs / ours)


def small(_docs):
    _analysis_row("warming up", _RESAMPLING)
    rows = [
        _analysis_row("resampling 0.5, 0.3", _RESAMPLING),
        _analysis_row("impartial 0.2", partial(impartial, p=0.2)),
        *(_tiny_row(name, *shape) for shape in [(5, 4, 2), (20, 7, 3)] for name in ("jr", "ejr+")),
    ]
    return table(["Call, voters x candidates", "abcvoting", "abcstruct", "Times faster"], rows)


def _check_each(names, profile, committee):
    return [properties.check(name, profile, committee) for name in names]


def real(_docs):
    """Each check is a call of its own, which reads the profile again."""
    runs = {"The other eight checks": [], "Stable priceability": []}
    for record in real_elections():
        profile = abcstruct.read(record["path"])
        for winner in _winners(profile, min(10, profile.num_cand // 2)):
            [peer] = side_by_side([partial(properties.check_EJR_plus, profile, winner)], 1)
            for found, names in zip(runs.values(), [EIGHT, ["stable-priceability"]], strict=True):
                job = partial(_check_each, names, profile, winner)
                with abcstruct.installed():
                    found.append((within(CAP, job), peer))

    def row(name, found):
        times = [(CAP if run is None else run[0], peer) for run, peer in found]
        ended = f"{sum(run is not None for run, _ in found)} of {len(found)}"
        median = statistics.median(ours for ours, _ in times)
        ratio = statistics.median(ours / peer for ours, peer in times)
        return name, ended, duration(median), duration(max(times)[0]), factor(ratio)

    header = ["", f"End in {CAP} s", "Median", "Slowest", "Median, in `check_EJR_plus`'s time"]
    return table(header, [row(*each) for each in runs.items()])


def growth(_docs):
    def row(num_voters):
        ballots = _RESAMPLING(num_voters, 30, seed=1)
        profile = as_profile(30, [list(map(int, each)) for each in ballots])
        job = partial(properties.full_analysis, profile, _winners(profile, 10)[1])
        with abcstruct.installed():
            [seconds] = side_by_side([job], 3)
            return f"{num_voters:,}", duration(seconds), f"{peak_bytes(job) / 1e6:.1f} MB"

    return table(["Voters", "`full_analysis`", "Peak memory"], map(row, [2000, 20_000, 200_000]))
