"""The rules in rounds, by the default call with the plugin and without."""

import argparse
import statistics
from functools import partial

from abcvoting import abcrules
from elections import as_profile, staking
from measuring import (
    duration,
    factor,
    peak_bytes,
    real_elections,
    side_by_side,
    table,
    timed,
    warm_up,
)
from pabutools.election import ApprovalBallot, ApprovalProfile, Cardinality_Sat, Instance, Project
from pabutools.rules import method_of_equal_shares
from prefsampling.approval import resampling

import abcstruct

RULES = ["av", "sav", "seqpav", "seqslav", "seqcc", "seqgeom2", "revseqpav", "seqphragmen"]
RULES += ["equal-shares", "equal-shares-without-completion", "equal-shares-with-av-completion"]
RULES += ["equal-shares-with-increment-completion", "maximin-support", "phragmen-enestroem"]
RULES += ["consensus-rule", "eph", "greedy-monroe"]
SEATS = 10


def _pabutools(profile):
    """Equal Shares with unit costs and no completion. Building its objects is not timed."""
    projects = [Project(str(candidate), 1) for candidate in profile.candidates]
    ballots = [ApprovalBallot([projects[c] for c in voter.approved]) for voter in profile]
    instance, voters = Instance(projects, budget_limit=SEATS), ApprovalProfile(ballots)
    return partial(method_of_equal_shares, instance, voters, sat_class=Cardinality_Sat)


def _real_row(rule, profiles):
    times, unlike = [], 0
    for profile in profiles:
        call = partial(abcrules.compute, rule, profile, SEATS, resolute=True)
        theirs, winners = timed(call)
        with abcstruct.installed():
            unlike += call() != winners
            times.append((theirs, *side_by_side([call], 5)))
    ratios = [theirs / ours for theirs, ours in times]
    peer = ""
    if rule == "equal-shares":
        peer = duration(statistics.median(timed(_pabutools(each))[0] for each in profiles))
    medians = [duration(statistics.median(each)) for each in zip(*times, strict=True)]
    return rule, *medians, factor(statistics.median(ratios)), factor(min(ratios)), peer, unlike


def real(docs, most=3):
    """Elections with 4,000 to 12,000 voters and 40 candidates or more, evenly spread by size."""
    fitting = [
        record
        for record in real_elections()
        if 4_000 <= record["voters"] <= 12_000 and record["candidates"] >= 40
    ]
    spread = fitting[:: -(-len(fitting) // most)]
    profiles = [abcstruct.read(record["path"]) for record in spread]
    header = [f"Rule, on {len(spread)} of {len(fitting)} elections", "abcvoting", "abcstruct"]
    header += ["Times faster: median", "Least", "pabutools", "Winners differ"]
    rules = ["av", "seqpav", "seqphragmen", "equal-shares", "revseqpav"]
    return table(header, (_real_row(rule, profiles) for rule in rules))


def _tiny_cells(rule, resolute, profiles):
    if resolute not in abcrules.Rule(rule).resolute_values:
        return "", ""

    def run():
        for profile in profiles:
            abcrules.compute(rule, profile, 3, resolute=resolute)

    ratios, times = [], []
    for _ in range(2 if rule == "maximin-support" else 15):
        theirs = timed(run)[0]
        with abcstruct.installed():
            times.append(timed(run)[0])
        ratios.append(theirs / times[-1])
    return duration(statistics.median(times) / len(profiles)), factor(statistics.median(ratios))


def tiny(docs, most=50):
    """20 voters, 7 candidates and 3 seats."""
    profiles = [as_profile(7, resampling(20, 7, 0.5, 0.3, seed=1000 + s)) for s in range(most)]
    rows = (
        (rule, *_tiny_cells(rule, True, profiles), *_tiny_cells(rule, False, profiles))
        for rule in RULES
    )
    return table(["Rule", "One winner", "Times faster", "All winners", "Times faster"], rows)


def polkadot(docs, most=300):
    """20,000 voters, 1,000 candidates and 300 seats. Many stakes are above 10^17."""
    profile = staking(1)
    for number, voter in enumerate(profile):
        voter.weight = 1000 * voter.weight + number

    def row(rule):
        call = partial(abcrules.compute, rule, profile, most, resolute=True)
        with abcstruct.installed():
            return rule, duration(timed(call)[0]), f"{peak_bytes(call) / 1e6:.0f} MB"

    return table(["Rule", "Time", "Memory"], map(row, ["seqphragmen", "seqpav", "equal-shares"]))


if __name__ == "__main__":
    parts = {part.__name__: part for part in (real, tiny, polkadot)}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("part", choices=parts)
    parser.add_argument("most", nargs="*", type=int, help="how many elections, or seats")
    options = parser.parse_args()
    warm_up()
    print(parts[options.part](None, *options.most))
