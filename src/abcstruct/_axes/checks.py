"""Checks on the arguments of the public functions."""

from collections.abc import Iterable
from numbers import Integral
from typing import TypeGuard

import numpy as np

from abcstruct._base.arrays import Array
from abcstruct._election.ballots import Ballots
from abcstruct._election.matrix import BallotMatrix, ballots_of
from abcstruct._election.profiles import Profile


def ballots_with_voters(profile: Profile | BallotMatrix) -> Ballots:
    ballots = ballots_of(profile)
    if not ballots.num_voters:
        raise ValueError("The profile has no voters, so no order is closer than another.")
    return ballots


def candidate_names(profile: Profile | BallotMatrix, given: Iterable[object] | None) -> list[str]:
    """The given names, or else the profile's, or else the candidates' numbers."""
    if given is None:
        return list(map(str, getattr(profile, "cand_names", range(profile.num_cand))))
    names = list(map(str, given))
    if len(names) != profile.num_cand:
        raise ValueError(f"There are {profile.num_cand} candidates but {len(names)} names.")
    return names


def checked_budget(budget: object) -> int | None:
    if budget is None:
        return None
    complaint = f"The budget must be None or a number of steps, not {budget!r}."
    if not _is_whole(budget):
        raise TypeError(complaint)
    if int(budget) < 0:
        raise ValueError(complaint)
    return int(budget)


def checked_order(order: Iterable[object], num_cand: int) -> Array:
    if not isinstance(order, Iterable) or isinstance(order, set | frozenset):
        raise TypeError(
            "The order must be a sequence of candidates, such as "
            f"closest_axis(profile).candidate_order, not {type(order).__name__}."
        )
    complaint = f"The order is no permutation of the candidates 0 to {num_cand - 1}"
    seen: dict[int, None] = {}
    for candidate in order:
        if not _is_whole(candidate) or not 0 <= int(candidate) < num_cand:
            raise ValueError(f"{complaint}: it has {candidate!r}.")
        if int(candidate) in seen:
            raise ValueError(f"{complaint}: it has {candidate} twice.")
        seen[int(candidate)] = None
    if len(seen) < num_cand:
        raise ValueError(f"{complaint}: it lacks {min(set(range(num_cand)) - set(seen))}.")
    return np.array(list(seen))


def _is_whole(value: object) -> TypeGuard[Integral]:
    return isinstance(value, Integral) and not isinstance(value, bool)
