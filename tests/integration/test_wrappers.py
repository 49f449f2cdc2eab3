import inspect
import logging
import math
import random
import subprocess
import sys
from fractions import Fraction

import numpy as np
import pytest
from abcvoting import abcrules, misc, scores
from abcvoting.output import DETAILS, INFO, WARNING, output

import abcstruct

from oracles import brute_force
from profiles import awkward_election, make_profile

RULES = ["pav", "slav", "cc", "geom2", "geom1.5", "lexcc", "adams", "minimaxav", "lexminimaxav"]
WRAPPED = ["thiele_method", "lexcc", "adams", "minimaxav", "lexminimaxav"]
PROFILE = make_profile(5, [{0, 1}, {1, 2}, {2}, {3}, set()], names=list("abcde"))
THREE_WAY_TIE = make_profile(12, [{2}, {3}, {10}])

each_rule = pytest.mark.parametrize("rule", RULES)
plugin_on = pytest.mark.usefixtures("plugin_on")


def solved(log):
    return [message for message in log.messages if message.startswith("solved by")]


def failure(call):
    with pytest.raises(Exception) as caught:  # noqa: PT011
        call()
    return type(caught.value), str(caught.value)


@each_rule
@plugin_on
def test_results_equal_those_of_abcvoting(rule, log):
    rng = random.Random(rule)
    for domain in ["PART", "WSC", "VEI", "CEI", "CI", "VI", None] * 5:
        profile, size = awkward_election(rng, domain, 12, weighted=False)
        before = str(profile)
        ours = abcrules.compute(rule, profile, size, algorithm="abcstruct")
        assert ours == abcrules.compute(rule, profile, size, algorithm="brute-force")
        assert {type(committee) for committee in ours} == {misc.CandidateSet}
        assert str(profile) == before
    assert len(solved(log)) == 35


@each_rule
@plugin_on
def test_some_winners_are_the_first_ones(rule, log):
    rng = random.Random(rule)
    for _ in range(8):
        profile, size = awkward_election(rng, "VI", 12, weighted=False)
        _, winners = brute_force(rule, profile, size)
        assert abcrules.compute(rule, profile, size, resolute=True) == winners[:1]
        some = abcrules.compute(rule, profile, size, max_num_of_committees=3)
        assert some == misc.sorted_committees(winners[:3])
    assert len(solved(log)) == 16


@plugin_on
@pytest.mark.usefixtures("no_table")
@pytest.mark.parametrize("rule", ["pav", "cc", "minimaxav", "lexcc"])
def test_lexicographic_tiebreaking_without_structure(rule, log):
    rng = random.Random(rule)
    for _ in range(10):
        profile = make_profile(11, [rng.sample(range(11), 3) for _ in range(14)])
        _, winners = brute_force(rule, profile, 4)
        options = {"resolute": True, "algorithm": "abcstruct"}
        assert abcrules.compute(rule, profile, 4, **options)[0] in winners
        first = abcrules.compute(rule, profile, 4, lexicographic_tiebreaking=True, **options)
        assert first == winners[:1]
    assert set(solved(log)) <= {"solved by prices", "solved by minimax-rows"}


@plugin_on
def test_ties_break_by_number_and_are_listed_as_strings():
    def compute(**options):
        return abcrules.compute("pav", THREE_WAY_TIE, 1, **options)

    assert compute(resolute=True, lexicographic_tiebreaking=True) == [{2}]
    assert compute(max_num_of_committees=2, lexicographic_tiebreaking=True) == [{2}, {3}]
    assert compute() == [{10}, {2}, {3}]


@plugin_on
def test_every_way_of_calling_reaches_us(log):
    results = [
        abcrules.compute_pav(PROFILE, 2),
        abcrules.compute_pav(PROFILE, 2, "fastest", False, None, False),
        abcrules.compute_pav(committeesize=np.int64(2), profile=PROFILE),
        abcrules.compute_thiele_method("pav", PROFILE, 2),
        abcrules.Rule("pav").compute(PROFILE, 2),
        abcrules.compute("pav", PROFILE, 2, result=[{1, 2}]),
    ]
    assert results == [[{1, 2}]] * 6
    assert len(solved(log)) == 6


