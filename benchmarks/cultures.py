"""The standard random cultures, against HiGHS."""

from functools import cache, partial

import numpy as np
from elections import as_profile
from measuring import duration, is_as_good, table, timed, with_plugin, within
from merged import merged_program
from prefsampling import approval

import abcstruct

VOTERS, CANDIDATES, SEED, CAP = 1000, 100, 1, 5
CASES = [("pav", 10), ("pav", 20), ("cc", 10)]
SAMPLED = {
    "impartial": [(0.05,), (0.1,), (0.3,), (0.5,)],
    "resampling": [(0.25, 0.1), (0.25, 0.3), (0.75, 0.3), (0.75, 0.05)],
    "disjoint_resampling": [(0.25, 0.2, 3), (0.05, 0.15, 5), (0.5, 0.15, 5)],
    "moving_resampling": [(0.05, 0.2, 4)],
    "noise": [(0.3, 0.2)],
    "urn": [(0.15, 0.1), (0.15, 0.02)],
}


def _geometric():
    rng = np.random.default_rng(SEED)

    def distances(dimension, draw=rng.random):
        return np.linalg.norm(draw((VOTERS, 1, dimension)) - draw((CANDIDATES, dimension)), axis=2)

    def flipped(approves, chance):
        return approves ^ (rng.random(approves.shape) < chance)

    def parties():
        party = rng.choice(5, (VOTERS, 1), p=[0.35, 0.25, 0.2, 0.12, 0.08])
        return party == np.arange(CANDIDATES) // 20

    radii = rng.uniform(0, 0.08, (VOTERS, 1)) + rng.uniform(0, 0.08, CANDIDATES)
    return {
        "square 0.15": distances(2) <= 0.15,
        "square 0.3": distances(2) <= 0.3,
        "cube 0.4": distances(3) <= 0.4,
        "normal 0.8": distances(2, rng.standard_normal) <= 0.8,
        "circle": 0.5 - abs(distances(1) - 0.5) <= rng.uniform(0.02, 0.15, (VOTERS, 1)),
        "line, two radii": distances(1) <= radii,
        "line, 1% noise": flipped(distances(1) <= 0.08, 0.01),
        "parties, 1% noise": flipped(parties(), 0.01),
        "parties, 5% noise": flipped(parties(), 0.05),
    }


@cache
def profiles():
    ballots = {
        f"{model.removesuffix('_resampling')} {', '.join(map(str, parameters))}": [
            list(map(int, ballot))
            for ballot in getattr(approval, model)(VOTERS, CANDIDATES, *parameters, seed=SEED)
        ]
        for model, choices in SAMPLED.items()
        for parameters in choices
    }
    for name, approves in _geometric().items():
        ballots[name] = [row.nonzero()[0].tolist() for row in approves]
    return {name: as_profile(CANDIDATES, each) for name, each in ballots.items()}


def _by_highs(name, rule, size, ours):
    """HiGHS's seconds, or None. It gets ten times ours, from half a second up to the cap."""
    profile, limit = profiles()[name], min(CAP, max(0.5, 10 * ours[0])) if ours else CAP
    matrix = abcstruct.BallotMatrix.from_profile(profile)
    seconds, winner = timed(partial(merged_program, matrix, size, rule, limit))
    if winner is not None and ours is not None:
        is_as_good(rule, profile, ours[1][0], winner)
    return None if winner is None else seconds


def measure(docs):
    def cell(name, rule, size):
        ours = within(CAP, partial(with_plugin, rule, profiles()[name], size))
        peer = _by_highs(name, rule, size, ours)
        own = duration(ours[0]) if ours else f"over {CAP} s"
        return own if peer is None else f"{own} (HiGHS {duration(peer)})"

    header = ["Culture", *(f"{rule.upper()}, k = {size}" for rule, size in CASES)]
    return table(header, ([name, *(cell(name, *case) for case in CASES)] for name in profiles()))
