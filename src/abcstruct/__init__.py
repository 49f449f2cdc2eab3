"""Exact, fast PAV and Minimax AV for abcvoting, by finding the structure in the ballots."""

from abcstruct._detection import Structure, detect
from abcstruct._errors import (
    BudgetExceededError,
    Declined,
    NoBackendError,
    PluginWarning,
    TooManyWinnersError,
)
from abcstruct._hookspecs import Backend, Domain, hookimpl
from abcstruct._integration.switch import install, installed, is_installed, uninstall
from abcstruct._matrix import BallotMatrix
from abcstruct._outcome import Outcome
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
    "solve",
    "uninstall",
]
