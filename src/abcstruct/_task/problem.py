"""`Problem`, the public face of an `Election`."""

from collections.abc import Iterable
from typing import Any

from abcstruct._task.election import Election


class Problem:
    """One election, rule and committee size, as a backend's `solve` receives it.

    Attributes
    ----------
    matrix
        The `BallotMatrix`, with all candidates and ballots.
    committeesize, rule
        What is asked for.
    witness
        What the detector of the backend's domain returned; None without a domain.

    Examples
    --------
    A backend for single seats:

    >>> def solve(problem):
    ...     if problem.committeesize > 1:
    ...         raise abcstruct.Declined("there is more than one seat")
    ...     everyone = set(range(problem.matrix.num_cand))
    ...     return lambda include, exclude: max(
    ...         ([c] for c in include or everyone - exclude), key=problem.score
    ...     )
    >>> abcstruct.Backend("one-seat", solve, rules=(abcstruct.Thiele,)).name
    'one-seat'
    """

    def __init__(self, _election: Election, _witness: Any = None) -> None:
        self._election, self.witness = _election, _witness
        self.matrix, self.rule = _election.matrix, _election.rule
        self.committeesize = _election.seats

    def score(self, committee: Iterable[int]) -> Any:
        """The exact score of a committee of `committeesize` candidates."""
        return self._election.score(committee)


def election_of(problem: Problem) -> Election:
    return problem._election
