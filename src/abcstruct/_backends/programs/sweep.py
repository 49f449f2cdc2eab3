"""What the six dynamic programs share: a sweep over states, and a limit on its size."""

from collections.abc import Callable, Hashable, Iterable, Sequence
from decimal import Decimal
from typing import Any, NamedTuple

from abcstruct._base.errors import Declined
from abcstruct._task.clones import Counts
from abcstruct._task.task import ThieleTask

MAX_ENTRIES = 5_000_000


class Move(NamedTuple):
    """To the next state, adding these groups' members to the committee and `gain` to its value."""

    state: Hashable
    added: tuple[int, ...]
    gain: int


class Program(NamedTuple):
    """`moves(stage, state)` starts from the state `()`. `states[stage]` bounds the moves made."""

    states: Sequence[int]
    moves: Callable[[int, Any], Iterable[Move]]


def run(task: ThieleTask, program: Program, instead: str) -> Counts:
    """The best committee of at most `task.seats` members.

    The table holds the best value for each stage, state and number of members, with the chain
    of additions that led there.
    """
    entries = sum(program.states) * (task.seats + 1)
    if entries > MAX_ENTRIES:
        raise Declined(
            f"its table would have up to {Decimal(entries):.3g} entries, and the limit is "
            f"{MAX_ENTRIES:,}; use {instead} instead"
        )
    table: dict[Hashable, dict[int, tuple[int, Any]]] = {(): {0: (0, None)}}
    for stage in range(len(program.states)):
        earlier, table = table, {}
        for state, by_size in earlier.items():
            for after, added, gain in program.moves(stage, state):
                for size, (value, chain) in by_size.items():
                    if (size := size + len(added)) <= task.seats:
                        cells = table.setdefault(after, {})
                        if size not in cells or value + gain > cells[size][0]:
                            cells[size] = value + gain, (added, chain) if added else chain
    cells_at_end = (cell for by_size in table.values() for cell in by_size.values())
    _, chain = max(cells_at_end, key=lambda cell: cell[0])
    counts = [0] * len(task.clones.sizes)
    while chain:
        added, chain = chain
        for group in added:
            counts[group] += 1
    return counts


def subsets(size: int, most: int) -> int:
    """The number of ways to choose at most `most` out of `size`."""
    if most >= size:
        return 1 << size
    total = ways = 1
    for chosen in range(most):
        ways = ways * (size - chosen) // (chosen + 1)
        total += ways
    return total
