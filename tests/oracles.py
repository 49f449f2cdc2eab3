"""Winners by brute force, straight from the definitions. Shares no code with the package."""

from fractions import Fraction
from itertools import combinations
from math import lcm

import numpy as np

WORTH = {
    "pav": lambda t: Fraction(1, t),
    "slav": lambda t: Fraction(1, 2 * t - 1),
    "cc": lambda t: int(t == 1),
    "av": lambda t: 1,
    "geom2": lambda t: Fraction(1, 2) ** (t - 1),
    "geom10": lambda t: Fraction(1, 10) ** (t - 1),
    "geom1000000": lambda t: Fraction(1, 10**6) ** (t - 1),
    "geom1.5": lambda t: Fraction(2, 3) ** (t - 1),
}


def _voters(profile):
    """Test profiles use only floats that mean their decimal."""
    return [(voter.approved, Fraction(str(voter.weight))) for voter in profile]


def _thiele(worth, voters, size):
    utility = [sum(map(worth, range(1, held + 1)), Fraction(0)) for held in range(size + 1)]

    def score(committee):
        return sum(weight * utility[len(ballot & committee)] for ballot, weight in voters)

    return score


def _monroe(voters, size):
    """By the least cut: some members fill their districts, and the rest get all supporters."""
    quota, larger = divmod(len(voters), size)

    def score(committee):
        return min(
            sum(not ballot.isdisjoint(rest) for ballot, _ in voters)
            + (size - count) * quota
            + min(size - count, larger)
            for count in range(size + 1)
            for rest in combinations(committee, count)
        )

    return score


def scorer(rule, profile, size):
    """The score of a committee. `rule` is a rule id or a list of Thiele weights."""
    voters = _voters(profile)
    if rule == "monroe":
        return _monroe(voters, size)
    if rule == "minimaxav":
        return lambda committee: max(len(ballot ^ committee) for ballot, _ in voters)
    if rule == "lexminimaxav":
        return lambda committee: sorted((len(b ^ committee) for b, _ in voters), reverse=True)
    levels = [_thiele(worth, voters, size) for worth in _levels(rule, size)]
    if rule in ("adams", "lexcc"):
        return lambda committee: tuple(level(committee) for level in levels)
    return levels[0]


def _levels(rule, size):
    """What a voter's t-th member is worth, for each score that the rule compares in turn."""
    if isinstance(rule, list):
        return [lambda t: Fraction(rule[t - 1]) if t <= len(rule) else 0]
    if rule == "adams":
        return [WORTH["cc"], lambda t: Fraction(1, max(1, t - 1))]
    if rule == "lexcc":
        return [lambda t, level=level: int(t == level) for level in range(1, size + 1)]
    return [WORTH[rule]]


def all_scores(rule, profile, size):
    """The score of each committee, in lexicographic order."""
    score = scorer(rule, profile, size)
    committees = map(frozenset, combinations(range(profile.num_cand), size))
    return {committee: score(committee) for committee in committees}


def brute_force(rule, profile, size):
    """The best score, and all winners in lexicographic order."""
    scores = all_scores(rule, profile, size)
    best = (min if "minimax" in rule else max)(scores.values())
    return best, [committee for committee, value in scores.items() if value == best]


def quick_winners(rule, profile, size):
    """The winners of `brute_force`, from the members of all committees on all ballots at once."""
    voters = _voters(profile)
    committees = list(combinations(range(profile.num_cand), size))
    masks = (1 << np.array(committees)).sum(axis=1)
    ballots = np.array([sum(1 << c for c in ballot) for ballot, _ in voters])
    if "minimax" in rule:
        distances = np.sort(np.bitwise_count(masks[:, None] ^ ballots).astype(int), axis=1)
        levels = [-distances[:, -place] for place in range(1, len(voters) + 1)]
        levels = levels[:1] if rule == "minimaxav" else levels
    else:
        held = np.bitwise_count(masks[:, None] & ballots)
        unit = lcm(*(weight.denominator for _, weight in voters))
        weights = np.array([int(weight * unit) for _, weight in voters], object)
        levels = (_in_integers(worth, size)[held] @ weights for worth in _levels(rule, size))
    is_best = np.ones(len(masks), bool)
    for level in levels:
        is_best &= level == level[is_best].max()
    return [frozenset(committees[place]) for place in np.flatnonzero(is_best)]


def _in_integers(worth, size):
    utility = [sum(map(worth, range(1, held + 1)), Fraction(0)) for held in range(size + 1)]
    unit = lcm(*(value.denominator for value in utility))
    return np.array([int(value * unit) for value in utility], object)
