"""Elkind and Lackner's programs for VI (Theorems 13, 16 and 18, corrected).

All three go from ballot to ballot along the line and decide on the candidates whose support
starts there. A state describes the members that later ballots approve too.

The cost is the size of the table, which is exponential in the parameter; see docs/backends.md.
"""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from itertools import combinations, groupby
from math import comb, prod

from abcstruct._backends.programs.sweep import Move, Program, subsets
from abcstruct._task.clones import Spans
from abcstruct._task.task import ThieleTask

# A candidate, as the place where its support ends, its group, and its number among its clones.
Candidate = tuple[int, int, int]
Members = tuple[Candidate, ...]


class _Line:
    def __init__(self, task: ThieleTask, line: Spans) -> None:
        self.task, self.order = task, line.order
        self.starting: list[list[Candidate]] = [[] for _ in line.order]
        for group, (start, stop) in enumerate(
            zip(line.start.tolist(), line.stop.tolist(), strict=True)
        ):
            if start < stop:
                self.starting[start] += [(stop, group, n) for n in range(task.clones.sizes[group])]

    def carried(self) -> Iterator[tuple[list[Candidate], list[Candidate]]]:
        """For each ballot, the candidates that it shares with the one before, and the new ones."""
        shared: list[Candidate] = []
        for place, new in enumerate(self.starting):
            yield shared, new
            shared = [candidate for candidate in shared + new if candidate[0] > place + 1]

    def program(
        self,
        states: list[int],
        choices: Callable[[list[Candidate]], Iterable[Members]],
        most: int,
    ) -> Program:
        """The state is the `most` members that reach farthest, among those that go on."""
        weights, utility = self.task.weights[self.order].tolist(), self.task.utility.tolist()
        base = self.task.base[self.order].tolist()

        def moves(place: int, members: Members) -> Iterator[Move]:
            for new in choices(self.starting[place]):
                held = sorted(members + new, reverse=True)
                after = tuple(member for member in held[:most] if member[0] > place + 1)
                gain = weights[place] * utility[min(base[place] + len(held), len(utility) - 1)]
                yield Move(after, tuple(group for _, group, _ in new), gain)

        return Program(states, moves)


def _by_subsets(line: _Line, most: int) -> Program:
    def choices(new: list[Candidate]) -> Iterator[Members]:
        for size in range(min(most, len(new)) + 1):
            yield from combinations(new, size)

    states = [subsets(len(old), most) * subsets(len(new), most) for old, new in line.carried()]
    return line.program(states, choices, most)


def by_ballot_size(task: ThieleTask, spans: Spans) -> Program:
    """With ballots of at most s candidates, the members on the present ballot are the state."""
    return _by_subsets(_Line(task, spans), task.seats)


def by_truncation(task: ThieleTask, spans: Spans) -> Program:
    """If only a voter's first i0 members count, the i0 that reach farthest are the state.

    Further members that start at the same ballot add nothing, so filling up chooses them.
    """
    return _by_subsets(_Line(task, spans), min(task.depth, task.seats))


def by_support(task: ThieleTask, spans: Spans) -> Program:
    """With at most d supporters each, the state counts the members of each of d * d intervals."""
    line = _Line(task, spans)

    def choices(new: list[Candidate]) -> list[Members]:
        found: list[Members] = [()]
        for _, clones in groupby(new, key=lambda candidate: candidate[1]):
            group = tuple(clones)
            found = [
                chosen + group[:count]
                for chosen in found
                for count in range(min(len(group), task.seats - len(chosen)) + 1)
            ]
        return found

    def ways(candidates: list[Candidate]) -> int:
        sizes = Counter(group for _, group, _ in candidates).values()
        by_group = prod(min(size, task.seats) + 1 for size in sizes)
        return min(by_group, comb(len(sizes) + task.seats, task.seats))

    return line.program(
        [ways(old) * ways(new) for old, new in line.carried()], choices, task.seats
    )
