"""The built-in domains, registered like those of any plugin."""

from collections.abc import Callable
from functools import partial

import numpy as np

from abcstruct._bits import BitGrid, members
from abcstruct._domains import orders
from abcstruct._domains.witnesses import CandidateOrder, Partition, VoterOrder
from abcstruct._hookspecs import Domain, hookimpl
from abcstruct._matrix import BallotMatrix

FindOrder = Callable[[BitGrid], list[int] | None]


def _partition(matrix: BallotMatrix) -> Partition | None:
    if not orders.is_partition(matrix._grid):
        return None
    return Partition(tuple(frozenset(members(ballot)) for ballot in matrix.ballots))


def _two_parts(matrix: BallotMatrix) -> Partition | None:
    return _partition(matrix) if matrix._grid.height == 2 else None


def _candidate_order(find: FindOrder, matrix: BallotMatrix) -> CandidateOrder | None:
    order = find(matrix._grid)
    return None if order is None else CandidateOrder(tuple(order))


def _voter_order(find: FindOrder, matrix: BallotMatrix) -> VoterOrder | None:
    order = find(matrix._grid)
    if order is None:
        return None
    place_of_voter = np.argsort(order)[matrix.ballot_of_voter]
    return VoterOrder(tuple(place_of_voter.argsort(kind="stable").tolist()))


@hookimpl
def abcstruct_domains() -> list[Domain]:
    return [
        Domain("2PART", _two_parts),
        Domain("PART", _partition),
        Domain("VEI", partial(_voter_order, orders.vei_order)),
        Domain("VI", partial(_voter_order, orders.vi_order)),
        Domain("CEI", partial(_candidate_order, orders.cei_order)),
        Domain("CI", partial(_candidate_order, orders.ci_order)),
        Domain("WSC", partial(_voter_order, orders.wsc_order)),
    ]
