"""A search as the command line runs it: within limits, with a live line, and never in vain."""

import math
import time
from argparse import Namespace
from fractions import Fraction
from types import TracebackType

from abcstruct._backends.solution import MAX_LISTED
from abcstruct._base.errors import BudgetExceededError, TooManyWinnersError
from abcstruct._base.names import Names
from abcstruct._cli import winners
from abcstruct._cli.live import LiveLine
from abcstruct._cli.messages import say
from abcstruct._election.rules import Thiele
from abcstruct._files.contents import Contents
from abcstruct._solving.outcome import Outcome
from abcstruct._solving.solve import outcome_of
from abcstruct._task.budget import DEFAULT_BUDGET, Budget, Standing, rounded_text
from abcstruct._task.election import Election


class Unproved(ValueError):
    """A limit ended the search. `standing` has the best committee found."""

    standing: Standing


class Search:
    """As a context, it words in the command line's terms whatever ends the search early."""

    def __init__(self, contents: Contents, options: Namespace, is_alone: bool = True) -> None:
        self._contents, self._options = contents, options
        self._names = Names(contents.names, contents.titles)
        # One limit covers the winner and all questions about it.
        self._deadline = time.monotonic() + (options.time_limit or math.inf)
        self._live = LiveLine(is_alone)
        self._budget: Budget | None = None
        self._is_proved = False

    def outcome(self, seats: int, rule: Thiele | str | None = None) -> Outcome:
        """The outcome under this rule, or else under that of the options."""
        options, num_cand = self._options, len(self._contents.names)
        if not 1 <= seats <= num_cand:
            raise ValueError(f"{seats:,} seats cannot be filled from {num_cand:,} candidates.")
        steps = getattr(options, "budget", None if options.time_limit else DEFAULT_BUDGET)
        budget, self._is_proved = Budget(steps, options.time_limit, self._watch), False
        rule = rule or winners.rule_of(options)
        election = Election(self._contents.matrix(), seats, rule, budget)
        outcome = outcome_of(election, options.backend)
        self._is_proved = True
        return outcome

    @property
    def shortage(self) -> tuple[str, str]:
        """What has run out, and the way to get more."""
        if time.monotonic() > self._deadline:
            return "time", "--time-limit"
        return "steps", "--budget, or give --budget none"

    def _watch(self, budget: Budget) -> None:
        self._budget, budget.deadline = budget, self._deadline
        self._live.update(lambda: self._progress(budget.standing()))

    def _progress(self, now: Standing) -> str:
        text = f"best {rounded_text(now.score)}"
        if self._is_proved:
            return f"{text}, proved; looking for ties"
        return text if now.bound is None else f"{text}, bound {rounded_text(now.bound)}"

    def __enter__(self) -> "Search":
        return self

    def __exit__(
        self, kind: object, error: BaseException | None, trace: TracebackType | None
    ) -> None:
        self._live.clear()
        if isinstance(error, KeyboardInterrupt) and self._budget is not None:
            say(self._best_so_far(self._budget.standing()))
        elif isinstance(error, BudgetExceededError):
            what, advice = self.shortage
            now = Standing(error.committee, error.score, error.bound)
            best = self._best_so_far(now)
            unproved = Unproved(f"The search ran out of {what}. {best} Raise {advice}.")
            unproved.standing = now
            raise unproved from None
        elif isinstance(error, TooManyWinnersError):
            raise ValueError(
                f"More than {MAX_LISTED:,} committees are tied. Leave out --all to see the "
                "first, and who is in all or some of them."
            ) from None

    def _best_so_far(self, now: Standing) -> str:
        names, score = self._names.listed(now.committee), rounded_text(now.score)
        if self._is_proved:
            return f"A proved winner, whose ties are unknown: {names}. It scores {score}."
        return f"The best committee found, UNPROVED: {names}. It scores {score}{_distance(now)}."


def _distance(now: Standing) -> str:
    if now.bound is None:
        return "; this rule has no bound in one number"
    gap = abs(now.bound - now.score)
    share = f" ({float(min(gap / now.score, Fraction(1000))):.2%})" if now.score else ""
    return f", which is {rounded_text(gap)}{share} from the bound of {rounded_text(now.bound)}"
