"""`include`, `exclude`, `score` and margins, against brute force on every backend."""

import pickle
import random
from itertools import combinations

import pytest

import abcstruct

from checks import ADDITIVE_RULES, THIELE_RULES, as_argument
from oracles import all_scores
from profiles import awkward_election, make_profile

ALL_RULES = [*ADDITIVE_RULES, *["minimaxav"] * 4]
WITH_MONROE = [*ALL_RULES, *["monroe"] * 3]
PROGRAMS = ["ballot-size", "support", "truncated"]
BACKENDS = [
    ("part-greedy", "PART", ALL_RULES),
    ("wsc-blocks", "WSC", ALL_RULES),
    ("vei-chains", "VEI", ALL_RULES),
    ("cei-prefix", "CEI", ALL_RULES),
    ("ci-cut", "CI", ADDITIVE_RULES),
    ("ci-cover", "CI", ["minimaxav"]),
    ("vi-flow", "VI", ADDITIVE_RULES),
    ("vi-cover", "VI", ["minimaxav"]),
    ("prices", None, ADDITIVE_RULES),
    ("minimax-rows", None, ["minimaxav"]),
    ("monroe-flow", None, ["monroe"]),
    *((f"{d.lower()}-{name}", d, ADDITIVE_RULES) for d in ("CI", "VI") for name in PROGRAMS),
    (None, None, ALL_RULES),
]


def draw_constraints(rng, num_cand, size):
    order = rng.sample(range(num_cand), num_cand)
    inside, outside = (rng.randint(0, rng.randint(0, most)) for most in (size, num_cand - size))
    return {"include": order[:inside], "exclude": order[num_cand - outside :]}


def allowed_scores(profile, size, rule, include=(), exclude=()):
    scores = all_scores(rule, profile, size)
    return {c: scores[c] for c in scores if c >= set(include) and c.isdisjoint(exclude)}


def assert_right(outcome, profile, size, rule, constraints):
    context = f"{rule}, k = {size}, {constraints}, {profile}"
    scores = allowed_scores(profile, size, rule, **constraints)
    best_of = min if "minimax" in rule else max
    best = best_of(scores.values())
    winners = [committee for committee in scores if scores[committee] == best]
    assert outcome.list_committees() == list(outcome.committees()) == winners, context
    assert outcome.committee == winners[0]
    assert outcome.certain == frozenset.intersection(*winners), context
    assert outcome.possible == frozenset.union(*winners), context
    assert outcome.score == abcstruct.score(profile, winners[-1], as_argument(rule))
    if any(constraints.values()):
        assert outcome.proof is None
    if rule in ("lexcc", "adams", "lexminimaxav"):
        with pytest.raises(ValueError, match="not one number"):
            outcome.margin(0)
        return
    for candidate in range(profile.num_cand):
        rivals = [scores[c] for c in scores if (candidate in c) != (candidate in winners[0])]
        margin = abs(best - best_of(rivals)) if rivals else None
        assert outcome.margin(candidate) == margin, f"{candidate}, {context}"


def cases(seed, domain, rules, count, max_cand=8):
    rng = random.Random(seed)
    for _ in range(count):
        rule = rng.choice(rules)
        is_weighted = rule not in ("lexminimaxav", "monroe")
        profile, size = awkward_election(rng, domain, max_cand, is_weighted)
        yield profile, size, rule, draw_constraints(rng, profile.num_cand, size)


@pytest.mark.usefixtures("no_table")
@pytest.mark.parametrize(("backend", "domain", "rules"), BACKENDS, ids=[b[0] for b in BACKENDS])
def test_every_backend(backend, domain, rules):
    for profile, size, rule, constraints in cases(0, domain, rules, 40):
        outcome = abcstruct.solve(profile, size, as_argument(rule), backend=backend, **constraints)
        assert backend in (None, outcome.backend)
        assert_right(outcome, profile, size, rule, constraints)


def test_tiny_elections_by_their_table():
    for profile, size, rule, constraints in cases(1, None, WITH_MONROE, 100):
        outcome = abcstruct.solve(profile, size, as_argument(rule), **constraints)
        assert_right(outcome, profile, size, rule, constraints)


@pytest.mark.usefixtures("search_only")
def test_the_search_itself():
    rng = random.Random(2)
    for rule in ALL_RULES:
        profile = make_profile(10, [rng.sample(range(10), rng.randint(2, 5)) for _ in range(15)])
        constraints = {"include": [rng.randrange(5)], "exclude": [rng.randrange(5, 10)]}
        outcome = abcstruct.solve(profile, 4, as_argument(rule), **constraints)
        assert outcome.domain is None or rule == [0]
        assert_right(outcome, profile, 4, rule, constraints)


@pytest.mark.usefixtures("no_table")
def test_a_backend_of_a_plugin(fresh_registry):
    def try_all(problem):
        everyone, size = set(range(problem.matrix.num_cand)), problem.committeesize
        best_of = min if isinstance(problem.rule, abcstruct.Minimax) else max
        return lambda include, exclude: best_of(
            filter(include.issubset, combinations(everyone - exclude, size)), key=problem.score
        )

    class Plugin:
        @abcstruct.hookimpl
        def abcstruct_backends(self):
            rules = (abcstruct.Thiele, abcstruct.Minimax)
            return [abcstruct.Backend("try-all", try_all, rules=rules, priority=100)]

    fresh_registry.register(Plugin(), "plugin")
    for profile, size, rule, constraints in cases(3, None, [*THIELE_RULES, "minimaxav"], 40, 7):
        outcome = abcstruct.solve(profile, size, as_argument(rule), **constraints)
        assert outcome.backend == "try-all"
        assert_right(outcome, profile, size, rule, constraints)


@pytest.mark.usefixtures("no_table")
@pytest.mark.parametrize("domain", ["CI", None])
def test_a_pickle_keeps_the_constraints(domain):
    for profile, size, rule, constraints in cases(4, domain, WITH_MONROE, 25):
        outcome = abcstruct.solve(profile, size, as_argument(rule), **constraints)
        assert_right(pickle.loads(pickle.dumps(outcome)), profile, size, rule, constraints)


@pytest.mark.parametrize(
    ("constraints", "error", "cause"),
    [
        ({"include": [4]}, ValueError, "no candidate 4"),
        ({"exclude": [-1]}, ValueError, "no candidate -1"),
        ({"include": ["a"]}, TypeError, "by number"),
        ({"include": 1}, TypeError, "must list"),
        ({"exclude": [1.0]}, TypeError, "by number"),
        ({"include": [1], "exclude": [1, 2]}, ValueError, r"both included and excluded: \[1\]"),
        ({"include": [0, 1, 2]}, ValueError, "3 candidates are included, for 2 seats"),
        ({"exclude": [0, 1, 2]}, ValueError, "3 of 4 candidates excluded"),
    ],
)
def test_bad_constraints(constraints, error, cause):
    with pytest.raises(error, match=cause):
        abcstruct.solve(make_profile(4, [{0, 1}, {2}]), 2, **constraints)


def test_bad_candidates_of_a_score_or_margin():
    profile = make_profile(4, [{0, 1}, {2}])
    for committee, cause in (([], "empty"), ([0, 4], "no candidate 4")):
        with pytest.raises(ValueError, match=cause):
            abcstruct.score(profile, committee)
    for candidate, error in ((4, ValueError), (-1, ValueError), ("a", TypeError)):
        with pytest.raises(error, match="candidate"):
            abcstruct.solve(profile, 2).margin(candidate)
