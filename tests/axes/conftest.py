"""The five costs from their definitions, and elections to try them on."""

from fractions import Fraction
from functools import cache
from itertools import combinations_with_replacement, permutations

import numpy as np
import pytest

from abcstruct import BallotMatrix


def holes(marks):
    sides = [(sum(marks[:at]), sum(marks[at:])) for at, mark in enumerate(marks) if not mark]
    return [(left, right) for left, right in sides if left and right]


def flips(marks):
    return min(
        sum(mark != (start <= at < stop) for at, mark in enumerate(marks))
        for start, stop in combinations_with_replacement(range(len(marks) + 1), 2)
    )


DEFINITIONS = {
    "voter-deletion": lambda marks: int(bool(holes(marks))),
    "minimum-flips": flips,
    "ballot-completion": lambda marks: len(holes(marks)),
    "minimum-switches": lambda marks: sum(map(min, holes(marks))),
    "forbidden-triples": lambda marks: sum(left * right for left, right in holes(marks)),
}


class Oracle:
    """One cost by its definition. Its `name` is that of `cost=`."""

    def __init__(self, name):
        self.name, self.of_marks = name, cache(DEFINITIONS[name])

    def of_order(self, matrix, order):
        paid = (self.of_marks(tuple(ballot >> c & 1 for c in order)) for ballot in matrix.ballots)
        return Fraction(sum(map(int.__mul__, matrix.weights, paid)), matrix.denominator)

    def of_all_orders(self, matrix):
        """The cost of every permutation, times the denominator of the weights."""
        everyone = range(matrix.num_cand)
        marks = [tuple(mask >> c & 1 for c in everyone) for mask in range(1 << len(everyone))]
        paid = np.array(list(map(self.of_marks, marks)))
        cells = np.array([marks[ballot] for ballot in matrix.ballots])
        weights = np.array(matrix.weights, object if sum(matrix.weights) >> 50 else int)
        return paid[(1 << np.array(list(permutations(everyone)))).dot(cells.T)].dot(weights)

    def optimum(self, matrix):
        return Fraction(int(self.of_all_orders(matrix).min()), matrix.denominator)


@pytest.fixture(params=DEFINITIONS, scope="session")
def cost(request):
    return Oracle(request.param)


@pytest.fixture
def planted():
    """Draws noisy intervals of a hidden axis, and returns their matrix and that axis."""

    def draw(num_voters, num_cand, longest, noise, seed=0):
        rng = np.random.default_rng(seed)
        sizes = rng.integers(2, longest + 1, (num_voters, 1))
        starts, places = rng.integers(num_cand - sizes + 1), rng.permutation(num_cand)
        cells = (starts <= places) & (places < starts + sizes)
        cells ^= rng.random(cells.shape) < noise
        ballots = [np.flatnonzero(row).tolist() for row in cells]
        return BallotMatrix.from_ballots(num_cand, ballots), np.argsort(places).tolist()

    return draw
