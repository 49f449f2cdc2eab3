"""The standard random cultures, against release 0.1 and against HiGHS."""

import statistics
from functools import cache, partial

import numpy as np
from elections import as_profile
from measuring import duration, factor, is_as_good, table, timed, with_plugin
from merged import merged_program
from prefsampling import approval
from release import both_versions

import abcstruct

VOTERS, CANDIDATES, SEED, CAP = 1000, 100, 1, 30
CASES = [("pav", 10), ("pav", 20), ("cc", 10)]
SAMPLED = {
    "impartial": [(0.05,), (0.1,), (0.3,), (0.5,)],
    "resampling": [(0.25, 0.1), (0.25, 0.3), (0.75, 0.3), (0.75, 0.05)],
    "disjoint_resampling": [(0.25, 0.2, 3), (0.05, 0.15, 5), (0.5, 0.15, 5)],
    "moving_resampling": [(0.05, 0.2, 4)],
    "noise": [(0.3, 0.2)],
    "urn": [(0.15, 0.1), (0.15, 0.02)],
}


def _geometric():
    rng = np.random.default_rng(SEED)

    def distances(dimension, draw=rng.random):
        return np.linalg.norm(draw((VOTERS, 1, dimension)) - draw((CANDIDATES, dimension)), axis=2)

    def flipped(approves, chance):
        return approves ^ (rng.random(approves.shape) < chance)

    def parties():
        party = rng.choice(5, (VOTERS, 1), p=[0.35, 0.25, 0.2, 0.12, 0.08])
        return party == np.arange(CANDIDATES) // 20

    radii = rng.uniform(0, 0.08, (VOTERS, 1)) + rng.uniform(0, 0.08, CANDIDATES)
    return {
        "square 0.15": distances(2) <= 0.15,
        "square 0.3": distances(2) <= 0.3,
        "cube 0.4": distances(3) <= 0.4,
        "normal 0.8": distances(2, rng.standard_normal) <= 0.8,
        "circle": 0.5 - abs(distances(1) - 0.5) <= rng.uniform(0.02, 0.15, (VOTERS, 1)),
        "line, two radii": distances(1) <= radii,
        "line, 1% noise": flipped(distances(1) <= 0.08, 0.01),
        "parties, 1% noise": flipped(parties(), 0.01),
        "parties, 5% noise": flipped(parties(), 0.05),
    }


@cache
def profiles():
    ballots = {
        f"{model.removesuffix('_resampling')} {', '.join(map(str, parameters))}": [
            list(map(int, ballot))
            for ballot in getattr(approval, model)(VOTERS, CANDIDATES, *parameters, seed=SEED)
        ]
        for model, choices in SAMPLED.items()
        for parameters in choices
    }
    for name, approves in _geometric().items():
        ballots[name] = [row.nonzero()[0].tolist() for row in approves]
    return {name: as_profile(CANDIDATES, each) for name, each in ballots.items()}


def job(name, rule, size):
    return partial(with_plugin, rule, profiles()[name], size)


def _by_highs(name, rule, size, ours):
    """HiGHS's seconds, if it ends within three times ours, or a second; else None."""
    profile, limit = profiles()[name], CAP if ours is None else min(CAP, max(1, 3 * ours[0]))
    matrix = abcstruct.BallotMatrix.from_profile(profile)
    seconds, winner = timed(partial(merged_program, matrix, size, rule, limit))
    if winner is not None and ours is not None:
        is_as_good(rule, profile, ours[1][0], winner)
    return None if winner is None else seconds


def measure(docs):
    times = {}

    def cell(name, rule, size):
        ours, old = (run(job, name, rule, size, cap=CAP) for run in versions)
        if ours and old and not is_as_good(rule, profiles()[name], ours[1][0], old[1][0]):
            raise AssertionError(f"Release 0.1 disagrees on {name}.")
        now, before = (result[0] if result else CAP for result in (ours, old))
        times[name, rule, size] = now, before, _by_highs(name, rule, size, ours)
        return " / ".join(duration(each) if each < CAP else "cap" for each in (now, before))

    with both_versions() as versions:
        header = ["Culture", *(f"{rule.upper()}, k = {size}" for rule, size in CASES)]
        text = table(header, ([name, *(cell(name, *c) for c in CASES)] for name in profiles()))
    _plot(times, docs / "img" / "cultures.png")
    return f"{text}\n\n{_summary(times)}"


def _summary(times):
    slow = [(now, before) for now, before, _ in times.values() if before > 1]
    ended = [(now, before) for now, before in slow if now < CAP]
    lost = [
        f"{name} ({rule}, k = {size}: {duration(highs)})"
        for (name, rule, size), (now, _, highs) in times.items()
        if highs is not None and highs < now
    ]
    rows = [
        ("Cases on which 0.1 needs over 1 s", len(slow)),
        (
            "Of these, capped: now / 0.1",
            f"{len(slow) - len(ended)} / {sum(b >= CAP for _, b in slow)}",
        ),
        ("Times faster on them, geometric mean", _mean_ratio(slow)),
        ("The same, without those that are capped now", _mean_ratio(ended)),
        ("Cases on which HiGHS is faster", "; ".join(lost) or "none"),
    ]
    return table(["Summary", ""], rows)


def _mean_ratio(pairs):
    return factor(statistics.geometric_mean(before / now for now, before in pairs))


def _plot(times, path):
    from matplotlib.figure import Figure

    names = list(profiles())
    figure = Figure(figsize=(10, 6), layout="constrained")
    for axes, (rule, size) in zip(figure.subplots(1, len(CASES), sharey=True), CASES, strict=True):
        now, before, _ = zip(*(times[name, rule, size] for name in names), strict=True)
        axes.hlines(names, now, before, color="lightgrey", zorder=1)
        axes.scatter(before, names, facecolor="white", edgecolor="#d95f02", label="release 0.1")
        axes.scatter(now, names, s=16, color="#2f5f8f", label="now")
        axes.axvline(CAP, color="grey", linestyle=":", zorder=0, label="cap")
        axes.set(xscale="log", xlim=(1e-3, 2 * CAP), ylim=(len(names), -1), xlabel="seconds")
        axes.set_title(f"{rule.upper()}, k = {size}", fontsize=10)
    figure.legend(
        *axes.get_legend_handles_labels(), loc="outside upper right", ncols=3, frameon=False
    )
    figure.savefig(path, dpi=100)