@plugin_on
def test_other_calls_are_left_to_abcvoting(log):
    for algorithm in ("gurobi", "brute-force", "branch-and-bound"):
        assert abcrules.compute("pav", PROFILE, 2, algorithm=algorithm) == [{1, 2}]
    assert abcrules.compute("seqpav", PROFILE, 2, algorithm="standard") == [{1, 2}]
    assert abcrules.compute("geom1", PROFILE, 1) == [{1}, {2}]
    assert not solved(log)
    with pytest.raises(abcstruct.NoBackendError, match=r"'geom1'.*X > 1"):
        abcrules.compute("geom1", PROFILE, 1, algorithm="abcstruct")


@each_rule
@pytest.mark.parametrize(
    ("profile", "size", "options"),
    [
        (PROFILE, 0, {}),
        (PROFILE, 6, {}),
        (PROFILE, "2", {}),
        (make_profile(3, []), 1, {}),
        (PROFILE, 2, {"algorithm": "magic"}),
        (PROFILE, 2, {"resolute": None}),
        (PROFILE, 2, {"max_num_of_committees": 0}),
        (PROFILE, 2, {"max_num_of_committees": np.int64(2)}),
        (PROFILE, 2, {"max_num_of_committees": 2, "resolute": True}),
        (PROFILE, 2, {"colour": "red"}),
    ],
)
def test_what_abcvoting_refuses_we_refuse_alike(rule, profile, size, options):
    def call():
        abcrules.compute(rule, profile, size, **options)

    theirs = failure(call)
    with abcstruct.installed():
        assert failure(call) == theirs


@pytest.mark.parametrize(
    "call",
    [
        lambda: abcrules.compute("pav", PROFILE, 2.0),
        lambda: abcrules.compute("geom0.5", PROFILE, 2),
        lambda: abcrules.compute("geomx", PROFILE, 2),
        lambda: abcrules.compute_thiele_method("av", PROFILE, 2),
        lambda: abcrules.compute_thiele_method("adams", PROFILE, 2),
        lambda: abcrules.compute_thiele_method("atleast2", PROFILE, 2),
        lambda: abcrules.compute("adams", PROFILE, 2, lexicographic_tiebreaking=True),
        lambda: abcrules.compute("lexminimaxav", make_profile(2, [{0}], [2]), 1),
    ],
)
def test_refusals_of_single_rules(call):
    theirs = failure(call)
    with abcstruct.installed():
        assert failure(call) == theirs


@plugin_on
@pytest.mark.parametrize("rule", ["pav", "minimaxav"])
def test_a_weight_that_is_not_a_number_is_refused(rule):
    with pytest.raises(ValueError, match=r"voter 1.*nan is not a finite number"):
        abcrules.compute(rule, make_profile(2, [{0}, {1}], [1, math.nan]), 1)


@plugin_on
def test_where_abcvoting_rounds_we_do_not():
    near_tie = make_profile(2, [{0}, {1}], [10**17, 10**17 + 1])
    assert abcrules.compute("pav", near_tie, 1, resolute=True) == [{1}]
    light_voter = make_profile(3, [{0, 1}, {2}], [1, Fraction(1, 10)])
    assert abcrules.compute("adams", light_voter, 2) == [{0, 2}, {1, 2}]


@each_rule
@pytest.mark.parametrize("verbosity", [WARNING, INFO, DETAILS])
@pytest.mark.parametrize("options", [{}, {"resolute": True}])
def test_printed_output_differs_only_in_the_algorithm(
    rule, verbosity, options, capsys, monkeypatch
):
    monkeypatch.setattr(output, "verbosity", verbosity)
    profile = (
        make_profile(4, [{0, 1}, {0, 1}, {0}, {1}], names=list("wxyz")) if options else PROFILE
    )
    abcrules.compute(rule, profile, 2, **options)
    theirs = capsys.readouterr().out
    with abcstruct.installed():
        abcrules.compute(rule, profile, 2, **options)
    backend = abcstruct.solve(profile, 2, rule).backend
    assert capsys.readouterr().out == theirs.replace("Gurobi ILP solver", f"abcstruct ({backend})")


