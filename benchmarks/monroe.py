"""Monroe's rule within a time limit, on the random cultures and on the real elections."""

import argparse
import statistics
from functools import partial
from unittest.mock import patch

import cultures
from measuring import duration, real_elections, table, timed, warm_up, with_plugin, within

import abcstruct

VOTERS, CANDIDATES, SEATS = 100, 50, 10


def on_cultures(docs=None, seconds=10):
    """The default call for one winner, and `solve` up to the lexicographically first."""

    def first(profile):
        return abcstruct.solve(profile, SEATS, "monroe", budget=None).committee

    def row(name, profile):
        some = within(seconds, partial(with_plugin, "monroe", profile, SEATS))
        ended = [some, some and within(seconds, partial(first, profile))]
        score = abcstruct.score(profile, some[1][0], "monroe") if some else "-"
        return name, score, *(duration(each[0]) if each else f"over {seconds} s" for each in ended)

    with patch.multiple(cultures, VOTERS=VOTERS, CANDIDATES=CANDIDATES):
        profiles = cultures.profiles.__wrapped__()
    rows = (row(name, profile) for name, profile in profiles.items())
    return table(["Culture", "Score", "One winner", "The first winner"], rows)


def on_real(docs=None, seconds=3, every=1):
    """Where the limit is reached, the gap is from the best committee to the bound."""

    def gap(profile, size):
        try:
            abcstruct.solve(profile, size, "monroe", budget=None, time_limit=seconds)
        except abcstruct.BudgetExceededError as error:
            return float(error.bound / error.score - 1)
        return None

    records = real_elections()[::every]
    runs = [timed(partial(gap, abcstruct.read(r["path"]), r["k"])) for r in records]
    ended, gaps = [t for t, g in runs if g is None], [g for _, g in runs if g is not None]
    row = [
        f"{len(ended)} of {len(runs)}",
        duration(statistics.median(ended)),
        f"{statistics.median(gaps):.2%} / {max(gaps):.2%}" if gaps else "-",
    ]
    header = [f"Ended within {seconds} s", "Their median", "Gap of the others: median / most"]
    return table(header, [row])


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seconds", type=int, default=10, help="for each culture")
    parser.add_argument("--real-seconds", type=int, default=3, help="for each real election")
    parser.add_argument("--every", type=int, default=1, help="take every N-th real election")
    options = parser.parse_args()
    warm_up()
    print(on_cultures(None, options.seconds), end="\n\n")
    print(on_real(None, options.real_seconds, options.every))
