"""Improves an order by moving one candidate at a time to its best place."""

from abc import ABC, abstractmethod

import numpy as np

from abcstruct._axes.budget import Budget
from abcstruct._base.arrays import Array


class Moves(ABC):
    """An order that knows what every new place of a candidate would cost."""

    order: Array

    @abstractmethod
    def costs(self, place: int) -> Array:
        """The cost, up to a constant, with the candidate at this place put at each place."""

    @abstractmethod
    def move(self, place: int, target: int) -> None:
        """Moves the candidate whose `costs` were asked for last."""

    @abstractmethod
    def work(self, place: int) -> int:
        """An estimate of what `costs` takes, with a share for the moves."""

    def sweep(self, candidates: Array, budget: Budget) -> bool:
        """Gives each of these candidates a turn, and tells whether any moved."""
        moved = False
        for candidate in candidates.tolist():
            place = int((self.order == candidate).argmax())
            if not budget.grants(self.work(place)):
                return False
            costs = self.costs(place)
            target = int(costs.argmin())
            if costs[target] < costs[place]:
                self.move(place, target)
                moved = True
        return moved

    def settled(self, budget: Budget) -> Array:
        """The order once no move helps, or the budget is spent."""
        while self.sweep(self.order, budget):
            pass
        return self.order


def shift(rows: Array, place: int, target: int) -> None:
    """Moves one row to another place; those between close up."""
    row = rows[place].copy()
    if place < target:
        rows[place:target] = rows[place + 1 : target + 1]
    else:
        rows[target + 1 : place + 1] = rows[target:place]
    rows[target] = row


def without(rows: Array, place: int) -> Array:
    return np.concatenate([rows[:place], rows[place + 1 :]])