@each_rule
def test_the_logger_of_abcvoting_gets_the_same_texts(rule, caplog, monkeypatch):
    monkeypatch.setattr(output, "logger", logging.getLogger("listener"))
    caplog.set_level("DEBUG", logger="listener")

    def texts():
        caplog.clear()
        abcrules.compute(rule, PROFILE, 2)
        return [text for text in caplog.messages if not text.startswith("Algorithm")]

    theirs = texts()
    with abcstruct.installed():
        assert texts() == theirs != []


@each_rule
@plugin_on
def test_no_text_is_built_when_silent(rule, monkeypatch):
    expected = abcrules.compute(rule, PROFILE, 2, algorithm="brute-force")
    for module, name in [(scores, "thiele_score"), (misc, "str_committees_with_header")]:
        monkeypatch.setattr(module, name, None)
    assert abcrules.compute(rule, PROFILE, 2) == expected


def test_switching_on_and_off(log):
    originals = [getattr(abcrules, f"compute_{name}") for name in WRAPPED]
    early_alias = abcrules.compute_pav
    abcstruct.install()
    abcstruct.install()
    try:
        with abcstruct.installed():
            wrappers = [getattr(abcrules, f"compute_{name}") for name in WRAPPED]
        assert abcstruct.is_installed()
        early_alias(PROFILE, 2)
    finally:
        abcstruct.uninstall()
    assert not abcstruct.is_installed()
    assert [getattr(abcrules, f"compute_{name}") for name in WRAPPED] == originals
    for wrapper, original in zip(wrappers, originals, strict=True):
        assert wrapper is not original
        assert inspect.signature(wrapper) == inspect.signature(original)
        assert wrapper.__doc__ == original.__doc__
    wrappers[1](PROFILE, 2)
    assert len(solved(log)) == 1


@plugin_on
def test_a_changed_profile_gets_a_new_answer():
    profile = make_profile(2, [{0}])
    assert abcrules.compute("pav", profile, 1) == [{0}]
    profile[0].approved.symmetric_difference_update({0, 1})
    assert abcrules.compute("pav", profile, 1) == [{1}]


@each_rule
@plugin_on
@pytest.mark.parametrize("zero", [0, 0.0, Fraction(0)])
def test_voters_whose_weight_was_set_to_zero(rule, zero):
    rng = random.Random(rule)
    for domain in ["PART", "CI", "VI", None] * 5:
        profile, size = awkward_election(rng, domain, weighted=False)
        for voter in rng.sample(list(profile), rng.randint(1, len(profile))):
            voter.weight = zero
        if rule == "lexminimaxav":
            with pytest.raises(ValueError, match="unit weights"):
                abcrules.compute(rule, profile, size)
        else:
            winners = brute_force(rule, profile, size)[1]
            assert abcrules.compute(rule, profile, size) == misc.sorted_committees(winners)
            proof = abcstruct.solve(profile, size, rule).proof
            assert proof is None or proof.verify(profile, rule)


def test_a_reload_is_seen_and_mended():
    code = """
import importlib, abcstruct
from abcvoting import abcrules, preferences
profile = preferences.Profile(2)
profile.add_voter([1])
abcstruct.install()
importlib.reload(abcrules)
reloaded = abcrules.compute_lexcc
assert not abcstruct.is_installed()
abcstruct.install()
assert abcstruct.is_installed()
assert abcrules.compute("pav", profile, 1, algorithm="abcstruct") == [{1}]
abcstruct.uninstall()
assert abcrules.compute_lexcc is reloaded
"""
    subprocess.run([sys.executable, "-c", code], check=True)


@plugin_on
def test_the_fastest_algorithm_by_name_is_left_to_abcvoting(log):
    named = abcrules.Rule("pav").fastest_available_algorithm()
    assert abcrules.compute("pav", PROFILE, 2, algorithm=named) == [{1, 2}]
    assert not solved(log)
