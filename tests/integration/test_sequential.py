"""The stand-in for the rules in rounds: who answers, what is refused, and what is printed."""

import logging
import re
from fractions import Fraction
from pathlib import Path

import numpy as np
import pytest
from abcvoting import abcrules, properties
from abcvoting.output import DETAILS, INFO, WARNING, output

import abcstruct
from abcstruct._integration import sequential
from abcstruct._sequential.rules import RULES

from profiles import make_profile

IDS = [*RULES, "seqpav", "seqcc", "seqgeom2", "revseqpav", "revseqslav", "rule-x"]
PROFILE = make_profile(5, [{0, 1}, {1, 2}, {2}, {3}, set(), {0, 3}], names=list("abcde"))

each_rule = pytest.mark.parametrize("rule", IDS)
plugin_on = pytest.mark.usefixtures("plugin_on")


def failure(call):
    with pytest.raises(Exception) as caught:  # noqa: PT011
        call()
    return type(caught.value), str(caught.value)


def exact_algorithm(rule):
    algorithms = abcrules.Rule(rule).algorithms
    return "standard-fractions" if "standard-fractions" in algorithms else algorithms[0]


@pytest.mark.parametrize(
    "call",
    [
        lambda: abcrules.compute_seqpav(PROFILE, 2),
        lambda: abcrules.compute_seq_thiele_method("pav", PROFILE, np.int64(2), "fastest", True),
        lambda: abcrules.compute_revseqpav(committeesize=2, profile=PROFILE),
        lambda: abcrules.compute_rule_x(PROFILE, 2),
        lambda: abcrules.compute_rule_x(PROFILE, 2, skip_phragmen_phase=True),
        lambda: abcrules.compute_equal_shares(PROFILE, 2, completion="av"),
        lambda: abcrules.Rule("seqphragmen").compute(PROFILE, 2),
        lambda: abcrules.compute_separable_rule("av", PROFILE, 2, "fastest"),
        lambda: abcrules.compute_eph(PROFILE, 2),
    ],
)
def test_every_way_of_calling_reaches_us(call, log):
    theirs = call()
    with abcstruct.installed():
        assert call() == theirs
    assert log.messages == ["solved by rounds"]


@each_rule
@pytest.mark.parametrize("replace_solvers", [False, True])
def test_a_named_algorithm_stays_with_abcvoting(rule, replace_solvers, log):
    with abcstruct.installed(replace_solvers):
        for algorithm in set(abcrules.Rule(rule).available_algorithms) - {"gurobi"}:
            abcrules.compute(rule, PROFILE, 2, algorithm=algorithm)
    assert not log.messages


@pytest.mark.parametrize("verbosity", [INFO, DETAILS])
def test_monroe_prints_what_abcvoting_prints(verbosity, capsys, monkeypatch):
    monkeypatch.setattr(output, "verbosity", verbosity)
    winners = abcrules.compute("monroe", PROFILE, 2)
    theirs = capsys.readouterr().out
    with abcstruct.installed():
        assert abcrules.compute("monroe", PROFILE, 2) == winners
    assert re.sub(r"abcstruct \(.*\)", "Gurobi ILP solver", capsys.readouterr().out) == theirs


@pytest.mark.parametrize("rule", ["maximin-support", "monroe"])
def test_gurobi_is_replaced_on_request(rule, log):
    with abcstruct.installed():
        theirs = abcrules.compute(rule, PROFILE, 2, algorithm="gurobi", resolute=False)
    assert not log.messages
    with abcstruct.installed(replace_solvers=True):
        assert abcrules.compute(rule, PROFILE, 2, algorithm="gurobi", resolute=False) == theirs
    assert log.messages[-1].startswith("solved by")


@plugin_on
def test_weights_that_grow_are_left_to_abcvoting(log):
    assert abcrules.compute("seqgeom0.5", PROFILE, 2) == [{0, 1}]
    assert not log.messages
    with pytest.raises(abcstruct.NoBackendError, match="X > 1"):
        abcrules.compute("seqgeom0.5", PROFILE, 2, algorithm="abcstruct")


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
        (PROFILE, 2, {"max_num_of_committees": 0, "resolute": False}),
        (PROFILE, 2, {"max_num_of_committees": 2, "resolute": True}),
        (PROFILE, 2, {"lexicographic_tiebreaking": True}),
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
        lambda: abcrules.compute("seqpav", PROFILE, 2.0),
        lambda: abcrules.compute("greedy-monroe", PROFILE, 2, resolute=False),
        lambda: abcrules.compute("greedy-monroe", make_profile(2, [{0}], [2]), 1),
        lambda: abcrules.compute("monroe", make_profile(2, [{0}], [2]), 1),
        lambda: abcrules.compute_equal_shares(PROFILE, 2, completion="magic"),
        lambda: abcrules.compute_equal_shares(PROFILE, 2, "abcstruct", completion=["av"]),
        lambda: abcrules.compute_equal_shares(PROFILE, 2, resolute=False, completion="increment"),
        lambda: abcrules.compute_seq_thiele_method("phragmen", PROFILE, 2),
        lambda: abcrules.compute_seq_thiele_method("atleast2", PROFILE, 2),
        lambda: abcrules.compute_seq_thiele_method("lexcc", PROFILE, 2),
        lambda: abcrules.compute_revseq_thiele_method(None, PROFILE, 2),
        lambda: abcrules.compute_separable_rule("seqpav", PROFILE, 2, "fastest"),
    ],
)
def test_refusals_of_single_rules(call):
    theirs = failure(call)
    with abcstruct.installed():
        assert failure(call) == theirs


