import dataclasses
import random
import subprocess
import sys

import pytest

from abcstruct import BallotMatrix, Domain, PluginWarning, detect, hookimpl
from abcstruct._plugins import registry as plugins

from domain_oracles import DOMAINS, in_domain
from profiles import make_profile, random_ballots

TRIANGLE = [{0, 1}, {0, 2}, {1, 2}]


@pytest.fixture(autouse=True)
def registry(monkeypatch):
    """Only the built-in domains, whatever is installed."""
    monkeypatch.setattr(plugins, "_registry", plugins.Registry())
    return plugins.registry()


@pytest.fixture
def add_domain(registry):
    def add(domain):
        class Plugin:
            @hookimpl
            def abcstruct_domains(self):
                return [domain]

        registry.register(Plugin(), "test")

    return add


@pytest.fixture
def calls(registry):
    """Each call of a built-in domain's `detect` or `contains`."""
    made = []

    def logged(domain, part):
        def call(matrix):
            made.append((part, domain.name))
            return getattr(domain, part)(matrix)

        return call

    for name, domain in registry.domains.items():
        parts = {part: logged(domain, part) for part in ("detect", "contains")}
        registry.domains[name] = dataclasses.replace(domain, **parts)
    return made


def test_only_what_is_asked_is_computed_and_only_once(calls):
    structure = detect(make_profile(3, [{0, 1}, {1, 2}]))
    assert repr(structure) == "<Structure of 2 voters, 2 distinct ballots, 3 candidates>"
    assert calls == []
    assert "CI" in structure
    assert structure["PE"] is structure["PE"]
    assert calls == [("contains", "CI"), ("detect", "PE")]


def test_a_yes_settles_the_wider_domains_and_builds_no_witness(calls):
    structure = detect(make_profile(3, [{0}, {1}, {2}]))
    assert list(structure) == ["PART", "VI", "CI", "DUE", "DE", "PSP", "PSC", "PE", "SSC"]
    assert calls == [("contains", name) for name in ["2PART", "PART", "VEI", "CEI", "WSC"]]


def test_a_no_settles_the_narrower_domains(calls):
    structure = detect(make_profile(3, [*TRIANGLE, {0}, {1}, {2}]))
    assert "SSC" not in structure
    assert (list(structure), structure.get("CI", "default")) == ([], "default")
    assert calls == [("contains", "SSC")]


def test_the_order_of_the_questions_does_not_matter():
    rng = random.Random(1)
    for _ in range(150):
        ballots = random_ballots(rng, rng.choice([None, "CI", "VI", "PART"]), rng.randint(1, 6), 4)
        structure = detect(BallotMatrix.from_ballots(4, ballots))
        for name in rng.sample(DOMAINS, len(DOMAINS)):
            answer = name in structure if rng.random() < 0.5 else structure.get(name) is not None
            assert answer == in_domain(name, 4, ballots)


def test_the_summary():
    assert str(detect(make_profile(3, TRIANGLE * 400))).splitlines() == [
        "1,200 voters, 3 distinct ballots, 3 candidates",
        "In:      PSC, SSC",
        "Not in:  2PART, PART, VEI, VI, CEI, CI, DUE, DE, PSP, PE, WSC",
    ]


def test_it_is_a_read_only_mapping_of_the_profile_as_it_was():
    profile = make_profile(3, TRIANGLE)
    structure = detect(profile)
    profile.add_voters([{0}, {1}, {2}])
    assert (len(structure), list(dict(structure))) == (2, ["PSC", "SSC"])
    with pytest.raises(KeyError, match=r"^The profile is not CI"):
        structure["CI"]
    with pytest.raises(TypeError):
        structure["CI"] = None


@pytest.mark.parametrize("question", ["__contains__", "__getitem__", "get", "why_not"])
def test_an_unknown_name_lists_the_choices(question):
    with pytest.raises(ValueError, match=r"^Unknown domain 'xx'.*2PART, PART.*WSC\.$") as caught:
        getattr(detect(make_profile(1, [{0}])), question)("xx")
    assert isinstance(caught.value, KeyError)


def test_a_crashing_detector_warns_once_in_passing_and_raises_by_name(add_domain):
    add_domain(Domain("BAD", lambda matrix: {}["oops"]))
    structure = detect(make_profile(3, TRIANGLE))
    with pytest.warns(PluginWarning, match="'BAD' crashed.*KeyError: 'oops'") as caught:
        names, text = list(structure), str(structure)
    assert (len(caught), names) == (1, ["PSC", "SSC"])
    assert text.endswith("WSC\nCrashed: BAD")
    for ask in (structure.__contains__, structure.__getitem__, structure.get, structure.why_not):
        with pytest.raises(KeyError, match="oops"):
            ask("BAD")


def test_a_plugin_gets_a_minimal_reason_from_its_detector_alone(add_domain):
    # The witness 0 is false in Python, and must still count as one.
    add_domain(Domain("SHORT", lambda m: 0 if max(map(int.bit_count, m.ballots)) < 3 else None))
    assert detect(make_profile(3, TRIANGLE))["SHORT"] == 0
    reason = detect(make_profile(6, [*TRIANGLE * 9, {1, 3, 5}, {4}])).why_not("SHORT")
    assert (reason.voters, reason.candidates) == ((27,), (1, 3, 5))


def test_a_plugin_may_give_its_own_reason(add_domain):
    add_domain(Domain("NEVER", lambda matrix: None, explain=lambda matrix: ([1], [2], "just so")))
    reason = detect(make_profile(3, TRIANGLE)).why_not("NEVER")
    assert str(reason) == "Not NEVER: just so.\n         2\nvoter 1  x"


def test_a_domain_about_weights_is_not_blamed_on_the_ballots(add_domain):
    add_domain(Domain("EVEN", lambda matrix: len(set(matrix.weights)) == 1 or None))
    reason = detect(make_profile(3, TRIANGLE, [1, 1, 2])).why_not("EVEN")
    assert (reason.voters, reason.candidates) == ((), ())
    assert "weights" in str(reason)


def test_detection_loads_no_heavy_package():
    script = """
import sys, abcstruct
matrix = abcstruct.BallotMatrix.from_ballots(2, [{0}, {1}])
assert all(witness.verify(matrix) for witness in abcstruct.detect(matrix).values())
print(sorted({"abcvoting", "scipy", "prefsampling", "matplotlib"} & set(sys.modules)))
"""
    assert subprocess.check_output([sys.executable, "-c", script], text=True).strip() == "[]"
