"""Winners by brute force, straight from the definitions. Shares no code with the package."""

from fractions import Fraction
from itertools import combinations

WORTH = {
    "pav": lambda t: Fraction(1, t),
    "slav": lambda t: Fraction(1, 2 * t - 1),
    "cc": lambda t: int(t == 1),
    "av": lambda t: 1,
    "geom2": lambda t: Fraction(1, 2) ** (t - 1),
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


def scorer(rule, profile, size):
    """The score of a committee. `rule` is a rule id or a list of Thiele weights."""
    voters = _voters(profile)
    if isinstance(rule, list):
        return _thiele(lambda t: Fraction(rule[t - 1]) if t <= len(rule) else 0, voters, size)
    if rule in WORTH:
        return _thiele(WORTH[rule], voters, size)
    if rule == "minimaxav":
        return lambda committee: max(len(ballot ^ committee) for ballot, _ in voters)
    if rule == "lexminimaxav":
        return lambda committee: sorted((len(b ^ committee) for b, _ in voters), reverse=True)
    if rule == "adams":
        worths = [WORTH["cc"], lambda t: Fraction(1, max(1, t - 1))]
    else:
        assert rule == "lexcc"
        worths = [lambda t, level=level: int(t == level) for level in range(1, size + 1)]
    levels = [_thiele(worth, voters, size) for worth in worths]
    return lambda committee: tuple(level(committee) for level in levels)


def brute_force(rule, profile, size):
    """The best score, and all winners in lexicographic order."""
    score = scorer(rule, profile, size)
    committees = map(frozenset, combinations(range(profile.num_cand), size))
    scores = {committee: score(committee) for committee in committees}
    best = (min if "minimax" in rule else max)(scores.values())
    return best, [committee for committee, value in scores.items() if value == best]
