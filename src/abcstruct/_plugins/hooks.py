"""The two hooks, and the descriptions that plugins return from them."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import KW_ONLY, dataclass
from typing import TYPE_CHECKING, Any

import pluggy

from abcstruct._election.rules import Monroe, Rule

if TYPE_CHECKING:
    from abcstruct._election.matrix import BallotMatrix
    from abcstruct._task.problem import Problem

hookspec = pluggy.HookspecMarker("abcstruct")
hookimpl = pluggy.HookimplMarker("abcstruct")

Explanation = tuple[Iterable[int], Iterable[int], str]


@dataclass(frozen=True)
class Domain:
    """A class of profiles, as a plugin's `abcstruct_domains` hook returns it.

    Parameters
    ----------
    name
        What users ask for; it must be new.
    detect
        Returns a witness for a `BallotMatrix`, or None outside the class.
    contains
        Gives the same answer as a bool, where that is cheaper than a witness.
    explain
        Gives `why_not` the voters, the candidates and the cause in a few words. Without it,
        `why_not` deletes voters and candidates while the rest stays outside the class.

    Examples
    --------
    >>> domain = abcstruct.Domain("ALIKE", lambda m: m.ballots if len(m.ballots) == 1 else None)
    >>> domain.detect(abcstruct.BallotMatrix.from_ballots(3, [{0, 1}, {0, 1}]))
    (3,)
    """

    name: str
    detect: Callable[[BallotMatrix], Any]
    _: KW_ONLY
    contains: Callable[[BallotMatrix], bool] | None = None
    explain: Callable[[BallotMatrix], Explanation] | None = None


@dataclass(frozen=True)
class Backend:
    """A way to compute winners, as a plugin's `abcstruct_backends` hook returns it.

    Parameters
    ----------
    name
        What `solve(..., backend=name)` asks for; it must be new.
    solve
        Takes a `Problem`. It raises `Declined`, or returns a function `best(include, exclude)`
        that gives a best committee among those with all of `include` and none of `exclude`.
    rules
        The classes of rule that it takes: `Thiele`, `Minimax`, or both.
    domain
        If given, it is called only for profiles in this domain.
    priority
        Backends are tried from the highest down.
    automatic
        If false, it runs only when named.

    Examples
    --------
    >>> from itertools import combinations
    >>> def solve(problem):
    ...     everyone, size = set(range(problem.matrix.num_cand)), problem.committeesize
    ...     return lambda include, exclude: max(
    ...         filter(include.issubset, combinations(everyone - exclude, size)), key=problem.score
    ...     )
    >>> @abcstruct.hookimpl
    ... def abcstruct_backends():
    ...     return [abcstruct.Backend("try-all", solve, rules=(abcstruct.Thiele,))]
    """

    name: str
    solve: Callable[[Problem], Any]
    _: KW_ONLY
    rules: tuple[type, ...]
    domain: str | None = None
    priority: int = 0
    automatic: bool = True

    def __post_init__(self) -> None:
        if isinstance(self.rules, Iterable) and not hasattr(self.rules, "__args__"):
            object.__setattr__(self, "rules", tuple(self.rules))


def takes(backend: Backend, rule: Rule) -> bool:
    """Monroe is neither of the public kinds of rule, so not even `rules=(object,)` asks for it."""
    if isinstance(rule, Monroe):
        return backend.rules == (Monroe,)
    return isinstance(rule, backend.rules)


@hookspec
def abcstruct_domains() -> Iterable[Domain]:  # type: ignore[empty-body]
    """The domains that this plugin adds."""


@hookspec
def abcstruct_backends() -> Iterable[Backend]:  # type: ignore[empty-body]
    """The backends that this plugin adds."""
