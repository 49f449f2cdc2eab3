"""Pareto optimality: a committee that leaves no voter fewer members, and has more approvals."""

from itertools import pairwise
from typing import NamedTuple

from abcstruct._axioms.blocking import after_choosing
from abcstruct._axioms.relaxation import Relaxation
from abcstruct._axioms.voters import Voters, at_least
from abcstruct._task.budget import Budget

# Setting up a linear program takes about as long as this many nodes.
_PLAIN_NODES = 40


class _Node(NamedTuple):
    """`lacking[r]` has the voters who need r more members. `open` is in order of approvals."""

    chosen: tuple[int, ...]
    open: list[int]
    lacking: list[int]


def dominating(voters: Voters, budget: Budget) -> frozenset[int] | None:
    """A committee that dominates that of the voters. As in abcvoting, weights do not matter."""
    return _Search(voters, budget).run()


class _Search:
    def __init__(self, voters: Voters, budget: Budget) -> None:
        self.voters, self.budget, self.seats = voters, budget, len(voters.committee)
        self.approvals = [mask.bit_count() for mask in voters.supporters]
        self.goal = 1 + sum(self.approvals[c] for c in voters.committee)

    def run(self) -> frozenset[int] | None:
        voters, supporters = self.voters, self.voters.supporters
        order = sorted(range(len(supporters)), key=self.approvals.__getitem__, reverse=True)
        root = _Node((), order, [upto ^ below for below, upto in pairwise(voters.below)])
        stack, visited, relaxation = [root], 0, None
        while stack:
            if (visited := visited + 1) == _PLAIN_NODES:
                stack, relaxation = [root], Relaxation(voters, self.approvals, self.goal)
            if visited > 1:
                self.budget.spend(voters.steps_for(len(stack[-1].open)))
            if (node := self._narrowed(stack.pop())) is None:
                continue
            chosen, candidates, lacking = node
            if not (waiting := sum(lacking[1:])):
                return frozenset([*chosen, *candidates[: self.seats - len(chosen)]])
            if relaxation is None:
                best = max(candidates, key=lambda c: (supporters[c] & waiting).bit_count())
            else:
                candidates, best = relaxation.narrowed(chosen, candidates, self.budget)
                if not candidates:
                    continue
            rest, theirs = [c for c in candidates if c != best], supporters[best]
            # Whomever `best` could replace is met with `best` in the committee.
            stack.append(_Node(chosen, [c for c in rest if supporters[c] & ~theirs], lacking))
            stack.append(_Node((*chosen, best), rest, after_choosing(lacking, theirs)))
        return None

    def _narrowed(self, node: _Node) -> _Node | None:
        """Chooses and drops the candidates about whom some voter leaves no choice."""
        supporters, approvals = self.voters.supporters, self.approvals
        chosen, candidates, lacking = node
        while True:
            seats = self.seats - len(chosen)
            if seats < 0 or any(lacking[seats + 1 :]):
                return None
            if 0 < seats < len(lacking) and (all_theirs := lacking[seats]):
                candidates = [c for c in candidates if supporters[c] & all_theirs == all_theirs]
            best_case = sum([approvals[c] for c in (*chosen, *candidates[:seats])])
            if len(candidates) < seats or best_case < self.goal:
                return None
            lacking = lacking[: seats + 1]
            reached = at_least([supporters[c] for c in candidates], sum(lacking[1:]), len(lacking))
            tight = 0
            for r in range(1, len(lacking)):
                if lacking[r] & ~reached[r]:
                    return None
                tight |= lacking[r] & ~reached[r + 1]
            if not tight:
                return _Node(chosen, candidates, lacking)
            forced = [c for c in candidates if supporters[c] & tight]
            chosen, candidates = (*chosen, *forced), [c for c in candidates if c not in forced]
            for candidate in forced:
                lacking = after_choosing(lacking, supporters[candidate])
