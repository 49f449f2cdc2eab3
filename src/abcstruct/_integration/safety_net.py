"""The default call's watch on a long search: it gives Gurobi turns, and tells the user.

The watch runs inside the search, between two steps. So where Gurobi gives no usable answer, the
search simply goes on from where it was.
"""

import math
import time

from abcstruct._base.caching import cached_property
from abcstruct._base.errors import logger
from abcstruct._integration import gurobi
from abcstruct._integration.call import Call
from abcstruct._task.budget import Budget, standing_text
from abcstruct._task.election import Election

# About five seconds of our search. Each side's turn is then four times as long as its last.
FIRST_TURN = 50_000
_GROWTH = 4
# One of Gurobi's work units takes it about a second.
_FIRST_WORK = 15.0
# Gurobi solves again for each tie, so it is no help with more than these.
_MOST_TIES = 2000
LONG_SECONDS = 30.0


class Answered(BaseException):
    """Ends the search with Gurobi's winners. No `Exception`, as it is no backend's fault."""

    def __init__(self, winners: list[frozenset[int]]) -> None:
        self.winners = winners


class SafetyNet:
    def __init__(self, call: Call, election: Election) -> None:
        self._call, self._election = call, election
        self._next_turn: float = FIRST_TURN
        self._work = _FIRST_WORK
        self._notice_at = time.monotonic() + LONG_SECONDS

    def watch(self, budget: Budget) -> None:
        if time.monotonic() >= self._notice_at:
            self._notice_at = math.inf
            _give_notice(budget)
        if budget.spent > self._next_turn:
            self._next_turn = budget.spent * _GROWTH
            if winners := self.answer(budget.standing().committee):
                raise Answered(winners)

    def answer(self, our_best: frozenset[int] | None) -> list[frozenset[int]]:
        """The winners by Gurobi; none if it may not be used, fails, or is contradicted."""
        if self._model is None:
            self._next_turn = math.inf
            return []
        logger.info("handing over to abcvoting")
        try:
            return self._checked_winners(self._model, our_best)
        except gurobi.OutOfWork:
            self._work *= _GROWTH
            logger.info("abcvoting's solver has had its turn; the search goes on")
        except Exception as error:
            self._next_turn = math.inf
            logger.info("abcvoting's solver is of no use (%r); the search goes on", error)
        return []

    @cached_property
    def _model(self) -> gurobi.Model | None:
        return gurobi.safe_model(self._call.scorefct_id, self._election)

    def _checked_winners(
        self, model: gurobi.Model, our_best: frozenset[int] | None
    ) -> list[frozenset[int]]:
        call, election = self._call, self._election
        # abcvoting cannot break the ties of adams, so there we take the first of all winners.
        are_first = bool(call.limit) and not call.takes_any_winner and call.scorefct_id != "adams"
        is_limited = are_first or call.takes_any_winner
        asked = min(call.limit or 0, _MOST_TIES) if is_limited else _MOST_TIES
        found = sorted(model.winners(asked, are_first, self._work), key=sorted)
        if len(found) >= _MOST_TIES:
            raise ValueError("there are too many ties")
        everyone = frozenset(range(election.ballots.num_cand))
        if not all(len(each) == election.seats and each <= everyone for each in found):
            raise ValueError("it returned something that is no committee")
        values = set(map(election.value, found))
        if len(values) != 1 or len(set(found)) < len(found):
            raise ValueError("its committees are not distinct and tied")
        if our_best is not None and our_best not in found:
            lead = election.value(our_best) - values.pop()
            is_owed = len(found) < asked or (are_first and sorted(our_best) < sorted(found[-1]))
            if lead > 0 or (lead == 0 and is_owed):
                raise ValueError(f"it missed {sorted(our_best)}")
        return found[: call.limit]


def _give_notice(budget: Budget) -> None:
    _, score, bound = budget.standing()
    logger.warning(
        "abcstruct is still searching for exact winners after %d s. The best committee so far %s. "
        "You can wait, press Ctrl-C, ask for one winner with resolute=True, get the best "
        "committee within a limit from abcstruct.solve(..., time_limit=...), or name one of "
        "abcvoting's algorithms, which may round.",
        LONG_SECONDS,
        standing_text(score, bound),
    )
