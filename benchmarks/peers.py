"""Structured and tiny elections against other solvers and detectors."""

from functools import partial
from itertools import islice, pairwise

import numpy as np
from abcvoting import abcrules
from elections import DOMAINS, as_profile, election
from measuring import (
    RULES,
    duration,
    factor,
    in_child,
    is_as_good,
    pulp_highs,
    side_by_side,
    table,
    timed,
    with_plugin,
)
from merged import merged_program
from preflibtools.instances import CategoricalInstance
from preflibtools.properties.subdomains import dichotomous

import abcstruct

PEER_SECONDS = 30
BACKEND = {"CI": "ci-cut", "VI": "vi-flow"}
COMPARISON = ["abcstruct", "Peer", "Times faster"]


def _compared(ours, theirs):
    if theirs is None:
        ratio = f"over {factor(PEER_SECONDS / ours)}"
        return duration(ours), f"over {PEER_SECONDS} s", ratio
    return duration(ours), duration(theirs), factor(theirs / ours)


def against_pulp(docs):
    cases = [(2_000, domain, rule) for domain in DOMAINS for rule in RULES]
    cases += [(10_000, domain, "pav") for domain in ("CI", "VI")]

    def row(num_voters, domain, rule):
        profile = election(domain, num_voters, 100)
        [ours] = side_by_side([partial(with_plugin, rule, profile, 20)], 9)
        peer = pulp_highs(rule, profile, 20, PEER_SECONDS)
        verdict = "none"
        if peer is not None:
            same = is_as_good(rule, profile, with_plugin(rule, profile, 20)[0], peer[1])
            verdict = "equal" if same else "worse"
        cells = _compared(ours, peer and peer[0])
        return f"{num_voters:,}", domain, RULES[rule], *cells, verdict

    header = ["Voters", "Domain", "Rule", *COMPARISON, "Peer's score"]
    return table(header, (row(*case) for case in cases))


def against_merged_program(docs):
    def row(domain, repeats):
        profile = election(domain, 100_000, 200)
        # A matrix keeps its transpose, so every run gets a new one.
        matrices = [abcstruct.BallotMatrix.from_profile(profile) for _ in range(10)]
        del profile
        [ours] = side_by_side([lambda: abcstruct.solve(matrices.pop(), 20)], 9)
        runs = sorted(
            timed(partial(merged_program, matrices[0], 20, is_integer=False))
            for _ in range(repeats)
        )
        theirs, optimum = runs[repeats // 2]
        if abs(optimum - abcstruct.solve(matrices[0], 20).score) > 1e-3:
            raise AssertionError(f"The linear program disagrees on {domain}.")
        return domain, *_compared(ours, theirs)

    return table(["Domain", *COMPARISON], (row("CI", 1), row("VI", 9)))


def simulation(docs):
    def row(domain, rule):
        rng = np.random.default_rng(0)
        profiles = [
            election(domain, 20, 8, seed)
            if domain in DOMAINS
            else as_profile(8, [(rng.random(8) < 0.4).nonzero()[0].tolist() for _ in range(20)])
            for seed in range(1000)
        ]

        def run(**options):
            return [abcrules.compute(rule, profile, 3, **options) for profile in profiles]

        def with_us():
            with abcstruct.installed():
                return run()

        if with_us() != run(algorithm="brute-force"):
            raise AssertionError(f"Brute force disagrees on {domain}.")
        ours, brute = side_by_side([with_us, partial(run, algorithm="brute-force")], 3)
        # The default is so much slower that the first hundred profiles show it.
        del profiles[100:]
        default = 10 * timed(run)[0]
        times = map(duration, (ours, brute, default))
        return domain, RULES[rule], *times, factor(min(brute, default) / ours)

    header = ["Profiles", "Rule", "abcstruct", "Brute force", "Default", "Times faster"]
    return table(header, (row(d, rule) for d in [*DOMAINS, "impartial"] for rule in RULES))


def against_preflibtools(docs):
    def row(domain, test):
        profile = election(domain, 2_000, 100)
        instance = CategoricalInstance()
        instance.num_alternatives = 100
        instance.alternatives_name = {candidate: str(candidate) for candidate in range(100)}
        everyone = set(range(100))
        for voter in profile:
            ballot = tuple(sorted(voter.approved)), tuple(sorted(everyone - voter.approved))
            instance.multiplicity[ballot] = instance.multiplicity.get(ballot, 0) + 1
        instance.preferences = list(instance.multiplicity)
        instance.recompute_cardinality_param()
        [ours] = side_by_side([lambda: abcstruct.detect(profile)[domain]], 9)
        peer = in_child(PEER_SECONDS, lambda: test(instance)[0])
        if peer is not None and not peer[1]:
            raise AssertionError(f"preflibtools disagrees on {domain}.")
        return domain, *_compared(ours, peer and peer[0])

    tests = {
        "CI": dichotomous.is_candidate_interval,
        "VI": dichotomous.is_voter_interval,
        "CEI": dichotomous.is_candidate_extremal_interval,
        "VEI": dichotomous.is_voter_extremal_interval,
    }
    return table(["Domain", *COMPARISON], (row(*pair) for pair in tests.items()))


def delay_between_ties(docs):
    def row(domain):
        winners = abcstruct.solve(election(domain, 200, 60), 20, "cc", backend=BACKEND[domain])
        committees, cells, listed = winners.committees(), [], []
        for _ in range(5):
            seconds, batch = timed(lambda: list(islice(committees, 2000)))
            listed += map(sorted, batch)
            cells.append(f"{1e6 * seconds / 2000:.0f} µs")
        if len(listed) != 10_000 or not all(one < other for one, other in pairwise(listed)):
            raise AssertionError(f"{domain} does not have 10,000 winners in order.")
        return domain, *cells

    header = [
        "Domain",
        *(f"{first + 1:,} to {first + 2000:,}" for first in range(0, 10_000, 2000)),
    ]
    return table(header, map(row, BACKEND))
