"""Real elections, and small dense profiles."""

import statistics
import sys
from dataclasses import dataclass, field
from functools import partial

from abcvoting import abcrules
from elections import as_profile
from measuring import (
    duration,
    factor,
    is_as_good,
    pulp_highs,
    real_elections,
    side_by_side,
    table,
    with_plugin,
    within,
)
from prefsampling.approval import impartial

import abcstruct

OUR_SECONDS, PEER_SECONDS = 10, 10
SIZES = {"min(10, m/2)": lambda m: min(10, m // 2), "m/3": lambda m: max(1, m // 3)}


def _ours(rule, profile, size):
    """By name, so that abcvoting never takes over."""
    with abcstruct.installed():
        job = partial(abcrules.compute, rule, profile, size, algorithm="abcstruct", resolute=True)
        result = within(OUR_SECONDS, job)
        if result is None or result[0] > 0.2:
            return result
        return side_by_side([job], 3)[0], result[1]


@dataclass
class _Case:
    """One rule at one committee size. The peer gets every tenth election, until it is too slow."""

    rule: str
    size_name: str
    times: list = field(default_factory=list)
    ratios: list = field(default_factory=list)
    tried: int = 0
    worse: int = 0
    has_timed_out: bool = False

    def add(self, place, profile):
        size = SIZES[self.size_name](profile.num_cand)
        ours = _ours(self.rule, profile, size)
        if ours is not None:
            self.times.append(ours[0])
        if place % 10 != 5 or self.has_timed_out:
            return
        peer = pulp_highs(self.rule, profile, size, PEER_SECONDS)
        self.tried += 1
        self.has_timed_out = peer is None
        if peer is not None:
            self.ratios.append(peer[0] / ours[0] if ours else 0)
        if peer and ours:
            self.worse += not is_as_good(self.rule, profile, ours[1][0], peer[1])

    def row(self):
        own = len(self.times), duration(statistics.median(self.times)), duration(max(self.times))
        ratios = factor(statistics.median(self.ratios)), factor(min(self.ratios))
        peer = f"{len(self.ratios)} of {self.tried}", self.worse
        return self.rule, self.size_name, *own, *peer, *ratios


def pabulib(docs):
    # The peer would need hours for every election in every case.
    cases = [_Case(r, name) for r in ("pav", "slav", "cc", "minimaxav") for name in SIZES]
    for place, record in enumerate(real_elections()):
        print(place + 1, record["name"], file=sys.stderr, flush=True)
        profile = abcstruct.read(record["path"])
        for case in cases:
            case.add(place, profile)
    header = ["Rule", "k", "Solved in 10 s", "Median", "Slowest solved", "Peer ends in 10 s"]
    header += ["Peer's score worse", "Times faster, median", "Times faster, least"]
    return table(header, map(_Case.row, cases))


def against_av(docs):
    ratios = []

    def rows():
        for record in real_elections():
            if record["voters"] > 10_000:
                profile, size = abcstruct.read(record["path"]), record["k"]
                jobs = [partial(with_plugin, rule, profile, size) for rule in ("av", "pav")]
                counting, ours = side_by_side(jobs, 21)
                ratios.append(ours / counting)
                sizes = f"{record['voters']:,}", record["candidates"]
                yield (
                    record["name"],
                    *sizes,
                    duration(counting),
                    duration(ours),
                    factor(ratios[-1]),
                )
        yield "**Median**", "", "", "", "", f"**{factor(statistics.median(ratios))}**"

    return table(["Election", "Voters", "Candidates", "`av`", "PAV", "Ratio"], rows())


def dense(docs):
    def row(rule, share):
        profiles = [as_profile(50, impartial(100, 50, share, seed=seed)) for seed in range(3)]

        def run():
            return [abcrules.compute(rule, profile, 15, resolute=True) for profile in profiles]

        theirs, ours = side_by_side([run, abcstruct.installed()(run)], 1)
        return rule, share, duration(theirs), duration(ours), factor(theirs / ours)

    header = ["Rule", "Approval chance", "Without", "With the plugin", "Times faster"]
    return table(header, (row(r, p) for r in ("pav", "cc", "minimaxav") for p in (0.1, 0.3, 0.5)))
