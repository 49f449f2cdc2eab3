import random
from fractions import Fraction

import pytest

import abcstruct
from abcstruct._backends.programs import sweep

from checks import ADDITIVE_RULES, as_argument, assert_matches_brute_force
from profiles import awkward_election, make_profile

PROGRAMS = [
    f"{domain}-{parameter}"
    for domain in ("ci", "vi")
    for parameter in ("ballot-size", "support", "truncated")
]


def lettered(ballots, candidates):
    sets = [{candidates.index(letter) for letter in ballot} for ballot in ballots]
    return make_profile(len(candidates), sets)


@pytest.mark.parametrize("backend", PROGRAMS)
@pytest.mark.usefixtures("no_table")
def test_all_winners_match_brute_force(backend):
    rng = random.Random(backend)
    for _ in range(600):
        rule = rng.choice(ADDITIVE_RULES)
        profile, size = awkward_election(rng, backend[:2].upper(), 9, rule != "lexminimaxav")
        assert_matches_brute_force(profile, size, rule, backend)


@pytest.mark.usefixtures("no_table")
@pytest.mark.parametrize("padding", ["", "z"])
@pytest.mark.parametrize(
    ("backend", "ballots", "candidates", "size", "rule", "optimum"),
    [
        ("vi-ballot-size", ["a"], "ab", 2, "pav", 1),
        ("vi-support", ["a"], "ab", 2, "pav", 1),
        ("vi-truncated", ["a"], "ab", 2, [1], 1),
        ("ci-ballot-size", ["a"], "ab", 1, "pav", 1),
        ("ci-support", ["ab"], "ab", 2, "pav", Fraction(3, 2)),
        ("vi-support", ["a", "ab"], "ab", 1, "pav", 2),
        ("vi-truncated", ["a", "a"], "a", 1, [1], 2),
        ("vi-truncated", ["a", "ab", "b"], "ab", 2, [1], 3),
        ("ci-truncated", ["ab"], "ab", 2, [1], 1),
        ("cei-prefix", ["a"], "a", 1, "minimaxav", 0),
        ("cei-prefix", ["a"], "ab", 1, "minimaxav", 0),
        ("cei-prefix", ["a", "b"], "ab", 1, "minimaxav", 2),
        ("cei-prefix", [""], "a", 1, "minimaxav", 1),
        ("part-greedy", ["a", "b"], "ab", 1, "minimaxav", 2),
        ("part-greedy", ["abc"], "abc", 1, "minimaxav", 2),
        ("wsc-blocks", ["a"], "ab", 2, "pav", 1),
    ],
)
def test_where_the_printed_recurrences_fail(
    backend, ballots, candidates, size, rule, optimum, padding
):
    # An unapproved candidate keeps full ballots from being set aside before the program runs.
    profile = lettered(ballots, candidates + padding)
    assert assert_matches_brute_force(profile, size, rule, backend).score == optimum


@pytest.mark.parametrize("backend", PROGRAMS)
def test_a_table_that_is_too_large_is_refused(backend):
    profile = make_profile(120, [range(start, start + 60) for start in range(61)])
    instead = "ci-cut" if backend.startswith("ci") else "vi-flow"
    with pytest.raises(abcstruct.NoBackendError, match=rf"up to \S+ entries.*use {instead}"):
        abcstruct.solve(profile, 20, backend=backend)
    assert abcstruct.solve(profile, 20, backend=instead).proof.verify(profile)


@pytest.mark.parametrize(
    ("backend", "width", "rule"),
    [(name, 20, [1, "1/2"]) if "truncated" in name else (name, 4, "pav") for name in PROGRAMS],
)
def test_a_small_parameter_allows_a_large_election(backend, width, rule):
    ballots = [range(start, start + width) for start in range(80)]
    profile = make_profile(80 + width, ballots, random.Random(0).choices(range(1, 50), k=80))
    outcome = abcstruct.solve(profile, 12, as_argument(rule), backend=backend)
    assert outcome.score == abcstruct.solve(profile, 12, as_argument(rule)).score
    assert outcome.proof.verify(profile)


@pytest.mark.parametrize("backend", PROGRAMS)
def test_the_estimate_bounds_the_moves_made(backend, monkeypatch):
    run, checked = sweep.run, []

    def counting_run(task, program, instead):
        made = [0] * len(program.states)

        def moves(stage, state):
            for move in program.moves(stage, state):
                made[stage] += 1
                yield move

        counts = run(task, program._replace(moves=moves), instead)
        checked.append(all(map(int.__le__, made, program.states)))
        return counts

    monkeypatch.setattr(sweep, "run", counting_run)
    rng = random.Random(1)
    for _ in range(100):
        profile, size = awkward_election(rng, backend[:2].upper(), 12)
        abcstruct.solve(profile, size, rng.choice(["pav", "cc"]), backend=backend)
    assert checked == [True] * 100
