"""abcvoting's own benchmark: the default call against Gurobi."""

import logging
import os
from contextlib import contextmanager, suppress
from functools import partial
from unittest import mock

import gurobipy
from abcvoting import abcrules, abcrules_gurobi
from abcvoting.output import ERROR, output
from elections import as_profile
from measuring import duration, factor, records, table, within

import abcstruct
from abcstruct._task.election import Election

CAP, OUR_CAP = 10, 30
# Gurobi would need an hour for all instances under all rules, so some get every n-th.
STRIDES = {"pav": 1, "cc": 1, "minimaxav": 1, "slav": 1, "geom2": 3, "adams": 3}
STRIDES |= {"lexcc": 4, "lexminimaxav": 4}
MAIN = [(rule, "one") for rule in ("pav", "cc", "minimaxav")]
_MAKER = "create_custom_gb_model_without_extranous_output"
MODES = {"one": {"resolute": True}, "up to ten": {"max_num_of_committees": 10}}


@contextmanager
def _gurobi_within_cap():
    make = getattr(abcrules_gurobi, _MAKER)

    def limited():
        model = make()
        model.setParam("TimeLimit", CAP)
        model.setParam("Threads", len(os.sched_getaffinity(0)))
        return model

    with (
        mock.patch.object(abcrules_gurobi, _MAKER, limited),
        mock.patch.object(output, "verbosity", ERROR),
        suppress(gurobipy.GurobiError, RuntimeError),
    ):
        yield


def _is_as_good(rule, profile, size, ours, theirs):
    """Whether Gurobi has as many committees of our exact score. None may be better."""
    election = Election(profile, size, rule, None)
    [best], others = ({election.value(frozenset(c)) for c in each} for each in (ours, theirs))
    if max(others) > best or (others == {best} and len(theirs) > len(ours)):
        raise AssertionError(f"{rule}: Gurobi has {theirs} and we have {ours}")
    return others == {best} and len(theirs) == len(ours)


def _row(rule, mode):
    instances = records("abcvoting-benchmark.jsonl")[:: STRIDES[rule]]
    times, capped, worse, handed_over = [], 0, 0, 0
    for instance in instances:
        profile, size, theirs = as_profile(instance["m"], instance["ballots"]), instance["k"], None
        compute = partial(abcrules.compute, rule, profile, size, **MODES[mode])
        with _gurobi_within_cap():
            theirs = within(CAP, partial(compute, algorithm="gurobi"))
        if theirs is None:
            continue
        with (
            abcstruct.installed(),
            mock.patch.object(logging.getLogger("abcstruct"), "info") as log,
        ):
            ours = within(OUR_CAP, compute)
        handed_over += mock.call("handing over to abcvoting") in log.call_args_list
        times.append((ours[0] if ours else OUR_CAP, theirs[0]))
        capped += ours is None
        worse += ours is not None and not _is_as_good(rule, profile, size, ours[1], theirs[1])
    now, peer = map(sum, zip(*times, strict=True))
    slower = sum(ours > theirs for ours, theirs in times)
    counts = slower, handed_over, capped, worse
    return (
        rule,
        mode,
        f"{len(times)} of {len(instances)}",
        duration(now),
        duration(peer),
        factor(peer / now),
        *counts,
    )


def _table(cases):
    header = ["Rule", "Winners", "Gurobi ends", "abcstruct", "Gurobi", "Times faster"]
    header += ["We are slower", "Handed over", "Capped", "Gurobi wrong"]
    return table(header, (_row(*case) for case in cases))


def measure(docs):
    return _table(MAIN)


def more(docs):
    return _table((rule, mode) for rule in STRIDES for mode in MODES if (rule, mode) not in MAIN)
