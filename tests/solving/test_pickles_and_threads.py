import ast
import multiprocessing
import pickle
import random
import threading
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

import abcstruct
from abcstruct._backends.ties.walk import Ties

from checks import ADDITIVE_RULES, as_argument
from profiles import awkward_election, make_profile

QUESTIONS = ["score", "committee", "certain", "possible", "backend", "domain", "proof"]


def answers(outcome):
    return [*(getattr(outcome, name) for name in QUESTIONS), outcome.list_committees()]


@pytest.mark.usefixtures("no_table")
@pytest.mark.parametrize("domain", ["PART", "CI", "VI", None])
def test_an_outcome_loads_and_answers_the_same(domain):
    rng = random.Random(1)
    for rule in [
        *map(as_argument, ADDITIVE_RULES),
        "minimaxav",
        abcstruct.Thiele(lambda t: 1 / t**2),
    ]:
        profile, size = awkward_election(rng, domain, weighted=rule != "lexminimaxav")
        outcome = abcstruct.solve(profile, size, rule)
        unasked, expected = pickle.dumps(outcome), answers(outcome)
        for stored in (unasked, pickle.dumps(outcome), pickle.dumps(pickle.loads(unasked))):
            assert answers(pickle.loads(stored)) == expected


def test_a_structure_loads_and_answers_the_same():
    structure = abcstruct.detect(make_profile(3, [{0, 1, 2}, {0}, {1}, {2}], names=list("abc")))
    for loaded in [pickle.loads(pickle.dumps(structure)) for _ in range(2) if "CI" in structure]:
        assert dict(loaded) == dict(structure) != {}
        assert str(loaded.why_not("VI")) == str(structure.why_not("VI"))


def tiny_question():
    assert abcstruct.solve(make_profile(2, [{1}]), 1).certain == {1}


@pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")
def test_a_long_question_holds_up_no_other_thread_or_forked_child(monkeypatch):
    outcome = abcstruct.solve(make_profile(301, [{c, c + 1} for c in range(300)]), 2)
    has_begun, may_end = threading.Event(), threading.Event()
    monkeypatch.setattr(Ties, "certain_and_possible", lambda _: (has_begun.set(), may_end.wait()))
    with ThreadPoolExecutor(2) as pool:
        pool.submit(lambda: outcome.possible)
        try:
            assert has_begun.wait(60)
            pool.submit(tiny_question).result(60)
            child = multiprocessing.get_context("fork").Process(target=tiny_question, daemon=True)
            child.start()
            child.join(60)
            assert child.exitcode == 0
        finally:
            may_end.set()


def test_no_module_uses_the_locking_cached_property():
    users = {
        path.name
        for path in Path(abcstruct.__file__).parent.rglob("*.py")
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8")))
        if isinstance(node, ast.ImportFrom) and node.module == "functools"
        if "cached_property" in [alias.name for alias in node.names]
    }
    assert users == {"caching.py"}
