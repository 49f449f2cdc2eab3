"""`State`: an election between two rounds. A rule is a subclass that says two things.

It says what a candidate would cost now, and what taking them changes. The cheapest lead the round.
To take is to elect, or under a reverse rule to remove. A gain is a negative cost.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Hashable, Iterator
from fractions import Fraction
from itertools import combinations
from typing import Any, NamedTuple, TypeVar

from abcstruct._base.bits import mask_of
from abcstruct._sequential.electorate import Electorate
from abcstruct._sequential.ledger import Ledger

# A numerator and a denominator. It is not reduced, as that would take most of the time.
Cost = tuple[int, int]
INFINITE: Cost = (1, 0)
# Is told of work done, in the steps of a `Budget`, and may raise.
Spend = Callable[[int], None]
# Candidates, each after a float that is at most their rounded cost, in increasing order.
Queue = list[tuple[float, int]]

Self = TypeVar("Self", bound="State")


class Choice(NamedTuple):
    """The ends of a count that take the mask `taken`, and any `size` candidates of `pool`."""

    taken: int
    pool: list[int]
    size: int

    def count(self) -> int:  # type: ignore[override]
        return math.comb(len(self.pool), self.size)

    def first(self) -> int:
        return self.taken | mask_of(self.pool[: self.size])

    def ends(self) -> Iterator[int]:
        taken, bits = self.taken, [1 << candidate for candidate in self.pool]
        return (sum(chosen, taken) for chosen in combinations(bits, self.size))


class State:
    """`taken` is the mask of the candidates taken so far, and `todo` rounds are still to come."""

    # What the value of a round is called.
    measure: str
    # Whether candidates are removed, the largest number first.
    removes = False
    # Whether no cost ever falls, and the state after several rounds at one cost does not depend
    # on their order. If a set of candidates can be taken at one cost, then so can each subset.
    is_orderly = True
    # Whether taking a candidate affects only those who share a supporter with them. If not, the
    # effect may pass from supporter to supporter through the candidates taken.
    is_local = True
    # Whether all `todo` rounds will take place.
    fills = True
    # The steps of work that the last call of `leaders` took.
    work = 1

    ledger: Ledger

    def __init__(self, electorate: Electorate, seats: int) -> None:
        self.electorate, self.taken = electorate, 0
        self.todo = electorate.num_cand - seats if self.removes else seats
        self.queue: Queue | None = None

    def cost(self, candidate: int) -> Any:
        """The exact `Cost`, or None if the candidate is out of reach from now on."""
        raise NotImplementedError

    def charge(self, candidate: int, cost: Any) -> None:
        """Records in this state, which is a fresh copy, what taking the candidate changes."""
        raise NotImplementedError

    def value(self, cost: Any) -> Fraction | None:
        """The cost as users see it. By default it is a weight."""
        return Fraction(abs(cost[0]), cost[1] * self.electorate.denominator)

    def has_exact_value(self, cost: Any) -> bool:
        """False if `value` is rounded, since the exact one is too long to write down."""
        return True

    def key(self) -> Hashable:
        """Equal for two states only if they have the same future."""
        return self.taken

    def opening(self, spend: Spend) -> State:
        """The state of the first round, for a rule that has to search for it."""
        return self

    def completion(self) -> State | None:
        """The state from which another rule goes on, when nobody is within reach."""
        return None

    def shortcut(self, spend: Spend) -> Choice | None:
        """All ends of the count, if the rule can tell them without a walk."""
        return None

    def hopes(self) -> Queue:
        """Costs never fall, so those of earlier rounds show who is worth a second look."""
        if self.queue is not None:
            return self.queue
        try:
            return sorted(self.first_hopes())
        except OverflowError:
            return [(-math.inf, candidate) for candidate in self.untaken()]

    def first_hopes(self) -> Queue:
        """In any order. By default, nobody gains more than the weight of their supporters."""
        return [(-1.0 * weight, each) for each, weight in enumerate(self.electorate.approvals)]

    def leaders(self) -> tuple[Any, list[int]]:
        """The least cost, and all who have it, in the order in which ties are broken.

        Python rounds a quotient of integers correctly, and so never reverses the order of two.
        Only costs that round to the same float need to be compared exactly.
        """
        queue, taken, fresh = self.hopes(), self.taken, []
        best, least, tied, seen = math.inf, INFINITE, [], 0
        for hope, candidate in queue:
            if hope > best:
                break
            seen += 1
            if taken >> candidate & 1 or (cost := self.cost(candidate)) is None:
                continue
            try:
                rough = cost[0] / cost[1]
            except ArithmeticError:
                rough = math.inf if cost[0] > 0 else -math.inf
            fresh.append((rough, candidate))
            if rough <= best:
                excess = -1 if rough < best else cost[0] * least[1] - least[0] * cost[1]
                if excess < 0:
                    best, least, tied = rough, cost, [candidate]
                elif not excess:
                    tied.append(candidate)
        fresh += queue[seen:]
        fresh.sort()
        self.queue, self.work = fresh, 1 + seen * self.electorate.effort // 100
        if len(tied) > 1:
            tied.sort(reverse=self.removes)
        return least, tied

    def cost_if_still(self, candidate: int, earlier: Any) -> Any:
        """The candidate's cost if it equals one of an earlier state, or else None."""
        cost = self.cost(candidate)
        return cost if cost and cost[0] * earlier[1] == earlier[0] * cost[1] else None

    def after(self: Self, candidate: int, cost: Any) -> Self:
        """The state after taking a candidate, at a cost that this state has named."""
        child = object.__new__(type(self))
        child.__dict__ = self.__dict__.copy()
        child.taken |= 1 << candidate
        child.todo -= 1
        child.charge(candidate, cost)
        return child

    def untaken(self) -> list[int]:
        taken = self.taken
        return [each for each in range(self.electorate.num_cand) if not taken >> each & 1]


class Accounts(State):
    """A state whose ledger has the numerators of fractions, over the one denominator `scale`."""

    scale = 1

    def key(self) -> Hashable:
        divisor = math.gcd(self.scale, *self.ledger.amounts)
        return self.taken, self.measure, self.scale // divisor, self.ledger.key(divisor)


def rounded(numerator: int, denominator: int) -> float:
    """The nearest float, as `State.leaders` takes it."""
    try:
        return numerator / denominator
    except ArithmeticError:
        return math.inf if numerator > 0 else -math.inf


def next_round(state: State, spend: Spend) -> tuple[State, Any, list[int]]:
    """The state that holds the next round, with its leaders. There are none at an early end."""
    cost, tied = state.leaders()
    spend(state.work)
    if not tied and (completion := state.completion()):
        return next_round(completion, spend)
    return state, cost, tied


def resolute_rounds(state: State, spend: Spend) -> Iterator[tuple[State, Any, list[int]]]:
    """The one loop of rounds. Each takes the first of its leaders."""
    while state.todo:
        step = state, cost, tied = next_round(state, spend)
        if not tied:
            return
        yield step
        if state.todo == 1:
            return
        state = state.after(tied[0], cost)
