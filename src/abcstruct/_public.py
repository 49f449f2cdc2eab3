"""The public names. `abcstruct` hands them out, and loads this module on first use."""

from abcstruct._axes.axis import Axis, axis_cost, closest_axis
from abcstruct._axioms.check import check, critical_quota
from abcstruct._axioms.verdict import Verdict
from abcstruct._base.errors import (
    BudgetExceededError,
    Declined,
    NoBackendError,
    PluginWarning,
    TooManyWinnersError,
)
from abcstruct._domains.detection import Structure, detect
from abcstruct._election.matrix import BallotMatrix
from abcstruct._election.rules import Minimax, Thiele
from abcstruct._files.batch import FileResult, map_files
from abcstruct._files.reading import read
from abcstruct._integration.switch import install, installed, is_installed, uninstall
from abcstruct._plot.figure import plot
from abcstruct._plugins.hooks import Backend, Domain, hookimpl
from abcstruct._plugins.registry import backend_names, domain_names
from abcstruct._solving.outcome import Outcome
from abcstruct._solving.proof import Proof
from abcstruct._solving.solve import score, solve
from abcstruct._task.problem import Problem

__all__ = [
    "Axis",
    "Backend",
    "BallotMatrix",
    "BudgetExceededError",
    "Declined",
    "Domain",
    "FileResult",
    "Minimax",
    "NoBackendError",
    "Outcome",
    "PluginWarning",
    "Problem",
    "Proof",
    "Structure",
    "Thiele",
    "TooManyWinnersError",
    "Verdict",
    "axis_cost",
    "backend_names",
    "check",
    "closest_axis",
    "critical_quota",
    "detect",
    "domain_names",
    "hookimpl",
    "install",
    "installed",
    "is_installed",
    "map_files",
    "plot",
    "read",
    "score",
    "solve",
    "uninstall",
]
