"""Hard real elections, with the gap that is left at a budget, and a simulated staking election."""

import statistics
from functools import partial

import elections
from measuring import DATA, duration, records, side_by_side, table, timed, with_plugin

import abcstruct

BUDGET = 50_000


def _gap(profile, size, rule):
    """How far the bound is from the best committee at the budget; None if the search ends."""
    try:
        abcstruct.solve(profile, size, rule, budget=BUDGET)
    except abcstruct.BudgetExceededError as error:
        return abs(error.score - error.bound)
    return None


def real(docs):
    results = {"cc": [], "minimaxav": []}
    for record in records("pabulib-hard.jsonl"):
        matrix = abcstruct.BallotMatrix.from_profile(
            abcstruct.read(DATA / "pabulib-hard" / record["file"])
        )
        for rule, size in record["cases"]:
            results[rule].append(timed(partial(_gap, matrix, size, rule)))

    def row(rule, cases):
        ended = [seconds for seconds, gap in cases if gap is None]
        gaps = [gap for _, gap in cases if gap is not None]
        median = duration(statistics.median(ended)) if ended else ""
        return rule, len(cases), len(ended), median, max(gaps, default="")

    header = [
        "Rule",
        "Cases",
        f"End in {BUDGET:,} steps",
        "Their median",
        "Largest gap left",
    ]
    return table(header, (row(*pair) for pair in results.items()))


def staking(docs):
    def row(seed):
        profile = elections.staking(seed)
        jobs = [partial(with_plugin, rule, profile, 300) for rule in ("pav", "cc")]
        return seed, *map(duration, side_by_side(jobs, 3))

    return table(["Seed", "PAV", "CC"], map(row, (1, 2)))
