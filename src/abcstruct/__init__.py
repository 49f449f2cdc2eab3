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
from abcstruct._matrix import BallotMatrix
from abcstruct._plugins import backend_names, domain_names

__all__ = [
    "Backend",
    "BallotMatrix",
    "BudgetExceededError",
    "Declined",
    "Domain",
    "NoBackendError",
    "PluginWarning",
    "Structure",
    "TooManyWinnersError",
    "backend_names",
    "detect",
    "domain_names",
    "hookimpl",
]
