"""`solve`."""

from collections.abc import Iterable
from typing import Any

from abcstruct._backends.solution import Solution
from abcstruct._base.errors import NoBackendError
from abcstruct._election.matrix import BallotMatrix, ballots_of
from abcstruct._election.profiles import Profile
from abcstruct._election.rules import Minimax, Rule, Thiele
from abcstruct._plugins.registry import registry
from abcstruct._sequential.count import BACKEND
from abcstruct._sequential.rules import SequentialRule
from abcstruct._solving.dispatch import first_answer, named_solution
from abcstruct._solving.outcome import Outcome
from abcstruct._solving.rule_ids import any_rule, with_score
from abcstruct._solving.sequential import SequentialOutcome
from abcstruct._task.budget import DEFAULT_BUDGET, Budget
from abcstruct._task.election import Election, candidate_numbers, check_size, whole_number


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
        "lexminimaxav", "monroe", a `Thiele` or a `Minimax`. Or abcvoting's id of a rule that goes
        in rounds, such as "seqpav", "seqphragmen" or "equal-shares".
    include, exclude
        Candidates, by number, whom every committee must have and must not have. The outcome is
        about the committees that are left. Only for rules with a score.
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
        `possible` members, each candidate's `margin` or the `rounds`, and a `proof`.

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
    return outcome_of(profile, committeesize, rule, limits, backend, include, exclude)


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
    scored = with_score(rule, "a committee cannot be scored")
    matrix = BallotMatrix.from_profile(profile)
    members = candidate_numbers("committee", committee, matrix.num_cand)
    if not members:
        raise ValueError("The committee is empty.")
    return Election(matrix, len(members), scored, Budget(None)).score(members)


def outcome_of(
    profile: Profile | BallotMatrix,
    seats: int,
    rule: object,
    budget: Budget,
    backend: str | None,
    include: Iterable[int] = (),
    exclude: Iterable[int] = (),
) -> Outcome:
    """`solve`, with a budget that the caller may watch."""
    found, seats = any_rule(rule), whole_number("committeesize", seats)
    if isinstance(found, SequentialRule):
        matrix = BallotMatrix.from_profile(profile)
        check_size(ballots_of(matrix), seats)
        check_options(rule, backend, any(_constraints(include, exclude, matrix.num_cand)))
        outcome = SequentialOutcome(found, matrix, seats, budget)
        _ = outcome.committee
        return outcome
    election = Election(profile, seats, found, budget)
    if any(constraints := _constraints(include, exclude, election.ballots.num_cand)):
        election = election.constrained(*constraints)
    return _by_backend(election, backend)


def check_options(rule: object, backend: str | None, has_constraints: bool) -> None:
    """Raises ValueError for an unknown name, or for what has no meaning for the rule."""
    found = any_rule(rule)
    if has_constraints:
        with_score(rule, "no candidate can be included or excluded")
    if isinstance(found, SequentialRule) and backend not in (None, BACKEND):
        raise NoBackendError(f"The rule {found.id!r} goes in rounds, and takes no backend.")
    if isinstance(found, Rule) and backend is not None:
        registry().backend(backend)


def _constraints(
    include: Iterable[int], exclude: Iterable[int], num_cand: int
) -> tuple[frozenset[int], frozenset[int]]:
    included = candidate_numbers("include", include, num_cand)
    return included, candidate_numbers("exclude", exclude, num_cand)


def _by_backend(election: Election, backend: str | None) -> Outcome:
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
