"""The public names. `abcstruct` hands them out, and loads this module on first use."""

from abcstruct._batch import FileResult, map_files
from abcstruct._detection import Structure, detect
from abcstruct._errors import (
    BudgetExceededError,
    Declined,
    NoBackendError,
    PluginWarning,
    TooManyWinnersError,
)
from abcstruct._files.reading import read
from abcstruct._hookspecs import Backend, Domain, hookimpl
from abcstruct._integration.switch import install, installed, is_installed, uninstall
from abcstruct._matrix import BallotMatrix
from abcstruct._outcome import Outcome
from abcstruct._plot.figure import plot
from abcstruct._plugins import backend_names, domain_names
from abcstruct._problem import Problem
from abcstruct._proof import Proof
from abcstruct._rules import Minimax, Thiele
from abcstruct._solving import solve

__all__ = [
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
    "backend_names",
    "detect",
    "domain_names",
    "hookimpl",
    "install",
    "installed",
    "is_installed",
    "map_files",
    "plot",
    "read",
    "solve",
    "uninstall",
]
