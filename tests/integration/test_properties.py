"""abcvoting's checks of properties, with the plugin on."""

import random
import re
from fractions import Fraction

import gurobipy
import numpy as np
import pytest
from abcvoting import properties
from abcvoting.output import DETAILS, INFO, WARNING, output

import abcstruct
from abcstruct._axioms import audit
from abcstruct._integration import properties as stand_ins

import axiom_oracles as oracles
from profiles import awkward_election, make_profile

NAMES = properties.PROPERTY_NAMES
# Each property fails on {0, 1}, with one possible objection, and holds on {0, 2}.
TWO_PARTIES = make_profile(3, [{0}, {0}, {2}, {2}], names="abc")


def elections(count, weighted=True):
    rng = random.Random(count)
    for _ in range(count):
        profile, size = awkward_election(rng, None, max_cand=6, weighted=weighted)
        yield profile, rng.sample(range(profile.num_cand), size)


@pytest.fixture
def printed(capsys):
    def printed(verbosity, call):
        output.set_verbosity(verbosity)
        try:
            return call(), capsys.readouterr().out
        finally:
            output.set_verbosity(WARNING)

    return printed


def test_the_names_are_abcvotings():
    assert list(stand_ins.PROPERTIES) == NAMES


@pytest.mark.usefixtures("plugin_on", "no_gurobi")
def test_any_weights_without_gurobi():
    for profile, committee in elections(40):
        analysis = properties.full_analysis(profile, committee)
        assert analysis == {name: oracles.holds(profile, committee, name) for name in NAMES}
        for name in NAMES:
            assert properties.check(name, profile, iter(committee)) is analysis[name]


@pytest.mark.usefixtures("plugin_on", "no_gurobi")
@pytest.mark.parametrize("name", oracles.WITH_QUOTA)
def test_any_quota(name):
    function = getattr(properties, stand_ins.FUNCTIONS[name])
    for profile, committee in elections(60):
        critical = oracles.critical_quota(profile, committee, name)
        assert function(profile, committee, critical + Fraction(1, 10**25))
        assert not critical or not function(profile, committee, quota=critical)


@pytest.mark.usefixtures("plugin_on")
def test_a_float_quota_means_its_fraction():
    profile = make_profile(2, [{0}, {1}], [Fraction(1, 3), Fraction(1, 10)])
    assert not properties.check_JR(profile, [0], quota=0.1)
    assert not properties.check_core(profile, [1], quota=1 / 3)


def test_the_analysis_prints_and_returns_what_abcvoting_does(printed):
    for profile, committee in elections(25, weighted=False):
        theirs = printed(INFO, lambda: properties.full_analysis(profile, committee))  # noqa: B023
        with abcstruct.installed():
            assert printed(INFO, lambda: properties.full_analysis(profile, committee)) == theirs  # noqa: B023


@pytest.mark.parametrize("name", NAMES)
@pytest.mark.parametrize("committee", [{0, 1}, {0, 2}])
@pytest.mark.parametrize("weight", [1, 2])
@pytest.mark.parametrize("verbosity", [WARNING, INFO, DETAILS])
def test_a_check_prints_what_abcvoting_does(printed, name, committee, weight, verbosity):
    profile = make_profile(3, [voter.approved for voter in TWO_PARTIES], [weight] * 4, "abc")
    for quota in [None, 2 * weight][: 1 + (name in oracles.WITH_QUOTA)]:

        def call(quota=quota):
            return properties.check(name, profile, committee, quota)

        theirs = printed(verbosity, call)
        with abcstruct.installed():
            ours = printed(verbosity, call)
        if "Budget" in theirs[1]:
            # Any payments will do, so only the frame of the table is compared.
            ours, theirs = (re.sub(r" *-?\d+\.\d+| +", "", text) for _, text in (ours, theirs))
        assert ours == theirs


@pytest.mark.usefixtures("plugin_on")
@pytest.mark.parametrize("name", NAMES)
def test_details_with_fractions_as_weights(printed, name):
    profile = make_profile(3, [{0}, {2}], [Fraction(1, 3)] * 2)
    holds, text = printed(DETAILS, lambda: properties.check(name, profile, {0, 1}))
    assert holds is False
    assert ("50.0% of all" in text) == (name in oracles.WITH_QUOTA)


def outcome_of(call):
    try:
        return call()
    except Exception as error:
        return type(error)


@pytest.mark.parametrize("name", NAMES)
@pytest.mark.parametrize(
    "arguments",
    [
        ([],),
        ([], 2),
        ([0, 3],),
        ([0, -1],),
        ([0, 0],),
        (["a"],),
        ([0.0],),
        (None,),
        (np.array([0, 1]),),
        ([0], 0),
        ([0], -1),
        ([0], "2"),
        ([0], None, "magic"),
    ],
    ids=repr,
)
def test_odd_arguments_fare_as_in_abcvoting(name, arguments):
    theirs = outcome_of(lambda: properties.check(name, TWO_PARTIES, *arguments))
    if theirs is gurobipy.GurobiError:
        # Gurobi cannot take the largest of no payments. Nobody need pay for an empty committee.
        theirs = True
    with abcstruct.installed():
        assert outcome_of(lambda: properties.check(name, TWO_PARTIES, *arguments)) == theirs


@pytest.mark.parametrize("name", NAMES)
def test_a_profile_without_voters_fares_as_in_abcvoting(name):
    profile = make_profile(3, [])
    theirs = outcome_of(lambda: properties.check(name, profile, [0]))
    with abcstruct.installed():
        assert outcome_of(lambda: properties.check(name, profile, [0])) == theirs


@pytest.mark.usefixtures("plugin_on")
def test_an_analysis_reads_the_profile_once_and_keeps_nothing(monkeypatch):
    reads, read = [], audit.Voters.from_profile
    monkeypatch.setattr(audit.Voters, "from_profile", lambda *a: reads.append(1) or read(*a))
    profile = make_profile(3, [{0}, {2}])
    assert not any(properties.full_analysis(profile, {0, 1}).values())
    profile[1] = {1}
    assert all(properties.full_analysis(profile, {0, 1}).values())
    assert len(reads) == 2


@pytest.mark.usefixtures("plugin_on", "no_gurobi")
def test_by_name():
    assert not properties.check_core(TWO_PARTIES, {0, 1}, algorithm="abcstruct")
    assert properties.check_stable_priceability(TWO_PARTIES, {0, 2}, "abcstruct")
