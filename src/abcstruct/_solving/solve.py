"""`solve`."""

from collections.abc import Iterable
from typing import Any

from abcstruct._backends.solution import Solution
from abcstruct._election.matrix import BallotMatrix
from abcstruct._election.profiles import Profile
from abcstruct._election.rules import Minimax, Thiele
from abcstruct._solving.dispatch import first_answer, named_solution
from abcstruct._solving.outcome import Outcome
from abcstruct._task.budget import DEFAULT_BUDGET, Budget
from abcstruct._task.election import Election, candidate_numbers


def solve(
    profile: Profile | BallotMatrix,
    committeesize: int,
    rule: str | Thiele | Minimax = "pav",
    *,
    include: Iterable[int] = (),
    exclude: Iterable[int] = (),
    backend: str | None = None,
    budget: int | None = DEFAULT_BUDGET,
    time_limit: float | None = None,
) -> Outcome:
    """The winning committees of an approval election, exactly and with all ties.

    Where voters or candidates lie on a line or form party lists, this takes about as long as
    reading the ballots. Any other profile gets an exact search.

    Parameters
    ----------
    profile
        An abcvoting `Profile` or a `BallotMatrix`. It is not changed.
    committeesize
        The number of seats, from 1 to the number of candidates.
    rule
        "pav", "slav", "cc", "av", "geomX" for a number X > 1, "lexcc", "adams", "minimaxav",
        "lexminimaxav", a `Thiele` or a `Minimax`.
    include, exclude
        Candidates, by number, whom every committee must have and must not have. The outcome is
        about the committees that are left.
    backend
        One of `backend_names()`; by default the cheapest that applies.
    budget
        The steps that the search may take for each answer, or None for no limit.
    time_limit
        The seconds that the search may take for each answer. Whichever runs out first ends it.

    Returns
    -------
    Outcome
        The `score`, the first winning `committee`, all `committees()`, the `certain` and
        `possible` members, and a `proof`.

    Raises
    ------
    BudgetExceededError
        If the search ran out before it had proved a winner. It has the best committee found.
    NoBackendError
        If the named backend does not take the election.
    TypeError, ValueError
        For a bad rule, weight, committee size or name, a profile without voters, or constraints
        that leave no committee.

    Examples
    --------
    >>> from abcvoting.preferences import Profile
    >>> profile = Profile(4)
    >>> profile.add_voters([{0, 1}, {0, 1}, {0, 1}, {1, 2}, {3}, {3}])
    >>> outcome = abcstruct.solve(profile, 2)
    >>> sorted(outcome.committee), outcome.score
    ([1, 3], Fraction(6, 1))
    >>> abcstruct.solve(profile, 2, include=[0]).score
    Fraction(11, 2)
    """
    limits = Budget.from_arguments(budget, time_limit)
    election = Election(profile, committeesize, rule, limits)
    include = candidate_numbers("include", include, election.ballots.num_cand)
    exclude = candidate_numbers("exclude", exclude, election.ballots.num_cand)
    if include or exclude:
        election = election.constrained(include, exclude)
    return outcome_of(election, backend)


def score(
    profile: Profile | BallotMatrix, committee: Iterable[int], rule: str | Thiele | Minimax = "pav"
) -> Any:
    """The exact score of any committee, in the form of `Outcome.score`.

    Parameters
    ----------
    profile
        An abcvoting `Profile` or a `BallotMatrix`.
    committee
        Its members, by number.
    rule
        As for `solve`.

    Raises
    ------
    TypeError, ValueError
        For a bad rule or one without a score, an empty committee, or an unknown candidate.

    Examples
    --------
    >>> matrix = abcstruct.BallotMatrix.from_ballots(3, [{0, 1}, {0, 1}, {2}])
    >>> abcstruct.score(matrix, {0, 1}), abcstruct.score(matrix, {0, 1}, "minimaxav")
    (Fraction(3, 1), Fraction(3, 1))
    """
    matrix = BallotMatrix.from_profile(profile)
    members = candidate_numbers("committee", committee, matrix.num_cand)
    if not members:
        raise ValueError("The committee is empty.")
    return Election(matrix, len(members), rule, Budget(None)).score(members)


def outcome_of(election: Election, backend: str | None) -> Outcome:
    """The outcome by the named backend, or else by the first that answers."""

    def settled(name: str, solution: Solution) -> Outcome:
        outcome = Outcome(election, name, solution)
        # Finding the first winner now shows a fault while another backend can step in.
        if not solution.ties_are_hard:
            _ = outcome.committee
        return outcome

    if backend is None:
        return first_answer(election, settled)
    return settled(backend, named_solution(election, backend))
