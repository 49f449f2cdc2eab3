"""Six studies in the manner of abcvoting's users: whole scripts, with the plugin and without.

With the plugin, solvers are replaced and Gurobi cannot start. Without it, Gurobi works.
"""

import argparse
from functools import partial
from itertools import combinations
from unittest import mock

import gurobipy
from abcvoting import abcrules, properties
from elections import as_profile
from measuring import DATA, duration, factor, table, timed, warm_up
from prefsampling.approval import resampling

import abcstruct

MANY = ["av", "sav", "pav", "slav", "cc", "seqpav", "seqcc", "seqphragmen", "equal-shares"]
MANY += ["greedy-monroe", "minimaxav"]


def _winner(rule, profile, size, **options):
    [winner] = abcrules.compute(rule, profile, size, resolute=True, **options)
    return winner


def _is_settled(rule):
    """Whether abcvoting says which of several winners a resolute call gives."""
    return "gurobi" not in abcrules.Rule(rule).algorithms


# Each study returns those of its results that do not depend on a solver's choice among ties.


def ties(profile):
    rules = ["pav", "seqpav", "seqphragmen", "equal-shares"]
    return [abcrules.compute(rule, profile, 5, resolute=False) for rule in rules]


def audit(profile):
    results = []
    for rule in ["av", "pav", "cc", "equal-shares"]:
        winner = _winner(rule, profile, 5)
        verdicts = [properties.check(name, profile, winner) for name in ("jr", "pjr", "ejr")]
        results += [winner, verdicts] if _is_settled(rule) else []
    return results


def census(profile):
    winners = {rule: _winner(rule, profile, 3) for rule in MANY}
    return [winners[rule] for rule in MANY if _is_settled(rule)] + [
        properties.check(name, profile, set(committee))
        for committee in combinations(profile.candidates, 3)
        for name in ("jr", "ejr", "core")
    ]


def rule_map(profile):
    results = []
    for rule in [*MANY, "revseqpav", "seqslav", "geom2"]:
        if _is_settled(rule):
            results.append(_winner(rule, profile, 10))
        else:
            _winner(rule, profile, 10, algorithm="gurobi")
    return results


def polis(profile):
    winners = [_winner(r, profile, 10) for r in ["av", "seqpav", "seqphragmen", "equal-shares"]]
    return [(winner, properties.check("ejr+", profile, winner)) for winner in winners]


def pareto(profile):
    return properties.check("pareto", profile, _winner("seqphragmen", profile, 4))


def _sampled(voters, candidates, phi, share, count, seeds):
    return [
        as_profile(candidates, resampling(voters, candidates, phi, share, seed=seed))
        for seed in seeds[:count]
    ]


def _conversations(seeds):
    return [abcstruct.read(path) for path in sorted((DATA / "polis").glob("*.csv"))]


STUDIES = {
    "ties": (ties, partial(_sampled, 50, 30, 0.75, 0.15, 40)),
    "audit": (audit, partial(_sampled, 60, 20, 0.5, 0.3, 40)),
    "census": (census, partial(_sampled, 50, 7, 0.5, 0.3, 20)),
    "map": (rule_map, partial(_sampled, 100, 100, 0.5, 0.1, 10)),
    "polis": (polis, _conversations),
    "pareto": (pareto, partial(_sampled, 30, 12, 0.6, 0.3, 200)),
}


def without_gurobi(study, profile):
    refusal = mock.Mock(side_effect=gurobipy.GurobiError(10009, "No Gurobi license found"))
    with (
        abcstruct.installed(replace_solvers=True),
        mock.patch.multiple(gurobipy, Env=refusal, Model=refusal),
    ):
        return timed(partial(study, profile))


def _row(name, seeds):
    study, draw = STUDIES[name]
    profiles, ours, theirs, unlike = draw(seeds), 0, 0, 0
    study(profiles[0]), without_gurobi(study, profiles[0])
    for profile in profiles:
        plain, fast = timed(partial(study, profile)), without_gurobi(study, profile)
        ours, theirs, unlike = ours + fast[0], theirs + plain[0], unlike + (fast[1] != plain[1])
    return name, len(profiles), duration(theirs), duration(ours), factor(theirs / ours), unlike


def measure(docs, names=STUDIES, seeds=range(1000, 2000)):
    header = ["Study", "Profiles", "abcvoting", "With abcstruct", "Times faster", "Results differ"]
    return table(header, (_row(name, seeds) for name in names))


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", default=list(STUDIES), help=", ".join(STUDIES))
    parser.add_argument("--seed", type=int, default=1000, help="that of the first profile")
    parser.add_argument("--most", type=int, default=1000, help="at most this many in each study")
    options = parser.parse_args()
    warm_up()
    print(measure(None, options.names, range(options.seed, options.seed + options.most)))