@plugin_on
def test_a_bad_weight_or_candidate_is_named():
    with pytest.raises(ValueError, match=r"voter 1.*nan is not a finite number"):
        abcrules.compute("seqpav", make_profile(2, [{0}, {1}], [1, float("nan")]), 1)
    profile = make_profile(2, [{0}, {1}])
    profile[0].approved.add(2)
    with pytest.raises(ValueError, match="approves 2, but the candidates are 0 to 1"):
        abcrules.compute("seqpav", profile, 1)


@each_rule
@pytest.mark.parametrize("verbosity", [WARNING, INFO, DETAILS])
def test_printed_output_is_that_of_the_exact_algorithm(rule, verbosity, capsys, monkeypatch):
    def printed(**options):
        winners = abcrules.compute(rule, profile, 3, **options)
        return winners, re.sub("Algorithm: .*?\n\n", "", capsys.readouterr().out, flags=re.DOTALL)

    monkeypatch.setattr(output, "verbosity", verbosity)
    profile = PROFILE.copy()
    for voter in profile:
        # Some versions of abcvoting divide whole weights into floats.
        voter.weight = Fraction(1) if rule == "sav" else 1
    for resolute in abcrules.Rule(rule).resolute_values:
        theirs = printed(resolute=resolute, algorithm=exact_algorithm(rule))
        with abcstruct.installed():
            assert printed(resolute=resolute) == theirs
        assert bool(theirs[1]) == (verbosity != WARNING)


@plugin_on
@pytest.mark.parametrize("rule", ["seqphragmen", *(rule for rule in RULES if "-with-" in rule)])
@pytest.mark.parametrize("weight", [Fraction(2, 70), 0.1])
def test_the_winner_does_not_depend_on_the_verbosity(rule, weight, caplog, monkeypatch):
    profile = make_profile(3, [{1}, {1, 2}], [weight, weight])
    assert abcrules.compute(rule, profile, 2) == [{1, 2}]
    monkeypatch.setattr(output, "logger", logging.getLogger("listener"))
    caplog.set_level("DEBUG", logger="listener")
    assert abcrules.compute(rule, profile, 2) == [{1, 2}]
    assert "1 winning committee:\n {1, 2}\n" in caplog.messages


@plugin_on
def test_a_long_count_gives_one_notice(log, monkeypatch):
    monkeypatch.setattr(sequential, "LONG_SECONDS", 0)
    abcrules.compute("seqpav", PROFILE, 3)
    assert sum("still counting" in message for message in log.messages) == 1


def documented(heading):
    """Who answers each name in the first column of the table under this heading."""
    page = (Path(__file__).parents[2] / "docs" / "rules.md").read_text(encoding="utf-8")
    section = page.split(f"\n## {heading}\n")[1].split("\n## ")[0]
    rows = [line.split("|")[1:-1] for line in section.splitlines() if line.startswith("| `")]
    return {name: row[2].strip() for row in rows for name in re.findall("`(.*?)`", row[0])}


def test_the_table_in_the_docs_has_every_rule_of_abcvoting():
    listed = {name.replace("X", "2") for name in documented("Who answers which rule")}
    assert listed >= set(abcrules.MAIN_RULE_IDS)
    # Some rules are not among the main ones, but each has a function.
    functions = {abcrules.Rule(name).compute_fct for name in listed}
    known = {getattr(each, "func", each).__name__ for each in functions}
    known |= {"compute_separable_rule", "compute_rule_x"}
    assert known == {name for name in vars(abcrules) if name.startswith("compute_")}


@plugin_on
def test_the_table_in_the_docs_says_who_answers(log):
    for name, who in documented("Who answers which rule").items():
        log.clear()
        abcrules.compute(name.replace("X", "2"), PROFILE, 2)
        is_ours = any(message.startswith("solved by") for message in log.messages)
        assert who == ("abcstruct" if is_ours else "abcvoting"), name


def test_the_table_in_the_docs_has_every_check_of_abcvoting():
    listed = documented("Who answers which check")
    assert set(listed) >= set(properties.PROPERTY_NAMES)
    assert set(listed.values()) == {"abcstruct"}
    with abcstruct.installed(replace_solvers=True):
        for name in set(listed) & set(properties.PROPERTY_NAMES):
            theirs = properties.check(name, PROFILE, {0, 2})
            assert properties.check(name, PROFILE, {0, 2}, algorithm="abcstruct") == theirs
