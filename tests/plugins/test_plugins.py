import os
import shutil
import subprocess
import sys
from itertools import combinations
from pathlib import Path

import pytest
from abcvoting import abcrules

import abcstruct

from checks import assert_matches_brute_force
from profiles import make_profile

EXAMPLE = Path(__file__).parents[2] / "examples" / "abcstruct-pairs"
PROFILE = make_profile(6, [{0, 1}, {1, 2}, {0, 2}, {2, 3, 4}, {3, 4}])


def add_backend(registry, solve, name="extra", **options):
    class Plugin:
        @abcstruct.hookimpl
        def abcstruct_backends(self):
            defaults = {"rules": (abcstruct.Thiele, abcstruct.Minimax), "priority": 100}
            return [abcstruct.Backend(name, solve, **defaults | options)]

    registry.register(Plugin(), "test")


def exhaustive(problem):
    pick = min if isinstance(problem.rule, abcstruct.Minimax) else max

    def best(include, exclude):
        allowed = set(range(problem.matrix.num_cand)) - exclude
        committees = combinations(allowed, problem.committeesize)
        return pick(filter(include.issubset, committees), key=problem.score)

    return best


def crash(*args):
    raise ZeroDivisionError("boom")


def decline(problem):
    raise abcstruct.Declined("not today")


def run_python(code, folder):
    environment = os.environ | {"PYTHONPATH": str(folder)}
    command = [sys.executable, "-c", code]
    return subprocess.run(command, env=environment, capture_output=True, text=True, check=True)


@pytest.mark.usefixtures("no_table")
@pytest.mark.parametrize("rule", ["pav", "cc", "minimaxav"])
def test_a_plugin_gets_all_ties_from_one_function(fresh_registry, rule):
    add_backend(fresh_registry, exhaustive)
    for size in range(1, 7):
        assert assert_matches_brute_force(PROFILE, size, rule).backend == "extra"


def test_a_backend_gets_the_witness_of_its_domain(fresh_registry):
    seen = []
    add_backend(fresh_registry, lambda p: seen.append(p.witness) or exhaustive(p), domain="CI")
    assert abcstruct.solve(PROFILE, 2).backend != "extra"
    assert abcstruct.solve(make_profile(3, [{0, 2}, {1, 2}]), 2).backend == "extra"
    assert [witness.candidate_order[1] for witness in seen] == [2]


@pytest.mark.parametrize(
    ("solve", "error"),
    [
        (crash, "boom"),
        (lambda problem: crash, "boom"),
        (lambda problem: lambda include, exclude: [0], r"returned \[0\]"),
        (lambda problem: lambda include, exclude: [0, 99], r"returned \[0, 99\]"),
        (lambda problem: lambda include, exclude: [0, 5], "not optimal"),
    ],
)
@pytest.mark.usefixtures("plugin_on")
def test_a_faulty_backend_is_passed_over_unless_named(fresh_registry, solve, error):
    add_backend(fresh_registry, solve)
    with pytest.warns(abcstruct.PluginWarning, match=f"'extra'.*{error}") as caught:
        winners = abcrules.compute("pav", PROFILE, 2)
    assert len(caught) == 1
    assert winners == abcrules.compute("pav", PROFILE, 2, algorithm="brute-force")
    with pytest.raises((ZeroDivisionError, RuntimeError), match=error):
        abcstruct.solve(PROFILE, 2, backend="extra")


def test_the_reason_for_declining_is_logged_or_raised(fresh_registry, caplog):
    add_backend(fresh_registry, decline)
    caplog.set_level("DEBUG", logger="abcstruct")
    assert abcstruct.solve(PROFILE, 2).backend != "extra"
    assert "extra declines: not today" in caplog.messages
    with pytest.raises(abcstruct.NoBackendError, match="not today"):
        abcstruct.solve(PROFILE, 2, backend="extra")


def test_a_plugin_cannot_take_a_built_in_name(fresh_registry):
    before = dict(fresh_registry.backends)
    with pytest.raises(ValueError, match="'ci-cut' is taken"):
        add_backend(fresh_registry, crash, name="ci-cut")
    assert fresh_registry.backends == before


def test_the_example_plugin_is_used_once_installed(tmp_path):
    source = shutil.copytree(EXAMPLE, tmp_path / "source")
    install = [sys.executable, "-m", "pip", "install", "-q", "--no-deps", "--no-build-isolation"]
    subprocess.run([*install, "--target", tmp_path / "site", source], check=True)
    code = """
import itertools, logging, abcstruct
from abcvoting import abcrules, preferences
logging.basicConfig(level="INFO")
profile = preferences.Profile(9)
profile.add_voters(itertools.combinations(range(9), 2))
abcstruct.install()
print("PAIRS" in abcstruct.detect(profile), len(abcrules.compute("pav", profile, 4)))
"""
    result = run_python(code, tmp_path / "site")
    assert result.stdout.splitlines()[-1] == "True 126"
    assert "solved by pairs-anyone" in result.stderr


def test_a_plugin_that_fails_to_load_gives_one_warning(tmp_path):
    (tmp_path / "broken.py").write_text("import no_such_module")
    info = tmp_path / "broken-1.dist-info"
    info.mkdir()
    (info / "METADATA").write_text("Metadata-Version: 2.1\nName: broken\nVersion: 1\n")
    (info / "entry_points.txt").write_text("[abcstruct]\nbroken = broken\n")
    code = """
import warnings, abcstruct
warnings.simplefilter("always")
matrix = abcstruct.BallotMatrix.from_ballots(2, [{1}])
print(*abcstruct.solve(matrix, 1).committee, *abcstruct.solve(matrix, 1).committee)
try:
    abcstruct.solve(matrix, 1, backend="theirs")
except ValueError as error:
    print(error)
"""
    result = run_python(code, tmp_path)
    assert result.stdout.startswith("1 1\n")
    assert "'broken' failed to load" in result.stdout
    assert result.stderr.count("plugin 'broken' failed to load") == 1


def test_importing_and_solving_load_nothing_heavy(tmp_path):
    code = """
import sys, abcstruct
abcstruct.solve(abcstruct.BallotMatrix.from_ballots(2, [{1}]), 1)
print([name for name in ("abcvoting", "gurobipy", "matplotlib", "scipy") if name in sys.modules])
"""
    assert run_python(code, tmp_path).stdout == "[]\n"


@pytest.mark.parametrize(
    "rules",
    [
        [abcstruct.Thiele],
        {abcstruct.Thiele},
        abcstruct.Thiele,
        abcstruct.Thiele | abcstruct.Minimax,
    ],
)
def test_rules_may_be_given_in_any_collection(fresh_registry, rules):
    add_backend(fresh_registry, exhaustive, rules=rules)
    assert assert_matches_brute_force(PROFILE, 2, "pav").backend == "extra"
    assert assert_matches_brute_force(PROFILE, 2, "lexcc").backend != "extra"


@pytest.mark.parametrize(
    "field",
    [
        {"rules": ["pav"]},
        {"rules": "pav"},
        {"rules": None},
        {"priority": "high"},
        {"priority": float("nan")},
        {"name": 7},
    ],
    ids=str,
)
def test_a_malformed_backend_fails_to_load_and_breaks_no_call(fresh_registry, field):
    with pytest.raises(TypeError, match=next(iter(field))):
        add_backend(fresh_registry, exhaustive, **field)
    assert assert_matches_brute_force(PROFILE, 2, "pav").backend == "prices"
