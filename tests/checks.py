"""Comparing an outcome with brute force."""

import abcstruct

from oracles import brute_force

THIELE_RULES = [
    *["pav", "pav", "slav", "cc", "cc", "geom2", "geom1.5", "av"],
    *[[1, 1, "1/2"], [2, 1, 1], [1, 1], [3, 3, 1, 1, 0], [0]],
]
ADDITIVE_RULES = [*THIELE_RULES, "lexcc", "adams", "lexminimaxav"]


def as_argument(rule):
    return abcstruct.Thiele(rule) if isinstance(rule, list) else rule


def assert_matches_brute_force(profile, size, rule, backend=None):
    """Checks all that an outcome tells, and returns it."""
    outcome = abcstruct.solve(profile, size, as_argument(rule), backend=backend)
    score, winners = brute_force(rule, profile, size)
    context = f"{rule}, k = {size}, {profile}"
    assert backend in (None, outcome.backend)
    assert list(outcome.committees()) == winners, context
    assert outcome.committee == winners[0]
    assert outcome.certain == frozenset.intersection(*winners), context
    assert outcome.possible == frozenset.union(*winners), context
    if rule == "lexminimaxav":
        assert [distance for distance, voters in outcome.score for _ in range(voters)] == score
    else:
        assert outcome.score == score, context
    if "minimax" in rule:
        assert outcome.proof is None
    elif outcome.domain is not None or outcome.proof is not None:
        assert outcome.proof.verify(profile), context
    return outcome


def ties_of(outcome):
    return outcome._solution.ties(outcome._election.budget.fresh())
