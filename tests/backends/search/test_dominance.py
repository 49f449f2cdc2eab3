"""Skipping outdone candidates under CC, against brute force."""

import random
from itertools import combinations

import numpy as np
import pytest

import abcstruct
from abcstruct._backends.search import descent, shrinking
from abcstruct._backends.search.dominance import without_outdone
from abcstruct._backends.search.field import Field
from abcstruct._backends.search.nodes import Nodes
from abcstruct._backends.search.worths import Worths, table_of
from abcstruct._task.election import Election

from oracles import quick_winners
from profiles import make_profile


def sparse_election(rng):
    num_cand, count = rng.randint(9, 13), rng.randint(8, 20)
    ballots = [set(rng.sample(range(num_cand), rng.randint(1, 3))) for _ in range(count)]
    weights = rng.choices([1, 2, 10**15, 10**15 + 1], k=count)
    return make_profile(num_cand, ballots, weights), rng.randint(2, num_cand - 3)


def test_a_best_committee_stays():
    rng, skipped = random.Random(1), 0
    for _ in range(150):
        profile, size = sparse_election(rng)
        task = Election(profile, size, "cc", None).task
        field = Field(task.clones, size)
        places = np.arange(field.size)
        root = Nodes.cold((places < rng.randint(0, 1))[None], (places >= 0)[None])
        left = field.in_order(without_outdone(Worths(field, table_of(task), np.float64), root))
        every = np.array([np.isin(places, chosen) for chosen in combinations(places, size)])
        values = np.array([task.value(field.counts(committee)) for committee in every], object)
        before, after = (
            values[((node.lower <= every) & (every <= node.upper)).all(axis=1)].max()
            for node in (root, left)
        )
        assert after == before
        skipped += int((~left.upper).sum())
    assert skipped > 200


@pytest.mark.usefixtures("search_only")
def test_the_ties_that_were_skipped_are_still_listed(monkeypatch):
    skipped = []

    def counted(worths, root):
        left = without_outdone(worths, root)
        skipped.append((left.upper != root.upper).any())
        return left

    monkeypatch.setattr(descent, "without_outdone", counted)
    monkeypatch.setattr(descent, "MOST_TIES", 0)
    monkeypatch.setattr(shrinking, "_SMALL", 10**9)
    rng = random.Random(2)
    for _ in range(150):
        profile, size = sparse_election(rng)
        outcome = abcstruct.solve(profile, size, "cc", backend="prices")
        assert list(outcome.committees()) == quick_winners("cc", profile, size)
    assert sum(skipped) > 10
