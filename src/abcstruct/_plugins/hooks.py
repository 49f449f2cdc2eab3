"""The two hooks, and the descriptions that plugins return from them."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import KW_ONLY, dataclass
from typing import TYPE_CHECKING, Any

import pluggy

if TYPE_CHECKING:
    from abcstruct._election.matrix import BallotMatrix
    from abcstruct._task.problem import Problem

hookspec = pluggy.HookspecMarker("abcstruct")
hookimpl = pluggy.HookimplMarker("abcstruct")

Explanation = tuple[Iterable[int], Iterable[int], str]


@dataclass(frozen=True)
class Domain:
    """A class of profiles. `detect(matrix)` returns a witness, or None outside the class.

    `contains(matrix)` gives the same answer as a bool, where that is cheaper than a witness.
    `explain(matrix)` gives `why_not` the voters, the candidates and the cause in a few words.
    Without it, `why_not` deletes voters and candidates while the rest stays outside the class.
    """

    name: str
    detect: Callable[[BallotMatrix], Any]
    _: KW_ONLY
    contains: Callable[[BallotMatrix], bool] | None = None
    explain: Callable[[BallotMatrix], Explanation] | None = None


@dataclass(frozen=True)
class Backend:
    """A way to compute winners.

    `solve(problem)` raises `Declined`, or returns a function `best(include, exclude)` that gives
    a best committee among those with all of `include` and none of `exclude`. It is called only
    for instances of `rules`, and only for profiles in `domain` if that is given. Backends are
    tried from the highest `priority` down; one that is not `automatic` runs only when named.
    """

    name: str
    solve: Callable[[Problem], Any]
    _: KW_ONLY
    rules: tuple[type, ...]
    domain: str | None = None
    priority: int = 0
    automatic: bool = True


@hookspec
def abcstruct_domains() -> Iterable[Domain]:  # type: ignore[empty-body]
    """The domains that this plugin adds."""


@hookspec
def abcstruct_backends() -> Iterable[Backend]:  # type: ignore[empty-body]
    """The backends that this plugin adds."""
