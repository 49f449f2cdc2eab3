"""The built-in domains, registered like those of any plugin."""

from collections.abc import Callable

from abcstruct._base.bits import BitGrid
from abcstruct._domains import building, orders, witnesses
from abcstruct._domains.euclidean import due_axis
from abcstruct._domains.partition_reasons import why_not_partition, why_not_two_parts
from abcstruct._domains.single_crossing import ssc_order
from abcstruct._election.matrix import BallotMatrix, ballots_of
from abcstruct._plugins.hooks import Domain, Explanation, hookimpl


def _parts(grid: BitGrid) -> list[int] | None:
    return list(range(grid.height)) if orders.is_partition(grid) else None


def _two_parts(grid: BitGrid) -> list[int] | None:
    return _parts(grid) if grid.height == 2 else None


def _domain(
    name: str,
    find: Callable[[BitGrid], list[int] | None],
    build: building.Build,
    explain: Callable[[BallotMatrix], Explanation] | None = None,
) -> Domain:
    """Finding an order decides the domain. The witness, as long as the profile, can wait."""

    def contains(matrix: BallotMatrix) -> bool:
        return find(ballots_of(matrix).grid) is not None

    def detect(matrix: BallotMatrix) -> witnesses.Witness | None:
        order = find(ballots_of(matrix).grid)
        return None if order is None else build(matrix, order)

    return Domain(name, detect, contains=contains, explain=explain)


@hookimpl
def abcstruct_domains() -> list[Domain]:
    parties, voters, axis = building.parties, building.voter_line, building.candidate_line
    return [
        _domain("2PART", _two_parts, parties(witnesses.TwoPartition), why_not_two_parts),
        _domain("PART", _parts, parties(witnesses.Partition), why_not_partition),
        _domain("VEI", orders.vei_order, voters(witnesses.VoterExtremalInterval)),
        _domain("VI", orders.vi_order, voters(witnesses.VoterInterval)),
        _domain("CEI", orders.cei_order, axis(witnesses.CandidateExtremalInterval)),
        _domain("CI", orders.ci_order, axis(witnesses.CandidateInterval)),
        _domain("DUE", due_axis, building.uniformly_euclidean),
        _domain("DE", orders.ci_order, building.euclidean),
        _domain("PSP", orders.ci_order, building.possibly_single_peaked),
        _domain("PSC", ssc_order, building.possibly_single_crossing),
        _domain("PE", orders.ci_order, building.possibly_euclidean),
        _domain("SSC", ssc_order, voters(witnesses.SeeminglySingleCrossing)),
        _domain("WSC", orders.wsc_order, voters(witnesses.WeaklySingleCrossing)),
    ]
