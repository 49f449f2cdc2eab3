"""`check` and `critical_quota`."""

from collections.abc import Iterable
from fractions import Fraction
from typing import Any

from abcstruct._axioms.audit import Audit
from abcstruct._axioms.properties import PROPERTIES
from abcstruct._axioms.verdict import Verdict
from abcstruct._base.errors import unknown
from abcstruct._base.numbers import exact_number
from abcstruct._election.matrix import BallotMatrix
from abcstruct._election.profiles import Profile
from abcstruct._task.budget import DEFAULT_BUDGET, Budget
from abcstruct._task.election import candidate_number


def check(
    profile: Profile | BallotMatrix,
    committee: Iterable[int],
    name: str,
    quota: Any = None,
    *,
    budget: int | None = DEFAULT_BUDGET,
    time_limit: float | None = None,
) -> Verdict:
    """Whether a committee has a property, exactly, with evidence that has been confirmed.

    Parameters
    ----------
    profile
        An abcvoting `Profile` or a `BallotMatrix`. It is not changed.
    committee
        Its members, by number.
    name
        "pareto", "jr", "pjr", "ejr", "ejr+", "fjr", "priceability", "stable-priceability" or
        "core".
    quota
        The weight that earns a seat; by default the total weight over the size of the committee.
        Pareto optimality and priceability have none.
    budget, time_limit
        The steps and the seconds that a search may take, or None for no limit.

    Returns
    -------
    Verdict
        True if the property holds. It has the `voters` who object and the `candidates` that they
        could have had, or the `price` and the `payments`.

    Raises
    ------
    BudgetExceededError
        If a limit was reached before the verdict.
    TypeError, ValueError
        For an unknown property or member, an empty committee, a quota that is not positive, or a
        profile without voters.

    Examples
    --------
    >>> matrix = abcstruct.BallotMatrix.from_ballots(4, [{0, 1}, {0, 1}, {2, 3}, {2, 3}])
    >>> verdict = abcstruct.check(matrix, {0, 1}, "ejr")
    >>> bool(verdict), sorted(verdict.voters), sorted(verdict.candidates)
    (False, [2, 3], [2])
    >>> bool(abcstruct.check(matrix, {0, 2}, "core"))
    True
    """
    _check_name(name, needs_quota=quota is not None)
    exact = None if quota is None else _positive_quota(quota)
    limits = Budget.from_arguments(budget, time_limit)
    return audit_of(profile, committee).verdict(name, exact, limits)


def critical_quota(
    profile: Profile | BallotMatrix,
    committee: Iterable[int],
    name: str,
    *,
    budget: int | None = DEFAULT_BUDGET,
    time_limit: float | None = None,
) -> Fraction:
    """The largest quota at which some group objects to a committee, or 0 if none ever does.

    The property holds at every larger quota. So the ratio to the default quota is a degree of
    proportionality: below 1 the property holds, and the less the better.

    Parameters
    ----------
    profile, committee, budget, time_limit
        As for `check`.
    name
        "jr", "pjr", "ejr", "ejr+", "fjr" or "core".

    Raises
    ------
    BudgetExceededError
        If a limit was reached. The critical quota lies between its `score` and its `bound`.
    TypeError, ValueError
        As for `check`, and for a property without a quota.

    Examples
    --------
    >>> matrix = abcstruct.BallotMatrix.from_ballots(4, [{0, 1}] * 5 + [{2, 3}] * 3)
    >>> abcstruct.critical_quota(matrix, {0, 2}, "ejr")
    Fraction(5, 2)
    """
    _check_name(name, needs_quota=True)
    limits = Budget.from_arguments(budget, time_limit)
    return audit_of(profile, committee).critical_quota(name, limits)


def audit_of(profile: Profile | BallotMatrix, committee: Iterable[int]) -> Audit:
    """The audit of a committee, after a look at the arguments."""
    if not hasattr(profile, "num_cand"):
        raise TypeError(
            f"Expected an abcvoting Profile or a BallotMatrix, not {type(profile).__name__}."
        )
    if isinstance(committee, str | bytes) or not isinstance(committee, Iterable):
        raise TypeError(f"The committee must list candidates by number, not {committee!r}.")
    members = [candidate_number("committee", c, profile.num_cand) for c in committee]
    if not members:
        raise ValueError("The committee is empty.")
    if len(set(members)) < len(members):
        twice = next(c for c in members if members.count(c) > 1)
        raise ValueError(f"The committee lists candidate {twice} twice.")
    audit = Audit(profile, frozenset(members))
    if not audit.voters.total:
        raise ValueError("The profile has no voters, or none with a weight above 0.")
    return audit


def _check_name(name: str, needs_quota: bool) -> None:
    if not isinstance(name, str) or name not in PROPERTIES:
        raise unknown("property", name, PROPERTIES)
    if needs_quota and not PROPERTIES[name].has_quota:
        others = ", ".join(other for other, each in PROPERTIES.items() if each.has_quota)
        raise ValueError(f"The property {name!r} has no quota. These have one: {others}.")


def _positive_quota(quota: Any) -> Fraction:
    try:
        exact = exact_number(quota)
    except (TypeError, ValueError) as error:
        raise type(error)(f"The quota is refused: {error}.") from None
    if exact <= 0:
        raise ValueError(f"The quota must be greater than 0, not {quota}.")
    return exact
