"""The closest axis: by size and cost, against all permutations, planted, and on real elections."""

import statistics
from functools import partial
from itertools import permutations

import numpy as np
from measuring import DATA, duration, factor, side_by_side, table, timed

import abcstruct

COSTS = [
    "voter-deletion",
    "minimum-flips",
    "ballot-completion",
    "minimum-switches",
    "forbidden-triples",
]


def _matrix(cells):
    ballots = [np.flatnonzero(row).tolist() for row in cells]
    return abcstruct.BallotMatrix.from_ballots(cells.shape[1], ballots)


def _bits(masks, num_cand):
    return np.asarray(masks)[:, None] >> np.arange(num_cand) & 1


def _uniform(num_cand):
    """1,000 distinct ballots without any structure, which is the hardest case."""
    masks = np.random.default_rng(num_cand).choice(1 << num_cand, 1000, replace=False)
    return _matrix(_bits(masks, num_cand))


def _planted(num_cand, noise):
    """1,000 noisy intervals of up to half the axis, and that axis."""
    rng = np.random.default_rng([num_cand, round(100 * noise)])
    sizes = rng.integers(1, num_cand // 2 + 1, (1000, 1))
    starts, places = rng.integers(num_cand - sizes + 1), rng.permutation(num_cand)
    cells = (starts <= places) & (places < starts + sizes)
    return _matrix(cells ^ (rng.random(cells.shape) < noise)), np.argsort(places)


def _closest(matrix, cost):
    return timed(partial(abcstruct.closest_axis, matrix, cost))


def by_size(docs):
    def cell(matrix, cost):
        seconds, axis = _closest(matrix, cost)
        standing = "" if axis.is_optimal else f" (bound {float(axis.bound / axis.cost):.0%})"
        return duration(seconds) + standing

    sizes = (10, 11, 12, 14, 16, 20, 22, 24, 26, 40)
    rows = ([size, *map(partial(cell, _uniform(size)), COSTS)] for size in sizes)
    return table(["Candidates", *COSTS], rows)


def _over_all_permutations(matrix, paid, places):
    """The least cost, given what each pattern pays and each order's place values."""
    cells = _bits(matrix.ballots, matrix.num_cand).T.astype(np.float32)
    weights = np.array(matrix.weights, np.float32)
    batches = np.array_split(places, len(places) * len(weights) >> 17)
    return min((paid.take((batch @ cells).astype(np.intp)) @ weights).min() for batch in batches)


def against_permutations(docs):
    everyone = range(10)
    # Mirror images cost the same. The list and the patterns' costs are not timed.
    places = 2 ** np.array([p for p in permutations(everyone) if p[0] < p[1]], np.float32)
    singles = [_matrix(row[None]) for row in _bits(range(1 << 10), 10)]
    real = abcstruct.read(DATA / "pabulib" / "poland_warszawa_2019_grochow-kinowa.pb")
    elections = {"Uniform": _uniform(10), "Pabulib": abcstruct.BallotMatrix.from_profile(real)}

    def row(name, matrix, cost):
        paid = np.array([abcstruct.axis_cost(one, everyone, cost) for one in singles], np.float32)
        theirs, least = timed(partial(_over_all_permutations, matrix, paid, places))
        if abcstruct.closest_axis(matrix, cost).cost != int(least):
            raise AssertionError(f"{name}, {cost}: the permutations give {least}")
        (ours,) = side_by_side([partial(abcstruct.closest_axis, matrix, cost)], 9)
        return (
            name,
            len(matrix.ballots),
            cost,
            duration(theirs),
            duration(ours),
            factor(theirs / ours),
        )

    header = ["Ballots", "Distinct", "Cost", "All permutations", "abcstruct", "Times faster"]
    return table(
        header, (row(*election, cost) for election in elections.items() for cost in COSTS)
    )


def planted(docs):
    def row(num_cand, noise):
        (matrix, hidden), cells = _planted(num_cand, noise), []
        for cost in COSTS:
            seconds, axis = _closest(matrix, cost)
            ratio = axis.cost / abcstruct.axis_cost(matrix, hidden, cost)
            cells.append(f"{float(ratio):.4f} in {duration(seconds)}")
        return num_cand, f"{noise:.0%}", *cells

    rows = (row(num_cand, noise) for num_cand in (50, 150, 500) for noise in (0.01, 0.05))
    return table(["Candidates", "Noise", *COSTS], rows)


def real(docs):
    def row(folder, matrices, cost):
        times, axes = zip(*(_closest(matrix, cost) for matrix in matrices), strict=True)
        bounds = [float(axis.bound / axis.cost) for axis in axes if not axis.is_optimal]
        typical = f"{statistics.median(bounds):.0%}" if bounds else ""
        seconds = map(duration, (statistics.median(times), max(times)))
        return folder, cost, len(axes), len(axes) - len(bounds), typical, *seconds

    def rows():
        for folder in ("pabulib", "polis"):
            profiles = map(abcstruct.read, sorted((DATA / folder).iterdir()))
            matrices = list(map(abcstruct.BallotMatrix.from_profile, profiles))
            yield from (row(folder, matrices, cost) for cost in COSTS)

    header = [
        "Data",
        "Cost",
        "Elections",
        "Proved",
        "Median bound of the rest",
        "Median",
        "Slowest",
    ]
    return table(header, rows())
