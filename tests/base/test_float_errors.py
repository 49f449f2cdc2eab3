"""The processor's floating-point flags never reach the user as warnings or errors."""

import ast
import random
from pathlib import Path

import numpy as np
import pytest

import abcstruct
from abcstruct._backends.ties import counting
from abcstruct._task import all_committees

from checks import assert_matches_brute_force, ties_of
from oracles import brute_force
from profiles import make_profile, random_ballots


def unstructured():
    rng = random.Random(1)
    return make_profile(9, [rng.sample(range(9), 3) for _ in range(14)])


@pytest.fixture
def noisy_blas(monkeypatch):
    """Products that are right but raise the flag "invalid", as on some processors."""
    matmul, calls = np.matmul, []

    def noisy(left, right):
        calls.append(np.subtract(np.inf, np.inf))
        return matmul(left, right)

    monkeypatch.setattr(np, "matmul", noisy)
    yield
    assert calls


@pytest.mark.usefixtures("noisy_blas")
@pytest.mark.parametrize("table_cells", [0, all_committees.MAX_CELLS])
@pytest.mark.parametrize("rule", ["cc", "minimaxav"])
def test_flags_from_blas_are_ignored(rule, table_cells, monkeypatch):
    monkeypatch.setattr(all_committees, "MAX_CELLS", table_cells)
    tied = ties_of(assert_matches_brute_force(unstructured(), 5, rule))
    count = len(brute_force(rule, unstructured(), 5)[1])
    assert 1 <= counting.by_swapping(tied, tied.counts, count) <= count


def test_products_go_through_the_helper():
    # The first holds the helper and products of integers; the second has no BLAS operands.
    allowed = {"arrays.py", "cells.py"}
    users = {
        path.name
        for path in Path(abcstruct.__file__).parent.rglob("*.py")
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8")))
        if isinstance(node, ast.MatMult) or getattr(node, "attr", "") in ("dot", "matmul")
    }
    assert users == allowed


@pytest.mark.usefixtures("no_table")
@pytest.mark.parametrize(
    ("domain", "backend"), [("CI", "ci-cut"), ("VI", "vi-flow"), (None, "prices")]
)
@pytest.mark.parametrize("rule", ["pav", "cc", "lexcc", "adams"])
@pytest.mark.parametrize("digits", [30, 160, 310, 400])
def test_weights_beyond_floats_under_strict_numpy_settings(domain, backend, rule, digits):
    ballots = random_ballots(random.Random(1), domain, 15, 8)
    profile = make_profile(8, ballots, [1, 10**digits, 100**digits] * 5)
    with np.errstate(all="raise"):
        assert_matches_brute_force(profile, 3, rule, backend)
