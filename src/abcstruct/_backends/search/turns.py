"""Methods that take turns at one question, since each is quick where the others are not.

A method is a generator that yields after each piece of work and returns the answer. Turns are
measured in steps of the budget, so they fall alike on every run.
"""

from __future__ import annotations

from collections.abc import Generator
from typing import Any, NamedTuple, TypeAlias, TypeVar

from abcstruct._task.budget import Budget

Answer = TypeVar("Answer")
Method: TypeAlias = Generator[None, None, Answer]


class GaveUp(Exception):
    """A side method wants no more turns."""


class Side(NamedTuple):
    """A method that gets `first + share * steps ** power` steps beside the main one's `steps`."""

    method: Method[Any]
    first: float
    share: float
    power: float


def in_turns(budget: Budget, main: Method[Answer], *sides: Side) -> Method[Answer]:
    """The answer of whichever method has it first. The side methods begin."""
    steps, used = 0, [0.0] * len(sides)
    try:
        while True:
            for place, (method, first, share, power) in enumerate(sides):
                allowed = first + share * steps**power
                while used[place] < allowed:
                    before = budget.spent
                    try:
                        next(method)
                    except GaveUp:
                        used[place] = float("inf")
                    used[place] += budget.spent - before
            before = budget.spent
            next(main)
            steps += budget.spent - before
            yield
    except StopIteration as end:
        answer: Answer = end.value
        return answer


def answer_of(method: Method[Answer]) -> Answer:
    try:
        while True:
            next(method)
    except StopIteration as end:
        answer: Answer = end.value
        return answer
